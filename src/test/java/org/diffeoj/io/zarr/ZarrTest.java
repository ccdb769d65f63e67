package org.diffeoj.io.zarr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.diffeoj.io.zarr.TestStores.describe;
import static org.diffeoj.io.zarr.TestStores.put;

import ij.ImagePlus;
import io.airlift.compress.zstd.ZstdCompressor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.diffeoj.InputException;
import org.diffeoj.grid.Region;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each store holds 5 x 4 x 3 pixels in chunks of 4 x 2 x 2, with the value x + 10 y + 300 z. */
class ZarrTest {
  private static final String AXES =
      "'axes':[{'name':'z','unit':'micrometer'},{'name':'y','unit':'micrometer'},{'name':'x','unit':'micrometer'}]";
  private static final String SCALES =
      "'multiscales':[{"
          + AXES
          + ",'datasets':[{'path':'0','coordinateTransformations':[{'type':'scale','scale':[2,0.5,0.25]},{'type':'translation','translation':[7,8,9]}]}]}]";
  private static final String VERSION_3 =
      "{'shape':[3,4,5],'data_type':'uint16','fill_value':0,'chunk_grid':{'configuration':{'chunk_shape':%s}},'codecs':[%s]}";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "blosc", "zstd"})
  void version2(String codec) throws IOException {
    describe(folder.resolve(".zattrs"), "{" + SCALES + "}");
    describe(
        folder.resolve("0/.zarray"),
        "{'shape':[3,4,5],'chunks':[2,2,4],'dtype':'<u2','dimension_separator':'/','compressor':{'id':'"
            + codec
            + "'}}");
    for (int n = 0; n < 8; n++) {
      byte[] bytes = chunk(n, ByteOrder.LITTLE_ENDIAN);
      put(
          folder.resolve("0/" + name(n)),
          codec.equals("gzip")
              ? TestImages.gzip(bytes)
              : codec.equals("zstd") ? zstd(bytes) : blosc(bytes));
    }

    Geometry geometry = assertPixels(folder);

    assertThat(geometry.spacing()).containsExactly(0.25, 0.5, 2);
    assertThat(geometry.origin()).containsExactly(9, 8, 7);
    assertThat(geometry.unit()).isEqualTo("µm");
  }

  @Test
  void version3InAShard() throws IOException {
    describe(folder.resolve("zarr.json"), "{'attributes':{'ome':{" + SCALES + "}}}");
    describe(
        folder.resolve("0/zarr.json"),
        VERSION_3.formatted(
            "[4,4,8]",
            "{'name':'sharding_indexed','configuration':{'chunk_shape':[2,2,4],'codecs':[{'name':'bytes','configuration':{'endian':'big'}},{'name':'zstd'}],'index_codecs':[{'name':'bytes'}]}}"));
    ByteArrayOutputStream shard = new ByteArrayOutputStream();
    ByteBuffer index = ByteBuffer.allocate(128).order(ByteOrder.LITTLE_ENDIAN);
    for (int n = 7; n >= 0; n--) {
      byte[] bytes = zstd(chunk(n, ByteOrder.BIG_ENDIAN));
      index.putLong(16 * n, shard.size()).putLong(16 * n + 8, bytes.length);
      shard.write(bytes);
    }
    shard.write(TestImages.bytes(index));
    put(folder.resolve("0/c/0/0/0"), shard.toByteArray());

    assertThat(assertPixels(folder).spacing()).containsExactly(0.25, 0.5, 2);
  }

  @Test
  void theFiveAxesOfBioformats2raw() throws IOException {
    describe(folder.resolve(".zattrs"), "{'bioformats2raw.layout':3}");
    describe(folder.resolve("0/.zattrs"), "{'multiscales':[{'datasets':[{'path':'0'}]}]}");
    describe(
        folder.resolve("0/0/.zarray"),
        "{'shape':[1,1,3,4,5],'chunks':[1,1,2,2,4],'dtype':'>u2','dimension_separator':'/'}");
    for (int n = 0; n < 8; n++) {
      put(folder.resolve("0/0/0/0/" + name(n)), chunk(n, ByteOrder.BIG_ENDIAN));
    }

    assertPixels(folder);
  }

  @Test
  void n5() throws IOException {
    describe(
        folder.resolve("attributes.json"),
        "{'dimensions':[5,4,3],'blockSize':[4,2,2],'dataType':'uint16','compression':{'type':'gzip'},'pixelResolution':[1,2,3],'downsamplingFactors':[4,4,2]}");
    for (int n = 0; n < 8; n++) {
      byte[] bytes = TestImages.gzip(chunk(n, ByteOrder.BIG_ENDIAN));
      put(
          folder.resolve(new StringBuilder(name(n)).reverse().toString()),
          TestImages.bytes(
              ByteBuffer.allocate(16 + bytes.length)
                  .putInt(3)
                  .putInt(4)
                  .putInt(2)
                  .putInt(2)
                  .put(bytes)));
    }

    assertThat(assertPixels(folder).spacing()).containsExactly(4, 8, 6);
  }

  @Test
  void anUnknownCodecIsNamed() throws IOException {
    describe(
        folder.resolve("zarr.json"),
        VERSION_3.formatted("[2,2,4]", "{'name':'bytes'},{'name':'jpegxl'}"));

    assertThatThrownBy(() -> ImageFiles.source(folder))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("jpegxl");
  }

  @Test
  void anImageOfMoreThan32BitsOfPixelsIsReadByRegion() throws IOException {
    describe(
        folder.resolve(".zarray"), "{'shape':[4000,4000,4000],'chunks':[20,20,20],'dtype':'>u2'}");
    put(
        folder.resolve("199.199.199"),
        TestImages.bytes(ByteBuffer.allocate(16000).putShort(15998, (short) 77)));

    float[] last =
        Chunked.of(ImageFiles.source(folder), 0)
            .read(new Region(new int[] {3999, 3999, 3979}, new int[] {1, 1, 21}), 0, 0)[0];

    assertThat(last).startsWith(0).endsWith(0, 77);
  }

  @Property(tries = 50, seed = "1")
  void bloscKeepsEveryByte(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 4) int size,
      @ForAll @IntRange(min = 1, max = 256) int variety)
      throws IOException {
    Random random = new Random(seed);
    byte[] bytes = new byte[size * (1 + random.nextInt(3000))];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) random.nextInt(variety);
    }

    assertThat(Blosc.expand(Blosc.pack(bytes, size), bytes.length)).isEqualTo(bytes);
  }

  private static Geometry assertPixels(Path store) {
    ImagePlus image = ImageFiles.open(store);
    float[] values = TestImages.values(image, 0);
    assertThat(values).hasSize(60);
    for (int i = 0; i < values.length; i++) {
      int expected = i % 5 + 10 * (i / 5 % 4) + 300 * (i / 20);
      assertThat(values[i]).isEqualTo(expected);
    }
    return ImageFiles.source(store).layout().geometry();
  }

  private static String name(int n) {
    return n / 4 + "/" + n / 2 % 2 + "/" + n % 2;
  }

  private static byte[] chunk(int n, ByteOrder order) {
    ByteBuffer bytes = ByteBuffer.allocate(32).order(order);
    for (int i = 0; i < 16; i++) {
      bytes.putShort(
          (short)
              (n % 2 * 4 + i % 4 + 10 * (n / 2 % 2 * 2 + i / 4 % 2) + 300 * (n / 4 * 2 + i / 8)));
    }
    return TestImages.bytes(bytes);
  }

  private static byte[] zstd(byte[] bytes) {
    byte[] packed = new byte[200];
    return Arrays.copyOf(
        packed, new ZstdCompressor().compress(bytes, 0, bytes.length, packed, 0, packed.length));
  }

  /** One block of zstd whose bits are shuffled. */
  private static byte[] blosc(byte[] bytes) {
    BitSet plain = BitSet.valueOf(bytes);
    BitSet shuffled = new BitSet();
    plain.stream().forEach(bit -> shuffled.set(bit % 16 * 16 + bit / 16));
    byte[] block = Arrays.copyOf(shuffled.toByteArray(), 32);
    byte[] packed = zstd(block).length < 32 ? zstd(block) : block;
    return TestImages.bytes(
        ByteBuffer.allocate(24 + packed.length)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put(new byte[] {2, 1, (byte) 0x94, 2})
            .putInt(32)
            .putInt(32)
            .putInt(24 + packed.length)
            .putInt(20)
            .putInt(packed.length)
            .put(packed));
  }
}
