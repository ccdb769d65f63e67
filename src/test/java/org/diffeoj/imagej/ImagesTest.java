package org.diffeoj.imagej;

import static org.assertj.core.api.Assertions.assertThat;

import ij.ImagePlus;
import ij.measure.Calibration;
import ij.process.ByteProcessor;
import ij.process.ShortProcessor;
import java.util.Arrays;
import org.diffeoj.io.TestImages;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImagesTest {
  @ParameterizedTest
  @ValueSource(ints = {8, 16, 24, 32})
  void aFrameEncodesBackToItsOwnPlanes(int bitDepth) {
    ImagePlus image = TestImages.noise(bitDepth, bitDepth == 24 ? 1 : 2, 3, 2);
    Layout layout = Layout.of(image);

    Image last = Images.frame(image, 1);
    float[][] fields = new float[layout.valueChannels()][];
    Arrays.setAll(fields, c -> Pixels.toFloats(last, c));

    Object[] planes = TestImages.planes(image);
    assertThat(layout.planes(fields).toArray())
        .isEqualTo(Arrays.copyOfRange(planes, planes.length / 2, planes.length));
  }

  @Test
  void plainPlanesAreNotCopied() {
    ImagePlus image = TestImages.noise(16, 1, 2, 1);
    Image wrapped = Images.frame(image, 0);

    image.getStack().getProcessor(2).set(0, 0, 4242);

    assertThat(Pixels.toFloats(wrapped, 0)[13 * 7]).isEqualTo(4242);
  }

  @Test
  void encodingRoundsAndClamps() {
    Layout bytes = Layout.of(new ImagePlus("", new ByteProcessor(5, 1)));

    assertThat((byte[]) bytes.encode(new float[][] {{-20, 1.49f, 1.5f, 300, Float.NaN}}, 0))
        .containsExactly(0, 1, 2, 255, 0);
  }

  @Test
  void aStraightLineCalibrationGivesTrueValuesAndIsKept() {
    ImagePlus ct = new ImagePlus("", new ShortProcessor(2, 1, new short[] {0, 1024}, null));
    ct.getCalibration().setFunction(Calibration.STRAIGHT_LINE, new double[] {-1024, 1}, "HU");
    Layout layout = Layout.of(ct);

    ImagePlus result = layout.wrap("", layout.planes(new float[][] {{-1000, 40}}));

    assertThat(TestImages.values(ct, 0)).containsExactly(-1024, 0);
    assertThat((short[]) result.getProcessor().getPixels()).containsExactly(24, 1064);
    assertThat(result.getCalibration().getCValue(24)).isEqualTo(-1000);
  }

  @Test
  void axesInDifferentUnitsAreBroughtToOne() {
    ImagePlus image = TestImages.noise(8, 1, 2, 1);
    image.getCalibration().setUnit("nm");
    image.getCalibration().setZUnit("µm");
    image.getCalibration().pixelDepth = 0.05;

    assertThat(Images.geometry(image).spacing()).containsExactly(1, 1, 50);
  }

  @Test
  void fieldsBecomeNamedChannelsAndNeverSlices() {
    float[][] fields = {{1, 2}, {3, 4}, {5, 6}};

    ImagePlus image = TestImages.fields("v", Geometry.of(1, 1, 2), fields, "x", "y", "z");

    assertThat(image.getDimensions()).containsExactly(1, 1, 3, 2, 1);
    assertThat(image.getStack().getSliceLabel(5)).isEqualTo("y");
    assertThat((float[]) image.getStack().getPixels(5)).containsExactly(4);
  }
}
