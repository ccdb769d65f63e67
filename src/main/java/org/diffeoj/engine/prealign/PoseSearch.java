package org.diffeoj.engine.prealign;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.engine.prealign.ShiftSearch.Peak;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.map.Affine;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.settings.Model;

/**
 * Proposes poses: every shift, at sets of turns and magnifications. The sweeps come in the order of
 * their cost and of how rarely they are needed, so that the search can end when a pose convinces.
 */
final class PoseSearch {
  /** A sweep's steps in turn and magnification move the smaller image's rim by this many cells. */
  private static final double STEP_CELLS = 3;

  private static final double MAX_MAGNIFICATION = 2;
  private static final double SLIGHT_TURN = Math.toRadians(12);
  private static final int COARSE_2D = 32;
  private static final int MIDDLE_2D = 64;
  private static final int FINE_2D = 112;
  private static final int COARSE_3D = 14;
  private static final int FINE_3D = 22;
  private static final int ALL_TURNS_3D = 600;

  /**
   * The most cells of the larger image in a coarse sweep; a fine one may have four times as many.
   */
  private static final int MAX_POINTS = 60_000;

  /** Poses times cells. */
  private static final double COSTLY = 300_000;

  private static final List<Double> SAME_SIZE = List.of(1.0);

  private final ImagePair images;
  private final Model model;
  private final int d;

  /**
   * @param cells along a side of the smaller image
   * @param inside whether the surrounds and their edges are left out
   * @param flips whether each turn is also tried mirrored and, in 2D, upside down
   */
  record Sweep(
      int cells, boolean inside, List<Double> magnifications, List<Affine> turns, boolean flips) {
    /** Whether it takes longer than a trial of the best pose so far, which is so only in 2D. */
    boolean costly() {
      return magnifications.size() * turns.size() * cells * cells > COSTLY
          && turns.get(0).dimensions() == 2;
    }
  }

  PoseSearch(ImagePair images, Model model) {
    this.images = images;
    this.model = model;
    d = images.placed().dimensions();
  }

  /** Those that the model has any use for. A calibration is believed first, and doubted later. */
  List<Sweep> sweeps() {
    return (d == 2 ? sweeps2d() : sweeps3d())
        .stream().filter(sweep -> !sweep.magnifications.isEmpty()).toList();
  }

  private List<Sweep> sweeps2d() {
    List<Affine> slight = Turns.inPlane(d, step(FINE_2D), SLIGHT_TURN);
    return List.of(
        new Sweep(COARSE_2D, false, SAME_SIZE, anyTurn(COARSE_2D), true),
        new Sweep(FINE_2D, true, SAME_SIZE, slight, false),
        new Sweep(COARSE_2D, false, others(COARSE_2D), anyTurn(COARSE_2D), true),
        new Sweep(FINE_2D, true, SAME_SIZE, anyTurn(FINE_2D), true),
        new Sweep(FINE_2D, true, others(FINE_2D), slight, false),
        new Sweep(MIDDLE_2D, true, others(MIDDLE_2D), anyTurn(MIDDLE_2D), true));
  }

  private List<Sweep> sweeps3d() {
    List<Affine> usual = new ArrayList<>(Turns.tilts(step(COARSE_3D)));
    usual.addAll(Turns.ofCube());
    List<Affine> all = Turns.spread(ALL_TURNS_3D);
    return List.of(
        new Sweep(COARSE_3D, false, SAME_SIZE, usual, true),
        new Sweep(COARSE_3D, false, SAME_SIZE, all, true),
        new Sweep(FINE_3D, true, SAME_SIZE, anyTurn(2 * FINE_3D), true),
        new Sweep(COARSE_3D, false, others(COARSE_3D), usual, true),
        new Sweep(COARSE_3D, false, sizeRatio(), all, true),
        new Sweep(FINE_3D, true, SAME_SIZE, all, true));
  }

  private List<Affine> anyTurn(int cells) {
    return Turns.inPlane(d, step(cells), Math.PI);
  }

  /** The best shift for each of the sweep's poses, the highest first. */
  List<Peak> run(Sweep sweep) {
    List<Affine> linears = new ArrayList<>();
    for (Affine turn : model == Model.TRANSLATION ? List.of(Affine.identity(d)) : sweep.turns) {
      linears.add(turn);
    }
    if (sweep.flips) {
      linears.addAll(mirrored(linears));
    }
    List<Peak> peaks = new ArrayList<>();
    ShiftSearch[] searches = new ShiftSearch[sweep.magnifications.size()];
    Parallel.tasks(searches.length, m -> searches[m] = search(sweep, sweep.magnifications.get(m)));
    Peak[][] found = new Peak[searches.length * linears.size()][];
    Parallel.tasks(
        found.length,
        i -> {
          int m = i / linears.size();
          Affine linear =
              linears
                  .get(i % linears.size())
                  .then(Affine.scaling(d, sweep.magnifications.get(m)))
                  .then(images.placed().linear());
          found[i] =
              searches[m]
                  .best(linear, sweep.flips && model != Model.TRANSLATION)
                  .toArray(new Peak[0]);
        });
    for (Peak[] both : found) {
      peaks.addAll(Arrays.asList(both));
    }
    peaks.sort((first, second) -> Double.compare(second.height(), first.height()));
    return peaks;
  }

  /** The mirror images that {@link ShiftSearch} does not try by itself. */
  private List<Affine> mirrored(List<Affine> turns) {
    List<Affine> mirrored = new ArrayList<>();
    int axes = model == Model.TRANSLATION ? d : d == 2 ? 1 : 0;
    for (int a = 0; a < axes; a++) {
      double[] signs = new double[d];
      Arrays.fill(signs, 1);
      signs[a] = -1;
      turns.forEach(turn -> mirrored.add(Affine.diagonal(signs, new double[d]).then(turn)));
    }
    return mirrored;
  }

  private ShiftSearch search(Sweep sweep, double magnification) {
    double scale = magnification * ImagePair.scale(images.placed());
    double larger =
        Math.max(
            images.referenceSpecimen().content().meanSide(),
            images.templateSpecimen().content().meanSide() / scale);
    double affordable = larger / Math.pow(sweep.inside ? 4 * MAX_POINTS : MAX_POINTS, 1.0 / d);
    return new ShiftSearch(
        images,
        scale,
        Math.max(affordable, Overlay.cell(images, scale, sweep.cells)),
        sweep.inside);
  }

  /** The magnifications other than 1, if the model has any. */
  private List<Double> others(int cells) {
    List<Double> magnifications = new ArrayList<>();
    int count = (int) Math.ceil(Math.log(MAX_MAGNIFICATION) / step(cells));
    for (int i = 1; i <= count && magnifies(); i++) {
      magnifications.add(Math.pow(MAX_MAGNIFICATION, (double) i / count));
      magnifications.add(Math.pow(MAX_MAGNIFICATION, (double) -i / count));
    }
    return magnifications;
  }

  /** The magnification under which the two contents are equally large, unless that is about 1. */
  private List<Double> sizeRatio() {
    double ratio =
        images.templateSpecimen().size()
            / images.referenceSpecimen().size()
            / ImagePair.scale(images.placed());
    return magnifies() && Math.abs(Math.log(ratio)) > step(COARSE_3D) / 4
        ? List.of(ratio)
        : List.of();
  }

  private boolean magnifies() {
    return model == Model.SIMILARITY || model == Model.AFFINE;
  }

  private static double step(int cells) {
    return 2 * STEP_CELLS / cells;
  }
}
