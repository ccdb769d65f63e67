package org.diffeoj.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.NE;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;

/**
 * The path in the Vector API. It is loaded by name, and only if Java has that module.
 *
 * <p>No method here or in its helpers takes or returns a vector. If Java chose not to inline such a
 * one, it would put every vector on the heap, and run fifty times slower. For the same reason no
 * vector is carried from one pass of a loop to the next, and all have one width.
 */
final class VectorKernels implements Kernels {
  static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_256;

  /** Refuses a processor with narrower vectors, on which Java would imitate these. */
  VectorKernels() {
    if (IntVector.SPECIES_PREFERRED.length() < LANES) {
      throw new UnsupportedOperationException("The processor has no 256-bit vectors");
    }
  }

  @Override
  public String name() {
    return "vector";
  }

  @Override
  public void combine(float s, float[] a, float t, float[] b, float[] out, int n) {
    FloatVector first = FloatVector.broadcast(FLOATS, s);
    FloatVector second = FloatVector.broadcast(FLOATS, t);
    for (int j = 0; j < n; j += LANES) {
      first.mul(fromArray(FLOATS, a, j)).add(second.mul(fromArray(FLOATS, b, j))).intoArray(out, j);
    }
  }

  @Override
  public void addTwo(float s, float[] a, float t, float[] b, float[] out, int n) {
    FloatVector first = FloatVector.broadcast(FLOATS, s);
    FloatVector second = FloatVector.broadcast(FLOATS, t);
    for (int j = 0; j < n; j += LANES) {
      FloatVector sum = first.mul(fromArray(FLOATS, a, j)).add(second.mul(fromArray(FLOATS, b, j)));
      fromArray(FLOATS, out, j).add(sum).intoArray(out, j);
    }
  }

  @Override
  public void multiply(float[] x, float[] y, float[] out, int n) {
    for (int j = 0; j < n; j += LANES) {
      fromArray(FLOATS, x, j).mul(fromArray(FLOATS, y, j)).intoArray(out, j);
    }
  }

  @Override
  public void addProduct(float[] x, float[] y, float[] out, int n) {
    for (int j = 0; j < n; j += LANES) {
      FloatVector product = fromArray(FLOATS, x, j).mul(fromArray(FLOATS, y, j));
      fromArray(FLOATS, out, j).add(product).intoArray(out, j);
    }
  }

  @Override
  public void determinants(float scale, float[][] g, float[] out, int n) {
    if (g.length == 4) {
      ScalarKernels.INSTANCE.determinants(scale, g, out, n);
      return;
    }
    FloatVector one = FloatVector.broadcast(FLOATS, 1f);
    FloatVector factor = FloatVector.broadcast(FLOATS, scale);
    for (int j = 0; j < n; j += LANES) {
      FloatVector yx = fromArray(FLOATS, g[3], j);
      FloatVector yy = fromArray(FLOATS, g[4], j).add(one);
      FloatVector yz = fromArray(FLOATS, g[5], j);
      FloatVector zx = fromArray(FLOATS, g[6], j);
      FloatVector zy = fromArray(FLOATS, g[7], j);
      FloatVector zz = fromArray(FLOATS, g[8], j).add(one);
      fromArray(FLOATS, g[0], j)
          .add(one)
          .mul(yy.mul(zz).sub(yz.mul(zy)))
          .sub(fromArray(FLOATS, g[1], j).mul(yx.mul(zz).sub(yz.mul(zx))))
          .add(fromArray(FLOATS, g[2], j).mul(yx.mul(zy).sub(yy.mul(zx))))
          .mul(factor)
          .intoArray(out, j);
    }
  }

  @Override
  public void butterfly(
      float[][] re, float[][] im, int a, int step, Twiddles table, int turn, int n) {
    VectorButterfly.run(re, im, a, step, table, turn, n);
  }

  @Override
  public Columns columns(int[] first, float[][] weights) {
    return new VectorColumns(first, weights);
  }

  @Override
  public void locate(Located points, float[][] positions, int n) {
    VectorRuns.locate(points, positions, n);
  }

  @Override
  public void linear(Located points, float[][] planes, float[] out) {
    boolean whole = planes.length == 1 && !points.isFlat();
    long end =
        whole ? VectorRuns.endInField(points) + points.planeStride : VectorRuns.endInPlane(points);
    if (end + 1 + points.rowStride > (whole ? planes[0].length : points.planeStride)) {
      ScalarKernels.INSTANCE.linear(points, planes, out);
    } else if (points.isFlat()) {
      VectorInterpolation.bilinear(points, planes[0], out);
    } else {
      VectorInterpolation.trilinear(points, planes, out);
    }
  }

  @Override
  public void spline(Located points, CubicWeights weights, float[] coefficients, float[] out) {
    int reach = 3 * (1 + points.rowStride + (points.isFlat() ? 0 : points.planeStride));
    if (VectorRuns.endInField(points) + reach > coefficients.length) {
      ScalarInterpolation.spline(points, weights, coefficients, out);
    } else {
      VectorInterpolation.spline(points, weights, coefficients, out);
    }
  }

  @Override
  public void clampedCubic(Located points, CubicWeights weights, float[][] planes, float[] out) {
    if (VectorRuns.endInPlane(points) + 2 * (1 + points.rowStride) > points.planeStride) {
      ScalarClampedCubic.interpolate(points, weights, planes, out);
    } else {
      VectorClampedCubic.interpolate(points, weights, planes, out);
    }
  }

  @Override
  public void residuals(
      float[] goal,
      float[] before,
      float[] trial,
      float @Nullable [] weights,
      int start,
      int n,
      float[][] out) {
    if (start + n + LANES > goal.length) {
      ScalarKernels.INSTANCE.residuals(goal, before, trial, weights, start, n, out);
      return;
    }
    FloatVector zero = FloatVector.zero(FLOATS);
    FloatVector one = FloatVector.broadcast(FLOATS, 1f);
    for (int j = 0; j < n; j += LANES) {
      FloatVector wanted = fromArray(FLOATS, goal, start + j);
      FloatVector old = wanted.sub(fromArray(FLOATS, before, start + j));
      FloatVector tried = fromArray(FLOATS, trial, start + j);
      VectorMask<Float> gap = old.compare(NE, old);
      FloatVector residual =
          wanted.sub(tried).blend(old, tried.compare(NE, tried)).blend(zero, gap);
      FloatVector weight =
          weights == null
              ? one.blend(zero, gap)
              : fromArray(FLOATS, weights, start + j).blend(zero, gap);
      residual.intoArray(out[0], j);
      weight.intoArray(out[1], j);
      weight.mul(residual).intoArray(out[2], j);
    }
  }

  @Override
  public void differences(float[] field, int start, int back, int ahead, float[] out, int n) {
    if (start + ahead + n + LANES > field.length) {
      ScalarKernels.INSTANCE.differences(field, start, back, ahead, out, n);
      return;
    }
    FloatVector zero = FloatVector.zero(FLOATS);
    for (int j = 0; j < n; j += LANES) {
      FloatVector own = fromArray(FLOATS, field, start + j);
      FloatVector after = fromArray(FLOATS, field, start + ahead + j);
      FloatVector before = fromArray(FLOATS, field, start - back + j);
      FloatVector difference =
          after
              .blend(own, after.compare(NE, after))
              .sub(before.blend(own, before.compare(NE, before)));
      difference.blend(zero, difference.compare(NE, difference)).intoArray(out, j);
    }
  }
}
