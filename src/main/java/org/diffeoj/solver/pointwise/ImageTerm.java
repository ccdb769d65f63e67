package org.diffeoj.solver.pointwise;

import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Spans;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.solver.Target;

/**
 * ½·w·(template ∘ y − target)² for one channel, over the pixels where both have data.
 *
 * <p>Which pixels count is settled at each linearisation. One that a trial step then pushes off the
 * template keeps its old residual, so that no step is rewarded for shrinking the overlap.
 */
public final class ImageTerm implements MapTerm {
  private final TemplateView view;
  private final Target target;
  private final Nesting nesting;
  private final Grid pixels;
  private final int[] nodeOfColumn;

  /** Where the target has data, and the neighbours that differences there need. */
  private final Spans compared;

  private float[] trial;
  private float[] accepted;
  private boolean linearized;

  public ImageTerm(TemplateView view, Target target) {
    this.view = view;
    this.target = target;
    nesting = view.nesting();
    pixels = nesting.pixels();
    compared = Spans.between(Float.NaN, pixels, target.values()).widened(1);
    float[][] buffers = pixels.newFields(2);
    trial = buffers[0];
    accepted = buffers[1];
    nodeOfColumn = new int[pixels.size(0)];
    for (int x = 0; x < nodeOfColumn.length; x++) {
      nodeOfColumn[x] = nesting.node(0, x);
    }
  }

  /**
   * The deformed template at the last linearisation, on and beside the target's data. Not a copy.
   */
  public float[] deformed() {
    return accepted;
  }

  public Target target() {
    return target;
  }

  @Override
  public double evaluate(float[][] displacement) {
    int rows = pixels.rows();
    if (!linearized) {
      Parallel.rows(
          rows, view.rowCost(), (from, to) -> view.deform(displacement, compared, from, to, trial));
      target.renew(trial);
      return scaled(
          Parallel.sum(rows, view.rowCost(), (from, to) -> squaredResidual(trial, from, to)));
    }
    return scaled(
        Parallel.sum(
            rows,
            view.rowCost(),
            (from, to) -> {
              view.deform(displacement, compared, from, to, trial);
              return squaredResidual(accepted, from, to);
            }));
  }

  @Override
  public double linearize(Linearization derivatives) {
    float[] deformed = trial;
    trial = accepted;
    accepted = deformed;
    // Until the first linearisation, each evaluation has renewed the target.
    if (linearized) {
      target.renew(deformed);
    }
    linearized = true;
    Grid nodes = nesting.nodes();
    return scaled(
        Parallel.sum(
            nodes.rows(),
            nodes.size(0) * nesting.pixelsPerNode(),
            (from, to) -> {
              double sum = 0;
              for (int row = from; row < to; row++) {
                sum += addNodeRow(row, derivatives.values);
              }
              return sum;
            }));
  }

  private double scaled(double squaredResidual) {
    return target.cost(squaredResidual) / nesting.domainPixels();
  }

  private double squaredResidual(float[] before, int from, int to) {
    double sum = 0;
    for (int row = from; row < to; row++) {
      sum += squaredResidualOfRow(before, row);
    }
    return sum;
  }

  private double squaredResidualOfRow(float[] before, int row) {
    float[] goal = target.values();
    float[] pixelWeights = target.pixelWeights();
    float sum = 0;
    int start = row * pixels.size(0);
    for (int i = start + compared.first(row), end = start + compared.end(row); i < end; i++) {
      float old = before[i] - goal[i];
      if (!Float.isNaN(old)) {
        float residual = Float.isNaN(trial[i]) ? old : trial[i] - goal[i];
        sum += (pixelWeights == null ? 1 : pixelWeights[i]) * residual * residual;
      }
    }
    return sum;
  }

  /** Adds to one row of nodes what the pixels in their cells contribute. */
  private double addNodeRow(int row, float[] derivatives) {
    Grid nodes = nesting.nodes();
    int j = row % nodes.size(1);
    int k = row / nodes.size(1);
    double sum = 0;
    for (int z = nesting.firstPixel(2, k); z < nesting.firstPixel(2, k + 1); z++) {
      for (int y = nesting.firstPixel(1, j); y < nesting.firstPixel(1, j + 1); y++) {
        sum += addPixelRow(y, z, row * nodes.size(0), derivatives);
      }
    }
    return sum;
  }

  private double addPixelRow(int y, int z, int firstNode, float[] derivatives) {
    float[] m = accepted;
    float[] goal = target.values();
    float[] pixelWeights = target.pixelWeights();
    int nx = pixels.size(0);
    int down = y > 0 ? nx : 0;
    int up = y < pixels.size(1) - 1 ? nx : 0;
    int back = z > 0 ? pixels.stride(2) : 0;
    int front = z < pixels.size(2) - 1 ? pixels.stride(2) : 0;
    boolean flat = pixels.dimensions() == 2;
    float share = (float) (target.weight() / nesting.pixelsPerNode());
    float sx = nesting.ratio()[0] / 2f;
    float sy = nesting.ratio()[1] / 2f;
    float sz = nesting.ratio()[2] / 2f;
    float sum = 0;
    int row = z * pixels.size(1) + y;
    int end = compared.end(row);
    for (int x = compared.first(row), i = row * nx + x; x < end; x++, i++) {
      float residual = goal[i] - m[i];
      if (Float.isNaN(residual)) {
        continue;
      }
      float w = pixelWeights == null ? 1 : pixelWeights[i];
      sum += w * residual * residual;
      float gx = sx * difference(m, i, x > 0 ? 1 : 0, x < nx - 1 ? 1 : 0);
      float gy = sy * difference(m, i, down, up);
      if (flat) {
        add(derivatives, 5 * (firstNode + nodeOfColumn[x]), w * share, residual, gx, gy);
      } else {
        float gz = sz * difference(m, i, back, front);
        add(derivatives, 9 * (firstNode + nodeOfColumn[x]), w * share, residual, gx, gy, gz);
      }
    }
    return sum;
  }

  /** A central difference, in which a neighbour without data takes the pixel's own value. */
  private static float difference(float[] m, int i, int back, int ahead) {
    float central = m[i + ahead] - m[i - back];
    if (!Float.isNaN(central)) {
      return central;
    }
    return (Float.isNaN(m[i + ahead]) ? m[i] : m[i + ahead])
        - (Float.isNaN(m[i - back]) ? m[i] : m[i - back]);
  }

  private static void add(float[] derivatives, int n, float w, float r, float gx, float gy) {
    derivatives[n] += w * gx * r;
    derivatives[n + 1] += w * gy * r;
    derivatives[n + 2] += w * gx * gx;
    derivatives[n + 3] += w * gx * gy;
    derivatives[n + 4] += w * gy * gy;
  }

  private static void add(
      float[] derivatives, int n, float w, float r, float gx, float gy, float gz) {
    derivatives[n] += w * gx * r;
    derivatives[n + 1] += w * gy * r;
    derivatives[n + 2] += w * gz * r;
    derivatives[n + 3] += w * gx * gx;
    derivatives[n + 4] += w * gx * gy;
    derivatives[n + 5] += w * gx * gz;
    derivatives[n + 6] += w * gy * gy;
    derivatives[n + 7] += w * gy * gz;
    derivatives[n + 8] += w * gz * gz;
  }
}
