package org.diffeoj.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.management.ThreadMXBean;
import ij.ImagePlus;
import ij.io.FileSaver;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.diffeoj.InputException;
import org.diffeoj.imagej.Calibrations;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.table.PointTable;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.TransformFileTest;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each parser meets damaged copies of a sound file, and must read or refuse each one cheaply. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD) // Only a hang takes so long.
class MutationTest {
  private static final int MUTANTS = Integer.getInteger("mutants", 300);
  private static final long MOST_BYTES = 64 << 20;
  private static final byte[] TELLING = {0, 1, -1, 127, -128, '"', ',', ';', '\n', '.', '9', '#'};

  @TempDir Path folder;

  @Test
  void hyperstackTiff() throws IOException {
    ImagePlus image = TestImages.noise(8, 2, 2, 1);
    image.getCalibration().pixelWidth = 0.5;
    image.getStack().setSliceLabel("DAPI", 1);
    image.setProp(Calibrations.DIRECTION, "0 1 0 1 0 0 0 0 1");
    new FileSaver(image).saveAsTiff(folder.resolve("a.tif").toString());

    mutate("a.tif", Files.readAllBytes(folder.resolve("a.tif")), same -> same, MutationTest::open);
  }

  @ParameterizedTest
  @CsvSource({"none, true", "LZW, false", "PackBits, false", "Deflate, true"})
  void compressedTiff(String compression, boolean tiled) throws IOException {
    BufferedImage page = TestImages.picture(BufferedImage.TYPE_3BYTE_BGR, 9, 6);
    Path file = TestImages.tiff(folder.resolve("a.tif"), compression, tiled, page, page);

    mutate("a.tif", Files.readAllBytes(file), same -> same, MutationTest::open);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nifti(boolean gzipped) throws IOException {
    ByteBuffer file =
        TestImages.nifti(ByteOrder.BIG_ENDIAN, 8, 4, 3, 2, 2, 1, 2).putShort(252, (short) 1);

    mutate(
        "a.nii",
        TestImages.bytes(file),
        bytes -> gzipped ? TestImages.gzip(bytes) : bytes,
        MutationTest::open);
  }

  @Test
  void dicom() throws IOException {
    mutate("a.dcm", TestImages.dicom("1.2", "1\\2\\3", 7), same -> same, MutationTest::open);
  }

  /** With the checksum made right again, so that the damage reaches the parser. */
  @Test
  void transform() throws IOException {
    mutate(
        "a.diffeoj",
        TransformFileTest.versionOne(),
        MutationTest::withChecksum,
        TransformFile::read);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Title\n ,X (px),Y,Slice,note\n1,2.5,3,1,\"a, b\"\n2,4e1,5,2,c\n",
        "x;y;z\n1,5;1.234,5;3\n4;5;6\n",
        "\"Pt-0\",\"true\",\"1\",\"2\",\"3\",\"4\",\"5\",\"6\"\n\"b\",\"true\",1,2,3,4,5,Infinity\n",
        "index\n2\n1 2 3\n4 5 6\n"
      })
  void points(String table) throws IOException {
    byte[] sound = table.getBytes(StandardCharsets.UTF_8);

    mutate("a.csv", sound, same -> same, file -> PointTable.read(file, Geometry.of(4, 4, 4)));
  }

  private interface Packing {
    byte[] of(byte[] mutant) throws IOException;
  }

  private void mutate(String name, byte[] sound, Packing packing, Consumer<Path> parser)
      throws IOException {
    Path file = Files.write(folder.resolve(name), packing.of(sound));
    parser.accept(file);
    ThreadMXBean memory = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    int refused = 0;
    for (int seed = 0; seed < MUTANTS; seed++) {
      Files.write(file, packing.of(mutant(sound, new SplittableRandom(seed))));
      long before = memory.getCurrentThreadAllocatedBytes();

      Throwable thrown = catchThrowable(() -> parser.accept(file));

      assertThat(memory.getCurrentThreadAllocatedBytes() - before)
          .as("seed " + seed)
          .isLessThan(MOST_BYTES);
      if (thrown != null) {
        assertThat(thrown).as("seed " + seed).isInstanceOf(InputException.class);
        assertThat(thrown.getMessage()).as("seed " + seed).contains(name).hasLineCount(1);
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  /** Changes up to four bytes, mostly in the header, and sometimes cuts off the end. */
  private static byte[] mutant(byte[] sound, SplittableRandom random) {
    byte[] bytes = sound.clone();
    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
      int at = random.nextInt(random.nextBoolean() ? Math.min(300, bytes.length) : bytes.length);
      bytes[at] =
          random.nextBoolean()
              ? TELLING[random.nextInt(TELLING.length)]
              : (byte) random.nextInt(256);
    }
    return random.nextInt(8) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
  }

  private static byte[] withChecksum(byte[] bytes) {
    if (bytes.length < 4) {
      return bytes;
    }
    CRC32 checksum = new CRC32();
    checksum.update(bytes, 0, bytes.length - 4);
    return ByteBuffer.wrap(bytes).putInt(bytes.length - 4, (int) checksum.getValue()).array();
  }

  private static void open(Path file) {
    ImagePlus image = ImageFiles.open(file);
    assertThat(Images.frame(image, 0).channels()).hasSize(Layout.of(image).valueChannels());
  }
}
