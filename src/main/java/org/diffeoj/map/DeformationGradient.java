package org.diffeoj.map;

import org.diffeoj.kernel.Kernels;
import org.diffeoj.map.field.SplineLattice;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;

/**
 * The deformation gradient ∇y on the reference's grid, with both images in one unit, and what
 * follows from it. It is the exact derivative of the spline that moves pixels and points.
 */
final class DeformationGradient {
  private final int dimensions;
  private final SplineLattice[] slopes;
  private final Affine axesToTemplate;
  private final Affine worldToAxes;

  DeformationGradient(DeformationMap transform) {
    this(transform, transform.reference());
  }

  /** On a grid that covers the reference at another resolution. */
  DeformationGradient(DeformationMap transform, Geometry grid) {
    Geometry reference = transform.reference();
    Affine gridToAxes = Placement.covering(grid, reference).then(reference.indexToAxes());
    dimensions = reference.dimensions();
    axesToTemplate = axesToTemplate(transform);
    worldToAxes = transform.axesToWorld().inverse();
    slopes = new SplineLattice[dimensions];
    for (int a = 0; a < dimensions; a++) {
      slopes[a] = SplineLattice.slopes(transform.backwardFlow(), grid.size(), gridToAxes, a);
    }
  }

  /** From the coordinates of {@link Velocity} to the template's, but in the reference's unit. */
  static Affine axesToTemplate(DeformationMap transform) {
    double factor = Units.factor(transform.template().unit(), transform.reference().unit());
    return transform
        .axesToWorld()
        .then(transform.prealignment())
        .then(Affine.scaling(transform.reference().dimensions(), factor));
  }

  Quantity.Rows determinants(int z) {
    SplineLattice.Reader[] readers = readers(z);
    float scale = (float) Math.abs(axesToTemplate.determinant() * worldToAxes.determinant());
    int width = slopes[0].width();
    float[] row = Kernels.newRow(width);
    return (y, out, start) -> {
      Kernels.active().determinants(scale, rows(readers, y), row, width);
      System.arraycopy(row, 0, out[0], start, width);
    };
  }

  Quantity.Rows logDeterminants(int z) {
    Quantity.Rows determinants = determinants(z);
    return (y, out, start) -> {
      determinants.write(y, out, start);
      for (int i = start; i < start + slopes[0].width(); i++) {
        out[0][i] = (float) StrictMath.log(out[0][i]);
      }
    };
  }

  Quantity.Rows strains(int z) {
    int d = dimensions;
    return ofEachGradient(
        z,
        (f, out, i) -> {
          double[] stretches = Stretches.of(f);
          for (int a = 0; a < d; a++) {
            out[a][i] = (float) (stretches[a] - 1);
          }
          out[d][i] = (float) ((stretches[0] - stretches[d - 1]) / 2);
        });
  }

  /** The entries of ∇yᵀ·∇y, row by row. */
  Quantity.Rows cauchyGreen(int z) {
    return ofEachGradient(
        z,
        (f, out, i) -> {
          for (int k = 0; k < out.length; k++) {
            out[k][i] = (float) Stretches.dot(f, k / dimensions, k % dimensions);
          }
        });
  }

  private interface OfGradient {
    void write(Affine gradient, float[][] out, int index);
  }

  private Quantity.Rows ofEachGradient(int z, OfGradient function) {
    SplineLattice.Reader[] readers = readers(z);
    int d = dimensions;
    double[] flow = new double[d * d];
    double[] noShift = new double[d];
    return (y, out, start) -> {
      float[][] g = rows(readers, y);
      for (int x = 0; x < slopes[0].width(); x++) {
        for (int k = 0; k < flow.length; k++) {
          flow[k] = g[k][x] + (k % (d + 1) == 0 ? 1 : 0);
        }
        function.write(
            worldToAxes.then(Affine.of(flow, noShift)).then(axesToTemplate), out, start + x);
      }
    };
  }

  /** The entries of the flow's displacement gradient, row by row of the matrix. */
  private SplineLattice.Reader[] readers(int z) {
    SplineLattice.Reader[] readers = new SplineLattice.Reader[dimensions * dimensions];
    for (int k = 0; k < readers.length; k++) {
      readers[k] = slopes[k % dimensions].reader(k / dimensions, z);
    }
    return readers;
  }

  private static float[][] rows(SplineLattice.Reader[] readers, int y) {
    float[][] rows = new float[readers.length][];
    for (int k = 0; k < rows.length; k++) {
      rows[k] = readers[k].row(y);
    }
    return rows;
  }
}
