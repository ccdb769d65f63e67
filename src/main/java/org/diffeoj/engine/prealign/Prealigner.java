package org.diffeoj.engine.prealign;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.pyramid.Pyramid;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.similarity.EdgeComparison;
import org.diffeoj.grid.Fields;
import org.diffeoj.map.Affine;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.settings.Prealignment;
import org.diffeoj.solver.pointwise.LandmarkTerm;
import org.diffeoj.transform.Transform;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rigid or affine alignment: it tries many rotations with every shift on a small grid,
 * refines the most promising, and keeps the one under which the images agree best.
 */
public final class Prealigner {
  private static final int ANGLES_2D = 24;
  private static final double TILT_3D = Math.toRadians(30);

  /** How many of the search's candidates are refined. */
  private static final int SHORTLIST = 4;

  private static final int STEPS = 12;

  private static final int POLISHING_STEPS = 8;

  /** Candidates within this share of the best coarse score are compared again on a finer grid. */
  private static final double CLOSE_BEHIND = 0.15;

  /** A candidate must be this much better than one before it, which moves the template less. */
  private static final double CLEARLY_BETTER = 1.03;

  /** Frames whose sizes differ by more than this may show one scene at two magnifications. */
  private static final double OTHER_SCALE = 1.3;

  /** A given map is a good start if the images' edges correlate this well under it. */
  private static final double GOOD_START = 0.5;

  private final ImagePair pair;
  private final boolean rigid;
  private final int d;
  private final int cells;
  private final Map<List<Number>, EdgeComparison> comparisons = new HashMap<>();

  private Prealigner(ImagePair pair, boolean rigid) {
    this.pair = pair;
    this.rigid = rigid;
    d = pair.placed().dimensions();
    cells = EdgeComparison.coarseCells(pair);
  }

  /** The second stage. A start that fits the images is refined, and keeps its flow. */
  public static Mapping prealign(Plan plan, ImagePair images, @Nullable Transform start) {
    Prealignment kind = plan.settings().prealignment();
    boolean aligns = kind != Prealignment.NONE && !images.isBlank();
    Prealigner prealigner = new Prealigner(images, kind == Prealignment.RIGID);
    if (start != null) {
      Mapping given = images.mappingOf(start);
      Affine alignment =
          aligns ? prealigner.refineBest(List.of(given.alignment())) : images.placed();
      if (EdgeComparison.fine(images, alignment).judge(alignment, images.transformOf(given)).edges()
          > GOOD_START) {
        return new Mapping(alignment, given.velocity());
      }
    }
    return Mapping.of(aligns ? prealigner.find() : images.placed());
  }

  private Affine find() {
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
    return refineBest(contenders(refine(starts, cells, STEPS)));
  }

  /** The best of some alignments that are nearly right, refined on a finer grid. */
  Affine refineBest(List<Affine> starts) {
    List<Candidate> finalists = refine(starts, 2 * cells, POLISHING_STEPS);
    Candidate best = finalists.get(0);
    for (Candidate candidate : finalists) {
      best = candidate.score() > CLEARLY_BETTER * Math.abs(best.score()) ? candidate : best;
    }
    return best.alignment();
  }

  private List<Candidate> refine(List<Affine> starts, int gridCells, int steps) {
    List<EdgeComparison> judges =
        starts.stream().map(start -> comparison(gridCells, start)).toList();
    Candidate[] refined = new Candidate[starts.size()];
    Parallel.tasks(
        refined.length,
        i -> {
          Affine alignment =
              new AffineFit(judges.get(i).level(), judges.get(i).terms(starts.get(i)), rigid)
                  .fit(steps)
                  .then(starts.get(i));
          refined[i] = new Candidate(alignment, judges.get(i).judge(alignment).score());
        });
    return List.of(refined);
  }

  /** Those that the coarse grid cannot tell from the best, each distinct one once, in order. */
  private List<Affine> contenders(List<Candidate> candidates) {
    double best = candidates.stream().mapToDouble(Candidate::score).max().orElseThrow();
    List<Affine> contenders = new ArrayList<>();
    for (Candidate candidate : candidates) {
      Affine alignment = candidate.alignment();
      if (candidate.score() >= best - CLOSE_BEHIND * Math.abs(best)
          && contenders.stream().noneMatch(other -> nearlySame(other, alignment))) {
        contenders.add(alignment);
      }
    }
    return contenders;
  }

  /** Whether two alignments agree to about a coarse cell across the reference. */
  private boolean nearlySame(Affine first, Affine second) {
    Lattice frame = pair.referenceLattice();
    Affine difference = first.then(second.inverse());
    double farthest = 0;
    for (int a = 0; a < 2 * d; a++) {
      double[] point = frame.centre();
      point[a / 2] += (a % 2 - 0.5) * frame.grid().length(a / 2) / 2;
      double[] moved = difference.apply(point);
      for (int b = 0; b < d; b++) {
        farthest = Math.max(farthest, Math.abs(moved[b] - point[b]));
      }
    }
    return farthest < frame.longestSide() / cells;
  }

  /** Alignments of about the same scale share their features. */
  private EdgeComparison comparison(int gridCells, Affine alignment) {
    double rounded = EdgeComparison.roundedScale(pair, alignment);
    return comparisons.computeIfAbsent(
        List.of(gridCells, rounded), key -> new EdgeComparison(pair, gridCells, rounded));
  }

  /** The template's longest side, in the reference's unit. */
  private double templateSide() {
    return pair.templateLattice().longestSide() / ImagePair.scale(pair.placed());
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
            meanOfChannels(pair.template(), cell * ImagePair.scale(scaled)),
            side,
            cell);
    List<Affine> rotations = rotations();
    Candidate[] candidates = new Candidate[rotations.size()];
    Parallel.tasks(
        candidates.length,
        i -> candidates[i] = search.best(centred(rotations.get(i).then(scaled))));
    Arrays.sort(candidates, Comparator.comparingDouble(candidate -> -candidate.score()));
    return Arrays.stream(candidates, 0, SHORTLIST).map(Candidate::alignment).toList();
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
    Lattice lattice = channels.get(0).lattice().coarsened(cell);
    float[] values = lattice.grid().newField();
    for (Pyramid channel : channels) {
      Fields.add(1.0 / channels.size(), channel.on(lattice).values(), values);
    }
    return new Raster(lattice, values, true);
  }
}
