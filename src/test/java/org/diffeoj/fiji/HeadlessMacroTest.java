package org.diffeoj.fiji;

import static java.util.Comparator.reverseOrder;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.command.SmallPair;
import org.diffeoj.fiji.Macros.Outcome;
import org.diffeoj.io.ImageFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HeadlessMacroTest {
  private static final String REGISTER =
      "run('DiffeoJ Register', 'reference=[day 1.tif] template=[day 2.tif] %s');";

  @TempDir Path folder;
  Path reference;
  Path template;

  @BeforeEach
  void saveThePair() {
    reference = SmallPair.save(SmallPair.reference(), folder);
    template = SmallPair.save(SmallPair.template(), folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "setBatchMode(true);"})
  void resultsAreSelectedByTitle(String start) {
    Outcome outcome =
        withPair(
            start
                + REGISTER.formatted("plot")
                + """
                print(getTitle());
                selectImage('day 2 velocity'); print(nSlices);
                selectImage('day 2 jacobian'); print(bitDepth());
                selectImage('day 2 convergence'); print(nSlices);
                """);

    assertThat(outcome).isEqualTo(new Outcome(List.of("day 2 deformed", "2", "32", "1"), true));
    assertThat(Macros.shared().verdicts)
        .anyMatch(line -> line.contains("day 2.tif onto day 1.tif"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          smothness=2             | There is no key "smothness"
          template_mask=day       | No open image is titled "day"
          template_mask=day 1.tif | A value with spaces needs [brackets]
          tolerance=abc           | tolerance must be a number
          threads=5000            | threads must be at most 1000
          norm=h4                 | norm must be one of
          norm=h1 NORM=h2         | given twice
          overwrite               | overwrite applies only with out
          """)
  void badOptionsStopTheMacroWithOneMessage(String options, String expected) {
    Outcome outcome = withPair(REGISTER.formatted(options) + "print('went on');");

    assertThat(outcome.finished()).isFalse();
    assertThat(String.join("\n", outcome.log()))
        .contains(expected)
        .doesNotContain("went on", "\tat ");
  }

  @Test
  void anOmittedKeyTakesItsDefaultAndNotTheLastValue() {
    String print = "getStatistics(area, mean); print(d2s(mean, 9));";
    String usual = REGISTER.formatted("") + print;

    List<String> means = withPair(usual + REGISTER.formatted("beta=5") + print + usual).log();

    assertThat(means).hasSize(3);
    assertThat(means.get(2)).isEqualTo(means.get(0)).isNotEqualTo(means.get(1));
  }

  @Test
  void theIterationLogLeavesTheResultsAlone() {
    Outcome outcome =
        withPair(
            "setResult('mine', 0, 7);" + REGISTER.formatted("") + "print(getResult('mine', 0));");

    assertThat(outcome.log()).containsExactly("7");
  }

  @Test
  void theExampleForAPairGivesTheShellsPixels() {
    Path shell = folder.resolve("shell");
    ShellRun.of("register", reference, template, "--out", shell);

    Outcome outcome =
        Macros.runFile(
            Path.of("macros/register-pair.ijm"), reference + "|" + template + "|" + folder);

    assertThat(outcome.finished()).as("%s", outcome.log()).isTrue();
    for (String file : List.of("deformed.tif", "jacobian.tif")) {
      assertThat(ImageFiles.open(folder.resolve(file)).getProcessor().getPixels())
          .isEqualTo(ImageFiles.open(shell.resolve(file)).getProcessor().getPixels());
    }
  }

  @Test
  void theExampleForSmoothnessShowsThatStifferChangesAreasLess() {
    Outcome outcome = Macros.runFile(Path.of("macros/compare-smoothness.ijm"), "");

    List<Double> spreads =
        outcome.log().stream()
            .map(line -> line.split(" (from|to) "))
            .map(words -> Double.parseDouble(words[2]) / Double.parseDouble(words[1]))
            .toList();
    assertThat(spreads).hasSize(3).doesNotHaveDuplicates().isSortedAccordingTo(reverseOrder());
  }

  @Test
  void theSamplesOpenCalibrated() {
    Outcome outcome =
        Macros.run(
            """
            run('DiffeoJ Open Sample Series'); run('DiffeoJ Open Samples'); run('DiffeoJ Open 3D Samples');
            getVoxelSize(width, height, depth, unit);
            print(nImages, nSlices, depth, unit);
            """);

    assertThat(outcome.log()).containsExactly("6 28 4 mm");
  }

  private Outcome withPair(String code) {
    return Macros.run(
        "open('%s'); rename('day 1.tif'); open('%s'); rename('day 2.tif');%s"
            .formatted(Macros.path(reference), Macros.path(template), code));
  }
}
