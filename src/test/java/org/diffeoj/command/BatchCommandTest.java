package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.StringLength;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.diffeoj.cli.Shell;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.io.Jvm;
import org.diffeoj.workflow.batch.BatchPlan;
import org.diffeoj.workflow.batch.BatchProgress;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatchCommandTest {
  private static final List<String> QUICK = List.of("--preset", "paper", "--max-iterations", "2");

  @TempDir Path study;
  private Path table;
  private Path out;

  @BeforeEach
  void makeStudy() throws IOException {
    SmallPair.save(SmallPair.reference(), study);
    for (String name : List.of("a", "b", "c")) {
      saveTemplate(name, 0.5 * (name.charAt(0) - 'a' + 1));
    }
    table = study.resolve("pairs.csv");
    out = study.resolve("out");
    Files.writeString(
        table,
        "reference,template\nreference.tif,a.tif\nreference.tif,b.tif\nreference.tif,c.tif\n");
  }

  @Test
  void pairsThatShareAReferenceGiveWhatEachGivesAlone() throws IOException {
    ImagePlus mask = new ImagePlus("mask.tif", SmallPair.blobs(40, 32, 0, 0).convertToByte(false));
    Path maskFile = SmallPair.save(mask, study);
    Files.writeString(
        table,
        """
        reference,template,reference-mask
        reference.tif,a.tif,
        reference.tif,b.tif,
        reference.tif,c.tif,mask.tif
        """);

    assertThat(ShellRun.of("batch", table, "--out", out).status()).isZero();

    for (String name : List.of("a", "b", "c")) {
      ShellRun.of(
          "register",
          study.resolve("reference.tif"),
          study.resolve(name + ".tif"),
          name.equals("c") ? List.of("--reference-mask", maskFile) : List.of(),
          "--out",
          study.resolve(name));
      assertThat(out.resolve(name + "/displacement.tif"))
          .hasSameBinaryContentAs(study.resolve(name + "/displacement.tif"));
    }
  }

  @Test
  void aRowWithItsOwnOptionsGivesWhatRegisterGives() throws IOException {
    Files.writeString(
        table,
        "My study\n\nName;TEMPLATE;Reference;Beta;plot\nsoft;.\\a.tif;reference.tif;0,002;yes\n");
    Path alone = study.resolve("alone");
    ShellRun.of(
        "register",
        study.resolve("reference.tif"),
        study.resolve("a.tif"),
        "--out",
        alone,
        "--beta",
        "0.002",
        "--plot",
        QUICK);

    assertThat(batch().status()).isZero();

    assertThat(alone.toFile().list()).contains("deformed.tif", "convergence.png").hasSize(11);
    assertSameResults(out.resolve("soft"), alone);
    assertThat(Files.readString(out.resolve("soft/report.json"))).contains("\"beta\": 0.002");
    assertThat(Double.parseDouble(column("jacobian_min").get(0))).isPositive();
  }

  @Test
  void aFolderOfTheFirstReleaseIsStillFinished() throws IOException {
    Path released = Path.of("src/test/resources/org/diffeoj/command/batch-1");
    try (Stream<Path> files = Files.walk(released)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(
            file, study.resolve(released.relativize(file)), StandardCopyOption.REPLACE_EXISTING);
      }
    }

    ShellRun run = ShellRun.of("batch", table, "--out", out);

    assertThat(run.err()).contains("0 registered, 1 finished earlier");
    assertThat(column("status")).containsExactly("done");
    assertThat(column("verdict")).containsExactly("");
  }

  @Test
  void theSummaryHasEachPairsVerdict() throws IOException {
    ShellRun.of("batch", table, "--out", out, "--smoothness", "2");

    assertThat(column("verdict")).containsOnly("good");
    assertThat(column("agreement")).allMatch(number -> Double.parseDouble(number) > 0.5);
  }

  @Test
  void aFolderIsRegisteredOntoOneReference() throws IOException {
    ShellRun run =
        ShellRun.of(
            "batch", study, "--reference", study.resolve("reference.tif"), "--out", out, QUICK);

    assertThat(run.status()).isZero();
    assertThat(column("name")).containsExactly("a", "b", "c");
    assertThat(column("status")).containsOnly("done");
  }

  @Test
  void aFailedPairIsReportedPassedOverAndTriedAgain() throws IOException {
    Files.writeString(study.resolve("b.tif"), "not an image");

    ShellRun first = batch();

    assertThat(first.status()).isEqualTo(1);
    assertThat(column("status")).containsExactly("done", "failed", "done");
    assertThat(column("error").get(1)).contains("b.tif");
    assertThat(out.resolve("b")).doesNotExist();

    saveTemplate("b", 1);
    assertThat(batch().err()).contains("1 registered, 2 finished earlier");
    assertThat(column("status")).containsOnly("done");
  }

  @Test
  void aSecondRunRepeatsExactlyWhatChangedAndKeepsTheEarlierResults() throws IOException {
    batch();
    byte[] earlier = Files.readAllBytes(out.resolve("b/deformed.tif"));
    Files.setLastModifiedTime(study.resolve("a.tif"), FileTime.fromMillis(0));
    FileTime date = Files.getLastModifiedTime(study.resolve("b.tif"));
    saveTemplate("b", 2);
    Files.setLastModifiedTime(study.resolve("b.tif"), date);
    Files.write(out.resolve("c/velocity.tif"), new byte[10]);

    assertThat(batch("--threads", "1", "--beta", "1e-2").err())
        .contains("2 registered, 1 finished earlier");

    assertThat(out.resolve("a/earlier-1")).doesNotExist();
    assertThat(out.resolve("b/earlier-1/deformed.tif")).hasBinaryContent(earlier);
    assertThat(Files.readAllBytes(out.resolve("b/deformed.tif"))).isNotEqualTo(earlier);
    assertThat(column("status")).containsOnly("done");
    assertThat(batch("--beta", "0.1", "--overwrite").err()).contains("3 registered");
    assertThat(out.resolve("a/earlier-1")).doesNotExist();
  }

  @Test
  void filesThatNoBatchWroteNeedOverwriteHoweverOftenItRuns() throws IOException {
    Path theirs = Files.createDirectories(out.resolve("a")).resolve("deformed.tif");
    Files.writeString(theirs, "earlier work");
    Files.writeString(out.resolve("summary.csv"), "earlier work");

    assertThat(batch().status()).isEqualTo(2);
    Files.delete(out.resolve("summary.csv"));
    assertThat(batch().status()).isEqualTo(1);
    assertThat(batch().err()).contains("--overwrite");
    assertThat(theirs).hasContent("earlier work");
  }

  @Test
  void aKilledBatchThatIsRunAgainEqualsAnUndisturbedOne() throws Exception {
    Path undisturbed = undisturbed();
    Process process =
        Jvm.of(
                Shell.class,
                "batch",
                table,
                "--out",
                out,
                "--preset",
                "paper",
                "--max-iterations",
                2)
            .start();
    while (process.isAlive() && !Files.exists(out.resolve("b"))) {
      Thread.sleep(1);
    }
    process.destroyForcibly().waitFor();
    assertThat(out.resolve("a/report.json")).exists();

    assertThat(batch().status()).isZero();

    assertSameBatch(undisturbed);
  }

  @Test
  void resultsThatWereOnlyPartlyMovedIntoPlaceAreMadeAgain() throws IOException {
    Path undisturbed = undisturbed();
    Files.writeString(
        Files.createDirectories(out.resolve(".batch")).resolve("a.properties"), "begun=true");
    Files.createDirectories(out.resolve("a/.diffeoj-partial-1"));
    Files.writeString(out.resolve("a/.diffeoj-partial-1/report.json"), "{");
    Files.writeString(out.resolve("a/deformed.tif"), "first of several");

    assertThat(batch().status()).isZero();

    assertSameBatch(undisturbed);
  }

  @ParameterizedTest
  @CsvSource({"1/2, 2/2", "1/1, 1/1"})
  void twoProcessesAtOnceEqualOne(String first, String second) throws IOException {
    Path undisturbed = undisturbed();

    CompletableFuture<ShellRun> other =
        CompletableFuture.supplyAsync(() -> batch("--shard", second));
    ShellRun run = batch("--shard", first);

    assertThat(List.of(run.status(), other.join().status())).containsOnly(0);
    assertSameBatch(undisturbed);
  }

  @Test
  void aShardListsTheOthersPairsAsPending() throws IOException {
    batch("--shard", "2/2");

    assertThat(column("status")).containsExactly("pending", "done", "pending");
  }

  @Test
  void namesStayInsideTheFolderAndNeverBecomeFormulas() throws IOException {
    List<String> names =
        List.of(
            "../up",
            study.resolve("root").toString(),
            "..",
            "=1+1",
            "Summary.csv",
            ".batch",
            "x",
            "X");
    Files.write(
        table,
        Stream.concat(Stream.of("name,template"), names.stream().map(name -> name + ",a.tif"))
            .toList());

    assertThat(batch("--reference", study.resolve("reference.tif")).status()).isZero();

    assertThat(study.toFile().list())
        .containsOnly("reference.tif", "a.tif", "b.tif", "c.tif", "pairs.csv", "out");
    assertThat(column("name")).contains("'=1+1");
    assertThat(column("folder")).doesNotHaveDuplicates().contains("_._up", "_1+1", "X-2");
    assertThat(column("folder"))
        .allSatisfy(name -> assertThat(out.resolve(name).resolve("report.json")).exists());
  }

  @Property(seed = "7", tries = 500)
  void anyNameGivesOnePlainFolder(@ForAll @StringLength(max = 300) String name) {
    String folder = BatchPlan.folderName(name);

    assertThat(folder).matches("(?s)[^./\\\\=+@-][^/\\\\]*");
    assertThat(folder.getBytes(StandardCharsets.UTF_8)).hasSizeLessThan(200);
  }

  @ParameterizedTest
  @CsvSource({
    "--shard, 0/2, shard",
    "--shard, 3/2, shard",
    "--shard, 2, shard",
    "--beta, -1, beta"
  })
  void aBadOptionStopsTheBatchBeforeItStarts(String option, String value, String named) {
    ShellRun run = batch(option, value);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.messages()).singleElement().asString().contains(named);
    assertThat(out).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({"4.2, 5 s", "600, 10 min", "7500, 2 h 5 min"})
  void theTimeLeftIsRoundedForPeople(double seconds, String words) {
    assertThat(BatchProgress.duration(seconds)).isEqualTo(words);
  }

  private void saveTemplate(String name, double bend) {
    SmallPair.save(
        new ImagePlus(name + ".tif", SmallPair.blobs(SmallPair.WIDTH, SmallPair.HEIGHT, 0, bend)),
        study);
  }

  private ShellRun batch(Object... options) {
    return ShellRun.of("batch", table, "--out", out, QUICK, List.of(options));
  }

  private Path undisturbed() {
    Path folder = study.resolve("undisturbed");
    assertThat(ShellRun.of("batch", table, "--out", folder, QUICK).status()).isZero();
    return folder;
  }

  private List<String> column(String name) throws IOException {
    CSVFormat format = CSVFormat.DEFAULT.builder().setHeader().get();
    try (CSVParser rows = CSVParser.parse(Files.readString(out.resolve("summary.csv")), format)) {
      return rows.stream().map(row -> row.get(name)).toList();
    }
  }

  private void assertSameBatch(Path expected) throws IOException {
    assertThat(column("status")).containsExactly("done", "done", "done");
    for (String name : column("folder")) {
      assertSameResults(out.resolve(name), expected.resolve(name));
    }
  }

  /** Only the report and the manifest differ, by times and paths. */
  private static void assertSameResults(Path folder, Path expected) {
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder(expected.toFile().list());
    for (String name : expected.toFile().list()) {
      if (!name.endsWith(".json")) {
        assertThat(folder.resolve(name)).hasSameBinaryContentAs(expected.resolve(name));
      }
    }
  }
}
