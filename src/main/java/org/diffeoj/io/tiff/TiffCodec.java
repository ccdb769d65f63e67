package org.diffeoj.io.tiff;

import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import com.twelvemonkeys.imageio.stream.ByteArrayImageInputStream;
import java.awt.image.DataBufferByte;
import java.awt.image.Raster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.format.Compression;
import org.diffeoj.io.format.Pictures;

/**
 * Expands a strip or tile, through the libraries' codecs.
 *
 * @param reversed whether the bits of each stored byte run from the lowest
 * @param tables what all JPEG tiles begin with
 */
record TiffCodec(Path path, int compression, boolean reversed, byte[] tables, int faxOptions) {
  private static final int NONE = 1;
  private static final int JPEG = 7;

  /**
   * For each compression that is read, the most bytes that a stored byte can stand for. That
   * exposes a lying header.
   */
  private static final Map<Integer, Integer> BEST_RATIOS =
      Map.of(
          NONE, 1, 2, 4096, 3, 4096, 4, 1 << 15, 5, 2731, JPEG, 2048, 8, 1032, 32773, 64, 32946,
          1032, 50000, 1 << 15);

  private static final Map<Integer, String> OTHERS =
      Map.of(
          6,
          "old-style JPEG",
          33003,
          "JPEG 2000",
          33005,
          "JPEG 2000",
          34712,
          "JPEG 2000",
          34887,
          "LERC",
          34925,
          "LZMA",
          50001,
          "WebP",
          50002,
          "JPEG XL");

  static TiffCodec of(Path path, TiffFile.Directory tags) throws IOException {
    int code = (int) Math.max(NONE, tags.number(TiffFile.COMPRESSION, NONE));
    if (!BEST_RATIOS.containsKey(code)) {
      throw FileErrors.unsupported(
          path, "it uses the compression " + OTHERS.getOrDefault(code, "number " + code));
    }
    ByteBuffer field = tags.bytes(TiffFile.JPEG_TABLES);
    byte[] tables = new byte[field.remaining()];
    field.get(tables);
    return new TiffCodec(
        path,
        code,
        code != JPEG && tags.number(TiffFile.FILL_ORDER, 1) == 2,
        tables,
        (int) tags.number(TiffFile.FAX_OPTIONS, 0));
  }

  boolean isPlain() {
    return compression == NONE;
  }

  boolean isJpeg() {
    return compression == JPEG;
  }

  double bestRatio() {
    return BEST_RATIOS.getOrDefault(compression, 1);
  }

  /**
   * The bytes of {@code rows} rows of {@code width} pixels; up to {@code room} rows may be stored.
   */
  byte[] expand(byte[] stored, int width, int rowBytes, int rows, int room) {
    for (int i = 0; reversed && i < stored.length; i++) {
      stored[i] = (byte) (Integer.reverse(stored[i]) >>> 24);
    }
    byte[] bytes;
    try {
      bytes =
          switch (compression) {
            case NONE -> stored;
            case JPEG -> jpeg(stored, width, rowBytes, room);
            case 2, 3, 4 -> asTiffOfItsOwn(stored, width, rows, 1);
            case 5, 32773 -> asTiffOfItsOwn(stored, rowBytes, rows, 8);
            default -> {
              byte[] out = new byte[room * rowBytes];
              int count =
                  (compression == 50000 ? Compression.ZSTD : Compression.ZLIB)
                      .expand(stored, 0, stored.length, out, 0, out.length);
              yield count < rows * rowBytes ? new byte[0] : out;
            }
          };
    } catch (IOException | RuntimeException e) {
      throw FileErrors.damaged(path, "its compressed pixels are garbled, or of a rare kind");
    }
    if (bytes.length < rows * rowBytes) {
      throw FileErrors.truncated(path);
    }
    return bytes;
  }

  /**
   * Whether a JPEG tile says by itself that it holds YCbCr, as some do under TIFF's word for RGB.
   */
  boolean isJfif(byte[] stored) {
    return isJpeg()
        && stored.length > 10
        && new String(stored, 6, 4, StandardCharsets.US_ASCII).equals("JFIF");
  }

  /**
   * TwelveMonkeys offers its codecs only through its reader, which would hold all of a file's
   * directories.
   */
  private byte[] asTiffOfItsOwn(byte[] stored, int width, int rows, int bits) throws IOException {
    byte[] header = TiffFields.header(false, 8);
    TiffFields fields =
        new TiffFields(false)
            .image(width, rows, SampleType.UINT8)
            .shorts(TiffFile.BITS_PER_SAMPLE, bits)
            .shorts(TiffFile.COMPRESSION, compression)
            .ints(TiffFile.FAX_OPTIONS, faxOptions)
            .offsets(TiffFile.STRIP_LENGTHS, stored.length)
            .offsets(TiffFile.STRIP_OFFSETS, 0);
    fields.offsets(TiffFile.STRIP_OFFSETS, (long) header.length + fields.length());
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(header);
    file.writeBytes(fields.toBytes(header.length, 0));
    file.writeBytes(stored);
    return decode(
        new TIFFImageReaderSpi().createReaderInstance(null),
        file.toByteArray(),
        reader -> reader.read(0).getRaster());
  }

  /** The samples as they are stored, with no change of colour space. */
  private byte[] jpeg(byte[] stored, int width, int rowBytes, int room) throws IOException {
    byte[] whole = stored;
    if (tables.length > 4) {
      // Without the marker that ends the tables, and the one that starts the tile.
      whole =
          ByteBuffer.allocate(tables.length + stored.length - 4)
              .put(tables, 0, tables.length - 2)
              .put(stored, 2, stored.length - 2)
              .array();
    }
    return decode(
        ImageIO.getImageReadersByFormatName("jpeg").next(),
        whole,
        reader -> {
          if (reader.getWidth(0) != width || reader.getHeight(0) > room) {
            throw new IOException("Not the size of its tile");
          }
          Raster raster = reader.readRaster(0, null);
          if (raster.getNumBands() * width != rowBytes) {
            throw new IOException("Not the samples of its tile");
          }
          return raster;
        });
  }

  private interface Reading {
    Raster of(ImageReader reader) throws IOException;
  }

  private static byte[] decode(ImageReader reader, byte[] file, Reading reading)
      throws IOException {
    // Decoders only warn of missing data, and paint the rest.
    List<String> warnings = new ArrayList<>();
    reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
    try (ImageInputStream in = new ByteArrayImageInputStream(file)) {
      reader.setInput(in, true, true);
      Raster raster = reading.of(reader);
      if (warnings.stream().anyMatch(Pictures::meansDamage)) {
        throw new IOException(warnings.toString());
      }
      return ((DataBufferByte) raster.getDataBuffer()).getData();
    } finally {
      reader.dispose();
    }
  }
}
