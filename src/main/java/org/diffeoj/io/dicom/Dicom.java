package org.diffeoj.io.dicom;

import ij.IJ;
import ij.measure.Calibration;
import ij.process.LUT;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Appearance;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.Samples;
import org.diffeoj.io.format.Orientations;
import org.diffeoj.io.format.RawPlanes;
import org.diffeoj.io.format.Source;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;

/**
 * One uncompressed DICOM file. ImageJ's reader will not do: it rescales through menu commands,
 * which need a display, trusts every length, and pads a truncated file.
 */
final class Dicom {
  private static final int IMAGE_TYPE = 0x00080008;
  private static final int FRAME_TIME = 0x00181063;
  private static final int FRAME_TIMES = 0x00181065;
  private static final int IMAGER_SPACING = 0x00181164;
  private static final int THICKNESS = 0x00180050;
  private static final int SLICE_SPACING = 0x00180088;
  private static final int SERIES = 0x0020000E;
  private static final int INSTANCE = 0x00200013;
  private static final int POSITION = 0x00200032;
  private static final int ORIENTATION = 0x00200037;
  private static final int SAMPLES = 0x00280002;
  private static final int PHOTOMETRIC = 0x00280004;
  private static final int PLANAR = 0x00280006;
  private static final int FRAMES = 0x00280008;
  private static final int FRAME_POINTER = 0x00280009;
  private static final int ROWS = 0x00280010;
  private static final int COLUMNS = 0x00280011;
  private static final int PIXEL_SPACING = 0x00280030;
  private static final int BITS = 0x00280100;
  private static final int BITS_STORED = 0x00280101;
  private static final int HIGH_BIT = 0x00280102;
  private static final int SIGNED = 0x00280103;
  private static final int INTERCEPT = 0x00281052;
  private static final int SLOPE = 0x00281053;
  private static final int SLICE_VECTOR = 0x00540080;
  private static final int DOSE_OFFSETS = 0x3004000C;
  private static final int DOSE_SCALING = 0x3004000E;

  /** Tags that change the pixels or their place in ways that are not followed here. */
  private static final Map<Integer, String> BEYOND_US =
      Map.of(
          0x52009229,
          "enhanced DICOM, whose frames are placed one by one",
          0x52009230,
          "enhanced DICOM, whose frames are placed one by one",
          0x00283000,
          "DICOM whose values go through a lookup table",
          0x00540022,
          "DICOM of nuclear medicine, which is placed by its detectors");

  final Path path;
  private final DicomTags tags;

  Dicom(Path path) {
    this.path = path;
    try {
      this.tags = new DicomTags(path);
    } catch (IOException e) {
      throw FileErrors.reading(path, e);
    }
  }

  /** Rescaled pixels become floats, so that other programs see true values in what we write. */
  Source source() throws IOException {
    requireUnderstood();
    double[] size = {tags.integer(COLUMNS, 0), tags.integer(ROWS, 0), tags.number(FRAMES, 1)};
    Source.requireSize(path, (long) size[0], (long) size[1], size[2]);
    SampleType type = type();
    int pixels = ((int) size[0]) * ((int) size[1]);
    long start = tags.pixelsStart();
    if ((double) start + size[2] * pixels * type.bytes > (double) Files.size(path)) {
      throw FileErrors.truncated(path);
    }
    Samples stored = Samples.of(type);
    LUT greys = Appearance.lut(Appearance.greys(tags.text(PHOTOMETRIC).equals("MONOCHROME1")));
    boolean cine = tags.has(FRAME_TIME) || tags.has(FRAME_TIMES);
    Calibration calibration = new Calibration();
    calibration.frameInterval = tags.number(FRAME_TIME, 0) / 1000;
    Layout layout =
        new Layout(
            geometry(new int[] {(int) size[0], (int) size[1], cine ? 1 : (int) size[2]}),
            1,
            1,
            cine ? (int) size[2] : 1,
            isRescaled() ? Samples.of(SampleType.FLOAT32) : stored,
            new Appearance(List.of(greys), IJ.GRAYSCALE, false),
            calibration,
            List.of());
    return new Source(
        path,
        layout,
        index -> {
          Object plane = type.newPlane(pixels);
          try (RandomAccessFile in = new RandomAccessFile(path.toFile(), "r")) {
            in.seek(start + (long) index * pixels * type.bytes);
            new RawPlanes(type, stored.integers(), tags.order(), pixels).read(in, plane, 0, pixels);
          }
          keepStoredBits(plane, type);
          return isRescaled() ? stored.rescaled(plane, slope(), tags.number(INTERCEPT, 0)) : plane;
        });
  }

  boolean isRescaled() {
    return tags.integer(SAMPLES, 1) == 1 && (slope() != 1 || tags.number(INTERCEPT, 0) != 0);
  }

  /** An index, a report or a scanner's notes have no rows of pixels. */
  boolean isImage() {
    return tags.has(ROWS);
  }

  double instance() {
    return tags.number(INSTANCE, 0);
  }

  /** Whether another slice has the same orientation and pixel size. */
  boolean isParallelTo(Dicom other) {
    return IntStream.range(0, 6).allMatch(i -> Math.abs(axes()[i] - other.axes()[i]) < 1e-3)
        && Arrays.equals(tags.numbers(PIXEL_SPACING), other.tags.numbers(PIXEL_SPACING));
  }

  String series() {
    return tags.text(SERIES);
  }

  boolean isPlaced() {
    return tags.numbers(POSITION).length == 3 && tags.numbers(ORIENTATION).length == 6;
  }

  /** Of the first pixel, in LPS millimetres. */
  double[] position() {
    return isPlaced() ? tags.numbers(POSITION) : new double[3];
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
    double stated = Math.abs(tags.number(SLICE_SPACING, tags.number(THICKNESS, 1)));
    double[] offsets = tags.numbers(DOSE_OFFSETS);
    double gap = offsets.length > 1 ? offsets[1] - offsets[0] : stated > 0 ? stated : 1;
    return geometry(size, Affine.scaling(3, gap).apply(normal()));
  }

  /** Of slices like this one, starting here, each a step from the last. */
  Geometry geometry(int[] size, double[] step) {
    double[] rowsAndColumns =
        tags.numbers(tags.has(PIXEL_SPACING) ? PIXEL_SPACING : IMAGER_SPACING);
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
    return isPlaced() ? tags.numbers(ORIENTATION) : new double[] {1, 0, 0, 0, 1, 0};
  }

  private SampleType type() {
    String colours = tags.text(PHOTOMETRIC);
    int bits = tags.integer(BITS, 16);
    boolean signed = tags.integer(SIGNED, 0) == 1;
    if (colours.equals("RGB") && bits == 8 && tags.integer(PLANAR, 0) == 0) {
      return SampleType.RGB;
    }
    if (tags.integer(SAMPLES, 1) != 1 || colours.startsWith("PALETTE")) {
      throw FileErrors.unsupported(path, "it stores colour as " + colours);
    }
    if (tags.hasFloats()) {
      return bits == 64 ? SampleType.FLOAT64 : SampleType.FLOAT32;
    }
    return switch (bits) {
      case 8 -> signed ? SampleType.INT8 : SampleType.UINT8;
      case 16 -> signed ? SampleType.INT16 : SampleType.UINT16;
      case 32 -> signed ? SampleType.INT32 : SampleType.UINT32;
      default -> throw FileErrors.unsupported(path, "its pixels have " + bits + " bits");
    };
  }

  private double slope() {
    return tags.number(SLOPE, 1) * tags.number(DOSE_SCALING, 1);
  }

  /** The bits above those that are stored may hold anything, such as an overlay. */
  private void keepStoredBits(Object plane, SampleType type) {
    int unused = Integer.SIZE - tags.integer(BITS_STORED, 16);
    if (plane instanceof short[] pixels && unused > 16) {
      for (int i = 0; i < pixels.length; i++) {
        pixels[i] =
            (short)
                (type == SampleType.UINT16
                    ? pixels[i] << unused >>> unused
                    : (pixels[i] << unused >> unused) ^ 0x8000);
      }
    } else if (plane instanceof byte[] pixels && unused > 24) {
      for (int i = 0; i < pixels.length; i++) {
        pixels[i] = (byte) (pixels[i] << unused >>> unused);
      }
    }
  }

  private void requireUnderstood() {
    if (!tags.hasPixels()) {
      throw isImage()
          ? FileErrors.truncated(path)
          : new InputException(
              "The DICOM file '"
                  + path
                  + "' holds no image, or is cut short. Give the folder of a series.");
    }
    BEYOND_US.forEach((tag, form) -> require(!tags.has(tag), "it is " + form));
    int bits = tags.integer(BITS, 16);
    int stored = tags.integer(BITS_STORED, bits);
    double[] offsets = tags.numbers(DOSE_OFFSETS);
    require(!tags.text(IMAGE_TYPE).contains("MOSAIC"), "it is a mosaic of slices");
    require(!tags.hasSwappedWords() || bits == 16, "it is big-endian DICOM of " + bits + " bits");
    require(
        tags.integer(HIGH_BIT, stored - 1) == stored - 1
            && (stored == bits || (bits < 32 && stored > 0)),
        "its pixels lie in only some of their " + bits + " bits");
    require(
        tags.number(FRAMES, 1) == 1
            || List.of(0, FRAME_TIME, FRAME_TIMES, SLICE_VECTOR, DOSE_OFFSETS)
                .contains(tags.pointer(FRAME_POINTER)),
        "its frames are neither slices nor times");
    require(
        IntStream.range(2, offsets.length)
            .allMatch(i -> Math.abs(offsets[i] - offsets[i - 1] - offsets[1] + offsets[0]) < 0.01),
        "its slices are unevenly spaced");
  }

  private void require(boolean understood, String otherwise) {
    if (!understood) {
      throw FileErrors.unsupported(path, otherwise);
    }
  }
}
