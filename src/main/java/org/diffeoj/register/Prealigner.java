package org.diffeoj.register;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Parallel;
import org.diffeoj.solver.LandmarkTerm;
import org.diffeoj.transform.Affine;

/**
 * Finds the rigid or affine alignment: it tries many rotations with every shift on a small grid,
 * refines the most promising, and keeps the one under which the images agree best.
 */
final class Prealigner {
  private static final int ANGLES_2D = 24;
  private static final double TILT_3D = Math.toRadians(30);

  /** How many of the search's candidates are refined. */
  private static final int SHORTLIST = 4;

  private static final int STEPS = 12;

  /** A candidate must be this much better than one before it, which moves the template less. */
  private static final double CLEARLY_BETTER = 1.03;

  /** Frames whose sizes differ by more than this may show one scene at two magnifications. */
  private static final double OTHER_SCALE = 1.3;

  private final Pair pair;
  private final boolean rigid;
  private final int d;
  private final int cells;

  Prealigner(Pair pair, boolean rigid) {
    this.pair = pair;
    this.rigid = rigid;
    d = pair.placed().dimensions();
    cells = coarseCells(d);
  }

  /** The pixels along the longest side of the grid on which candidates are compared. */
  static int coarseCells(int dimensions) {
    return dimensions == 2 ? 48 : 22;
  }

  /** Maps reference positions to template positions. */
  Affine find() {
    List<Affine> starts = new ArrayList<>();
    if (pair.landmarks().count() >= d) {
      starts.add(fitLandmarks());
    } else {
      starts.add(pair.placed());
      starts.addAll(search(1));
      double scale = templateSide() / pair.referenceLattice().longestSide();
      if (!rigid && Math.max(scale, 1 / scale) > OTHER_SCALE) {
        starts.addAll(search(scale));
      }
    }
    Affine[] refined = new Affine[starts.size()];
    double[] scores = new double[refined.length];
    List<Likeness> likenesses = likenesses(starts);
    Parallel.tasks(
        refined.length,
        i -> {
          refined[i] = likenesses.get(i).refine(starts.get(i), rigid, STEPS);
          scores[i] = likenesses.get(i).judge(refined[i]).score();
        });
    int best = 0;
    for (int i = 1; i < scores.length; i++) {
      best = scores[i] > CLEARLY_BETTER * Math.abs(scores[best]) ? i : best;
    }
    return refined[best];
  }

  /** One per start; starts of the same scale share theirs. */
  private List<Likeness> likenesses(List<Affine> starts) {
    List<Likeness> likenesses = new ArrayList<>();
    for (int i = 0; i < starts.size(); i++) {
      boolean same =
          i > 0 && Math.abs(Pair.scale(starts.get(i)) / Pair.scale(starts.get(i - 1)) - 1) < 1e-6;
      likenesses.add(same ? likenesses.get(i - 1) : new Likeness(pair, cells, starts.get(i)));
    }
    return likenesses;
  }

  /** The template's longest side, in the reference's unit. */
  private double templateSide() {
    return pair.templateLattice().longestSide() / Pair.scale(pair.placed());
  }

  private List<Affine> search(double scale) {
    Lattice frame = pair.referenceLattice();
    double side = templateSide() / scale;
    double cell = Math.max(frame.longestSide(), side / 2) / cells;
    cell = Math.max(cell, frame.finestSpacing());
    Affine scaled = Affine.scaling(d, scale).then(pair.placed());
    ShiftSearch search =
        new ShiftSearch(
            meanOfChannels(pair.reference(), cell),
            meanOfChannels(pair.template(), cell * Pair.scale(scaled)),
            side,
            cell);
    List<ShiftSearch.Candidate> candidates = new ArrayList<>();
    for (Affine rotation : rotations()) {
      candidates.add(search.best(centred(rotation.then(scaled))));
    }
    candidates.sort(Comparator.comparingDouble(candidate -> -candidate.score()));
    return candidates.stream().limit(SHORTLIST).map(ShiftSearch.Candidate::alignment).toList();
  }

  /** The map's linear part, shifted to take the reference's centre to the template's. */
  private Affine centred(Affine map) {
    return Affine.translation(pair.referenceLattice().centre())
        .inverse()
        .then(map.linear())
        .then(Affine.translation(pair.templateLattice().centre()));
  }

  /** In 2D the whole circle; in 3D tilts about the twelve axes of an icosahedron. */
  private List<Affine> rotations() {
    List<Affine> rotations = new ArrayList<>(List.of(Affine.identity(d)));
    for (int i = 1; d == 2 && i < ANGLES_2D; i++) {
      rotations.add(Affine.rotation(d, 0, 1, 2 * Math.PI * i / ANGLES_2D));
    }
    for (int i = 0; d == 3 && i < 12; i++) {
      int a = i / 4;
      double major = (i % 2 == 0 ? 0.85 : -0.85) * TILT_3D;
      double minor = (i % 4 < 2 ? 0.53 : -0.53) * TILT_3D;
      rotations.add(
          Affine.rotation(d, a, (a + 1) % 3, major)
              .then(Affine.rotation(d, (a + 1) % 3, (a + 2) % 3, minor)));
    }
    return rotations;
  }

  /** Rigid first, from several turns, since a half turn away the landmarks pull nowhere. */
  private Affine fitLandmarks() {
    Lattice frame = pair.referenceLattice();
    Level level = Level.padded(frame, frame.longestSide() / cells, 2);
    Affine best = pair.placed();
    double least = Double.POSITIVE_INFINITY;
    for (int quarter = 0; quarter < 3; quarter++) {
      Affine turn = Affine.rotation(d, 0, quarter % (d - 1) + 1, quarter * Math.PI / 2);
      Affine fitted = fitLandmarks(level, centred(turn.then(pair.placed())), true);
      double misfit =
          pair.landmarks().term(level, fitted).evaluate(level.solverGrid().newVectorField());
      if (misfit < least) {
        least = misfit;
        best = fitted;
      }
    }
    return rigid ? best : fitLandmarks(level, best, false);
  }

  private Affine fitLandmarks(Level level, Affine start, boolean rigidly) {
    List<LandmarkTerm> terms = List.of(pair.landmarks().term(level, start));
    return new AffineFit(level, terms, rigidly).fit(4 * STEPS).then(start);
  }

  private static Raster meanOfChannels(List<Pyramid> channels, double cell) {
    Raster mean = channels.get(0).at(cell);
    float[] values = mean.grid().newField();
    for (Pyramid channel : channels) {
      Fields.add(1.0 / channels.size(), channel.at(cell).values(), values);
    }
    return new Raster(mean.lattice(), values, true);
  }
}
