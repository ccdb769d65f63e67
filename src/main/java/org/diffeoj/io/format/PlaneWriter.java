package org.diffeoj.io.format;

import java.io.IOException;
import java.nio.file.Path;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Layout;
import org.diffeoj.parallel.Parallel;

/**
 * Writes an image plane by plane, in ImageJ's order, so that it need not fit into memory. The file
 * is finished with its last plane; closing the writer before that removes the file.
 */
public final class PlaneWriter implements AutoCloseable {
  /** One file format's part of the work. */
  public interface Encoder {
    void write(int index, Object plane) throws IOException;

    /** Called once, after the last plane. */
    default void finish() throws IOException {}

    /** Releases what the encoder holds, finished or not. */
    default void close() throws IOException {}
  }

  private final Path file;
  private final int planes;
  private final Encoder encoder;
  private int written;
  private boolean finished;

  public PlaneWriter(Path file, Layout layout, Encoder encoder) {
    this.file = file;
    this.planes = layout.planeCount();
    this.encoder = encoder;
  }

  /** Writes the next plane: a pixel array of the layout's type, which the caller may then reuse. */
  public void write(Object plane) {
    if (written == planes) {
      throw new IllegalStateException("All " + planes + " planes have been written");
    }
    Parallel.checkCancelled();
    try {
      encoder.write(written++, plane);
      if (written == planes) {
        encoder.finish();
        finished = true;
      }
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  @Override
  public void close() {
    try {
      encoder.close();
    } catch (IOException e) {
      finished = false;
      throw FileErrors.writing(file, e);
    } finally {
      if (!finished) {
        file.toFile().delete();
      }
    }
  }
}
