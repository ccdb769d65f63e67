package org.diffeoj.io.nifti;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.format.Orientations;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Space;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;

/**
 * The header of a NIfTI file. Its axes are x, y, z, time and channel; its positions are RAS, so
 * that x and y change sign on the way to a {@link Geometry}.
 */
final class NiftiHeader {
  static final Affine RAS_LPS = Affine.diagonal(new double[] {-1, -1, 1}, new double[3]);

  /** By their code. Like ITK, take an unknown unit for millimetres. */
  static final List<String> LENGTH_UNITS = List.of("mm", "m", "mm", "µm");

  static final Map<Integer, SampleType> TYPES =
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

  private static final int DISPLACEMENT_INTENT = 1006;
  private static final int UINT64 = 1280;

  private final Path path;
  private final ByteBuffer bytes;
  private final NiftiVersion version;

  NiftiHeader(Path path, byte[] header) {
    this.path = path;
    if (header.length < NiftiVersion.ONE.length) {
      throw FileErrors.truncated(path);
    }
    bytes =
        ByteBuffer.wrap(header)
            .order(header[0] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    version =
        bytes.getInt(0) == NiftiVersion.TWO.length && header.length == NiftiVersion.TWO.length
            ? NiftiVersion.TWO
            : NiftiVersion.ONE;
    if (bytes.getInt(0) != version.length
        || !new String(header, version.magic, 4, StandardCharsets.ISO_8859_1)
            .matches("n[+i][12]\0")) {
      throw FileErrors.unsupported(
          path, "it has no NIfTI header; one of Analyze would not say where left is");
    }
    if (dim(0) < 1 || dim(0) > 7 || !(voxOffset() < 1e9)) {
      throw FileErrors.damaged(path, "its header is garbled");
    }
    for (int axis = 1; axis <= dim(0); axis++) {
      if (dim(axis) < 1 || dim(axis) > Integer.MAX_VALUE) {
        throw FileErrors.damaged(path, "its header gives an axis the length " + dim(axis));
      }
    }
    if (size(5) > 1 || size(6) > 1) {
      throw FileErrors.unsupported(path, "it has more than five dimensions");
    }
  }

  /** Other vectors are in LPS, as ITK writes them. */
  boolean holdsRasVectors() {
    return (isWide() ? bytes.getInt(504) : bytes.getShort(68)) == DISPLACEMENT_INTENT;
  }

  ByteOrder order() {
    return bytes.order();
  }

  int size(int axis) {
    return axis < dim(0) ? (int) dim(axis + 1) : 1;
  }

  long pixelsStart(boolean afterHeader) {
    return Math.max(afterHeader ? version.length + 4 : 0, (long) voxOffset());
  }

  SampleType type() {
    int code = bytes.getShort(version.datatype);
    SampleType type = code == UINT64 ? SampleType.INT64 : TYPES.get(code);
    if (type == null) {
      throw FileErrors.unsupported(path, "its pixels have NIfTI's data type " + code);
    }
    return type;
  }

  /** Value = intercept + slope × stored number. */
  double slope() {
    return isScaled() ? real(version.slope, 0) : 1;
  }

  double intercept() {
    return isScaled() && Double.isFinite(real(version.slope, 1)) ? real(version.slope, 1) : 0;
  }

  /** In seconds; 0 if unknown. */
  double frameInterval() {
    int unit = units() & 0x38;
    double interval = real(version.pixdim, 4) * (unit == 16 ? 1e-3 : unit == 24 ? 1e-6 : 1);
    return size(3) > 1 && interval > 0 && Double.isFinite(interval) ? interval : 0;
  }

  /** From the sform if there is one, else from the qform, else from the pixel sizes alone. */
  Geometry geometry() {
    double[] spacing = new double[3];
    for (int a = 0; a < 3; a++) {
      double stated = Math.abs(real(version.pixdim, 1 + a));
      spacing[a] = stated > 0 && Double.isFinite(stated) ? stated : 1;
    }
    int qform = code(0);
    int sform = code(1);
    Affine indexToWorld =
        sform > 0 ? sform() : qform > 0 ? qform(spacing) : Affine.diagonal(spacing, new double[3]);
    String unit = LENGTH_UNITS.get((units() & 7) < LENGTH_UNITS.size() ? units() & 7 : 0);
    Geometry geometry =
        Orientations.geometry(
            path, new int[] {size(0), size(1), size(2)}, indexToWorld, spacing, unit);
    String caveat = geometry.space().itkCaveat();
    if (sform > 0 && Orientations.isSheared(indexToWorld)) {
      caveat = "its axes are not at right angles, which ITK refuses or ignores in NIfTI";
    } else if (sform > 1 && qform > 0 && differ(indexToWorld, qform(spacing), spacing[0])) {
      caveat = "ITK follows its qform, which differs from the sform that DiffeoJ follows";
    }
    int code = sform > 0 ? sform : qform;
    return geometry.withSpace(
        new Space(code > 1 && code < 10 ? code : 0, Units.factor(unit, "mm"), caveat));
  }

  private static boolean differ(Affine first, Affine second, double pixel) {
    double[] far = {100, 110, 120};
    return IntStream.range(0, 3)
        .anyMatch(
            a ->
                Math.abs(first.shift(a) - second.shift(a))
                        + Math.abs(first.apply(far)[a] - second.apply(far)[a])
                    > 0.05 * pixel);
  }

  private boolean isScaled() {
    return real(version.slope, 0) != 0
        && Double.isFinite(real(version.slope, 0))
        && type() != SampleType.RGB;
  }

  private Affine sform() {
    double[] matrix = new double[9];
    double[] shift = new double[3];
    Arrays.setAll(matrix, i -> real(version.sform, i + i / 3));
    Arrays.setAll(shift, r -> real(version.sform, 4 * r + 3));
    return Affine.of(matrix, shift).then(RAS_LPS);
  }

  private Affine qform(double[] spacing) {
    double[] scale = {
      spacing[0], spacing[1], real(version.pixdim, 0) < 0 ? -spacing[2] : spacing[2]
    };
    double[] q = new double[6];
    Arrays.setAll(q, i -> real(version.quaternion, i));
    return Affine.diagonal(scale, new double[3])
        .then(Orientations.rotation(q[0], q[1], q[2]))
        .then(Affine.translation(q[3], q[4], q[5]))
        .then(RAS_LPS);
  }

  private boolean isWide() {
    return version == NiftiVersion.TWO;
  }

  private long dim(int index) {
    return isWide()
        ? bytes.getLong(version.dim + 8 * index)
        : bytes.getShort(version.dim + 2 * index);
  }

  /** Of the qform (0) or the sform (1). */
  private int code(int index) {
    return isWide()
        ? bytes.getInt(version.qformCode + 4 * index)
        : bytes.getShort(version.qformCode + 2 * index);
  }

  private int units() {
    return isWide() ? bytes.getInt(version.units) : bytes.get(version.units);
  }

  private double voxOffset() {
    return isWide() ? (double) bytes.getLong(version.voxOffset) : real(version.voxOffset, 0);
  }

  /**
   * A float goes through its decimal form, so that a pixel of 0.3 mm does not become one of
   * 0.30000001.
   */
  private double real(int offset, int index) {
    return isWide()
        ? bytes.getDouble(offset + 8 * index)
        : Double.parseDouble(Float.toString(bytes.getFloat(offset + 4 * index)));
  }
}
