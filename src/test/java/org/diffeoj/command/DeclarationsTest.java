package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.diffeoj.job.Format;
import org.diffeoj.options.Commands;
import org.diffeoj.options.Hint;
import org.diffeoj.options.Option;
import org.diffeoj.options.Values;
import org.diffeoj.settings.Settings;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.workflow.pair.Canvas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.scijava.annotations.Index;
import org.scijava.command.CommandInfo;
import org.scijava.module.ModuleItem;
import org.scijava.plugin.Plugin;

/** What every command's annotations must say for Fiji to treat it well. */
class DeclarationsTest {
  private static final String COMMANDS = "org.diffeoj.options.Commands#NAMES";

  @ParameterizedTest
  @FieldSource(COMMANDS)
  void theMenuEntryIsTheBridgesAndNotSciJavas(String name) throws IOException {
    Plugin plugin = Commands.declaration(Commands.create(name));

    assertThat(plugin.menuPath()).isEmpty();
    assertThat(plugin.visible()).isFalse();
    assertThat(plugin.headless()).isTrue();
    assertThat(Files.readString(Path.of("plugins.config")))
        .contains("\"" + plugin.label() + "\", org.diffeoj.fiji.entry.Menu(\"" + name + "\")");
  }

  @ParameterizedTest
  @FieldSource(COMMANDS)
  void thePluginIndexListsIt(String name) {
    assertThat(Index.load(Plugin.class))
        .extracting(item -> item.className())
        .containsOnlyOnce(Commands.create(name).getClass().getName());
  }

  @ParameterizedTest
  @FieldSource(COMMANDS)
  void sciJavaFillsNothingInByItself(String name) {
    CommandInfo info = new CommandInfo(Commands.create(name).getClass());

    assertThat(info.getProblems()).isEmpty();
    for (ModuleItem<?> input : info.inputs()) {
      assertThat(input.isPersisted()).as(input.getName()).isFalse();
      assertThat(input.getType() == ImagePlus.class && input.isAutoFill())
          .as(input.getName())
          .isFalse();
      assertThat(input.getLabel()).as(input.getName()).isNotBlank();
      assertThat(input.getDescription()).as(input.getName()).endsWith(".");
    }
  }

  /** ImageJ's recorder takes "mask=" after "template_mask=" for a duplicate, and complains. */
  @ParameterizedTest
  @FieldSource(COMMANDS)
  void noKeyIsPartOfAnEarlierOne(String name) {
    List<String> earlier = new ArrayList<>();
    for (Option option : Option.inFiji(Commands.create(name))) {
      String recorded = option.key() + (option.kind() == Option.Kind.FLAG ? "" : "=");

      // A file that the shell takes by position is never given together with its open image.
      assertThat(earlier)
          .noneMatch(other -> other.contains(recorded) && !option.is(Hint.POSITIONAL));
      earlier.add(recorded);
    }
  }

  @Test
  void theChoicesAreTheEnumsConstants() throws NoSuchMethodException {
    for (Option option : Option.inputsOf(RegistrationCommand.class)) {
      if (option.kind() == Option.Kind.CHOICE && !option.name().equals("axes")) {
        Class<?> type =
            switch (option.name()) {
              case "interpolation" -> Interpolation.class;
              case "canvas" -> Canvas.class;
              case "format" -> Format.class;
              default -> Settings.class.getMethod(option.name()).getReturnType();
            };

        assertThat(Arrays.stream(type.getEnumConstants()).map(c -> Names.of((Enum<?>) c)))
            .containsExactlyInAnyOrderElementsOf(option.choices());
      }
    }
  }

  /** An option is set only to bring others into play. */
  @ParameterizedTest
  @ValueSource(strings = {"preset=standard", "preset=paper", "volume=penalized", "beta=search"})
  void theDocumentedDefaultsAreTheRealOnes(String given) {
    RegisterCommand command = new RegisterCommand();
    List<Option> options = Option.inputsOf(RegistrationCommand.class);
    String[] keyAndValue = given.split("=", -1);
    Option.find(options, keyAndValue[0]).parse(command, keyAndValue[1]);

    Map<String, Object> defaults = command.settings().toMap();

    defaults.keySet().removeAll(List.of(keyAndValue[0], "threads", "allowMirror", "symmetric"));
    defaults.forEach(
        (name, value) ->
            assertThat(Option.find(options, name).defaultIn(new RegisterCommand()).split("[;, ]+"))
                .as(name)
                .contains(Values.text(value)));
  }
}
