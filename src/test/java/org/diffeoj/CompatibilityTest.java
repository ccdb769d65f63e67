package org.diffeoj;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.diffeoj.options.Commands;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Hint;
import org.diffeoj.options.Option;
import org.diffeoj.options.Version;
import org.junit.jupiter.api.Test;
import org.scijava.command.CommandInfo;
import org.scijava.module.ModuleItem;

/**
 * Holds each release's lists against what is built. A list has what its release added. {@code
 * -DupdateDocs} writes that of the present version.
 */
class CompatibilityTest {
  private static final Path RELEASED = Path.of("src/test/resources/org/diffeoj/released");

  static final Set<String> API_PACKAGES =
      Set.of(
          "org.diffeoj", "org.diffeoj.settings", "org.diffeoj.register", "org.diffeoj.transform");

  @Test
  void theJavaApiKeepsEverySignature() throws IOException {
    SortedSet<String> signatures = new TreeSet<>();
    for (JavaClass type : new ClassFileImporter().importPath("target/classes")) {
      if (isApi(type)) {
        signatures.add(asSeen(type, type.reflect().toGenericString()));
        type.getMembers().stream()
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .filter(member -> !member.isAnnotatedWith(Internal.class))
            .forEach(member -> signatures.add(asSeen(type, signature(member))));
      }
    }

    assertMatches("public-api.txt", signatures);
  }

  @Test
  void theCommandsKeepEveryKeyFlagAndChoice() throws IOException {
    SortedSet<String> facts = new TreeSet<>();
    for (String name : Commands.NAMES) {
      DiffeoCommand command = Commands.create(name);
      CommandInfo info = new CommandInfo(command.getClass());
      facts.add(name + " is \"" + info.getLabel() + "\", " + command.getClass().getName());
      for (ModuleItem<?> item : info.inputs()) {
        facts.add(name + " input " + item.getName() + " " + item.getType().getSimpleName());
      }
      for (ModuleItem<?> item : info.outputs()) {
        facts.add(name + " output " + item.getName() + " " + item.getType().getSimpleName());
      }
      for (Option option : Option.inFiji(command)) {
        facts.add(name + " key " + option.key() + (option.required() ? " required" : ""));
        option.choices().forEach(word -> facts.add(name + " choice " + option.key() + "=" + word));
      }
      int position = 0;
      for (Option option :
          Commands.IN_SHELL.contains(name) ? Option.inShell(command) : List.<Option>of()) {
        facts.add(
            option.is(Hint.POSITIONAL)
                ? name + " argument " + ++position + " " + option.words()
                : name + " flag --" + option.words());
      }
    }

    assertMatches("commands.txt", facts);
  }

  private static boolean isApi(JavaClass type) {
    return API_PACKAGES.contains(type.getPackageName())
        && type.getModifiers().contains(JavaModifier.PUBLIC)
        && !type.isAnnotatedWith(Internal.class)
        && !type.isEquivalentTo(Internal.class)
        && type.getEnclosingClass().map(CompatibilityTest::isApi).orElse(true);
  }

  /**
   * A class with internal constructors alone is final to other programs. They link to it just the
   * same if it is abstract (JLS 13.4.1, 13.4.2 and 13.4.16).
   */
  private static String asSeen(JavaClass type, String signature) {
    boolean closed =
        !type.isInterface()
            && type.getConstructors().stream().allMatch(own -> own.isAnnotatedWith(Internal.class));
    return closed
        ? signature.replace("abstract class", "final class").replace("abstract ", "")
        : signature;
  }

  private static String signature(JavaMember member) {
    return member.reflect() instanceof Field field
        ? field.toGenericString()
        : ((Executable) member.reflect()).toGenericString();
  }

  private static void assertMatches(String list, SortedSet<String> built) throws IOException {
    Path present = RELEASED.resolve(Version.number() + "-" + list);
    Set<String> added = new TreeSet<>(built);
    try (DirectoryStream<Path> releases = Files.newDirectoryStream(RELEASED, "*-" + list)) {
      for (Path release : releases) {
        List<String> lines = Files.readAllLines(release);
        assertThat(built).as("All of %s must stay", release).containsAll(lines);
        if (!release.equals(present)) {
          lines.forEach(added::remove);
        }
      }
    }
    if (Boolean.getBoolean("updateDocs")) {
      Files.write(present, added);
    }
    assertThat(Files.readAllLines(present))
        .as("Pin what is new with -DupdateDocs")
        .containsAll(added);
  }
}
