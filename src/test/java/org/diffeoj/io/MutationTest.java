package org.diffeoj.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.management.ThreadMXBean;
import ij.ImagePlus;
import ij.io.FileSaver;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.diffeoj.InputException;
import org.diffeoj.imagej.Calibrations;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.WideIntegers;
import org.diffeoj.io.exchange.Exports;
import org.diffeoj.io.exchange.GeoJson;
import org.diffeoj.io.exchange.Imports;
import org.diffeoj.io.exchange.ItkExport;
import org.diffeoj.io.exchange.Shapes;
import org.diffeoj.io.exchange.Vertices;
import org.diffeoj.io.table.PointTable;
import org.diffeoj.io.tiff.TestTiff;
import org.diffeoj.io.zarr.TestStores;
import org.diffeoj.io.zarr.ZarrStore;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.TransformFileTest;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.TestTransforms;
import org.diffeoj.workflow.measure.RegionNames;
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
  @CsvSource({"none, true", "LZW, false", "PackBits, false", "Deflate, true", "JPEG, false"})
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

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"shape\": [2, 2, 2, 2], \"axes\": \"ZCYX\"}",
        "<OME><Pixels DimensionOrder='XYZCT' SizeC='2' SizeZ='2' PhysicalSizeX='1'><TiffData IFD='0' FirstZ='0' PlaneCount='4'/></Pixels></OME>"
      })
  void describedTiff(String description) throws IOException {
    mutate("a.tif", TestTiff.numbered(4, description).bytes(), same -> same, MutationTest::open);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.nrrd", "a.mha"})
  void textHeaders(String name) throws IOException {
    TestImages.save(TestImages.noise(8, 2, 2, 1), folder.resolve(name));
    mutate(name, Files.readAllBytes(folder.resolve(name)), same -> same, MutationTest::open);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.mat", "a.tfm", "raw.txt"})
  void foreignTransforms(String name) throws IOException {
    Geometry image = Geometry.of(5, 4);
    DeformationMap transform = TestTransforms.drift(image, 1, 0);
    if (name.equals("raw.txt")) {
      Exports.bunwarpj(Composition.of(transform), folder.resolve(name));
    } else {
      ItkExport.of(transform, false, "auto").affine(folder.resolve(name));
    }
    mutate(
        name,
        Files.readAllBytes(folder.resolve(name)),
        same -> same,
        file -> Imports.read(List.of(file), image, image, "auto", warning -> {}));
  }

  @Test
  void annotations() throws IOException {
    Geometry image = Geometry.of(50, 40);
    byte[] sound =
        "{\"features\":[{\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[[1,1],[45,2.5],[3,30],[1,1]]]}}]}"
            .getBytes(StandardCharsets.UTF_8);
    mutate(
        "a.geojson",
        sound,
        same -> same,
        file ->
            new GeoJson(file, Composition.of(DeformationMap.identity(image)).warp(image))
                .carry(folder.resolve("b.geojson"), warning -> {}));
  }

  @Test
  void namesOfRegions() throws IOException {
    mutate(
        "a.csv",
        "id,name\n1,\"left, front\"\n20,right\n".getBytes(StandardCharsets.UTF_8),
        same -> same,
        RegionNames::read);
  }

  @ParameterizedTest
  @ValueSource(strings = {".zattrs", "0/.zarray", "0/0/0"})
  void omeZarr(String part) throws IOException {
    Geometry geometry = Geometry.of(40, 30);
    Path store = folder.resolve("a.zarr");
    float[] values = new float[1200];
    Arrays.fill(values, 300, 700, 9);
    ZarrStore.create(store, Layout.floats(geometry), List.of(geometry), 64)
        .write(0, 0, 0, 0, values, new WideIntegers());
    mutate(
        "a.zarr/" + part,
        Files.readAllBytes(store.resolve(part)),
        same -> same,
        file -> open(store));
  }

  @ParameterizedTest
  @ValueSource(strings = {"blosc", "lzma", "bz2"})
  void codecs(String codec) throws IOException {
    Path store = folder.resolve("a.zarr");
    TestStores.describe(
        store.resolve(".zarray"),
        "{'shape':[16,16],'chunks':[16,16],'dtype':'|u1','compressor':{'id':'" + codec + "'}}");
    mutate(
        "a.zarr/0.0", TestStores.packed(codec, new byte[256]), same -> same, file -> open(store));
  }

  @Test
  void hdf5() throws IOException {
    try (WritableHdfFile hdf = HdfFile.write(folder.resolve("a.h5"))) {
      hdf.putDataset("movie", new short[2][3][5]);
    }
    mutate("a.h5", Files.readAllBytes(folder.resolve("a.h5")), same -> same, MutationTest::open);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    a.swc | 1 3 10 20 6 4 -1~2 3 11 2e1 6 4 1
    a.obj | v 10 20 6~vn 0 0 1~f 1 1 1
    a.ply | ply~format ascii 1.0~element vertex 1~property float x~property float y~property float z~end_header~10 20 6
    b.ply | ply~format binary_little_endian 1.0~element vertex 1~property float x~property float y~property float z~end_header~AAAAAAAAAAAA
    a.fcsv | p,-10,-20,6,,"a, b"
    a.mrk.json | {"markups":[{"coordinateUnits":"um","controlPoints":[{"position":[1,2,6]}]}]}
    """)
  void shapes(String name, String text) throws IOException {
    Geometry cube = Geometry.of(30, 30, 30);
    Vertices vertices =
        new Vertices(
            Composition.of(DeformationMap.identity(cube)).warp(cube),
            Affine.identity(3),
            warning -> {});
    mutate(
        name,
        text.replace('~', '\n').getBytes(StandardCharsets.UTF_8),
        same -> same,
        file -> Shapes.carry(file, vertices, folder.resolve("out")));
  }

  @Test
  void dicom() throws IOException {
    mutate("a.dcm", TestImages.dicom("1.2", "1\\2\\3", 7), same -> same, MutationTest::open);
  }

  /** With the checksum made right again, so that the damage reaches the parser. */
  @ParameterizedTest
  @CsvSource({"1, 0", "2, 604"})
  void transform(int version, int patchBytes) throws IOException {
    mutate(
        "a.diffeoj",
        TransformFileTest.version(version),
        bytes -> withChecksum(bytes, bytes.length - patchBytes),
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
        assertThat(thrown.getMessage())
            .as("seed " + seed)
            .contains(Path.of(name).getName(0).toString())
            .hasLineCount(1);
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

  private static byte[] withChecksum(byte[] bytes, int end) {
    if (end < 4) {
      return bytes;
    }
    CRC32 checksum = new CRC32();
    checksum.update(bytes, 0, end - 4);
    return ByteBuffer.wrap(bytes).putInt(end - 4, (int) checksum.getValue()).array();
  }

  private static void open(Path file) {
    ImagePlus image = ImageFiles.open(file);
    assertThat(Images.frame(image, 0).channels()).hasSize(Layout.of(image).valueChannels());
  }
}
