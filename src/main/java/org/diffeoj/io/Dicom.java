package org.diffeoj.io;

import ij.IJ;
import ij.measure.Calibration;
import ij.plugin.DICOM;
import ij.process.LUT;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.diffeoj.transform.Affine;
import org.diffeoj.transform.Geometry;

/**
 * One uncompressed DICOM file. ImageJ lists its tags, but the pixels are read here: ImageJ rescales
 * them through menu commands, which need a display, and pads a truncated file.
 */
final class Dicom {
  private static final String TRANSFER_SYNTAX = "0002,0010";
  private static final String THICKNESS = "0018,0050";
  private static final String SLICE_SPACING = "0018,0088";
  private static final String SERIES = "0020,000E";
  private static final String POSITION = "0020,0032";
  private static final String ORIENTATION = "0020,0037";
  private static final String SAMPLES = "0028,0002";
  private static final String PHOTOMETRIC = "0028,0004";
  private static final String PLANAR = "0028,0006";
  private static final String FRAMES = "0028,0008";
  private static final String ROWS = "0028,0010";
  private static final String COLUMNS = "0028,0011";
  private static final String PIXEL_SPACING = "0028,0030";
  private static final String BITS = "0028,0100";
  private static final String SIGNED = "0028,0103";
  private static final String INTERCEPT = "0028,1052";
  private static final String SLOPE = "0028,1053";
  private static final String PIXELS = "7FE0,0010";
  private static final String BIG_ENDIAN = "1.2.840.10008.1.2.2";

  final Path path;

  /** One {@code gggg,eeee Name: value} a line; for the pixels, the value is their offset. */
  private final String listing;

  Dicom(Path path) {
    this.path = path;
    this.listing = "\n" + listing(path) + "\n";
    if (!(number(PIXELS, 0) > 0)) {
      throw FileErrors.unsupported(path, "this DICOM file is compressed, damaged or has no image");
    }
  }

  static boolean recognises(byte[] start) {
    return new String(start, 128, 4, StandardCharsets.ISO_8859_1).equals("DICM");
  }

  /** Rescaled pixels become floats, so that other programs see true values in what we write. */
  Source source() throws IOException {
    double[] size = {number(COLUMNS, 0), number(ROWS, 0), number(FRAMES, 1)};
    Source.requireSize(path, (long) size[0], (long) size[1], size[2]);
    SampleType type = type();
    int pixels = ((int) size[0]) * ((int) size[1]);
    long start = (long) number(PIXELS, 0);
    if ((double) start + size[2] * pixels * type.bytes > (double) Files.size(path)) {
      throw FileErrors.truncated(path);
    }
    Samples stored = Samples.of(type);
    LUT greys = Look.lut(Look.greys(text(PHOTOMETRIC).equals("MONOCHROME1")));
    Layout layout =
        new Layout(
            geometry(new int[] {(int) size[0], (int) size[1], (int) size[2]}),
            1,
            1,
            1,
            isRescaled() ? Samples.of(SampleType.FLOAT32) : stored,
            new Look(List.of(greys), IJ.GRAYSCALE, false),
            new Calibration(),
            List.of());
    ByteOrder order =
        text(TRANSFER_SYNTAX).equals(BIG_ENDIAN) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    return new Source(
        path,
        layout,
        index -> {
          Object plane = type.newPlane(pixels);
          try (RandomAccessFile in = new RandomAccessFile(path.toFile(), "r")) {
            in.seek(start + (long) index * pixels * type.bytes);
            new RawPlanes(type, stored.integers(), order, pixels).read(in, plane, 0, pixels);
          }
          return isRescaled()
              ? stored.rescaled(plane, number(SLOPE, 1), number(INTERCEPT, 0))
              : plane;
        });
  }

  boolean isRescaled() {
    return number(SAMPLES, 1) == 1 && (number(SLOPE, 1) != 1 || number(INTERCEPT, 0) != 0);
  }

  String series() {
    return text(SERIES);
  }

  boolean isPlaced() {
    return numbers(POSITION).length == 3 && numbers(ORIENTATION).length == 6;
  }

  /** Of the first pixel, in LPS millimetres. */
  double[] position() {
    return isPlaced() ? numbers(POSITION) : new double[3];
  }

  /** The unit vector across the slice. */
  double[] normal() {
    double[] a = axes();
    return new double[] {
      a[1] * a[5] - a[2] * a[4], a[2] * a[3] - a[0] * a[5], a[0] * a[4] - a[1] * a[3]
    };
  }

  /** Of slices like this one, starting here, as far apart as the header says. */
  Geometry geometry(int[] size) {
    double stated = Math.abs(number(SLICE_SPACING, number(THICKNESS, 1)));
    double gap = stated > 0 ? stated : 1;
    return geometry(size, Affine.scaling(3, gap).apply(normal()));
  }

  /** Of slices like this one, starting here, each a step from the last. */
  Geometry geometry(int[] size, double[] step) {
    double[] rowsAndColumns = numbers(PIXEL_SPACING);
    boolean calibrated = rowsAndColumns.length == 2 && rowsAndColumns[0] * rowsAndColumns[1] > 0;
    double[] spacing = {calibrated ? rowsAndColumns[1] : 1, calibrated ? rowsAndColumns[0] : 1, 1};
    double[] axes = axes();
    double[] matrix = new double[9];
    for (int r = 0; r < 3; r++) {
      matrix[3 * r] = axes[r] * spacing[0];
      matrix[3 * r + 1] = axes[3 + r] * spacing[1];
      matrix[3 * r + 2] = step[r];
    }
    return Orientations.geometry(
        path, size, Affine.of(matrix, position()), spacing, calibrated ? "mm" : Geometry.PIXEL);
  }

  private double[] axes() {
    return isPlaced() ? numbers(ORIENTATION) : new double[] {1, 0, 0, 0, 1, 0};
  }

  private SampleType type() {
    String colours = text(PHOTOMETRIC);
    int bits = (int) number(BITS, 16);
    boolean signed = number(SIGNED, 0) == 1;
    if (colours.equals("RGB") && bits == 8 && number(PLANAR, 0) == 0) {
      return SampleType.RGB;
    }
    if (number(SAMPLES, 1) != 1 || colours.startsWith("PALETTE")) {
      throw FileErrors.unsupported(path, "it stores colour as " + colours);
    }
    return switch (bits) {
      case 8 -> signed ? SampleType.INT8 : SampleType.UINT8;
      case 16 -> signed ? SampleType.INT16 : SampleType.UINT16;
      case 32 -> signed ? SampleType.INT32 : SampleType.UINT32;
      default -> throw FileErrors.unsupported(path, "its pixels have " + bits + " bits");
    };
  }

  private static String listing(Path path) {
    try {
      return String.valueOf(new DICOM().getInfo(path.toAbsolutePath().toString()));
    } catch (RuntimeException | OutOfMemoryError garbled) {
      return "";
    }
  }

  /** The value of a tag outside any sequence; ImageJ marks those inside with a ">". */
  private String text(String tag) {
    int line = listing.indexOf("\n" + tag + "  ");
    int end = listing.indexOf('\n', line + 1);
    int colon = listing.indexOf(':', line + 1);
    return line < 0 || colon < 0 || colon > end ? "" : listing.substring(colon + 1, end).trim();
  }

  private double number(String tag, double fallback) {
    return Calibrations.number(text(tag), fallback);
  }

  private double[] numbers(String tag) {
    String[] parts = text(tag).split("\\\\", -1);
    double[] numbers = new double[parts.length];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = Calibrations.number(parts[i], Double.NaN);
    }
    return numbers;
  }
}
