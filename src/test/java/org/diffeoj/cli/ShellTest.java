package org.diffeoj.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.diffeoj.command.SmallPair;
import org.diffeoj.options.Commands;
import org.diffeoj.options.Failure;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShellTest {
  @TempDir Path folder;
  Path reference;
  Path template;
  Path out;

  @BeforeEach
  void saveThePair() {
    reference = SmallPair.save(SmallPair.reference(), folder);
    template = SmallPair.save(SmallPair.template(), folder);
    out = folder.resolve("my results");
  }

  @Test
  void registerWritesItsFilesAndShowsProgressOnStandardError() {
    ShellRun run = register();

    assertThat(run.status()).isZero();
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("100% done");
    assertThat(out.toFile().list())
        .containsExactlyInAnyOrder(
            "diffeoj.json",
            "deformed.tif",
            "velocity.tif",
            "displacement.tif",
            "jacobian.tif",
            "agreement.tif",
            "uncertainty.tif",
            "transform.diffeoj",
            "overview.png",
            "report.json");
  }

  @ParameterizedTest
  @FieldSource("org.diffeoj.options.Commands#IN_SHELL")
  void helpStartsWithTheUsageAndFitsATerminal(String command) {
    ShellRun run = ShellRun.of(command, "--help");

    assertThat(run.status()).isZero();
    assertThat(run.out()).startsWith("Usage: diffeoj " + command).contains("--threads N");
    assertThat(run.out().lines().skip(1)).allMatch(line -> line.length() <= 80);
  }

  @Test
  void withoutArgumentsItListsTheCommands() {
    ShellRun run = ShellRun.of();

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(Commands.IN_SHELL);
  }

  @Test
  void theVersionIsThePoms() throws IOException {
    String version = ShellRun.of("--version").out().replace("DiffeoJ", "").strip();

    assertThat(Files.readString(Path.of("pom.xml"))).contains("\n  <version>" + version + "<");
    assertThat(Files.readString(Path.of("CHANGELOG.md"))).contains("\n## " + version + "\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --smothness 2                | There is no option --smothness.
          -x                           | There is no option -x.
          --roi-masks                  | There is no option --roi-masks.
          third.tif                    | "third.tif" is one too many
          --beta                       | --beta needs a value
          --beta --plot                | --beta needs a value
          --beta 1 --beta=2            | --beta is given twice
          --beta 0,01                  | beta must be auto, search or a number such as 1e-3, not "0,01"
          --beta -1                    | beta must be from
          --tolerance 1f               | tolerance must be a number
          --tolerance nan              | tolerance must be from
          --max-iterations 2.5         | max-iterations must be a whole number
          --threads 0                  | threads must be at least 1, not "0"
          --threads 5000               | threads must be at most 1000
          --norm h4                    | norm must be one of h1, h2, h3, blend, not "h4"
          --plot=perhaps               | plot must be true or false
          --channel 2                  | The reference has no channel 2
          --channel red                | channel must be all, mean
          --beta-w 1                   | beta-w applies only with volume penalized
          --reference-points a.csv     | both reference-points and template-points
          --template-mask missing.tif  | missing.tif
          """)
  void badUsageGetsOneLineAndWritesNothing(String options, String expected) {
    ShellRun run = register(options.split(" ", -1));

    assertRefused(run, expected);
    assertThat(out).doesNotExist();
  }

  @Test
  void missingArgumentsAreNamed() {
    assertRefused(ShellRun.of("register", reference, "--out", out), "TEMPLATE is missing");
    assertRefused(ShellRun.of("register", reference, template), "--out DIR is missing");
    assertRefused(ShellRun.of("regster"), "Choose one of register,");
  }

  @Test
  void aTruncatedFileIsRefused() throws IOException {
    Files.write(template, Arrays.copyOf(Files.readAllBytes(template), 1000));

    assertRefused(register(), "template.tif");
  }

  @Test
  void aPlaneAgainstAVolumeIsRefused() {
    template = SmallPair.save(SmallPair.volume("volume.tif", 8, 1), folder);

    assertRefused(register(), "3D");
  }

  @Test
  void aFolderThatCannotBeMadeIsFoundBeforeTheSolve() {
    out = reference.resolve("beneath a file");

    ShellRun run = register();

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err().lines()).singleElement().asString().contains("reference.tif");
  }

  @Test
  void anEarlierResultIsReplacedOnlyOnRequest() throws IOException {
    Path earlier = Files.writeString(Files.createDirectory(out).resolve("report.json"), "mine");

    assertRefused(register(), "overwrite");
    assertThat(earlier).hasContent("mine");
    assertThat(register("--overwrite").status()).isZero();
    assertThat(earlier).content().contains("mismatch");
  }

  @Test
  void anInputIsNeverReplaced() throws IOException {
    template = Files.move(template, Files.createDirectory(out).resolve("deformed.tif"));
    byte[] before = Files.readAllBytes(template);

    assertRefused(register("--overwrite"), "input");
    assertThat(template).hasBinaryContent(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"de-DE", "tr-TR"})
  void theLocaleChangesNothing(String language) throws IOException {
    String[] options = {"--beta", "0.05", "--SIMILARITY", "INTENSITY", "--overwrite"};
    register(options);
    String report = reportWithoutTime();
    byte[] deformed = Files.readAllBytes(out.resolve("deformed.tif"));

    Locale usual = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(language));
    try {
      assertThat(register(options).status()).isZero();
    } finally {
      Locale.setDefault(usual);
    }

    assertThat(reportWithoutTime()).isEqualTo(report);
    assertThat(out.resolve("deformed.tif")).hasBinaryContent(deformed);
  }

  @Test
  void otherFailuresAreOneLineWithStatusOne() {
    assertThat(Failure.of(new OutOfMemoryError("Java heap space")))
        .matches(failure -> failure.status() == 1 && failure.message().contains("-Xmx"));
    assertThat(Failure.of(new IllegalStateException("Two\nlines.")))
        .isEqualTo(new Failure(1, "Two lines."));
    assertThat(Failure.of(new IndexOutOfBoundsException(7)).message()).contains("ShellTest.java");
  }

  private ShellRun register(String... options) {
    return ShellRun.of("register", reference, template, "--out", out, List.of(options));
  }

  private String reportWithoutTime() throws IOException {
    return Files.readString(out.resolve("report.json")).replaceFirst("\"seconds\".*", "");
  }

  private static void assertRefused(ShellRun run, String expected) {
    assertThat(run.messages())
        .singleElement()
        .asString()
        .startsWith("diffeoj: ")
        .contains(expected);
    assertThat(run.status()).isEqualTo(2);
  }
}
