package org.diffeoj.engine.prealign;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prealign.ShiftSearch.Peak;
import org.diffeoj.engine.prepare.Freedom;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.settings.Model;
import org.diffeoj.space.Affine;

/**
 * Proposes poses: every shift, at sets of turns and magnifications. The sweeps come in the order of
 * their cost and of how rarely they are needed, so that the search can end when a pose convinces.
 */
public final class PoseSearch {

  private static final List<Double> SAME_SIZE = List.of(1.0);

  private final ImagePair images;
  private final Freedom freedom;
  private final Model model;
  private final int d;
  private final int coarse;
  private final int fine;

  /**
   * @param cells along a side of the smaller image
   * @param inside whether the backgrounds and their edges are left out
   * @param flips whether each turn is also tried mirrored and, in 2D, upside down
   */
  record Sweep(
      int cells, boolean inside, List<Double> magnifications, List<Affine> turns, boolean flips) {}

  PoseSearch(ImagePair images, Freedom freedom) {
    this.images = images;
    this.freedom = freedom;
    model = freedom.model();
    d = images.placed().dimensions();
    coarse = Tuning.in(d).sweepCells();
    fine = Tuning.in(d).fineSweepCells();
  }

  /**
   * The best shift for each turn and mirror image at the calibrated size, by outline and coarse
   * detail. The highest comes first.
   */
  public static List<Peak> coarse(ImagePair images) {
    PoseSearch search = new PoseSearch(images, new Freedom(Model.RIGID));
    return search.run(search.sweeps().get(0));
  }

  /** Those that the model has any use for. A calibration is believed first, and doubted later. */
  List<Sweep> sweeps() {
    return (d == 2 ? sweeps2d() : sweeps3d())
        .stream()
            .filter(
                sweep ->
                    !sweep.magnifications.isEmpty()
                        && sweep.turns.stream().anyMatch(freedom::allows))
            .toList();
  }

  /** How many of them come before a flow is tried. The others take longer than that. */
  int cheapSweeps() {
    return d == 2 && magnifies() ? 3 : 2;
  }

  private List<Sweep> sweeps2d() {
    List<Affine> slight = Turns.inPlane(d, step(fine), step(coarse));
    return List.of(
        new Sweep(coarse, false, SAME_SIZE, anyTurn(coarse), true),
        new Sweep(fine, true, SAME_SIZE, slight, false),
        new Sweep(coarse, false, others(coarse), anyTurn(coarse), true),
        new Sweep(fine, true, SAME_SIZE, anyTurn(fine), true),
        new Sweep(fine, true, others(fine), slight, false),
        new Sweep(2 * coarse, true, others(2 * coarse), anyTurn(2 * coarse), true));
  }

  private List<Sweep> sweeps3d() {
    List<Affine> usual = new ArrayList<>(Turns.tilts(step(coarse)));
    usual.addAll(Turns.ofCube());
    List<Affine> all = Turns.spread(Tuning.ALL_TURNS);
    return List.of(
        new Sweep(coarse, false, SAME_SIZE, usual, true),
        new Sweep(coarse, false, SAME_SIZE, all, true),
        new Sweep(fine, true, SAME_SIZE, anyTurn(2 * fine), true),
        new Sweep(coarse, false, others(coarse), usual, true),
        new Sweep(coarse, false, sizeRatio(), all, true),
        new Sweep(fine, true, SAME_SIZE, all, true));
  }

  private List<Affine> anyTurn(int cells) {
    return Turns.inPlane(d, step(cells), Math.PI);
  }

  /** The best shift for each of the sweep's poses, the highest first. */
  List<Peak> run(Sweep sweep) {
    List<Affine> linears = new ArrayList<>();
    for (Affine turn : model == Model.TRANSLATION ? List.of(Affine.identity(d)) : sweep.turns) {
      if (freedom.allows(turn)) {
        linears.add(turn);
      }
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
      for (Peak peak : both) {
        if (freedom.allows(peak.alignment().then(images.placed().inverse()))) {
          peaks.add(new Peak(freedom.restricted(peak.alignment(), images.placed()), peak.height()));
        }
      }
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
    double affordable =
        larger / Math.pow(sweep.inside ? Tuning.SMALL : Tuning.SMALL / 4.0, 1.0 / d);
    return new ShiftSearch(
        images,
        scale,
        Math.max(affordable, Overlay.cell(images, scale, sweep.cells)),
        sweep.inside);
  }

  /** The magnifications other than 1, if the model has any. */
  private List<Double> others(int cells) {
    List<Double> magnifications = new ArrayList<>();
    int count = (int) Math.ceil(Math.log(Tuning.MAX_STRETCH) / step(cells));
    for (int i = 1; i <= count && magnifies(); i++) {
      magnifications.add(Math.pow(Tuning.MAX_STRETCH, (double) i / count));
      magnifications.add(Math.pow(Tuning.MAX_STRETCH, (double) -i / count));
    }
    return magnifications;
  }

  /** The magnification under which the two contents are equally large, unless that is about 1. */
  private List<Double> sizeRatio() {
    double ratio =
        images.templateSpecimen().size()
            / images.referenceSpecimen().size()
            / ImagePair.scale(images.placed());
    return magnifies() && Math.abs(Math.log(ratio)) > step(coarse) / 4 ? List.of(ratio) : List.of();
  }

  private boolean magnifies() {
    return (model == Model.SIMILARITY || model == Model.AFFINE) && freedom.isWhole(d);
  }

  /** A step in turn or magnification moves the smaller image's rim as far as blocks can follow. */
  private static double step(int cells) {
    return 2 * Tuning.AGREEING_CELLS / (cells / 2.0);
  }
}
