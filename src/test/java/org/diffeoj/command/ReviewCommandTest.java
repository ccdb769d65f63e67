package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;

import ij.ImagePlus;
import ij.process.ByteProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.job.Manifest;
import org.diffeoj.job.Member;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.options.ImageJHost;
import org.diffeoj.workflow.review.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReviewCommandTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "sections, 2",
    "sections, 0",
    "series, 2",
    "previous, 2",
    "merge, 2",
    "atlas, 2",
    "batch, 2",
    "segment, 2"
  })
  void aFaceDownMemberIsMendedAndReplayedToTheSameBits(String job, int odd) throws IOException {
    FaceDown images = FaceDown.in(folder.resolve("in"), odd);
    Path out = folder.resolve("out");
    ShellRun.of(commandLine(job, images), "--out", out);
    assertThat(members(out).get(odd).verdict()).isNotEqualTo("good");

    ShellRun mended = ShellRun.of("review", out, "--corrections", (odd + 1) + " flip turn=60");

    assertThat(mended.status()).as(mended.err()).isZero();
    assertThat(mended.out().lines().toList().get(odd)).contains("good", "corrected");
    List<Member> members = members(out);
    Path file = out.resolve(members.get(odd).transform());
    assertThat(
            images.apart(
                odd,
                TransformFile.read(file),
                4,
                TransformFile.read(out.resolve(members.get(4).transform()))))
        .isLessThan(1);
    assertThat(
            TransformFile.read(out.resolve(members.get(4).transform()))
                .prealignment()
                .determinant())
        .isPositive();
    assertThat(Project.open(out, new ImageJHost()).review(odd).corrections().turn()).isEqualTo(60);
    byte[] first = Files.readAllBytes(file);
    Files.delete(file);
    assertThat(ShellRun.of("review", out, "--replay", "--threads", 1).status()).isZero();
    assertThat(file).hasBinaryContent(first);
  }

  @Test
  void aPairByBlocksTakesCorrectionsAndLosesThemAgain() throws IOException {
    FaceDown images = FaceDown.in(folder.resolve("in"), 1);
    Path out = folder.resolve("out");
    Path store = folder.resolve("1.ome.zarr");
    TestImages.save(ImageFiles.open(images.file(1)), store);
    ShellRun.of("register", images.file(0), store, "--out", out);
    assertThat(ShellRun.of("review", out, "--corrections", "1 flip").out()).contains("good");
    assertThat(
            images.apart(
                1,
                TransformFile.read(out.resolve("transform.diffeoj")),
                0,
                DeformationMap.identity(FaceDown.FIELD)))
        .isLessThan(1);
    assertThat(ShellRun.of("review", out, "--corrections", "1").out())
        .doesNotContain("good", "corrected");
  }

  @Test
  void aBatchKeepsItsCorrectionsWhenItIsRunAgain() throws IOException {
    FaceDown images = FaceDown.in(folder.resolve("in"), 2);
    Path out = folder.resolve("out");
    ShellRun.of(commandLine("batch", images), "--out", out);
    assertThat(ShellRun.of("review", out, "--corrections", "3 flip").err())
        .contains("1 registered, 4 finished earlier");
    assertThat(ShellRun.of(commandLine("batch", images), "--out", out).err())
        .contains("0 registered");
    assertThat(members(out).get(2).corrections()).containsOnlyKeys("flip");
  }

  @ParameterizedTest
  @CsvSource({
    "9 flip, from 1 to 5",
    "flip, from 1 to 5",
    "2 flop, no correction",
    "2 turn=x, a number",
    "2 flip | 2, once for each",
    "1 flip, takes no corrections",
    "'2 plane=1,0,0', no plane",
    "2 smoothness=-1, smoothness"
  })
  void badCorrectionsAreRefusedAndChangeNothing(String text, String cause) throws IOException {
    Path out = folder.resolve("out");
    ShellRun.of(
        "merge",
        FaceDown.in(folder.resolve("in"), -1).folder(),
        "--model",
        "translation",
        "--out",
        out);
    String before = Files.readString(out.resolve(Manifest.NAME));
    ShellRun run = ShellRun.of("review", out, "--corrections", text);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
    assertThat(out.resolve(Manifest.NAME)).hasContent(before);
  }

  @Test
  void aBatchWithAnUnreadablePairCanStillBeCorrected() throws IOException {
    FaceDown images = FaceDown.in(folder.resolve("in"), 2);
    Files.writeString(images.file(4), "no image");
    Path out = folder.resolve("out");
    assertThat(ShellRun.of(commandLine("batch", images), "--model", "rigid", "--out", out).status())
        .isEqualTo(1);

    ShellRun run = ShellRun.of("review", out, "--corrections", "3 flip");

    assertThat(run.status()).isZero();
    assertThat(run.err()).contains("warning: 1 of 5 pairs failed");
    assertThat(members(out).get(2).corrections()).containsOnlyKeys("flip");
  }

  @Test
  void aFolderWithoutAJobIsRefused() {
    assertThat(ShellRun.of("review", folder).err()).contains("holds no registration");
  }

  private static List<Member> members(Path out) {
    return Manifest.of(out).jobs().get(0).members();
  }

  private List<Object> commandLine(String job, FaceDown images) throws IOException {
    List<Path> files = IntStream.range(0, 5).mapToObj(images::file).toList();
    Path first =
        Files.copy(files.get(0), folder.resolve("first.tif"), StandardCopyOption.REPLACE_EXISTING);
    if (job.equals("segment")) {
      Files.createDirectory(folder.resolve("labels"));
      IntStream.range(0, 5)
          .forEach(
              i ->
                  TestImages.save(
                      new ImagePlus("", new ByteProcessor(112, 112)),
                      folder.resolve("labels/" + i + ".tif")));
    }
    return switch (job) {
      case "series" -> Stream.concat(Stream.<Object>of("series"), files.stream()).toList();
      case "previous" ->
          Stream.concat(Stream.<Object>of("series", "--reference", job), files.stream()).toList();
      case "batch" -> List.of(job, images.folder(), "--reference", first);
      case "segment" ->
          List.of(job, first, "--atlas", images.folder(), "--labels", folder.resolve("labels"));
      default -> List.of(job, images.folder());
    };
  }
}
