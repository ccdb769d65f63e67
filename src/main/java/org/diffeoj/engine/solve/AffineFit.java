package org.diffeoj.engine.solve;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prealign.Motions;
import org.diffeoj.engine.prepare.Freedom;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.grid.Grid;
import org.diffeoj.solver.pointwise.Linearization;
import org.diffeoj.solver.pointwise.MapTerm;
import org.diffeoj.space.Affine;

/**
 * Damped Gauss–Newton over the maps of a linear model, on the same data terms that drive the flow:
 * their linearisation is projected onto the few motions that are allowed.
 */
final class AffineFit {

  private final Level level;
  private final List<? extends MapTerm> terms;

  private final int d;
  private final Motions motions;
  private final Linearization derivatives;
  private final float[][] displacement;

  AffineFit(Level level, List<? extends MapTerm> terms, Freedom freedom) {
    this.level = level;
    this.terms = terms;

    d = level.nodes().dimensions();
    motions = new Motions(freedom, Box.of(level.pixels()));
    derivatives = new Linearization(level.solverGrid());
    displacement = level.solverGrid().newVectorField();
  }

  /**
   * @param map of reference positions, to be applied before the terms' own alignment
   * @param values of the terms, at the start and after each step
   */
  record Fit(Affine map, List<Double> values) {}

  Fit fit(int maxSteps) {
    List<Double> values = new ArrayList<>();
    Affine map = Affine.identity(d);
    evaluate(map);
    double length = 1;
    for (int step = 0; ; step++) {
      derivatives.clear();
      double value = 0;
      for (MapTerm term : terms) {
        value += term.linearize(derivatives);
      }
      values.add(value);
      double[] direction = direction();
      double reach = 0;
      for (double entry : direction) {
        reach = Math.max(reach, Math.abs(entry) * motions.radius() / level.cell());
      }
      Affine trial = motions.map(direction, length).then(map);
      while (step < maxSteps && length * reach > Tuning.SETTLED && !improves(trial, value)) {
        length /= 3;
        trial = motions.map(direction, length).then(map);
      }
      if (step == maxSteps || !(length * reach > Tuning.SETTLED)) {
        return new Fit(map, values);
      }
      map = trial;
      // Where the images disagree, Gauss–Newton's steps fall short, so they are lengthened.
      length = Math.max(1, Math.sqrt(2) * length);
    }
  }

  private boolean improves(Affine map, double value) {
    double limit = Tuning.MAX_STRETCH * Tuning.MAX_STRETCH * d;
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
            derivatives, level.nodes().toPosition().then(motions.toCentred()), level.solverGrid());
    return motions.best(moments.hessian(), moments.force(), Tuning.DAMPING);
  }

  private static double squaredNorm(Affine map) {
    double sum = 0;
    for (double entry : map.matrix()) {
      sum += entry * entry;
    }
    return sum;
  }
}
