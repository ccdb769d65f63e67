package org.diffeoj.io.tiff;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.diffeoj.imagej.Appearance;
import org.diffeoj.imagej.Calibrations;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.io.format.RawPlanes;

/**
 * Writes ImageJ's kind of TIFF: a directory with all metadata, the uncompressed planes end to end,
 * and the other directories. Past 4 GB those are left out, as ImageJ and tifffile expect; but an
 * OME-TIFF becomes a BigTIFF.
 *
 * <p>ImageJ's own encoder cannot be fed plane by plane, has no signed or 32-bit integers, and keeps
 * only a few digits of a large pixel size.
 */
final class TiffWriter implements PlaneWriter.Encoder {
  private static final long MAX_OFFSET = 0xffffffffL;

  /** Leaves room for the directories. */
  private static final double BIG_FROM = 3.9e9;

  private final Layout layout;
  private final boolean ome;
  private final boolean big;
  private final SampleType type;
  private final long planeBytes;
  private final RawPlanes raw;
  private final RandomAccessFile out;
  private long firstPlane;

  TiffWriter(Layout layout, Path file) throws IOException {
    this.layout = layout;
    ome = OmeXml.isNamedBy(file);
    big = ome && layout.bytes() > BIG_FROM;
    this.type = storedType(layout);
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
      TiffFields fields = pageFields();
      addMetadata(fields);
      int header = TiffFields.header(big, 0).length;
      firstPlane = (long) header + fields.length();
      if (out.length() > 0) {
        out.setLength(0);
      }
      out.write(TiffFields.header(big, header));
      out.write(
          fields
              .offsets(TiffFile.STRIP_OFFSETS, firstPlane)
              .toBytes(header, listsAllPlanes() ? afterPlanes() : 0));
    }
    raw.write(plane, layout.planePixels(), out);
  }

  @Override
  public void finish() throws IOException {
    if (!listsAllPlanes()) {
      return;
    }
    TiffFields fields = pageFields();
    int length = fields.length();
    ByteArrayOutputStream directories = new ByteArrayOutputStream();
    for (int p = 1; p < layout.planeCount(); p++) {
      long at = afterPlanes() + directories.size();
      long next = p + 1 < layout.planeCount() ? at + length : 0;
      directories.writeBytes(
          fields.offsets(TiffFile.STRIP_OFFSETS, firstPlane + p * planeBytes).toBytes(at, next));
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
    long directories = (long) pageFields().length() * layout.planeCount();
    return layout.planeCount() > 1
        && (ome || (directories < 1 << 28 && afterPlanes() + directories < MAX_OFFSET));
  }

  /** ImageJ opens no 64-bit TIFF. */
  static SampleType storedType(Layout layout) {
    return layout.samples.type() == SampleType.INT64 ? SampleType.INT32 : layout.samples.type();
  }

  private TiffFields pageFields() {
    TiffFields fields =
        new TiffFields(big)
            .image(layout.width(), layout.height(), type)
            .shorts(TiffFile.COMPRESSION, 1)
            .ints(TiffFile.ROWS_PER_STRIP, layout.height())
            .offsets(TiffFile.STRIP_OFFSETS, 0)
            .offsets(TiffFile.STRIP_LENGTHS, planeBytes);
    if (layout.calibration.scaled()) {
      fields
          .reciprocal(TiffFile.X_RESOLUTION, layout.calibration.pixelWidth)
          .reciprocal(TiffFile.Y_RESOLUTION, layout.calibration.pixelHeight)
          .shorts(TiffFile.RESOLUTION_UNIT, 1);
    }
    if (layout.channels() == 1 && !layout.look.luts().isEmpty()) {
      addColours(Appearance.colours(layout.look.lutOf(0)), fields);
    }
    return fields;
  }

  private void addColours(byte[] colours, TiffFields fields) {
    if (Arrays.equals(colours, Appearance.greys(true))) {
      fields.shorts(TiffFile.PHOTOMETRIC, TiffFile.WHITE_IS_ZERO);
    } else if (!Arrays.equals(colours, Appearance.greys(false))) {
      int[] colorMap = new int[colours.length];
      for (int i = 0; i < colours.length; i++) {
        colorMap[i] = (colours[i] & 0xff) * 0x101;
      }
      fields.shorts(TiffFile.COLOR_MAP, colorMap);
      if (type == SampleType.UINT8) {
        fields.shorts(TiffFile.PHOTOMETRIC, TiffFile.PALETTE);
      }
    }
  }

  private void addMetadata(TiffFields fields) {
    fields.description(ome ? OmeXml.of(layout) : TiffDescription.of(layout));
    List<byte[]> pieces = blocks().pieces();
    if (!pieces.isEmpty()) {
      int[] lengths = new int[pieces.size()];
      ByteArrayOutputStream all = new ByteArrayOutputStream();
      for (int p = 0; p < lengths.length; p++) {
        lengths[p] = pieces.get(p).length;
        all.writeBytes(pieces.get(p));
      }
      fields.ints(TiffFile.IMAGEJ_LENGTHS, lengths);
      fields.bytes(TiffFile.IMAGEJ_BLOCKS, all.toByteArray());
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
    Calibrations.properties(layout.geometry())
        .forEach(
            (key, value) -> {
              blocks.add(TiffBlocks.PROPERTIES, key);
              blocks.add(TiffBlocks.PROPERTIES, value);
            });
    return blocks;
  }
}
