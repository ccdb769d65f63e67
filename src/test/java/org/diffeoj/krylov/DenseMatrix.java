package org.diffeoj.krylov;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;

/** A symmetric matrix in double precision, as an operator on vectors of two equal parts. */
record DenseMatrix(RealMatrix entries) implements LinearOperator {
  /** Q·diag(eigenvalues)·Qᵀ with a random orthogonal Q. Their number must be even. */
  static DenseMatrix withEigenvalues(long seed, double... eigenvalues) {
    int n = eigenvalues.length;
    Random random = new Random(seed);
    double[][] gaussian = new double[n][n];
    for (double[] row : gaussian) {
      Arrays.setAll(row, j -> random.nextGaussian());
    }
    RealMatrix q = new QRDecomposition(MatrixUtils.createRealMatrix(gaussian)).getQ();
    RealMatrix diagonal = MatrixUtils.createRealDiagonalMatrix(eigenvalues);
    return new DenseMatrix(q.multiply(diagonal).multiply(q.transpose()));
  }

  /** Forty eigenvalues, evenly spaced from 1 to {@code largest}. */
  static DenseMatrix upTo(double largest, long seed) {
    double[] eigenvalues = new double[40];
    Arrays.setAll(eigenvalues, i -> 1 + (largest - 1) * i / 39);
    return withEigenvalues(seed, eigenvalues);
  }

  DenseMatrix inverse() {
    return new DenseMatrix(new LUDecomposition(entries).getSolver().getInverse());
  }

  float[][] randomVector(long seed) {
    Random random = new Random(~seed);
    float[][] vector = new float[2][entries.getRowDimension() / 2];
    for (float[] part : vector) {
      for (int i = 0; i < part.length; i++) {
        part[i] = (float) random.nextGaussian();
      }
    }
    return vector;
  }

  float[][] times(float[][] x) {
    float[][] out = new float[2][x[0].length];
    apply(x, out);
    return out;
  }

  @Override
  public void apply(float[][] x, float[][] out) {
    int half = x[0].length;
    double[] flat = new double[2 * half];
    Arrays.setAll(flat, i -> x[i / half][i % half]);
    double[] product = entries.operate(flat);
    for (int i = 0; i < product.length; i++) {
      out[i / half][i % half] = (float) product[i];
    }
  }
}
