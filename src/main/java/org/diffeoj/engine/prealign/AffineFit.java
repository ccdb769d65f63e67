package org.diffeoj.engine.prealign;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.Affine;
import org.diffeoj.solver.pointwise.Linearization;
import org.diffeoj.solver.pointwise.MapTerm;

/**
 * Damped Gauss–Newton over rigid or affine maps, on the same data terms that drive the flow: their
 * linearisation is projected onto the few motions that are allowed.
 */
final class AffineFit {
  /** Motions that the data hardly determine are held back by this share of the mean Hessian. */
  private static final double DAMPING = 1e-3;

  /** The fit ends when a step moves no point by more than this many pixels. */
  private static final double SETTLED = 0.05;

  /** The most by which a fit may stretch or squeeze lengths; beyond it lies collapse. */
  private static final double MAX_STRETCH = 2;

  /** Where the images disagree, Gauss–Newton's steps fall short, so they are lengthened. */
  private static final double STEP_GROWTH = 1.5;

  private static final double MAX_LENGTH = 8;

  private final Level level;
  private final List<? extends MapTerm> terms;
  private final boolean rigid;
  private final int d;
  private final double radius;
  private final Affine toCentred;
  private final List<double[]> motions;
  private final Linearization derivatives;
  private final float[][] displacement;

  AffineFit(Level level, List<? extends MapTerm> terms, boolean rigid) {
    this.level = level;
    this.terms = terms;
    this.rigid = rigid;
    d = level.nodes().dimensions();
    radius = level.pixels().longestSide() / 2;
    toCentred =
        Affine.scaling(d, radius).then(Affine.translation(level.pixels().centre())).inverse();
    motions = motions(d, rigid);
    derivatives = new Linearization(level.solverGrid());
    displacement = level.solverGrid().newVectorField();
  }

  /** The map of reference positions that, applied before the terms' own alignment, fits best. */
  Affine fit(int maxSteps) {
    Affine map = Affine.identity(d);
    evaluate(map);
    double length = 1;
    for (int step = 0; ; step++) {
      derivatives.clear();
      double value = 0;
      for (MapTerm term : terms) {
        value += term.linearize(derivatives);
      }
      double[] direction = direction();
      double reach = 0;
      for (double entry : direction) {
        reach = Math.max(reach, Math.abs(entry) * radius / level.cell());
      }
      Affine trial = move(direction, length).then(map);
      while (step < maxSteps && length * reach > SETTLED && !improves(trial, value)) {
        length /= 3;
        trial = move(direction, length).then(map);
      }
      if (step == maxSteps || !(length * reach > SETTLED)) {
        return map;
      }
      map = trial;
      length = Math.min(MAX_LENGTH, Math.max(1, STEP_GROWTH * length));
    }
  }

  private boolean improves(Affine map, double value) {
    double limit = MAX_STRETCH * MAX_STRETCH * d;
    return map.determinant() > 0
        && squaredNorm(map) < limit
        && squaredNorm(map.inverse()) < limit
        && evaluate(map) < value;
  }

  private double evaluate(Affine map) {
    Affine toPosition = level.nodes().toPosition();
    Affine inCells = toPosition.then(map).then(toPosition.inverse());
    Grid grid = level.solverGrid();
    for (int a = 0; a < d; a++) {
      double slope = inCells.get(a, 0) - (a == 0 ? 1 : 0);
      for (int row = 0, i = 0; row < grid.rows(); row++) {
        int y = row % grid.size(1);
        int z = row / grid.size(1);
        double start = inCells.shift(a) + inCells.get(a, 1) * y + inCells.get(a, 2) * z;
        start -= a == 1 ? y : a == 2 ? z : 0;
        for (int x = 0; x < grid.size(0); x++) {
          displacement[a][i++] = (float) (start + slope * x);
        }
      }
    }
    double value = 0;
    for (MapTerm term : terms) {
      value += term.evaluate(displacement);
    }
    return value;
  }

  /** The Gauss–Newton step as a d × (d + 1) matrix [D | t] on centred coordinates. */
  private double[] direction() {
    AffineMoments moments =
        new AffineMoments(
            derivatives, level.nodes().toPosition().then(toCentred), level.solverGrid());
    int n = motions.size();
    double[][] system = new double[n][n + 1];
    double trace = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        system[i][j] = moments.hessian(motions.get(i), motions.get(j));
      }
      system[i][n] = moments.force(motions.get(i));
      trace += system[i][i];
    }
    double[] weights = solve(system, DAMPING * trace / n + Double.MIN_NORMAL);
    double[] direction = new double[d * (d + 1)];
    for (int i = 0; i < n; i++) {
      for (int e = 0; e < direction.length; e++) {
        direction[e] += weights[i] * motions.get(i)[e];
      }
    }
    return direction;
  }

  private Affine move(double[] direction, double length) {
    double[] matrix = Affine.identity(d).matrix();
    double[] shift = new double[d];
    Affine turn = Affine.identity(d);
    for (int a = 0; a < d; a++) {
      shift[a] = length * direction[a * (d + 1) + d];
      for (int b = 0; b < d; b++) {
        double entry = length * direction[a * (d + 1) + b];
        matrix[a * d + b] += entry;
        turn = b < a ? turn.then(Affine.rotation(d, b, a, entry)) : turn;
      }
    }
    return toCentred
        .then(Affine.of(rigid ? turn.matrix() : matrix, shift))
        .then(toCentred.inverse());
  }

  private static List<double[]> motions(int d, boolean rigid) {
    List<double[]> motions = new ArrayList<>();
    for (int a = 0; a < d; a++) {
      for (int b = 0; b <= d; b++) {
        double[] motion = new double[d * (d + 1)];
        motion[a * (d + 1) + b] = 1;
        if (rigid && b < a) {
          motion[b * (d + 1) + a] = -1;
        }
        if (!rigid || b < a || b == d) {
          motions.add(motion);
        }
      }
    }
    return motions;
  }

  /** Gauss–Jordan elimination of [A + damping·I | b]; a positive matrix needs no pivoting. */
  private static double[] solve(double[][] system, double damping) {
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

  private static double squaredNorm(Affine map) {
    double sum = 0;
    for (double entry : map.matrix()) {
      sum += entry * entry;
    }
    return sum;
  }
}
