package org.diffeoj.solver.pointwise;

import java.util.Arrays;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Spans;
import org.diffeoj.kernel.Kernels;
import org.diffeoj.solver.Target;

/**
 * The residuals and gradients of an {@link ImageTerm}, a few rows of pixels at a time, and what
 * they add to the nodes. It serves one thread.
 */
final class ImageRows {
  private final Nesting nesting;
  private final Grid pixels;
  private final Target target;
  private final Spans compared;
  private final int[] nodeOfColumn;

  /** For each row of pixels in a row of nodes: the residual, its weight and their product. */
  private final float[][][] residuals;

  private final float[][] pulls;

  /** By axis, and then by row of pixels. */
  private final float[][][] gradients;

  private final float[][][] weightedGradients;
  private final float[] squares;
  private final float[] line;

  ImageRows(Nesting nesting, Target target, Spans compared) {
    this.nesting = nesting;
    this.target = target;
    this.compared = compared;
    pixels = nesting.pixels();
    int width = pixels.size(0);
    int rows = nesting.ratio()[1] * nesting.ratio()[2];
    nodeOfColumn = new int[width];
    Arrays.setAll(nodeOfColumn, x -> nesting.node(0, x));
    float[] residual = Kernels.newRow(width);
    float[] weight = Kernels.newRow(width);
    pulls = Kernels.newRows(rows, width);
    residuals = new float[rows][][];
    Arrays.setAll(residuals, r -> new float[][] {residual, weight, pulls[r]});
    gradients = new float[pixels.dimensions()][][];
    weightedGradients = new float[pixels.dimensions()][][];
    Arrays.setAll(gradients, a -> Kernels.newRows(rows, width));
    Arrays.setAll(weightedGradients, a -> Kernels.newRows(rows, width));
    squares = Kernels.newRow(width);
    line = Kernels.newRow(width + 2);
  }

  /** The weighted sum over rows [from, to) of pixels. See {@link Kernels#residuals}. */
  double squaredResidual(float[] before, float[] trial, int from, int to) {
    for (int row = from; row < to; row++) {
      int n = compared.end(row) - compared.first(row);
      if (n > 0) {
        compare(before, trial, row * pixels.size(0) + compared.first(row), n, 0);
      }
    }
    return takeSquares();
  }

  /** Adds to rows [from, to) of nodes, and returns the squared residual in their cells. */
  double addNodeRows(float[] deformed, int from, int to, Linearization derivatives) {
    for (int row = from; row < to; row++) {
      addNodeRow(deformed, row, derivatives);
    }
    return takeSquares();
  }

  private double takeSquares() {
    double sum = 0;
    for (int x = 0; x < pixels.size(0); x++) {
      sum += squares[x];
    }
    Arrays.fill(squares, 0);
    return sum;
  }

  private void addNodeRow(float[] deformed, int row, Linearization derivatives) {
    int[] rows = pixelRows(row);
    int first = pixels.size(0);
    int end = 0;
    for (int pixelRow : rows) {
      if (compared.first(pixelRow) < compared.end(pixelRow)) {
        first = Math.min(first, compared.first(pixelRow));
        end = Math.max(end, compared.end(pixelRow));
      }
    }
    if (first >= end) {
      return;
    }
    for (int r = 0; r < rows.length; r++) {
      compare(deformed, deformed, rows[r] * pixels.size(0) + first, end - first, r);
      differentiate(deformed, rows[r], first, end - first, r);
    }
    Kernels kernels = Kernels.active();
    int firstNode = row * nesting.nodes().size(0);
    float share = (float) (target.weight() / nesting.pixelsPerNode());
    for (int a = 0; a < gradients.length; a++) {
      float scale = share * nesting.ratio()[a] / 2;
      kernels.sumOfProducts(gradients[a], pulls, rows.length, line, end - first);
      addToNodesRow(scale, first, end, derivatives.fields[a], firstNode);
      for (int b = a; b < gradients.length; b++) {
        kernels.sumOfProducts(weightedGradients[a], gradients[b], rows.length, line, end - first);
        float[] entry = derivatives.fields[derivatives.hessianEntry(a, b)];
        addToNodesRow(scale * nesting.ratio()[b] / 2, first, end, entry, firstNode);
      }
    }
  }

  private int[] pixelRows(int nodeRow) {
    int j = nodeRow % nesting.nodes().size(1);
    int k = nodeRow / nesting.nodes().size(1);
    int top = nesting.firstPixel(1, j);
    int front = nesting.firstPixel(2, k);
    int height = nesting.firstPixel(1, j + 1) - top;
    int[] rows = new int[height * (nesting.firstPixel(2, k + 1) - front)];
    for (int r = 0; r < rows.length; r++) {
      rows[r] = (front + r / height) * pixels.size(1) + top + r % height;
    }
    return rows;
  }

  private void compare(float[] before, float[] trial, int start, int n, int slot) {
    Kernels kernels = Kernels.active();
    float[][] out = residuals[slot];
    kernels.residuals(target.values(), before, trial, target.pixelWeights(), start, n, out);
    // A kernel may go on into the padding, which must add nothing.
    Arrays.fill(out[0], n, n + Kernels.LANES, 0);
    Arrays.fill(out[2], n, n + Kernels.LANES, 0);
    kernels.addProduct(out[0], out[2], squares, n);
  }

  /** It uses the weights that {@link #compare} has just left. */
  private void differentiate(float[] deformed, int row, int first, int n, int slot) {
    Kernels kernels = Kernels.active();
    int start = row * pixels.size(0) + first;
    // A span ends at the image's edge, or with a pixel that does not count.
    System.arraycopy(deformed, start, line, 1, n);
    line[0] = Float.NaN;
    line[n + 1] = Float.NaN;
    kernels.differences(line, 1, 1, 1, gradients[0][slot], n);
    for (int a = 1; a < gradients.length; a++) {
      int position = a == 1 ? row % pixels.size(1) : row / pixels.size(1);
      int back = position > 0 ? pixels.stride(a) : 0;
      int ahead = position < pixels.size(a) - 1 ? pixels.stride(a) : 0;
      kernels.differences(deformed, start, back, ahead, gradients[a][slot], n);
    }
    for (int a = 0; a < gradients.length; a++) {
      kernels.multiply(residuals[slot][1], gradients[a][slot], weightedGradients[a][slot], n);
    }
  }

  private void addToNodesRow(float scale, int first, int end, float[] field, int firstNode) {
    for (int x = first; x < end; x++) {
      field[firstNode + nodeOfColumn[x]] += scale * line[x - first];
    }
  }
}
