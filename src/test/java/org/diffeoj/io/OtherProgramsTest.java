package org.diffeoj.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import ij.process.ShortProcessor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.io.tiff.TestTiff;
import org.diffeoj.io.zarr.TestStores;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.workflow.blocks.Previews;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that could be read in a plausible but wrong way. */
class OtherProgramsTest {
  @TempDir Path folder;

  @Test
  void ourOmeXmlHasNoCharacterReferenceWhichBioFormatsWouldBlank() throws IOException {
    Geometry microns = Geometry.of(4, 3).withSpacing("µm", 0.5, 0.5);
    Path file = folder.resolve("a.ome.tif");
    TestImages.save(TestImages.fields("a", microns, new float[2][12], "β-catenin", "🧬"), file);

    assertThat(new String(Files.readAllBytes(file), UTF_8))
        .contains("\"µm\"", "β-catenin")
        .doesNotContain("&#");
    assertThat(ImageFiles.source(file).layout().channelNames()).containsExactly("β-catenin", "🧬");
  }

  @Test
  void aPositionOfSeveralIsTheOneInTheNamedFile() throws IOException {
    String image =
        "<Image><Pixels DimensionOrder='XYZCT' SizeZ='%2$d'><TiffData IFD='0' PlaneCount='%2$d'>"
            + "<UUID FileName='Pos%1$d.ome.tif'>urn:uuid:%1$d</UUID></TiffData></Pixels></Image>";
    String xml =
        "<OME UUID='urn:uuid:1'>" + image.formatted(0, 2) + image.formatted(1, 3) + "</OME>";

    for (String name : List.of("Pos1.ome.tif", "renamed.ome.tif")) {
      ImagePlus read =
          ImageFiles.open(Files.write(folder.resolve(name), TestTiff.numbered(3, xml).bytes()));

      assertThat(read.getNSlices()).isEqualTo(3);
      assertThat(ImageFiles.notes(read)).isEmpty();
    }
  }

  @Test
  void aSlideMayGiveItsPixelSizeWithAComma() throws IOException {
    byte[] slide = TestTiff.numbered(1, "Aperio Image Library|MPP = 1,0080|").bytes();

    assertThat(
            ImageFiles.open(Files.write(folder.resolve("a.svs"), slide))
                .getCalibration()
                .pixelWidth)
        .isEqualTo(1.008);
  }

  /** The array is 4 × 3 × 2. Each row gives the group's attributes, the array's, and the path. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'multiscales':[{'axes':[{'name':'x','unit':'nm'},{'name':'y','unit':'nm'},{'name':'z','unit':'nm'}],'datasets':[{'path':'s0','coordinateTransformations':[{'type':'scale','scale':[4,5,6]}]}]}] | 'n':0 | .
          'resolution':[2,5,6],'units':['nm','nm','nm'] | 'downsamplingFactors':[2,1,1] | .
          'resolution':[2,5,6],'units':['nm','nm','nm'] | 'downsamplingFactors':[2,1,1] | s0
          'multiscales':[{'datasets':[{'path':'s0'}]}] | 'transform':{'axes':['z','y','x'],'scale':[6,5,4],'translate':[0,0,0],'units':['nm','nm','nm']} | .
          'multiscales':[{'datasets':[{'path':'s0'}]}] | 'transform':{'axes':['z','y','x'],'scale':[6,5,4],'translate':[0,0,0],'units':['nm','nm','nm']} | s0
          'n':0 | 'pixelWidth':4,'pixelHeight':5,'pixelDepth':6,'pixelUnit':'nm','numChannels':1,'numSlices':2 | s0
          """)
  void anN5ArrayHasItsAxesAndItsVoxelSize(String group, String array, String path)
      throws IOException {
    TestStores.describe(folder.resolve("attributes.json"), "{" + group + "}");
    n5(array);

    assertThat(ImageFiles.source(folder.resolve(path)).layout().geometry())
        .isEqualTo(Geometry.of(4, 3, 2).withSpacing("nm", 4, 5, 6));
  }

  @Test
  void theChannelsOfImageJsN5AreNoSlices() throws IOException {
    n5("'pixelWidth':4,'pixelHeight':4,'numChannels':2,'numSlices':1");

    assertThat(ImageFiles.open(folder.resolve("s0")).getDimensions())
        .containsExactly(4, 3, 2, 1, 1);
  }

  @ParameterizedTest
  @CsvSource({"10, 0", "11, 0.5"})
  void aLevelLiesWhereItsTranslationSays(double translation, double firstPixel) throws IOException {
    String level =
        "{'path':'%d','coordinateTransformations':[{'type':'scale','scale':[%2$d,%2$d]},{'type':'translation','translation':[%3$s,%3$s]}]}";
    TestStores.describe(
        folder.resolve(".zattrs"),
        "{'multiscales':[{'axes':['y','x'],'datasets':[%s,%s]}]}"
            .formatted(level.formatted(0, 2, 10), level.formatted(1, 4, translation)));
    TestStores.plane(folder.resolve("0"), new ShortProcessor(8, 8), 8);
    TestStores.plane(folder.resolve("1"), new ShortProcessor(4, 4), 8);

    Geometry coarse = Previews.of(ImageFiles.source(folder), 16).layout().geometry();

    assertThat(coarse.origin()).containsOnly(10 + 2 * firstPixel);
  }

  @Test
  void aShardWithADamagedIndexIsRefused() throws IOException {
    TestStores.describe(
        folder.resolve("zarr.json"),
        "{'shape':[2,4],'data_type':'uint8','chunk_grid':{'configuration':{'chunk_shape':[2,4]}},'codecs':[{'name':'sharding_indexed','configuration':{'chunk_shape':[2,2],'codecs':[{'name':'bytes'}],'index_codecs':[{'name':'bytes'},{'name':'crc32c'}]}}]}");
    ByteBuffer shard = ByteBuffer.allocate(44).order(ByteOrder.LITTLE_ENDIAN);
    shard.putInt(0x01010101).putInt(0x02020202).putLong(0).putLong(4).putLong(4).putLong(4);
    CRC32C crc = new CRC32C();
    crc.update(TestImages.bytes(shard), 8, 32);
    Path file = Files.createDirectories(folder.resolve("c/0")).resolve("0");

    Files.write(file, TestImages.bytes(shard.putInt(40, (int) crc.getValue())));
    assertThat(ImageFiles.open(folder).getProcessor().get(3, 1)).isEqualTo(2);
    Files.write(file, TestImages.bytes(shard.putLong(24, 0)));
    assertThatThrownBy(() -> ImageFiles.open(folder)).hasMessageContaining("its index");
  }

  @Test
  void aMetaImageMayGiveItsByteOrderAsANumberAndMustBeWhole() throws IOException {
    String header =
        "NDims = 2\nDimSize = 2 1\nElementType = MET_USHORT\n%s\nElementDataFile = LOCAL\n";
    Path big =
        Files.writeString(
            folder.resolve("a.mha"), header.formatted("ElementByteOrderMSB = 1") + "\1\2\0\3");
    Path cut =
        Files.writeString(folder.resolve("b.mha"), header.formatted("HeaderSize = -1") + "\1\2");

    assertThat(ImageFiles.open(big).getProcessor().get(0)).isEqualTo(258);
    assertThatThrownBy(() -> ImageFiles.open(cut)).hasMessageContaining("truncated");
  }

  @ParameterizedTest
  @CsvSource({"1007, 2, 3", "1006, -2, -3"})
  void aNiftiFieldHoldsLpsVectorsUnlessItsIntentSaysRas(short intent, double x, double y)
      throws IOException {
    Path field = field("u.nii");
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(field)).order(ByteOrder.LITTLE_ENDIAN);
    Files.write(field, TestImages.bytes(bytes.putShort(68, intent)));

    assertThat(imported(field).status()).isZero();

    assertThat(TransformFile.read(folder.resolve("t.diffeoj")).applyInverse(5, 5, 5))
        .containsExactly(new double[] {5 + x, 5 + y, 6}, within(1e-3));
  }

  @Test
  void slicersFieldOfTheOtherDirectionIsRefused() throws IOException {
    Path field = field("u.nrrd");
    String bytes = Files.readString(field, StandardCharsets.ISO_8859_1);
    Files.writeString(
        field,
        bytes.replaceFirst("\n", "\ndisplacement field type:=modeling\n"),
        StandardCharsets.ISO_8859_1);

    assertThat(imported(field).err()).contains("the other direction");
  }

  @Test
  void aCompositeMatFileIsNotTakenForTheIdentity() throws IOException {
    ByteBuffer file = ByteBuffer.allocate(300).order(ByteOrder.LITTLE_ENDIAN);
    for (String name : List.of("CompositeTransform_double_3_3", "fixed")) {
      file.putInt(0).putInt(3).putInt(1).putInt(0).putInt(name.length() + 1);
      file.put((name + "\0").getBytes(UTF_8)).putDouble(1).putDouble(2).putDouble(3);
    }

    ShellRun run =
        imported(
            Files.write(
                folder.resolve("c.mat"), Arrays.copyOf(TestImages.bytes(file), file.position())));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("composite");
  }

  @Test
  void annotationsMoveWithTheirChildrenAndANonNumberIsRefused() throws IOException {
    String point = "{\"geometry\":{\"type\":\"Point\",\"coordinates\":[%s,4.0]}%s}";
    String collection = "{\"type\":\"FeatureCollection\",\"features\":[%s],\"name\":null}";
    String parent =
        point.formatted(
            "%1$s", ",\"properties\":{\"children\":[" + point.formatted("%1$s", "") + "]}");
    Path out = folder.resolve("out.geojson");

    assertThat(applied("a.geojson", collection.formatted(parent.formatted("NaN")), out).err())
        .contains("garbled");
    applied("b.geojson", collection.formatted(parent.formatted("7.0")), out);

    assertThat(out).hasContent(collection.formatted(parent.formatted("5.0")));
  }

  @Test
  void pointsThatAllLieOutsideTheImageGetAWarning() throws IOException {
    assertThat(applied("a.csv", "x,y\n-7,-4\n-9,-5\n", folder.resolve("1.csv")).err())
        .contains("outside");
    assertThat(applied("b.csv", "x,y\n7,4\n-9,-5\n", folder.resolve("2.csv")).messages()).isEmpty();
  }

  private void n5(String attributes) throws IOException {
    TestStores.describe(
        folder.resolve("s0/attributes.json"),
        "{'dimensions':[4,3,2],'blockSize':[4,3,2],'dataType':'uint8'," + attributes + "}");
  }

  /** It moves everything by (2, 3, 1), as it is stored. */
  private Path field(String name) {
    float[][] vectors = new float[3][12 * 12 * 12];
    Arrays.fill(vectors[0], 2);
    Arrays.fill(vectors[1], 3);
    Arrays.fill(vectors[2], 1);
    TestImages.save(TestImages.fields(name, cube(), vectors, "x", "y", "z"), folder.resolve(name));
    return folder.resolve(name);
  }

  private static Geometry cube() {
    return Geometry.of(12, 12, 12).withSpacing("mm", 1, 1, 1);
  }

  private ShellRun imported(Path file) {
    Path image = folder.resolve("image.nii");
    TestImages.save(TestImages.fields("image", cube(), new float[1][12 * 12 * 12]), image);
    return ShellRun.of(
        "import",
        file,
        "--reference",
        image,
        "--template",
        image,
        "--out",
        folder.resolve("t.diffeoj"));
  }

  /** Through a map that carries everything 2 pixels to the left. */
  private ShellRun applied(String name, String content, Path out) throws IOException {
    Geometry plane = Geometry.of(16, 16);
    Path transform = folder.resolve("t.diffeoj");
    new DeformationMap(plane, plane, Affine.translation(2, 0), Velocity.zero(plane))
        .save(transform);
    return ShellRun.of(
        "apply", transform, Files.writeString(folder.resolve(name), content), "--out", out);
  }

  @Test
  void anN5GroupNeedsNoAttributes() throws IOException {
    n5("'n':0");
    assertThat(ImageFiles.open(folder).getDimensions()).containsExactly(4, 3, 1, 2, 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"blosc", "lzma", "bz2"})
  void aChunkMayHaveOneOfTheRarerCodecs(String codec) throws IOException {
    byte[] pixels = new byte[256];
    IntStream.range(0, 256).forEach(i -> pixels[i] = (byte) (i / 9 % 5));
    TestStores.describe(
        folder.resolve(".zarray"),
        "{'shape':[16,16],'chunks':[16,16],'dtype':'|u1','compressor':{'id':'" + codec + "'}}");
    Files.write(folder.resolve("0.0"), TestStores.packed(codec, pixels));
    assertThat(ImageFiles.open(folder).getProcessor().getPixels()).isEqualTo(pixels);
  }

  @Test
  void halfFloatsAreRead() throws IOException {
    TestStores.describe(folder.resolve(".zarray"), "{'shape':[1,2],'chunks':[1,2],'dtype':'>f2'}");
    Files.write(folder.resolve("0.0"), HexFormat.of().parseHex("3e00c500"));
    assertThat((float[]) ImageFiles.open(folder).getProcessor().getPixels())
        .containsExactly(1.5f, -5);
  }

  @Test
  void anAbsurdPixelSizeIsRefused() throws IOException {
    TestStores.describe(
        folder.resolve("a/.zattrs"),
        "{'multiscales':[{'axes':['y','x'],'datasets':[{'path':'0','coordinateTransformations':[{'type':'scale','scale':[1e300,1]}]}]}]}");
    TestStores.plane(
        folder.resolve("a/0"), TestImages.noise(16, 1, 1, 1).getProcessor().resize(40, 40), 8);
    ShellRun run =
        ShellRun.of(
            "register", folder.resolve("a"), folder.resolve("a"), "--out", folder.resolve("out"));
    assertThat(run.err()).contains("pixel size");
    assertThat(run.status()).isEqualTo(2);
  }

  @Test
  void runsOfPlanesNeedNoDirectoryOrLength() throws IOException {
    String run = "<TiffData FirstZ='%1$d'><UUID FileName='z%1$d.ome.tif'>%1$d</UUID></TiffData>";
    for (int z : new int[] {0, 2}) {
      String xml =
          "<OME UUID='"
              + z
              + "'><Pixels DimensionOrder='XYZCT' SizeZ='4'>"
              + run.formatted(0)
              + run.formatted(2)
              + "</Pixels></OME>";
      Files.write(folder.resolve("z" + z + ".ome.tif"), TestTiff.numbered(2, xml).bytes());
    }
    assertThat(ImageFiles.open(folder.resolve("z0.ome.tif")).getNSlices()).isEqualTo(4);
  }

  @Test
  void aStoreKeepsColoursAndHasAWindowOnItsValues() throws IOException {
    ImagePlus rgb = TestImages.noise(24, 1, 1, 1);
    TestImages.save(rgb, folder.resolve("rgb.zarr"));
    TestImages.save(
        TestImages.fields("a", Geometry.of(2, 1), new float[][] {{3, 70}, {-1, 2}}, "a", "b"),
        folder.resolve("two.zarr"));

    assertThat(ImageFiles.open(folder.resolve("rgb.zarr")).getBitDepth()).isEqualTo(24);
    assertThat(Files.readString(folder.resolve("two.zarr/.zattrs")))
        .contains("FF0000", "00FF00", "\"start\": 3.0", "\"end\": 70.0");
    assertThat(ImageFiles.open(folder.resolve("two.zarr")).getLuts()[1].getRGB(255))
        .isEqualTo(0xff00ff00);
  }

  @Test
  void aStackAndASeriesAreCarriedIntoAStore() {
    Path series = folder.resolve("series");
    Path movie = Path.of("sample-images/series.tif");
    ShellRun.of("series", movie, "--model", "translation", "--out", series);
    Path one = folder.resolve("t.diffeoj");
    DeformationMap.identity(Geometry.of(160, 128).withSpacing("micron", 0.5, 0.5)).save(one);
    for (Path transform : List.of(series, one)) {
      Path out = folder.resolve(transform.getFileName() + ".ome.zarr");
      assertThat(ShellRun.of("apply", transform, movie, "--out", out).status()).isZero();
      assertThat(ImageFiles.open(out).getStackSize())
          .isEqualTo(ImageFiles.open(movie).getStackSize());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"b.geojson.gz", "b.zip"})
  void annotationsMayBePacked(String name) throws IOException {
    String point = "{\"geometry\":{\"type\":\"Point\",\"coordinates\":[%s,4.0]}}";
    applied("a.geojson", point.formatted("7.0"), folder.resolve(name));
    ShellRun.of(
        "apply",
        folder.resolve("t.diffeoj"),
        folder.resolve(name),
        "--out",
        folder.resolve("c.geojson"));

    assertThat(Files.readAllBytes(folder.resolve(name)))
        .startsWith(name.endsWith("zip") ? 'P' : 0x1f);
    assertThat(folder.resolve("c.geojson")).hasContent(point.formatted("3.0"));
  }
}
