package org.diffeoj.io.tiff;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.diffeoj.imagej.Appearance;
import org.diffeoj.imagej.Calibrations;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.io.format.RawPlanes;

/**
 * Writes ImageJ's kind of TIFF: a directory with all metadata, the uncompressed planes end to end,
 * and the other directories. Past 4 GB those are left out, as ImageJ and tifffile expect.
 *
 * <p>ImageJ's own encoder cannot be fed plane by plane, has no signed or 32-bit integers, and keeps
 * only a few digits of a large pixel size.
 */
final class TiffWriter implements PlaneWriter.Encoder {
  private static final long MAX_OFFSET = 0xffffffffL;
  private static final int HEADER = 8;

  private final Layout layout;
  private final String description;
  private final SampleType type;
  private final long planeBytes;
  private final RawPlanes raw;
  private final RandomAccessFile out;
  private long firstPlane;

  TiffWriter(Layout layout, Path file, String description) throws IOException {
    this.layout = layout;
    this.description = description;
    // ImageJ opens no 64-bit TIFF.
    this.type =
        layout.samples.type() == SampleType.INT64 ? SampleType.INT32 : layout.samples.type();
    this.planeBytes = (long) layout.planePixels() * type.bytes;
    this.raw =
        new RawPlanes(type, layout.samples.integers(), ByteOrder.BIG_ENDIAN, layout.planePixels());
    this.out = new RandomAccessFile(file.toFile(), "rw");
  }

  static Optional<String> obstacle(Layout layout) {
    return (long) layout.planePixels() * Math.min(4, layout.samples.type().bytes) > MAX_OFFSET
        ? Optional.of("one plane of a TIFF file holds at most 4 GB. Scale the image down.")
        : Optional.empty();
  }

  @Override
  public void write(int index, Object plane) throws IOException {
    if (index == 0) {
      SortedMap<Integer, Field> fields = pageFields();
      addMetadata(fields);
      firstPlane = (long) HEADER + directory(fields, HEADER, 0, 0).length;
      if (out.length() > 0) {
        out.setLength(0);
      }
      out.write(new byte[] {'M', 'M', 0, 42, 0, 0, 0, HEADER});
      out.write(directory(fields, HEADER, firstPlane, listsAllPlanes() ? afterPlanes() : 0));
    }
    raw.write(plane, layout.planePixels(), out);
  }

  @Override
  public void finish() throws IOException {
    if (!listsAllPlanes()) {
      return;
    }
    SortedMap<Integer, Field> fields = pageFields();
    int length = directory(fields, 0, 0, 0).length;
    ByteArrayOutputStream directories = new ByteArrayOutputStream();
    for (int p = 1; p < layout.planeCount(); p++) {
      long at = afterPlanes() + directories.size();
      long next = p + 1 < layout.planeCount() ? at + length : 0;
      directories.writeBytes(directory(fields, at, firstPlane + p * planeBytes, next));
    }
    out.seek(afterPlanes());
    out.write(directories.toByteArray());
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  /** Directories start at even offsets. */
  private long afterPlanes() {
    return (firstPlane + planeBytes * layout.planeCount() + 1) & ~1L;
  }

  private boolean listsAllPlanes() {
    long directories = (long) directory(pageFields(), 0, 0, 0).length * layout.planeCount();
    return layout.planeCount() > 1
        && directories < 1 << 28
        && afterPlanes() + directories < MAX_OFFSET;
  }

  private SortedMap<Integer, Field> pageFields() {
    boolean rgb = type == SampleType.RGB;
    SortedMap<Integer, Field> fields = new TreeMap<>();
    fields.put(TiffFile.WIDTH, Field.ints(layout.width()));
    fields.put(TiffFile.HEIGHT, Field.ints(layout.height()));
    fields.put(
        TiffFile.BITS_PER_SAMPLE, rgb ? Field.shorts(8, 8, 8) : Field.shorts(8 * type.bytes));
    fields.put(TiffFile.COMPRESSION, Field.shorts(1));
    fields.put(TiffFile.PHOTOMETRIC, Field.shorts(rgb ? TiffFile.RGB : TiffFile.BLACK_IS_ZERO));
    fields.put(TiffFile.SAMPLES_PER_PIXEL, Field.shorts(rgb ? 3 : 1));
    fields.put(TiffFile.ROWS_PER_STRIP, Field.ints(layout.height()));
    fields.put(TiffFile.STRIP_LENGTHS, Field.ints((int) planeBytes));
    if (type == SampleType.FLOAT32 || type == SampleType.INT16 || type == SampleType.INT32) {
      fields.put(TiffFile.SAMPLE_FORMAT, Field.shorts(type == SampleType.FLOAT32 ? 3 : 2));
    }
    if (layout.calibration.scaled()) {
      fields.put(TiffFile.X_RESOLUTION, Field.reciprocal(layout.calibration.pixelWidth));
      fields.put(TiffFile.Y_RESOLUTION, Field.reciprocal(layout.calibration.pixelHeight));
      fields.put(TiffFile.RESOLUTION_UNIT, Field.shorts(1));
    }
    if (layout.channels() == 1 && !layout.look.luts().isEmpty()) {
      addColours(Appearance.colours(layout.look.lutOf(0)), fields);
    }
    return fields;
  }

  private void addColours(byte[] colours, Map<Integer, Field> fields) {
    if (Arrays.equals(colours, Appearance.greys(true))) {
      fields.put(TiffFile.PHOTOMETRIC, Field.shorts(TiffFile.WHITE_IS_ZERO));
    } else if (!Arrays.equals(colours, Appearance.greys(false))) {
      int[] colorMap = new int[colours.length];
      for (int i = 0; i < colours.length; i++) {
        colorMap[i] = (colours[i] & 0xff) * 0x101;
      }
      fields.put(TiffFile.COLOR_MAP, Field.shorts(colorMap));
      if (type == SampleType.UINT8) {
        fields.put(TiffFile.PHOTOMETRIC, Field.shorts(TiffFile.PALETTE));
      }
    }
  }

  private void addMetadata(Map<Integer, Field> fields) {
    byte[] text = (description + '\0').getBytes(StandardCharsets.US_ASCII);
    fields.put(TiffFile.DESCRIPTION, new Field(2, text.length, text));
    List<byte[]> pieces = blocks().pieces();
    if (!pieces.isEmpty()) {
      int[] lengths = new int[pieces.size()];
      ByteArrayOutputStream all = new ByteArrayOutputStream();
      for (int p = 0; p < lengths.length; p++) {
        lengths[p] = pieces.get(p).length;
        all.writeBytes(pieces.get(p));
      }
      fields.put(TiffFile.IMAGEJ_LENGTHS, Field.ints(lengths));
      fields.put(TiffFile.IMAGEJ_BLOCKS, new Field(1, all.size(), all.toByteArray()));
    }
  }

  private TiffBlocks blocks() {
    TiffBlocks blocks = new TiffBlocks();
    int named = layout.planeCount();
    while (named > 0 && layout.name(named - 1).isEmpty()) {
      named--;
    }
    for (int p = 0; p < named; p++) {
      blocks.add(TiffBlocks.LABELS, layout.name(p));
    }
    if (layout.channels() > 1 && !layout.look.luts().isEmpty()) {
      ByteBuffer ranges = ByteBuffer.allocate(16 * layout.channels());
      blocks.add(TiffBlocks.RANGES, ranges);
      for (int c = 0; c < layout.channels(); c++) {
        ranges.putDouble(layout.look.lutOf(c).min).putDouble(layout.look.lutOf(c).max);
        blocks.add(TiffBlocks.LUTS, ByteBuffer.wrap(Appearance.colours(layout.look.lutOf(c))));
      }
    }
    String direction = Calibrations.direction(layout.geometry());
    if (direction != null) {
      blocks.add(TiffBlocks.PROPERTIES, Calibrations.DIRECTION);
      blocks.add(TiffBlocks.PROPERTIES, direction);
    }
    return blocks;
  }

  /** A directory that will lie at offset {@code at}, followed by its longer values. */
  private static byte[] directory(
      SortedMap<Integer, Field> fields, long at, long plane, long next) {
    fields.put(TiffFile.STRIP_OFFSETS, Field.ints((int) plane));
    ByteBuffer table = ByteBuffer.allocate(2 + 12 * fields.size() + 4);
    ByteArrayOutputStream values = new ByteArrayOutputStream();
    table.putShort((short) fields.size());
    for (Map.Entry<Integer, Field> entry : fields.entrySet()) {
      Field field = entry.getValue();
      table.putShort(entry.getKey().shortValue()).putShort((short) field.type).putInt(field.count);
      if (field.bytes.length <= 4) {
        table.put(Arrays.copyOf(field.bytes, 4));
      } else {
        table.putInt((int) (at + table.capacity() + values.size()));
        values.writeBytes(Arrays.copyOf(field.bytes, (field.bytes.length + 1) & ~1));
      }
    }
    table.putInt((int) next);
    return ByteBuffer.allocate(table.capacity() + values.size())
        .put(table.array())
        .put(values.toByteArray())
        .array();
  }

  private record Field(int type, int count, byte[] bytes) {
    static Field shorts(int... values) {
      ByteBuffer bytes = ByteBuffer.allocate(2 * values.length);
      for (int value : values) {
        bytes.putShort((short) value);
      }
      return new Field(3, values.length, bytes.array());
    }

    static Field ints(int... values) {
      ByteBuffer bytes = ByteBuffer.allocate(4 * values.length);
      bytes.asIntBuffer().put(values);
      return new Field(4, values.length, bytes.array());
    }

    /** The fraction nearest to 1 / size, from the continued fraction p / q of the size. */
    static Field reciprocal(double size) {
      double[] p = {0, 1};
      double[] q = {1, 0};
      for (double rest = size; p[1] / q[1] != size; rest = 1 / (rest - Math.floor(rest))) {
        double nextP = Math.floor(rest) * p[1] + p[0];
        double nextQ = Math.floor(rest) * q[1] + q[0];
        if (!(Math.max(nextP, nextQ) <= Integer.MAX_VALUE)) {
          break;
        }
        p = new double[] {p[1], nextP};
        q = new double[] {q[1], nextQ};
      }
      return new Field(5, 1, ints((int) q[1], (int) p[1]).bytes);
    }
  }
}
