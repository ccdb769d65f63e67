package org.diffeoj.engine.prealign;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.engine.prepare.Freedom;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.settings.Model;
import org.diffeoj.space.Affine;

/**
 * The small motions that a linear model allows. Each is a d × (d + 1) matrix [D | t], row by row,
 * on coordinates that are centred on a box and about 1 at its edge.
 */
public final class Motions {
  private final Freedom freedom;
  private final int d;
  private final double radius;
  private final Affine toCentred;
  private final List<double[]> basis = new ArrayList<>();

  public Motions(Freedom freedom, Box box) {
    this.freedom = freedom;
    Model model = freedom.model();
    d = box.low().length;
    radius = box.meanSide() / 2;
    toCentred = Affine.scaling(d, radius).then(Affine.translation(box.centre())).inverse();
    double[] magnification = new double[d * (d + 1)];
    for (int a = 0; a < d; a++) {
      magnification[a * (d + 1) + a] = freedom.moves(a) ? 1 : 0;
      for (int b = 0; b <= d; b++) {
        double[] motion = new double[d * (d + 1)];
        motion[a * (d + 1) + b] = 1;
        boolean turns = b < a && model != Model.TRANSLATION && model != Model.AFFINE;
        if (turns) {
          motion[b * (d + 1) + a] = -1;
        }
        if (freedom.moves(a) && (b == d || (turns && freedom.moves(b)) || model == Model.AFFINE)) {
          basis.add(motion);
        }
      }
    }
    if (model == Model.SIMILARITY) {
      basis.add(magnification);
    }
  }

  public Affine toCentred() {
    return toCentred;
  }

  /** One unit of the centred coordinates. */
  public double radius() {
    return radius;
  }

  /**
   * The allowed motion m that minimises ½·mᵀ·H·m − fᵀ·m.
   *
   * @param damping motions that the data hardly determine are held back by this share of the mean
   *     curvature
   */
  public double[] best(double[][] hessian, double[] force, double damping) {
    int n = basis.size();
    double[][] system = new double[n][n + 1];
    double trace = 0;
    for (int i = 0; i < n; i++) {
      double[] product = new double[force.length];
      for (int e = 0; e < product.length; e++) {
        product[e] = dot(hessian[e], basis.get(i));
      }
      for (int j = 0; j < n; j++) {
        system[i][j] = dot(product, basis.get(j));
      }
      system[i][n] = dot(force, basis.get(i));
      trace += system[i][i];
    }
    double[] weights = solve(system, damping * trace / n + Double.MIN_NORMAL);
    double[] motion = new double[force.length];
    for (int i = 0; i < n; i++) {
      for (int e = 0; e < motion.length; e++) {
        motion[e] += weights[i] * basis.get(i)[e];
      }
    }
    return motion;
  }

  /** The map of positions that a multiple of a motion makes. It keeps to the model exactly. */
  public Affine map(double[] motion, double length) {
    double[] matrix = Affine.identity(d).matrix();
    double[] shift = new double[d];
    int moving = IntStream.range(0, d).filter(freedom::moves).findFirst().orElseThrow();
    Affine turn =
        freedom.restricted(Affine.scaling(d, Math.exp(length * motion[moving * (d + 2)])));
    for (int a = 0; a < d; a++) {
      shift[a] = length * motion[a * (d + 1) + d];
      for (int b = 0; b < d; b++) {
        double entry = length * motion[a * (d + 1) + b];
        matrix[a * d + b] += entry;
        turn = b < a ? turn.then(Affine.rotation(d, b, a, entry)) : turn;
      }
    }
    return toCentred
        .then(Affine.of(freedom.model() == Model.AFFINE ? matrix : turn.matrix(), shift))
        .then(toCentred.inverse());
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Gauss–Jordan elimination of [A + damping·I | b]; a positive matrix needs no pivoting. */
  public static double[] solve(double[][] system, double damping) {
    int n = system.length;
    for (int i = 0; i < n; i++) {
      system[i][i] += damping;
    }
    for (int pivot = 0; pivot < n; pivot++) {
      for (int row = 0; row < n; row++) {
        double factor = row == pivot ? 0 : system[row][pivot] / system[pivot][pivot];
        for (int column = pivot; column <= n; column++) {
          system[row][column] -= factor * system[pivot][column];
        }
      }
    }
    double[] x = new double[n];
    for (int i = 0; i < n; i++) {
      x[i] = system[i][n] / system[i][i];
    }
    return x;
  }
}
