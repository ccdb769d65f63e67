package org.diffeoj.interpolation;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.kernel.CubicWeights;
import org.diffeoj.kernel.Kernels;
import org.diffeoj.kernel.Located;
import org.diffeoj.kernel.Rows;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.parallel.ScratchPool;

/**
 * Periodic cubic-spline interpolation at one displaced point per node. The points are located once
 * and serve any number of fields. It owns buffers: one caller at a time.
 */
public final class Stencil {
  /** The points whose weights are found together, and stay in the nearest cache. */
  private static final int BLOCK = 512;

  private final Grid grid;
  private final Spline spline;
  private final Separable prefilter;
  private final Located[] blocks;
  private final ScratchPool<Scratch> scratch;

  private record Scratch(CubicWeights weights, float[] values) {}

  public Stencil(Grid grid) {
    this(grid, new Spline(grid), Spline.prefilter(grid));
  }

  private Stencil(Grid grid, Spline spline, Separable prefilter) {
    this.grid = grid;
    this.spline = spline;
    this.prefilter = prefilter;
    int[] padded = grid.size();
    Arrays.setAll(padded, a -> padded[a] + SplinePrefilter.PADDING);
    blocks = new Located[(grid.points() + BLOCK - 1) / BLOCK];
    eachBlock(b -> blocks[b] = new Located(BLOCK, padded, 0));
    scratch =
        new ScratchPool<>(
            () -> new Scratch(new CubicWeights(padded.length, BLOCK), Kernels.newRow(BLOCK)));
  }

  /** A stencil for other points that shares this one's buffers. */
  public Stencil sibling() {
    return new Stencil(grid, spline, prefilter);
  }

  /** Puts node x's point at x + factor · displacement(x), in the grid's units of length. */
  public void locate(double factor, float[][] displacement) {
    eachBlock(
        b -> {
          Scratch own = scratch.borrow();
          blocks[b].reset(count(b));
          for (int a = 0; a < displacement.length; a++) {
            System.arraycopy(displacement[a], b * BLOCK, own.values, 0, count(b));
            Rows.scale((float) (factor / grid.spacing(a)), own.values, own.values, count(b));
            shiftRows(b, a, own.values);
          }
          scratch.giveBack(own);
        });
  }

  private void shiftRows(int block, int axis, float[] shifts) {
    for (int p = 0, run; p < count(block); p += run) {
      int node = block * BLOCK + p;
      run = Math.min(count(block) - p, grid.size(0) - node % grid.size(0));
      int size = grid.size(axis);
      blocks[block].shiftAround(axis, size, node / grid.stride(axis) % size, shifts, p, run);
    }
  }

  /** {@code out} may be {@code field}. */
  public void interpolate(float[] field, float[] out) {
    prefilter.apply(field, spline.coefficients());
    eachBlock(
        b -> {
          Scratch own = scratch.borrow();
          own.weights.ofSpline(blocks[b]);
          Kernels.active().spline(blocks[b], own.weights, spline.coefficients(), own.values);
          System.arraycopy(own.values, 0, out, b * BLOCK, count(b));
          scratch.giveBack(own);
        });
  }

  private int count(int block) {
    return Math.min(BLOCK, grid.points() - block * BLOCK);
  }

  private void eachBlock(IntConsumer work) {
    Parallel.rows(
        blocks.length,
        BLOCK,
        (from, to) -> {
          for (int b = from; b < to; b++) {
            work.accept(b);
          }
        });
  }
}
