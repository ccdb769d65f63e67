package org.diffeoj.io.nifti;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.diffeoj.files.FileNames;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.Samples;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.io.format.RawPlanes;
import org.diffeoj.parallel.Parallel;

/**
 * Writes a NIfTI-1 file. Planes arrive with their channels interleaved but are stored channel after
 * channel, so a {@code .nii.gz} is first written plain, beside its place, and then compressed.
 */
final class NiftiWriter implements PlaneWriter.Encoder {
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
      out.write(NiftiHeader.of(layout));
    }
    long position =
        (long) (index % layout.channels()) * layout.slices() * layout.frames()
            + index / layout.channels();
    long planeBytes = (long) layout.planePixels() * layout.samples.type().bytes;
    out.seek(NiftiHeader.PIXELS_START + position * planeBytes);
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
}
