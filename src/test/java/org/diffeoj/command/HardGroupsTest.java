package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.Blitter;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.job.Manifest;
import org.diffeoj.job.Member;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.workflow.pair.TransformFolder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HardGroupsTest {
  @TempDir Path folder;
  private Path out;

  @BeforeEach
  void nameTheOutput() {
    out = folder.resolve("out");
  }

  @Test
  void eachRoundHasItsNucleiInAnotherChannel() {
    List<Path> rounds = new ArrayList<>();
    for (int round = 0; round < 3; round++) {
      ImageStack channels = new ImageStack(64, 48);
      for (int c = 0; c < 3; c++) {
        channels.addSlice(Movies.cells(64, 48, c == round ? 1 : 10 + 3L * round + c, 2 * round, 0));
      }
      ImagePlus image = new ImagePlus(round + ".tif", channels);
      image.setDimensions(3, 1, 1);
      rounds.add(SmallPair.save(image, folder));
    }

    assertThat(ShellRun.of("merge", rounds, "--channel", "1,2", "--out", out).err())
        .contains("each of the 3 rounds");
    assertThat(ShellRun.of("merge", rounds, "--channel", "1, 2, 3", "--out", out).messages())
        .isEmpty();

    assertThat(new TransformFolder(out).read(2).applyInverse(30, 20))
        .containsExactly(new double[] {34, 20}, within(0.1));
  }

  @Test
  void theReferenceSectionKeepsItsPixels() {
    Path sections = Path.of("sample-images/sections.tif");

    assertThat(ShellRun.of("sections", sections, "--reference", 13, "--out", out).status())
        .isEqualTo(2);
    ShellRun.of("sections", sections, "--reference", 5, "--out", out);
    ShellRun.of("sections", sections, "--out", folder.resolve("free"));

    assertThat(ImageFiles.open(out.resolve("deformed.tif")).getStack().getPixels(5))
        .isEqualTo(ImageFiles.open(sections).getStack().getPixels(5));
    // Its neighbour meets it as it does without the option.
    assertThat(meeting(out)).containsExactly(meeting(folder.resolve("free")), within(0.4));
  }

  /** After the gap, only a third of the cells are the same, and the specimen is wider. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aWeakMatchAcrossLostSectionsBendsNothingAndIsNamed(long seed) {
    ImageProcessor before = Movies.cells(128, 112, seed);
    ImageProcessor after = before.duplicate();
    after.setInterpolationMethod(ImageProcessor.BICUBIC);
    after.scale(1.12, 1);
    after.multiply(0.7);
    after.copyBits(Movies.cells(128, 112, seed + 100), 0, 0, Blitter.ADD);
    Random random = new Random(seed);
    List<ImageProcessor> planes =
        IntStream.range(0, 8)
            .mapToObj(i -> Movies.dimmed(i < 4 ? before : after, 200, random))
            .toList();

    ShellRun run =
        ShellRun.of("sections", SmallPair.save(Movies.of("s.tif", planes), folder), "--out", out);

    assertThat(run.err()).contains("Section 5: ");
    for (int i = 0; i < 8; i++) {
      ValueRange jacobian = new TransformFolder(out).read(i).jacobianRange();
      assertThat(List.of(jacobian.min(), jacobian.max()))
          .allMatch(value -> Math.abs(value - 1) < 0.015);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.tif", "9.tif"})
  void anAtlasLeavesOutPureNoiseAndWarnsOfUnusedFrames(String name) {
    List<Path> files = new ArrayList<>();
    files.add(save(name, noise(name.hashCode())));
    files.add(save("1.tif", Movies.cells(64, 48, 1)));
    files.add(save("2.tif", Movies.cells(64, 48, 1, 1, 0)));
    files.add(
        SmallPair.save(
            Movies.of("3.tif", List.of(Movies.cells(64, 48, 1, 0, 1), noise(2))), folder));

    ShellRun run = ShellRun.of("atlas", files, "--out", out);

    assertThat(Manifest.of(out).job("atlas").orElseThrow().members())
        .extracting(Member::verdict)
        .containsExactly("failed", "good", "good", "good");
    assertThat(run.messages()).filteredOn(line -> line.contains("several frames")).hasSize(1);
  }

  @Test
  void aHopelessGroupIsRefusedAfterAFewRegistrationsOfEachMember() throws IOException {
    List<Path> files = IntStream.range(0, 14).mapToObj(i -> save(i + ".tif", noise(i))).toList();

    ShellRun run = ShellRun.of("atlas", files, "--model", "translation", "--out", out);

    assertThat(run.status()).isEqualTo(2);
    try (Stream<Path> kept = Files.walk(out)) {
      assertThat(kept.filter(file -> file.toString().endsWith(".diffeoj")))
          .hasSizeBetween(1, 7 * 14);
    }
  }

  @Test
  void theAtlasHoldsWhatLiesBeyondTheFirstMembersFrame() {
    ImageProcessor whole = SmallPair.blobs(40, 32, 3, 0);
    List<Path> files = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      FloatProcessor frame = i == 0 ? new FloatProcessor(40, 32) : new FloatProcessor(80, 70);
      frame.insert(whole, i == 0 ? 0 : 36 + i, i == 0 ? 0 : 33);
      files.add(save(i + ".tif", frame));
    }

    ShellRun.of("atlas", files, "--model", "rigid", "--out", out);

    ImageProcessor atlas = ImageFiles.open(out.resolve("atlas.tif")).getProcessor();
    // Clipping the brightest pixels makes the rest a little brighter.
    double light = whole.getStats().mean * whole.getPixelCount() / whole.getStats().max;
    assertThat(atlas.getStats().mean * atlas.getPixelCount()).isBetween(0.98 * light, 1.1 * light);
  }

  /** Where a point of the fifth section lies in the sixth. */
  private static double[] meeting(Path result) {
    TransformFolder maps = new TransformFolder(result);
    return maps.read(5).applyInverse(maps.read(4).apply(20, 35));
  }

  private static ImageProcessor noise(long seed) {
    Random random = new Random(seed);
    FloatProcessor plane = new FloatProcessor(64, 48);
    IntStream.range(0, plane.getPixelCount())
        .forEach(i -> plane.setf(i, (float) random.nextGaussian()));
    return plane;
  }

  private Path save(String name, ImageProcessor plane) {
    return SmallPair.save(new ImagePlus(name, plane), folder);
  }
}
