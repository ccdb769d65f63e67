package org.diffeoj.io.nifti;

import static org.diffeoj.io.nifti.NiftiVersion.ONE;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.diffeoj.files.FileNames;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.Samples;
import org.diffeoj.io.format.Orientations;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.io.format.RawPlanes;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;

/**
 * Writes a NIfTI-1 file. Planes arrive with their channels interleaved but are stored channel after
 * channel, so a {@code .nii.gz} is first written plain, beside its place, and then compressed.
 */
final class NiftiWriter implements PlaneWriter.Encoder {
  private static final int PIXELS_START = 352;
  private static final int INTENT = 68;
  private static final short VECTOR_INTENT = 1007;
  private static final byte[] SINGLE_FILE = "n+1\0".getBytes(StandardCharsets.US_ASCII);

  private final Layout layout;
  private final Path file;
  private final Path plain;
  private final RawPlanes raw;
  private final RandomAccessFile out;

  NiftiWriter(Layout layout, Path file) throws IOException {
    this.layout = layout;
    this.file = file;
    this.plain =
        FileNames.extension(file).endsWith(".gz")
            ? file.resolveSibling("." + file.getFileName() + ".plain")
            : file;
    Samples samples = layout.samples;
    this.raw =
        new RawPlanes(
            samples.type(), samples.integers(), ByteOrder.LITTLE_ENDIAN, layout.planePixels());
    this.out = new RandomAccessFile(plain.toFile(), "rw");
  }

  static Optional<String> obstacle(Layout layout) {
    int longest =
        Math.max(
            Math.max(layout.width(), layout.height()),
            Math.max(layout.slices(), Math.max(layout.frames(), layout.channels())));
    return longest > Short.MAX_VALUE
        ? Optional.of("NIfTI holds at most 32767 pixels along an axis. Use .tif.")
        : Optional.empty();
  }

  @Override
  public void write(int index, Object plane) throws IOException {
    if (index == 0) {
      if (out.length() > 0) {
        out.setLength(0);
      }
      out.write(header(layout));
    }
    long position =
        (long) (index % layout.channels()) * layout.slices() * layout.frames()
            + index / layout.channels();
    long planeBytes = (long) layout.planePixels() * layout.samples.type().bytes;
    out.seek(PIXELS_START + position * planeBytes);
    raw.write(plane, layout.planePixels(), out);
  }

  @Override
  public void finish() throws IOException {
    if (plain.equals(file)) {
      return;
    }
    out.seek(0);
    byte[] buffer = new byte[1 << 18];
    try (OutputStream stream = Files.newOutputStream(file);
        OutputStream gzip = new QuickGzip(stream)) {
      for (int read = out.read(buffer); read > 0; read = out.read(buffer)) {
        Parallel.checkCancelled();
        gzip.write(buffer, 0, read);
      }
    }
  }

  @Override
  public void close() throws IOException {
    out.close();
    if (!plain.equals(file)) {
      Files.deleteIfExists(plain);
    }
  }

  /** Images gain little from the slower levels of compression. */
  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out, 1 << 16);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }

  /** The start of a little-endian file for this image, up to its pixels. */
  static byte[] header(Layout layout) {
    ByteBuffer out = ByteBuffer.allocate(PIXELS_START).order(ByteOrder.LITTLE_ENDIAN);
    out.putInt(0, ONE.length).put(ONE.magic, SINGLE_FILE).putFloat(ONE.voxOffset, PIXELS_START);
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
      out.putShort(ONE.dim + 2 * i, (short) dim[i]).putFloat(ONE.pixdim + 4 * i, 1);
    }
    out.putShort(INTENT, layout.channels() > 1 ? VECTOR_INTENT : 0);
    Samples samples = layout.samples;
    for (Map.Entry<Integer, SampleType> type : NiftiHeader.TYPES.entrySet()) {
      if (type.getValue() == samples.type()) {
        out.putShort(ONE.datatype, type.getKey().shortValue());
      }
    }
    out.putShort(ONE.datatype + 2, (short) (8 * samples.type().bytes));
    out.putFloat(ONE.slope, (float) samples.slope());
    out.putFloat(ONE.slope + 4, samples.type() == SampleType.INT16 ? 0 : (float) samples.offset());
    putPlacement(layout, out);
    if (layout.calibration.frameInterval > 0) {
      boolean seconds = layout.frameSeconds() > 0;
      out.putFloat(
          ONE.pixdim + 16,
          (float) (seconds ? layout.frameSeconds() : layout.calibration.frameInterval));
      out.put(ONE.units, (byte) (out.get(ONE.units) | (seconds ? 8 : 0)));
    }
    return out.array();
  }

  private static void putPlacement(Layout layout, ByteBuffer out) {
    Geometry geometry = layout.geometry();
    boolean known = Units.comparable(geometry.unit(), "mm");
    double millimetres = Units.factor(geometry.unit(), "mm");
    int unit = !known ? 0 : millimetres < 1 ? 3 : 2;
    out.put(ONE.units, (byte) unit);
    double factor = Units.factor(geometry.unit(), NiftiHeader.LENGTH_UNITS.get(unit));
    Affine ras =
        Orientations.inSpace(geometry.indexToWorld(), layout.calibration.pixelDepth)
            .then(Affine.scaling(3, factor))
            .then(NiftiHeader.RAS_LPS);
    for (int r = 0; r < 3; r++) {
      for (int c = 0; c < 3; c++) {
        out.putFloat(ONE.sform + 16 * r + 4 * c, (float) ras.get(r, c));
      }
      out.putFloat(ONE.sform + 16 * r + 12, (float) ras.shift(r));
      out.putFloat(ONE.quaternion + 12 + 4 * r, (float) ras.shift(r));
      out.putFloat(ONE.pixdim + 4 + 4 * r, (float) Orientations.columnLength(ras, r));
    }
    int code = Math.max(1, geometry.space().code());
    out.putShort(ONE.qformCode + 2, (short) code);
    double[] quaternion = Orientations.quaternion(ras);
    out.putShort(ONE.qformCode, (short) (Orientations.isSheared(ras) ? 0 : code));
    out.putFloat(ONE.pixdim, ras.determinant() < 0 ? -1 : 1);
    for (int i = 0; i < 3; i++) {
      out.putFloat(ONE.quaternion + 4 * i, (float) quaternion[i]);
    }
  }
}
