package org.diffeoj.register;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.grid.Fields;
import org.diffeoj.solver.ImageTerm;
import org.diffeoj.solver.MapTerm;
import org.diffeoj.solver.Target;
import org.diffeoj.transform.Affine;

/**
 * Compares the images on a small grid before anything is known of their contrasts: by their edges,
 * and by their local contrast as far as that turns out to agree.
 */
final class Likeness {
  private final Pair pair;
  private final Level level;
  private final List<Raster[]> reference = new ArrayList<>();
  private final List<Raster[]> template = new ArrayList<>();

  /**
   * Correlations where the images overlap, as means over the channels.
   *
   * @param overlap the share of the smaller image that the other covers
   * @param pixels the size of the overlap on this grid
   */
  record Verdict(double edges, double contrast, double intensity, double overlap, int pixels) {
    /** Chance correlations shrink with the root of the area, so this ranks alignments fairly. */
    double score() {
      return (edges + Math.abs(contrast)) * Math.sqrt(pixels);
    }
  }

  /** With {@code cells} pixels along the reference's longest side, at the alignment's scale. */
  Likeness(Pair pair, int cells, Affine alignment) {
    this.pair = pair;
    Lattice frame = pair.referenceLattice();
    level = Level.padded(frame, Math.max(frame.finestSpacing(), frame.longestSide() / cells), 2);
    for (int c = 0; c < pair.channels(); c++) {
      reference.add(features(pair.reference().get(c).on(level.pixels())));
      template.add(features(pair.template().get(c).at(level.cell() * Pair.scale(alignment))));
    }
  }

  Level level() {
    return level;
  }

  /** The nearest alignment under which images and landmarks agree best. */
  Affine refine(Affine alignment, boolean rigid, int steps) {
    double contrast = judge(alignment).contrast;
    List<MapTerm> terms = new ArrayList<>();
    for (int c = 0; c < pair.channels(); c++) {
      terms.add(term(c, 0, 1, 1, alignment));
      terms.add(term(c, 1, Math.copySign(1, contrast), 3 * contrast * contrast, alignment));
    }
    terms.add(pair.landmarks().term(level, alignment));
    return new AffineFit(level, terms, rigid).fit(steps).then(alignment);
  }

  Verdict judge(Affine alignment) {
    return judge(alignment, level.solverGrid().newVectorField());
  }

  /** With a displacement, in cells of this level's nodes, before the alignment. */
  Verdict judge(Affine alignment, float[][] displacement) {
    double[] means = new double[3];
    int pixels = 0;
    for (int c = 0; c < pair.channels(); c++) {
      for (int f = 0; f < means.length; f++) {
        float[] deformed = level.view(template.get(c)[f], alignment).deform(displacement);
        Correlation correlation = Correlation.of(reference.get(c)[f].values(), deformed);
        means[f] += correlation.coefficient() / pair.channels();
        pixels = Math.max(pixels, correlation.pixels());
      }
    }
    Raster fixed = reference.get(0)[2];
    Raster moving = template.get(0)[2];
    double smaller = Math.min(area(fixed), area(moving) / Math.abs(alignment.determinant()));
    double overlap = smaller > 0 ? pixels * cellArea(fixed) / smaller : 0;
    return new Verdict(means[0], means[1], means[2], overlap, pixels);
  }

  private MapTerm term(int channel, int feature, double sign, double weight, Affine alignment) {
    float[] goal = reference.get(channel)[feature].values().clone();
    Fields.scale(sign, goal, goal);
    return new ImageTerm(
        level.view(template.get(channel)[feature], alignment), new Target.Fixed(goal, weight));
  }

  private static Raster[] features(Raster image) {
    Raster edges = Features.localContrast(Features.edges(image));
    return new Raster[] {edges, Features.localContrast(image), image};
  }

  private static double area(Raster raster) {
    return Correlation.of(raster.values(), raster.values()).pixels() * cellArea(raster);
  }

  private static double cellArea(Raster raster) {
    return Math.pow(raster.lattice().meanSpacing(0), raster.lattice().dimensions());
  }
}
