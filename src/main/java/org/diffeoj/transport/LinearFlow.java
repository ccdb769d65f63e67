package org.diffeoj.transport;

import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.interpolation.LinearStencil;
import org.diffeoj.kernel.Kernels;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.parallel.ScratchPool;

/**
 * The flow of a velocity by scaling and squaring with linear interpolation: less exact than {@link
 * Flow} and several times faster, for use inside a solve. Displacements are in cells.
 *
 * <p>It owns the arrays that it returns, and each call may overwrite them.
 */
public final class LinearFlow {
  private static final int BLOCK = LinearStencil.BLOCK;

  private final Grid grid;
  private final ScratchPool<Block> blocks = new ScratchPool<>(Block::new);

  /** The last start's displacement, and room for the others, which take turns. */
  private final float[][][] buffers = new float[3][][];

  private float[][] current = {};
  private float[][] velocity = {};
  private double time;

  public LinearFlow(Grid grid) {
    this.grid = grid;
  }

  /** The displacement over a signed time in which the velocity along a path hardly changes. */
  public float[][] straight(float[][] v, double span) {
    current = buffer(1);
    for (int a = 0; a < v.length; a++) {
      Fields.scale(span / grid.spacing(a), v[a], current[a]);
    }
    return current;
  }

  /** The displacement over a short, signed time, by the midpoint rule. */
  public float[][] start(float[][] newVelocity, double newTime) {
    velocity = newVelocity;
    time = newTime;
    straight(velocity, time);
    return advance(0, 0.5f, buffer(0));
  }

  /** The last start with time reversed. It has the same second-order term, so it costs nothing. */
  public float[][] startReversed() {
    current = buffer(1);
    for (int a = 0; a < velocity.length; a++) {
      Fields.combine(1, buffers[0][a], -2 * time / grid.spacing(a), velocity[a], current[a]);
    }
    return current;
  }

  /** The displacement over twice the time of the last one. */
  public float[][] square() {
    return advance(1, 1, buffer(current == buffers[1] ? 2 : 1));
  }

  private float[][] buffer(int index) {
    if (buffers[index] == null) {
      buffers[index] = grid.newVectorField();
    }
    return buffers[index];
  }

  /** u ← keep · u(x) + u(x + reach · u(x)) */
  private float[][] advance(float keep, float reach, float[][] out) {
    float[][] u = current;
    Parallel.rows(
        grid.points(),
        2,
        (from, to) -> {
          Block block = blocks.borrow();
          for (int start = from; start < to; start += BLOCK) {
            block.advance(u, keep, reach, start, Math.min(BLOCK, to - start), out);
          }
          blocks.giveBack(block);
        });
    current = out;
    return out;
  }

  private final class Block {
    private final LinearStencil stencil = new LinearStencil(grid);
    private final float[][] further = Kernels.newRows(grid.dimensions(), BLOCK);
    private final float[] own = Kernels.newRow(BLOCK);

    void advance(float[][] u, float keep, float reach, int start, int n, float[][] out) {
      stencil.locate(u, reach, start, n);
      stencil.interpolate(u, further);
      for (int a = 0; a < u.length; a++) {
        System.arraycopy(u[a], start, own, 0, n);
        Kernels.active().combine(keep, own, 1, further[a], own, n);
        System.arraycopy(own, 0, out[a], start, n);
      }
    }
  }
}
