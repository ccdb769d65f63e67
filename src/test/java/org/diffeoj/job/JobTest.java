package org.diffeoj.job;

import static org.assertj.core.api.Assertions.assertThat;

import ij.ImagePlus;
import ij.process.FloatProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.command.SmallPair;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobTest {
  private static final Path RELEASED = Path.of("src/test/resources/org/diffeoj/job");

  @TempDir Path folder;
  private Path out;
  private Path a;
  private Path b;

  @BeforeEach
  void saveAPair() {
    out = folder.resolve("out");
    a = SmallPair.save(SmallPair.reference(), folder);
    b = SmallPair.save(SmallPair.template(), folder);
  }

  @Test
  void theManifestSaysWhatWasDoneAndSurvivesAMeasurement() {
    Path blank = SmallPair.save(new ImagePlus("blank.tif", new FloatProcessor(40, 32)), folder);
    ShellRun.of("merge", a, b, blank, "--smoothness", 2, "--out", out);
    ShellRun.of("measure", out.resolve("transform-0002.diffeoj"), "--table-only", "--out", out);

    Manifest manifest = Manifest.of(out);

    Manifest.Entry merge = manifest.job("merge").orElseThrow();
    assertThat(merge.inputs().get("images"))
        .containsExactly(a.toString(), b.toString(), blank.toString());
    assertThat(merge.options()).containsEntry("smoothness", "2");
    assertThat(merge.members())
        .extracting(Member::name)
        .containsExactly("reference", "template", "blank");
    assertThat(merge.members())
        .extracting(Member::verdict)
        .containsExactly("good", "good", "failed");
    assertThat(merge.warnings()).singleElement().asString().startsWith("blank.tif: Left out.");
    assertThat(merge.isIntactIn(out)).isTrue();
    assertThat(manifest.job("measure").orElseThrow().results()).containsOnlyKeys("regions.csv");
  }

  @Test
  void overwritingRemovesTheEarlierJobsResultsAndNothingElse() throws IOException {
    ShellRun.of("register", a, b, "--plot", "--out", out);
    ShellRun.of("measure", out.resolve("transform.diffeoj"), "--table-only", "--out", out);
    Files.writeString(out.resolve("mean.tif"), "the user's own");

    assertThat(ShellRun.of("register", a, b, "--format", "nrrd", "--out", out).status())
        .isEqualTo(2);
    ShellRun.of("register", a, b, "--format", "nrrd", "--out", out, "--overwrite");

    assertThat(out.toFile().list())
        .filteredOn(name -> !name.endsWith(".nrrd"))
        .containsOnly(
            "transform.diffeoj",
            "overview.png",
            "report.json",
            "diffeoj.json",
            "regions.csv",
            "mean.tif");
  }

  @Test
  void anEarlierResultThatIsAnInputIsNotRemoved() {
    ShellRun.of("register", a, b, "--out", out);

    ShellRun run =
        ShellRun.of(
            "register",
            a,
            out.resolve("deformed.tif"),
            "--format",
            "nrrd",
            "--out",
            out,
            "--overwrite");

    assertThat(run.err()).contains("is also an input");
    assertThat(out.resolve("deformed.tif")).exists();
  }

  @Test
  void aManifestCannotHaveFilesElsewhereRemoved() throws IOException {
    Path precious = Files.writeString(folder.resolve("precious.txt"), "");
    ShellRun.of("register", a, b, "--out", out);
    Path manifest = out.resolve(Manifest.NAME);
    Files.writeString(
        manifest, Files.readString(manifest).replace("overview.png", "../precious.txt"));

    assertThat(ShellRun.of("register", a, b, "--out", out, "--overwrite").status()).isZero();

    assertThat(precious).exists();
  }

  /** The fixtures hold each kind's table and transforms; stand-ins take the images' places. */
  @ParameterizedTest
  @CsvSource({
    "sections-2, series, deformed.tif, 3",
    "merge-2, merge, merged.ome.tif, 2",
    "atlas-2, atlas, atlas.tif, 3",
    "manifest-1, merge, merged.ome.tif, 2"
  })
  void aReleasedFolderOpensAndApplies(String fixture, String command, String image, int members)
      throws IOException {
    FileUtils.copyDirectory(RELEASED.resolve(fixture).toFile(), out.toFile());
    Files.copy(a, out.resolve(image));

    Manifest.Entry job = Manifest.of(out).job(command).orElseThrow();

    assertThat(job.members()).filteredOn(member -> !member.transform().isEmpty()).hasSize(members);
    assertThat(job.results()).containsKey(image);
    Path last = out.resolve(job.members().get(job.members().size() - 1).transform());
    assertThat(ShellRun.of("apply", last, b, "--out", folder.resolve("b.tif")).status()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"atlas, .atlas", "register, .diffeoj-work-0f8fad5b-d9cb-469f-a165-70867728950e"})
  void whatAStoppedJobOfAReleaseLeftGoesOnceTheJobSucceeds(String command, String work)
      throws IOException {
    for (String name : List.of(work, ".diffeoj-partial-1f3a", ".diffeoj-work-notes")) {
      Files.writeString(Files.createDirectories(out.resolve(name)).resolve("0"), "");
    }
    Path store = folder.resolve("b.zarr");
    TestImages.save(ImageFiles.open(b), store);

    assertThat(ShellRun.of(command, a, store, "--out", out).status()).isZero();

    assertThat(out.toFile().list())
        .filteredOn(name -> name.startsWith("."))
        .containsExactly(".diffeoj-work-notes");
  }

  @Test
  void overwritingAReleasedFolderAlsoRemovesTheTransformsBeyondAGap() throws IOException {
    FileUtils.copyDirectory(RELEASED.resolve("merge-2").toFile(), out.toFile());
    Files.copy(a, out.resolve("merged.ome.tif"));
    assertThat(out.resolve("transform-0003.diffeoj")).exists();

    ShellRun.of("merge", a, b, "--out", out, "--overwrite");

    assertThat(out.resolve("transform-0003.diffeoj")).doesNotExist();
  }

  @ParameterizedTest
  @DisabledOnOs(OS.WINDOWS)
  @CsvSource({
    "a.zarr, a.zarr/0/0/0",
    "a.zarr/.zattrs, a.zarr/0/0/0",
    "a.mhd, a.raw",
    "slices, slices/a.raw"
  })
  void anyChangeOfAnyPartOfAnInputShows(String input, String part) throws Exception {
    TestImages.save(SmallPair.reference(), folder.resolve("a.zarr"));
    for (Path place : List.of(folder, Files.createDirectory(folder.resolve("slices")))) {
      Files.writeString(
          place.resolve("a.mhd"),
          "ObjectType = Image\nNDims = 2\nDimSize = 4 2\nElementType = MET_UCHAR\nElementDataFile = a.raw\n");
      Files.write(place.resolve("a.raw"), new byte[8]);
    }
    Request request =
        new Request("atlas", Map.of("images", List.of(folder.resolve(input))), Map.of());
    List<String> before = List.of(request.stamp(), request.fingerprint());
    assertThat(List.of(request.stamp(), request.fingerprint())).isEqualTo(before);

    Path file = folder.resolve(part);
    FileTime date = Files.getLastModifiedTime(file);
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length - 1]++;
    Thread.sleep(30); // File systems keep time in ticks.
    Files.setLastModifiedTime(Files.write(file, bytes), date);

    assertThat(List.of(request.stamp(), request.fingerprint())).doesNotContainAnyElementsOf(before);
  }

  @Test
  void whatWasAssumedOnReadingReachesTheReport() throws IOException {
    Path volumes = Files.createDirectory(folder.resolve("volumes"));
    SmallPair.save(SmallPair.volume("1.tif", 8, 0), volumes);
    Path second = SmallPair.save(SmallPair.volume("2.tif", 8, 1), volumes);

    ShellRun.of("register", volumes, second, "--out", out);

    assertThat(out.resolve("report.json")).content().contains("no slice spacing");
  }
}
