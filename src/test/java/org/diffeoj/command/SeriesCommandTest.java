package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.ByteProcessor;
import ij.process.ColorProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.cli.Shell;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.fiji.Macros;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.Jvm;
import org.diffeoj.io.TestImages;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.TimeLapse;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Transform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeriesCommandTest {
  private static final Path SAMPLE = Path.of("sample-images", "series.tif");

  @TempDir Path folder;

  @Test
  void everyFrameOfTheSampleIsWithinHalfAPixelAndItsTransformRepeatsIt() throws IOException {
    ShellRun run = ShellRun.of("series", SAMPLE, "--out", folder, "--reference", "previous");

    assertThat(run.messages()).isEmpty();
    List<String> rows = Files.readAllLines(Path.of("sample-images", "series-points.csv"));
    List<double[]> inFirst = points(rows, 1);
    for (int frame = 1; frame <= 12; frame++) {
      Transform transform = TransformFile.read(transformFile(frame));
      List<double[]> inFrame = points(rows, frame);
      double sum =
          IntStream.range(0, inFirst.size())
              .mapToDouble(p -> Pair.distance(transform.apply(inFrame.get(p)), inFirst.get(p)))
              .sum();
      assertThat(sum / inFirst.size()).as("frame %d", frame).isLessThan(0.5);
    }
    ShellRun.of("apply", transformFile(12), SAMPLE, "--out", folder.resolve("applied.tif"));
    assertThat(open("applied.tif").getStack().getPixels(12))
        .isEqualTo(open("deformed.tif").getStack().getPixels(12));
  }

  @Test
  void registersVolumesOnOneChannelAndDeformsAllAlikeInMemoryAndOnDisk() {
    TimeLapse film = new TimeLapse(Geometry.of(40, 36, 12).withSpacing("mm", 1, 1, 2), 2, 5);
    Path file = folder.resolve("film.tif");
    write(film, 2, file);
    SeriesCommand inMemory = new SeriesCommand();
    inMemory.stack = ImageFiles.open(file);
    inMemory.channel = "2";
    inMemory.velocity = true;

    inMemory.run();
    ShellRun.of("series", file, "--out", folder, "--channel", 2, "--velocity", "--jacobian");

    ImagePlus deformed = open("deformed.tif");
    assertThat(deformed.getDimensions()).containsExactly(40, 36, 2, 12, 2);
    assertThat(deformed.getCalibration().pixelDepth).isEqualTo(2);
    assertThat(open("velocity.tif").getDimensions()).containsExactly(40, 36, 3, 12, 2);
    assertThat(open("jacobian.tif").getDimensions()).containsExactly(40, 36, 1, 12, 2);
    assertThat(planes(inMemory.deformed)).isEqualTo(planes(deformed));
    assertThat(planes(inMemory.velocities)).isEqualTo(planes(open("velocity.tif")));
    assertThat(deformed.getStack().getPixels(deformed.getStackIndex(1, 6, 2)))
        .isEqualTo(deformed.getStack().getPixels(deformed.getStackIndex(2, 6, 2)))
        .isNotEqualTo(inMemory.stack.getStack().getPixels(deformed.getStackIndex(1, 6, 2)));
  }

  @Test
  void theMeanIsOfTheFramesThatCoverAPixelAndNeverOfTheFill() {
    Path file = folder.resolve("film.tif");
    write(new TimeLapse(Geometry.of(80, 64), 11, 5), 1, file);

    ShellRun.of("series", file, "--out", folder, "--model", "rigid", "--fill", 99);

    Object[] frames = planes(open("deformed.tif"));
    float[] mean = TestImages.values(open("mean.tif"), 0);
    assertThat((float[]) frames[10]).contains(99);
    for (int i = 0; i < mean.length; i++) {
      int pixel = i;
      double expected =
          Arrays.stream(frames)
              .mapToDouble(frame -> ((float[]) frame)[pixel])
              .filter(value -> value != 99)
              .average()
              .orElseThrow();
      assertThat((double) mean[i]).isCloseTo(expected, within(1e-5));
    }
  }

  @Test
  void alignsColourSectionsAndKeepsABlankOneInItsPlace() throws IOException {
    Path file = sections(1, 0, 6);

    ShellRun run = ShellRun.of("series", file, "--out", folder);

    assertThat(run.status()).isZero();
    assertThat(run.messages()).singleElement().asString().contains("Frame 2: blank");
    assertThat(open("deformed.tif").getDimensions()).containsExactly(160, 128, 1, 3, 1);
    assertThat(planes(open("deformed.tif"))[1]).isEqualTo(planes(ImageFiles.open(file))[1]);
    assertThat(Files.readAllLines(folder.resolve("frames.csv")))
        .extracting(row -> row.split(",", -1)[1])
        .containsExactly("status", "reference", "blank", "registered");
  }

  @Test
  void overwritingLeavesNothingOfAnEarlierLongerSeries() {
    ShellRun.of("series", sections(1, 0, 0), "--out", folder, "--jacobian");
    assertThat(transformFile(3)).exists();

    assertThat(ShellRun.of("series", sections(1, 0), "--out", folder).status()).isEqualTo(2);
    assertThat(ShellRun.of("series", sections(1, 0), "--out", folder, "--overwrite").status())
        .isZero();

    assertThat(transformFile(3)).doesNotExist();
    assertThat(folder.resolve("jacobian.tif")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "series.tif, --reference, 13, a number from 1 to 12",
    "series.tif, --reference, last, 'first, previous, mean'",
    "series.tif, --channel, 2, no channel 2",
    "channels-reference.tif, --reference, first, no series"
  })
  void badInputGetsOneLineAndNoOutput(String stack, String option, String value, String message) {
    Path out = folder.resolve("out");

    ShellRun run = ShellRun.of("series", SAMPLE.resolveSibling(stack), "--out", out, option, value);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.messages()).singleElement().asString().contains(message);
    assertThat(out).doesNotExist();
  }

  @Test
  void aHeadlessMacroGetsTheStacksAndTheTable() {
    Macros.Outcome outcome =
        Macros.run(
            """
            open("%s");
            run("DiffeoJ Register Series", "stack=sections.tif reference=2 jacobian");
            selectImage("sections deformed");
            print(nSlices, isOpen("sections jacobian"), getResultString("status", 1));
            """
                .formatted(Macros.path(sections(1, 3))));

    assertThat(outcome.log()).containsExactly("2 1 reference");
  }

  @Test
  void aSeriesFourTimesLargerThanTheHeapFinishes() throws IOException, InterruptedException {
    int heapMegabytes = 32;
    Path file = folder.resolve("large.tif");
    write(new TimeLapse(Geometry.of(64, 64), 65, 5), 128, file);
    assertThat(Files.size(file)).isGreaterThan((4L * heapMegabytes) << 20);

    Process shell =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heapMegabytes + "m",
                "-XX:+UseSerialGC",
                "-cp",
                Jvm.leanClassPath(),
                Shell.class.getName(),
                "series",
                file.toString(),
                "--channel=1",
                "--interpolation=nearest",
                "--out=" + folder)
            .redirectErrorStream(true)
            .start();
    List<String> said = shell.inputReader().lines().toList();

    assertThat(shell.waitFor()).as("%s", said).isZero();
    assertThat(ImageFiles.openVirtual(folder.resolve("deformed.tif")).getDimensions())
        .containsExactly(64, 64, 128, 1, 65);
  }

  /** A float hyperstack whose channels all show the film. */
  private static void write(TimeLapse film, int channels, Path file) {
    String[] names = IntStream.range(0, channels).mapToObj(c -> "c" + c).toArray(String[]::new);
    Layout single = Layout.floats(film.geometry());
    Layout layout = Layout.floats(film.geometry(), names).withFrames(film.frames());
    try (PlaneWriter writer = ImageFiles.writer(layout, file)) {
      for (int t = 0; t < film.frames(); t++) {
        for (Object plane : single.planes(new float[][] {Pixels.toFloats(film.frame(t), 0)})) {
          IntStream.range(0, channels).forEach(c -> writer.write(plane));
        }
      }
    }
  }

  /** These frames of the sample as the slices of an RGB stack; 0 is a white slice. */
  private Path sections(int... frames) {
    ImageStack sample = ImageFiles.open(SAMPLE).getStack();
    ImageStack stack = new ImageStack(160, 128);
    for (int frame : frames) {
      ColorProcessor section =
          (frame == 0 ? new ByteProcessor(160, 128) : sample.getProcessor(frame))
              .convertToColorProcessor();
      section.invert();
      stack.addSlice(section);
    }
    Path file = folder.resolve("sections.tif");
    TestImages.save(new ImagePlus("sections", stack), file);
    return file;
  }

  private static List<double[]> points(List<String> rows, int frame) {
    return rows.stream()
        .filter(row -> row.startsWith(frame + ","))
        .map(row -> row.split(",", -1))
        .map(cells -> new double[] {Double.parseDouble(cells[2]), Double.parseDouble(cells[3])})
        .toList();
  }

  private Path transformFile(int frame) {
    return folder.resolve((frame < 10 ? "transform-000" : "transform-00") + frame + ".diffeoj");
  }

  private ImagePlus open(String name) {
    return ImageFiles.open(folder.resolve(name));
  }

  private static Object[] planes(ImagePlus image) {
    return IntStream.rangeClosed(1, image.getStackSize())
        .mapToObj(image.getStack()::getPixels)
        .toArray();
  }
}
