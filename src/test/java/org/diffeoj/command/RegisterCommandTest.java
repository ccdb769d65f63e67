package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import ij.gui.PointRoi;
import ij.gui.Roi;
import ij.measure.Calibration;
import ij.process.ByteProcessor;
import ij.process.FloatProcessor;
import ij.process.ImageConverter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.diffeoj.InputException;
import org.diffeoj.imagej.roi.Selections;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.diffeoj.workflow.pair.LatestTransform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.scijava.Context;
import org.scijava.command.CommandModule;
import org.scijava.command.CommandService;

class RegisterCommandTest {
  private final ImagePlus reference = SmallPair.reference();
  private final ImagePlus template = SmallPair.template();

  /** {@code fiji --run} always lets SciJava's preprocessors at the options. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void runsThroughTheCommandService(boolean preprocess)
      throws InterruptedException, ExecutionException {
    try (Context context = new Context(CommandService.class)) {
      CommandModule module =
          context
              .service(CommandService.class)
              .run(
                  RegisterCommand.class,
                  preprocess,
                  "reference",
                  reference,
                  "template",
                  template,
                  "norm",
                  "h1")
              .get();

      ImagePlus deformed = (ImagePlus) module.getOutput("deformed");
      assertThat(difference(deformed, reference)).isLessThan(difference(template, reference) / 5);
      assertThat(deformed.getTitle()).isEqualTo("template deformed");
      assertThat(((ImagePlus) module.getOutput("velocity")).getNChannels()).isEqualTo(2);
      assertThat(((ImagePlus) module.getOutput("jacobian")).getStatistics().min).isPositive();
    }
  }

  @Test
  void checksTheValuesThatAScriptSets() {
    RegisterCommand command = command(reference, template);
    command.norm = "h7";

    assertThatThrownBy(command::run).hasMessageContaining("norm must be one of");
    assertThatThrownBy(new RegisterCommand()::run).hasMessageContaining("reference is required");
  }

  @Test
  void leavesItsInputsAlone() {
    run(command(reference, template));

    assertThat(pixels(reference)).isEqualTo(pixels(SmallPair.reference()));
    assertThat(pixels(template)).isEqualTo(pixels(SmallPair.template()));
  }

  @Test
  void aCalibratedEightBitStackComesBackAsOne() {
    RegisterCommand done = run(command(calibratedBytes(0), calibratedBytes(1)));

    assertThat(done.deformed.getBitDepth()).isEqualTo(8);
    assertThat(done.deformed.getDimensions()).containsExactly(40, 32, 1, 7, 1);
    assertThat(done.velocity.getDimensions()).containsExactly(40, 32, 3, 7, 1);
    for (ImagePlus result : List.of(done.deformed, done.velocity, done.jacobian)) {
      assertThat(result.getCalibration().pixelWidth).isEqualTo(0.5);
      assertThat(result.getCalibration().pixelDepth).isEqualTo(2.5);
      assertThat(result.getCalibration().getUnit()).isEqualTo("mm");
    }
  }

  @Test
  void threeFloatChannelsGoOntoAnEightBitImage() {
    ImagePlus bytes = new ImagePlus("bytes", reference.getProcessor().convertToByte(false));
    ImagePlus channels = SmallPair.volume("channels", 3, 1.5);
    channels.setDimensions(3, 1, 1);

    ImagePlus deformed = run(command(bytes, channels)).deformed;

    assertThat(deformed.getBitDepth()).isEqualTo(32);
    assertThat(deformed.getNChannels()).isEqualTo(3);
    assertThat(difference(deformed, reference)).isLessThan(difference(template, reference) / 2);
  }

  @Test
  void rgbWithAnOriginGoesOntoGrey() {
    ImagePlus rgb =
        new ImagePlus("rgb", template.getProcessor().convertToByte(false).convertToRGB());
    rgb.getCalibration().xOrigin = 6;

    ImagePlus deformed = run(command(reference, rgb)).deformed;

    assertThat(deformed.getBitDepth()).isEqualTo(24);
    assertThat(difference(deformed, reference)).isLessThan(difference(template, reference) / 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "|2|2|false|all",
        "|3|3|true|mean",
        "|1|3|false|mean",
        "2|2|3|true|2",
        " 1, 3|1|3|false|1,3",
        "ALL|3|3|true|all"
      })
  void choosesChannels(String text, int inReference, int inTemplate, boolean rgb, String chosen) {
    assertThat(ChannelChoice.of(text, inReference, inTemplate, rgb)).hasToString(chosen);
  }

  @Test
  void allChannelsNeedEqualCounts() {
    assertThatThrownBy(() -> ChannelChoice.of("all", 1, 3, false))
        .hasMessageContaining("the reference has 1 and the template 3");
  }

  @Test
  void aSelectionIsTheMaskOfItsShape() {
    ByteProcessor mask = new ByteProcessor(SmallPair.WIDTH, SmallPair.HEIGHT);
    for (int i = 0; i < mask.getPixelCount(); i++) {
      mask.set(i, i % SmallPair.WIDTH < 28 ? 255 : 0);
    }
    RegisterCommand masked = command(reference, template);
    masked.templateMask = new ImagePlus("mask", mask);
    RegisterCommand selected = command(reference, template);
    selected.roiMasks = true;
    template.setRoi(new Roi(0, 0, 28, SmallPair.HEIGHT));

    assertThat(pixels(run(selected).deformed))
        .isEqualTo(pixels(run(masked).deformed))
        .isNotEqualTo(pixels(run(command(reference, template)).deformed));
  }

  @Test
  void pointSelectionsAreTheLandmarksOfTheirTables(@TempDir Path folder) throws IOException {
    reference.setRoi(new PointRoi(new float[] {14, 27, 26}, new float[] {13, 20, 8}));
    template.setRoi(new PointRoi(new float[] {13, 28, 24.5f}, new float[] {12, 21, 9}));
    RegisterCommand selected = command(reference, template);
    selected.roiLandmarks = true;
    RegisterCommand tabled = command(reference, template);
    tabled.referencePoints =
        Files.writeString(folder.resolve("r.csv"), "x,y\n14,13\n27,20\n26,8").toFile();
    tabled.templatePoints =
        Files.writeString(folder.resolve("t.csv"), "x,y\n13,12\n28,21\n24.5,9").toFile();

    assertThat(pixels(run(selected).deformed)).isEqualTo(pixels(run(tabled).deformed));
    assertThat(LatestTransform.get(new Impatient(2)).apply(24.5, 9))
        .containsExactly(new double[] {26, 8}, within(1.0));
  }

  @Test
  void aPointInAStackHasItsSlicesDepth() {
    ImagePlus stack = calibratedBytes(0);
    stack.setSlice(3);
    PointRoi point = new PointRoi();
    point.addPoint(stack, 10, 4);
    stack.setRoi(point);
    stack.setSlice(6);

    assertThat(Selections.points(stack)).containsExactly(new double[] {5, 2, 5});
  }

  @Test
  void selectionsThatAreMissingAreRefused() {
    RegisterCommand masks = command(reference, template);
    masks.roiMasks = true;
    RegisterCommand landmarks = command(reference, template);
    landmarks.roiLandmarks = true;

    assertThatThrownBy(masks::run).hasMessageContaining("Neither image has an area selection");
    assertThatThrownBy(landmarks::run).hasMessageContaining("has no point selection");
  }

  @Test
  void anImageOfNaNAndAnEmptyMaskAreRefused() {
    RegisterCommand masked = command(reference, template);
    masked.referenceMask = filled(SmallPair.WIDTH, SmallPair.HEIGHT, 0);

    assertThatThrownBy(masked::run).isInstanceOf(InputException.class);
    assertThatThrownBy(command(reference, filled(40, 32, Float.NaN))::run)
        .isInstanceOf(InputException.class);
  }

  @Test
  void identicalImagesStayAsTheyAre() {
    ImagePlus deformed = run(command(reference, reference)).deformed;

    assertThat(pixels(deformed)).containsExactly(pixels(reference), within(0.5f));
  }

  /** The size is the reference's, and the template is the same. */
  @ParameterizedTest
  @CsvSource({"1,1,1", "3,2,1", "40,1,1", "1,32,1", "40,32,2"})
  void tinyAndThinImagesGiveAFiniteResultOrARefusal(int width, int height, int slices) {
    ImagePlus[] pair = new ImagePlus[2];
    for (int i = 0; i < 2; i++) {
      ImagePlus whole = SmallPair.volume("thin", slices, i);
      pair[i] =
          new ImagePlus(
              "thin",
              whole.getStack().crop((40 - width) / 3, (32 - height) / 3, 0, width, height, slices));
    }

    assertFiniteOrRefused(command(pair[0], pair[1]));
  }

  @Test
  void aConstantImageGivesAFiniteResultOrARefusal() {
    assertFiniteOrRefused(command(reference, filled(40, 32, 7)));
    assertFiniteOrRefused(command(filled(40, 32, 7), filled(40, 32, 7)));
  }

  @Test
  void twoRunAtOnce() {
    float[] alone = pixels(run(command(reference, template)).deformed);

    CompletableFuture<RegisterCommand> other =
        CompletableFuture.supplyAsync(() -> run(command(reference, template)));
    RegisterCommand own = run(command(reference, template));

    assertThat(pixels(own.deformed)).isEqualTo(alone);
    assertThat(pixels(other.join().deformed)).isEqualTo(alone);
  }

  private static void assertFiniteOrRefused(RegisterCommand command) {
    try {
      command.run();
    } catch (InputException e) {
      assertThat(e.getMessage()).hasLineCount(1).endsWith(".");
      return;
    }
    for (float determinant : pixels(command.jacobian)) {
      assertThat(determinant).isFinite().isPositive();
    }
  }

  private static RegisterCommand command(ImagePlus reference, ImagePlus template) {
    RegisterCommand command = new RegisterCommand();
    command.reference = reference;
    command.template = template;
    return command;
  }

  private static RegisterCommand run(RegisterCommand command) {
    command.run();
    return command;
  }

  private static ImagePlus calibratedBytes(double bend) {
    ImagePlus stack = SmallPair.volume("stack", 7, bend);
    stack.setDisplayRange(0, 255);
    new ImageConverter(stack).convertToGray8();
    Calibration calibration = stack.getCalibration();
    calibration.setUnit("mm");
    calibration.pixelWidth = 0.5;
    calibration.pixelHeight = 0.5;
    calibration.pixelDepth = 2.5;
    return stack;
  }

  private static ImagePlus filled(int width, int height, float value) {
    float[] pixels = new float[width * height];
    Arrays.fill(pixels, value);
    return new ImagePlus("flat", new FloatProcessor(width, height, pixels));
  }

  private static float[] pixels(ImagePlus image) {
    return (float[]) image.getStack().getProcessor(1).convertToFloat().getPixels();
  }

  /** The sum of squares over the first plane. */
  private static double difference(ImagePlus first, ImagePlus second) {
    float[] a = pixels(first);
    float[] b = pixels(second);
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return sum;
  }
}
