package org.diffeoj.io.nifti;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.Samples;
import org.diffeoj.io.format.Orientations;
import org.diffeoj.map.Affine;
import org.diffeoj.map.Units;
import org.diffeoj.transform.Geometry;

/**
 * The 348 bytes that start a NIfTI-1 file. Its axes are x, y, z, time and channel; its positions
 * are RAS, so that x and y change sign on the way to a {@link Geometry}.
 */
final class NiftiHeader {
  static final int LENGTH = 348;

  /** Where the pixels start in a file without extensions. */
  static final int PIXELS_START = 352;

  private static final int DIM = 40;
  private static final int INTENT = 68;
  private static final int DATATYPE = 70;
  private static final int BITPIX = 72;
  private static final int PIXDIM = 76;
  private static final int VOX_OFFSET = 108;
  private static final int SLOPE = 112;
  private static final int INTERCEPT = 116;
  private static final int UNITS = 123;
  private static final int QFORM_CODE = 252;
  private static final int SFORM_CODE = 254;
  private static final int QUATERNION = 256;
  private static final int QOFFSET = 268;
  private static final int SFORM = 280;
  private static final int MAGIC = 344;

  private static final short VECTOR_INTENT = 1007;
  private static final byte[] SINGLE_FILE = "n+1\0".getBytes(StandardCharsets.US_ASCII);
  private static final Affine RAS_LPS = Affine.diagonal(new double[] {-1, -1, 1}, new double[3]);

  /** By their code. Like ITK, take an unknown unit for millimetres. */
  private static final List<String> LENGTH_UNITS = List.of("mm", "m", "mm", "µm");

  private static final Map<Integer, SampleType> TYPES =
      Map.of(
          2, SampleType.UINT8,
          4, SampleType.INT16,
          8, SampleType.INT32,
          16, SampleType.FLOAT32,
          64, SampleType.FLOAT64,
          128, SampleType.RGB,
          256, SampleType.INT8,
          512, SampleType.UINT16,
          768, SampleType.UINT32,
          1024, SampleType.INT64);
  private static final int UINT64 = 1280;

  private final Path path;
  private final ByteBuffer bytes;

  NiftiHeader(Path path, byte[] header) {
    this.path = path;
    this.bytes = ByteBuffer.wrap(header);
    if (bytes.getInt(0) != LENGTH) {
      bytes.order(ByteOrder.LITTLE_ENDIAN);
    }
    if (bytes.getInt(0) != LENGTH || !bytes.slice(MAGIC, 4).equals(ByteBuffer.wrap(SINGLE_FILE))) {
      throw FileErrors.unsupported(path, "it has no NIfTI-1 header");
    }
    if (bytes.getShort(DIM) < 1 || bytes.getShort(DIM) > 7 || !(real(VOX_OFFSET) < 1e9)) {
      throw FileErrors.damaged(path, "its header is garbled");
    }
    for (int axis = 0; axis < 7; axis++) {
      if (size(axis) < 1) {
        throw FileErrors.damaged(path, "its header gives an axis the length " + size(axis));
      }
    }
    if (size(5) > 1 || size(6) > 1) {
      throw FileErrors.unsupported(path, "it has more than five dimensions");
    }
  }

  ByteOrder order() {
    return bytes.order();
  }

  int size(int axis) {
    return axis < bytes.getShort(DIM) ? bytes.getShort(DIM + 2 + 2 * axis) : 1;
  }

  long pixelsStart() {
    return Math.max(PIXELS_START, (long) real(VOX_OFFSET));
  }

  SampleType type() {
    int code = bytes.getShort(DATATYPE);
    SampleType type = code == UINT64 ? SampleType.INT64 : TYPES.get(code);
    if (type == null) {
      throw FileErrors.unsupported(path, "its pixels have NIfTI's data type " + code);
    }
    return type;
  }

  /** Value = intercept + slope × stored number. */
  double slope() {
    return isScaled() ? real(SLOPE) : 1;
  }

  double intercept() {
    return isScaled() && Double.isFinite(real(INTERCEPT)) ? real(INTERCEPT) : 0;
  }

  /** In seconds; 0 if unknown. */
  double frameInterval() {
    int unit = bytes.get(UNITS) & 0x38;
    double interval = real(PIXDIM + 16) * (unit == 16 ? 1e-3 : unit == 24 ? 1e-6 : 1);
    return size(3) > 1 && interval > 0 && Double.isFinite(interval) ? interval : 0;
  }

  /** From the sform if there is one, else from the qform, else from the pixel sizes alone. */
  Geometry geometry() {
    double[] spacing = new double[3];
    for (int a = 0; a < 3; a++) {
      double stated = Math.abs(real(PIXDIM + 4 + 4 * a));
      spacing[a] = stated > 0 && Double.isFinite(stated) ? stated : 1;
    }
    Affine indexToWorld =
        bytes.getShort(SFORM_CODE) > 0
            ? sform().then(RAS_LPS)
            : bytes.getShort(QFORM_CODE) > 0
                ? qform(spacing).then(RAS_LPS)
                : Affine.diagonal(spacing, new double[3]);
    int unit = bytes.get(UNITS) & 7;
    return Orientations.geometry(
        path,
        new int[] {size(0), size(1), size(2)},
        indexToWorld,
        spacing,
        LENGTH_UNITS.get(unit < LENGTH_UNITS.size() ? unit : 0));
  }

  /** The start of a little-endian file for this image, up to its pixels. */
  static byte[] of(Layout layout) {
    ByteBuffer out = ByteBuffer.allocate(PIXELS_START).order(ByteOrder.LITTLE_ENDIAN);
    out.putInt(0, LENGTH).put(MAGIC, SINGLE_FILE).putFloat(VOX_OFFSET, PIXELS_START);
    int axes = layout.channels() > 1 ? 5 : layout.frames() > 1 ? 4 : layout.slices() > 1 ? 3 : 2;
    int[] dim = {
      axes,
      layout.width(),
      layout.height(),
      layout.slices(),
      layout.frames(),
      layout.channels(),
      1,
      1
    };
    for (int i = 0; i < dim.length; i++) {
      out.putShort(DIM + 2 * i, (short) dim[i]).putFloat(PIXDIM + 4 * i, 1);
    }
    out.putShort(INTENT, layout.channels() > 1 ? VECTOR_INTENT : 0);
    Samples samples = layout.samples;
    for (Map.Entry<Integer, SampleType> type : TYPES.entrySet()) {
      if (type.getValue() == samples.type()) {
        out.putShort(DATATYPE, type.getKey().shortValue());
      }
    }
    out.putShort(BITPIX, (short) (8 * samples.type().bytes));
    out.putFloat(SLOPE, (float) samples.slope());
    out.putFloat(INTERCEPT, samples.type() == SampleType.INT16 ? 0 : (float) samples.offset());
    putPlacement(layout, out);
    if (layout.calibration.frameInterval > 0) {
      out.putFloat(PIXDIM + 16, (float) layout.calibration.frameInterval);
      boolean seconds = layout.calibration.getTimeUnit().startsWith("s");
      out.put(UNITS, (byte) (out.get(UNITS) | (seconds ? 8 : 0)));
    }
    return out.array();
  }

  private static void putPlacement(Layout layout, ByteBuffer out) {
    Geometry geometry = layout.geometry();
    boolean known = Units.comparable(geometry.unit(), "mm");
    double millimetres = Units.factor(geometry.unit(), "mm");
    int unit = !known ? 0 : millimetres < 1 ? 3 : 2;
    out.put(UNITS, (byte) unit);
    double factor = Units.factor(geometry.unit(), LENGTH_UNITS.get(unit));
    Affine ras =
        Orientations.inSpace(geometry.indexToWorld(), layout.calibration.pixelDepth)
            .then(Affine.scaling(3, factor))
            .then(RAS_LPS);
    for (int r = 0; r < 3; r++) {
      for (int c = 0; c < 3; c++) {
        out.putFloat(SFORM + 16 * r + 4 * c, (float) ras.get(r, c));
      }
      out.putFloat(SFORM + 16 * r + 12, (float) ras.shift(r));
      out.putFloat(QOFFSET + 4 * r, (float) ras.shift(r));
      out.putFloat(PIXDIM + 4 + 4 * r, (float) Orientations.columnLength(ras, r));
    }
    out.putShort(SFORM_CODE, (short) 1);
    double[] quaternion = Orientations.quaternion(ras);
    out.putShort(QFORM_CODE, (short) (Orientations.isSheared(ras) ? 0 : 1));
    out.putFloat(PIXDIM, ras.determinant() < 0 ? -1 : 1);
    for (int i = 0; i < 3; i++) {
      out.putFloat(QUATERNION + 4 * i, (float) quaternion[i]);
    }
  }

  private boolean isScaled() {
    return real(SLOPE) != 0 && Double.isFinite(real(SLOPE)) && type() != SampleType.RGB;
  }

  private Affine sform() {
    double[] matrix = new double[9];
    double[] shift = new double[3];
    for (int r = 0; r < 3; r++) {
      for (int c = 0; c < 3; c++) {
        matrix[3 * r + c] = real(SFORM + 16 * r + 4 * c);
      }
      shift[r] = real(SFORM + 16 * r + 12);
    }
    return Affine.of(matrix, shift);
  }

  private Affine qform(double[] spacing) {
    double[] scale = {spacing[0], spacing[1], real(PIXDIM) < 0 ? -spacing[2] : spacing[2]};
    return Affine.diagonal(scale, new double[3])
        .then(Orientations.rotation(real(QUATERNION), real(QUATERNION + 4), real(QUATERNION + 8)))
        .then(Affine.translation(real(QOFFSET), real(QOFFSET + 4), real(QOFFSET + 8)));
  }

  /** Through its decimal form, so that a pixel of 0.3 mm does not become one of 0.30000001. */
  private double real(int offset) {
    return Double.parseDouble(Float.toString(bytes.getFloat(offset)));
  }
}
