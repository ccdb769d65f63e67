package org.diffeoj.io.nifti;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.diffeoj.InputException;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NiftiTest {
  private static final int INT16 = 4;
  private static final int INT32 = 8;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void scaledPixelsGiveTheirValuesInEitherByteOrder(boolean big) throws IOException {
    ByteBuffer file =
        TestImages.nifti(big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN, INT16, 2, 3, 1);
    file.putShort((short) -300).putShort((short) 0).putShort((short) 7);
    file.putFloat(112, 0.5f).putFloat(116, 10);

    assertThat(TestImages.values(open(file), 0)).containsExactly(-140, 10, 13.5f);
  }

  @Test
  void theSformPlacesVoxelsInLpsAndWinsOverTheQform() throws IOException {
    ByteBuffer file = volume().putShort(252, (short) 1).putShort(254, (short) 1);
    file.position(280).asFloatBuffer().put(new float[] {0, 0, 3, 10, -1, 0, 0, 20, 0, 2, 0, 30});

    Geometry geometry = Images.geometry(open(file));

    assertThat(geometry.spacing()).containsExactly(1, 2, 3);
    assertThat(geometry.indexToWorld().apply(1, 1, 1))
        .containsExactly(new double[] {-13, -19, 32}, within(1e-9));
  }

  @Test
  void theQformTurnsAndMirrors() throws IOException {
    ByteBuffer file = volume().putShort(252, (short) 1).putFloat(76, -1).putFloat(80, 2);
    file.putFloat(264, (float) Math.sqrt(0.5)).putFloat(268, 10); // A quarter turn about z.

    assertThat(Images.geometry(open(file)).indexToWorld().apply(1, 0, 1))
        .containsExactly(new double[] {-10, -2, -1}, within(1e-6));
  }

  @Property(seed = "3")
  void bothFormsThatWeWriteDescribeTheSamePlacement(
      @ForAll @IntRange(max = 7) int yaw,
      @ForAll @IntRange(max = 11) int roll,
      @ForAll boolean mirrored) {
    Affine axes =
        Affine.diagonal(new double[] {mirrored ? -1 : 1, 1, 1}, new double[3])
            .then(Affine.rotation(3, 0, 1, yaw * Math.PI / 4))
            .then(Affine.rotation(3, 1, 2, roll * Math.PI / 6));
    Geometry geometry =
        Geometry.of(4, 5, 6)
            .withSpacing("mm", 0.3, 1, 2.5)
            .withOrigin(7, -8, 9)
            .withDirection(axes.matrix());
    byte[] header = NiftiWriter.header(Layout.floats(geometry));

    Geometry bySform = new NiftiHeader(Path.of("a.nii"), header).geometry();
    header[254] = 0;
    Geometry byQform = new NiftiHeader(Path.of("a.nii"), header).geometry();

    double[] corner = geometry.indexToWorld().apply(3, 4, 5);
    assertThat(bySform.indexToWorld().apply(3, 4, 5)).containsExactly(corner, within(1e-4));
    assertThat(byQform.indexToWorld().apply(3, 4, 5)).containsExactly(corner, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"8, a.nii", "16, b.NII.GZ", "24, c.nii.gz", "32, d.nii.gz"})
  void hyperstacksComeBackWholeAndInAnyOrder(int bitDepth, String name) {
    ImagePlus original = TestImages.noise(bitDepth, bitDepth == 24 ? 1 : 2, 3, 2);
    Object[] planes = TestImages.planes(original);

    TestImages.save(original, folder.resolve(name));

    ImagePlus virtual = ImageFiles.openVirtual(folder.resolve(name));
    assertThat(folder.toFile().list()).containsExactly(name);
    assertThat(virtual.getDimensions()).isEqualTo(original.getDimensions());
    assertThat(TestImages.planes(ImageFiles.open(folder.resolve(name)))).isEqualTo(planes);
    for (int p = planes.length - 1; p >= 0; p--) {
      assertThat(virtual.getStack().getPixels(p + 1)).isEqualTo(planes[p]);
    }
  }

  @Test
  void labelsBeyondTheReachOfFloatsStayApartAndKeepTheirValues() throws IOException {
    int[] labels = {0, 16_777_216, 16_777_217, 484_682_470, 484_682_475, Integer.MIN_VALUE};
    ByteBuffer file = TestImages.nifti(ByteOrder.LITTLE_ENDIAN, INT32, 4, 3, 2);
    file.asIntBuffer().put(labels);
    ImagePlus image = open(file);
    Layout layout = Layout.of(image);
    float[] values = TestImages.values(image, 0);

    TestImages.save(
        layout.wrap("", layout.planes(new float[][] {values})), folder.resolve("out.tif"));
    TestImages.save(ImageFiles.open(folder.resolve("out.tif")), folder.resolve("out.nii"));

    assertThat(values).doesNotHaveDuplicates();
    assertThat(layout.label(values[4])).isEqualTo(484_682_475);
    byte[] written = Files.readAllBytes(folder.resolve("out.nii"));
    assertThat(written[70]).isEqualTo((byte) INT32);
    assertThat(written).endsWith(Arrays.copyOfRange(TestImages.bytes(file), 352, 376));
  }

  @Test
  void tooManyLargeValuesAreRefusedRatherThanRounded() {
    ByteBuffer file = TestImages.nifti(ByteOrder.LITTLE_ENDIAN, INT32, 4, 520, 520);
    while (file.hasRemaining()) {
      file.putInt(1_000_000_000 + file.position());
    }

    assertThatThrownBy(() -> open(file)).hasMessageContaining("Renumber the labels");
  }

  @Test
  void aShortOrCorruptedFileIsRefused() throws IOException {
    byte[] whole = TestImages.bytes(volume());
    byte[] cut = Arrays.copyOf(whole, whole.length - 1);
    byte[] wrongChecksum = TestImages.gzip(whole);
    wrongChecksum[wrongChecksum.length - 6] ^= 1;

    for (byte[] bytes : List.of(cut, TestImages.gzip(cut), wrongChecksum)) {
      Path file = Files.write(folder.resolve("bad.nii.gz"), bytes);
      assertThatThrownBy(() -> ImageFiles.open(file))
          .isInstanceOf(InputException.class)
          .hasMessageContainingAll("bad.nii.gz", "again");
    }
  }

  private static ByteBuffer volume() {
    return TestImages.nifti(ByteOrder.LITTLE_ENDIAN, INT16, 2, 2, 2, 2);
  }

  private ImagePlus open(ByteBuffer file) throws IOException {
    return ImageFiles.open(Files.write(folder.resolve("in.nii"), TestImages.bytes(file)));
  }

  @Test
  void theTimeAndTheNameOfTheSpaceAreKept() throws IOException {
    ByteBuffer mni =
        TestImages.nifti(ByteOrder.BIG_ENDIAN, 2, 1, 2, 2, 2, 2).putShort(252, (short) 4);
    ImagePlus image = ImageFiles.open(Files.write(folder.resolve("a.nii"), TestImages.bytes(mni)));
    image.getCalibration().frameInterval = 5;
    image.getCalibration().setTimeUnit("min");

    ByteBuffer header =
        ByteBuffer.wrap(NiftiWriter.header(Layout.of(image))).order(ByteOrder.LITTLE_ENDIAN);

    assertThat(header.getFloat(92)).isEqualTo(300);
    assertThat(header.getShort(254)).isEqualTo((short) 4);
  }

  @Test
  void aPairOfFilesOpensByEitherName() throws IOException {
    byte[] header =
        TestImages.bytes(
            TestImages.nifti(ByteOrder.BIG_ENDIAN, 2, 1, 2, 1)
                .putFloat(108, 0)
                .put(345, (byte) 'i'));
    Files.write(folder.resolve("a.hdr"), Arrays.copyOf(header, 348));
    Files.write(folder.resolve("a.img"), new byte[] {3, 4});

    for (String name : List.of("a.hdr", "a.img")) {
      assertThat(TestImages.values(ImageFiles.open(folder.resolve(name)), 0)).containsExactly(3, 4);
    }
  }

  @Test
  void theSecondVersionIsRead() throws IOException {
    ByteBuffer file =
        ByteBuffer.allocate(546)
            .putInt(540)
            .put("n+2\0".getBytes(StandardCharsets.US_ASCII))
            .putShort(12, (short) 2);
    file.putLong(16, 2)
        .putLong(24, 2)
        .putLong(32, 1)
        .putDouble(112, 0.25)
        .putLong(168, 544)
        .putDouble(176, 2)
        .putShort(544, (short) 0x0304);

    ImagePlus image = ImageFiles.open(Files.write(folder.resolve("a.nii"), file.array()));

    assertThat(TestImages.values(image, 0)).containsExactly(6, 8);
    assertThat(image.getCalibration().pixelWidth).isEqualTo(0.25);
  }
}
