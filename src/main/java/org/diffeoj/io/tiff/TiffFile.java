package org.diffeoj.io.tiff;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.diffeoj.files.FileErrors;
import org.diffeoj.io.format.ImageFormat;

/**
 * The structure of a TIFF or BigTIFF file: a chain of directories of tagged values.
 *
 * <p>ImageJ's decoder trusts every count and offset, pads a truncated file with zeros and rounds
 * 32-bit labels. Here nothing is allocated that the file is too short to hold.
 */
final class TiffFile implements Closeable {
  static final int SUBFILE_TYPE = 254;
  static final int WIDTH = 256;
  static final int HEIGHT = 257;
  static final int BITS_PER_SAMPLE = 258;
  static final int COMPRESSION = 259;
  static final int PHOTOMETRIC = 262;
  static final int FILL_ORDER = 266;
  static final int DESCRIPTION = 270;
  static final int STRIP_OFFSETS = 273;
  static final int ORIENTATION = 274;
  static final int SAMPLES_PER_PIXEL = 277;
  static final int ROWS_PER_STRIP = 278;
  static final int STRIP_LENGTHS = 279;
  static final int X_RESOLUTION = 282;
  static final int Y_RESOLUTION = 283;
  static final int PLANAR = 284;
  static final int FAX_OPTIONS = 292;
  static final int RESOLUTION_UNIT = 296;
  static final int PREDICTOR = 317;
  static final int COLOR_MAP = 320;
  static final int TILE_WIDTH = 322;
  static final int TILE_HEIGHT = 323;
  static final int TILE_OFFSETS = 324;
  static final int TILE_LENGTHS = 325;
  static final int SUB_DIRECTORIES = 330;
  static final int EXTRA_SAMPLES = 338;
  static final int SAMPLE_FORMAT = 339;
  static final int JPEG_TABLES = 347;
  static final int LUMA_COEFFICIENTS = 529;
  static final int SUBSAMPLING = 530;
  static final int BLACK_AND_WHITE = 532;
  static final int DEPTH = 32997;
  static final int TILE_DEPTH = 32998;
  static final int METAMORPH_PLANES = 33629;
  static final int IMAGEJ_LENGTHS = 50838;
  static final int IMAGEJ_BLOCKS = 50839;

  static final int WHITE_IS_ZERO = 0;
  static final int BLACK_IS_ZERO = 1;
  static final int RGB = 2;
  static final int PALETTE = 3;
  static final int CMYK = 5;
  static final int YCBCR = 6;

  /** The bytes in one number of each field type. A rational counts as two numbers. */
  private static final int[] NUMBER_BYTES = {
    0, 1, 1, 2, 4, 4, 1, 1, 2, 4, 4, 4, 8, 4, 0, 0, 8, 8, 8
  };

  final Path path;
  final long length;
  final ByteOrder order;
  private final RandomAccessFile in;

  /** The bytes in an offset: 4, or 8 in BigTIFF. */
  private final int offsetBytes;

  TiffFile(Path path) throws IOException {
    byte[] start = ImageFormat.start(path);
    this.path = path;
    this.order = start[0] == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    this.offsetBytes = start[2] + start[3] == 42 ? 4 : 8;
    this.length = path.toFile().length();
    this.in = new RandomAccessFile(path.toFile(), "r");
  }

  static boolean recognises(byte[] start) {
    int version =
        start[0] == 'I' && start[3] == 0
            ? start[2]
            : start[0] == 'M' && start[2] == 0 ? start[3] : 0;
    return start[0] == start[1] && (version == 42 || version == 43);
  }

  Directory first() throws IOException {
    return directory(unsigned(read(offsetBytes, offsetBytes), offsetBytes));
  }

  /** The first and all that follow it. */
  List<Directory> directories() throws IOException {
    List<Directory> all = new ArrayList<>(List.of(first()));
    Set<Long> seen = new HashSet<>();
    for (long next = all.get(0).next; next != 0; next = all.get(all.size() - 1).next) {
      if (!seen.add(next)) {
        throw FileErrors.damaged(path, "its list of images runs in a circle");
      }
      all.add(directory(next));
    }
    return all;
  }

  Directory directory(long offset) throws IOException {
    int countBytes = offsetBytes == 4 ? 2 : 8;
    long count = unsigned(read(offset, countBytes), countBytes);
    if (offset < 8 || count < 1 || count > 4096) {
      throw FileErrors.damaged(path, "its list of images is garbled");
    }
    ByteBuffer table = read(offset + countBytes, count * (4 + 2 * offsetBytes) + offsetBytes);
    Map<Integer, Field> fields = new HashMap<>();
    for (int e = 0; e < count; e++) {
      int tag = (int) unsigned(table, 2);
      int type = (int) unsigned(table, 2);
      long numbers = unsigned(table, offsetBytes) * (type == 5 || type == 10 ? 2 : 1);
      ByteBuffer inline = table.slice(table.position(), offsetBytes);
      long elsewhere = unsigned(table, offsetBytes);
      if (type < NUMBER_BYTES.length && NUMBER_BYTES[type] > 0 && numbers > 0) {
        fields.putIfAbsent(tag, new Field(NUMBER_BYTES[type], numbers, inline, elsewhere));
      }
    }
    return new Directory(fields, unsigned(table, offsetBytes));
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  /** Refuses a range of bytes that is not all in the file. */
  void require(long offset, double bytes) {
    if (offset < 0 || bytes < 0 || bytes > (double) (length - offset)) {
      throw FileErrors.truncated(path);
    }
  }

  private ByteBuffer read(long offset, long bytes) throws IOException {
    require(offset, (double) bytes);
    if (bytes > 1 << 28) {
      throw FileErrors.damaged(path, "a header field claims " + bytes + " bytes");
    }
    byte[] content = new byte[(int) bytes];
    in.seek(offset);
    in.readFully(content);
    return ByteBuffer.wrap(content).order(order);
  }

  private static long unsigned(ByteBuffer from, int bytes) {
    return switch (bytes) {
      case 1 -> Byte.toUnsignedLong(from.get());
      case 2 -> Short.toUnsignedLong(from.getShort());
      case 4 -> Integer.toUnsignedLong(from.getInt());
      default -> from.getLong();
    };
  }

  private record Field(int numberBytes, long numbers, ByteBuffer inline, long offset) {}

  /** The tags of one image. Values are fetched when asked for, while the file is open. */
  final class Directory {
    private final Map<Integer, Field> fields;

    /** The offset of the next directory, or 0. */
    final long next;

    private Directory(Map<Integer, Field> fields, long next) {
      this.fields = fields;
      this.next = next;
    }

    /** The content of a field; empty if it is absent. */
    ByteBuffer bytes(int tag) throws IOException {
      Field field = fields.get(tag);
      if (field == null) {
        return ByteBuffer.allocate(0);
      }
      require(0, (double) field.numbers * field.numberBytes);
      long bytes = field.numbers * field.numberBytes;
      return bytes <= offsetBytes
          ? field.inline.slice(0, (int) bytes).order(order)
          : read(field.offset, bytes);
    }

    boolean has(int tag) {
      return fields.containsKey(tag);
    }

    /** Without the zero that ends it. */
    String description() throws IOException {
      return StandardCharsets.UTF_8.decode(bytes(DESCRIPTION)).toString().split("\0", 2)[0];
    }

    /** Whether it is marked as a thumbnail, a level of a pyramid or a mask. */
    boolean isSecondary() throws IOException {
      return (number(SUBFILE_TYPE, 0) & 5) != 0;
    }

    long[] numbers(int tag) throws IOException {
      ByteBuffer bytes = bytes(tag);
      Field field = fields.get(tag);
      long[] numbers = new long[field == null ? 0 : (int) field.numbers];
      for (int i = 0; field != null && i < numbers.length; i++) {
        numbers[i] = unsigned(bytes, field.numberBytes);
      }
      return numbers;
    }

    /** The first number of a field. */
    long number(int tag, long fallback) throws IOException {
      Field field = fields.get(tag);
      return field == null ? fallback : unsigned(bytes(tag), field.numberBytes);
    }
  }
}
