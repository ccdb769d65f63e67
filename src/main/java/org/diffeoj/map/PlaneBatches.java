package org.diffeoj.map;

import java.util.function.Consumer;
import org.diffeoj.grid.Grid;
import org.diffeoj.parallel.Parallel;

/**
 * Computes the planes of an image a few at a time. One thread hands on a batch, as a rule to a
 * file, while the others begin the next.
 */
final class PlaneBatches {
  /** Enough to keep the threads busy, and few enough to be handed on from the cache. */
  private static final int BATCH_PIXELS = 1 << 17;

  /** A band of rows repeats spline sums at its edge, so it should not be thin. */
  private static final int BAND_ROWS = 80;

  private final int height;
  private final int depth;
  private final int batch;
  private final int bands;

  /** Writes some rows of plane z, one array per channel. */
  @FunctionalInterface
  interface Band {
    void write(int z, int from, int to, float[][] out);
  }

  PlaneBatches(Grid grid) {
    height = grid.size(1);
    depth = grid.size(2);
    batch = Math.max(1, Math.min(depth, BATCH_PIXELS / grid.stride(2)));
    bands = (height + BAND_ROWS - 1) / BAND_ROWS;
  }

  /** Plane z is written only after the one that many planes before it has been handed on. */
  int planesInUse() {
    return Math.min(depth, 2 * batch);
  }

  /**
   * The planes take the buffers in turn, of which there are at least {@link #planesInUse}. The sink
   * gets them in order and one at a time, but on any thread.
   */
  void run(Band band, float[][][] buffers, Consumer<float[]> sink) {
    for (int z = 0; z < depth + batch; z += batch) {
      int first = z;
      Parallel.tasks(
          1 + bands * Math.max(0, Math.min(batch, depth - first)),
          task -> {
            if (task == 0) {
              handOn(Math.max(0, first - batch), Math.min(depth, first), buffers, sink);
            } else {
              int plane = first + (task - 1) / bands;
              int part = (task - 1) % bands;
              band.write(
                  plane, firstRow(part), firstRow(part + 1), buffers[plane % buffers.length]);
            }
          });
    }
  }

  private int firstRow(int band) {
    return (int) ((long) height * band / bands);
  }

  private static void handOn(int from, int to, float[][][] buffers, Consumer<float[]> sink) {
    for (int z = from; z < to; z++) {
      for (float[] channel : buffers[z % buffers.length]) {
        sink.accept(channel);
      }
    }
  }
}
