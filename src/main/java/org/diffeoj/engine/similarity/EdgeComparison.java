package org.diffeoj.engine.similarity;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.Affine;
import org.diffeoj.solver.Target;
import org.diffeoj.solver.pointwise.ImageTerm;
import org.diffeoj.solver.pointwise.MapTerm;
import org.diffeoj.transform.Transform;

/**
 * Compares the images on a small grid. Alignments are refined and ranked by edges alone: across
 * contrasts, brightness favours wrong alignments that merely lay bright regions on each other.
 */
public final class EdgeComparison {
  private static final int EDGES = 0;
  private static final int INTENSITY = 1;

  /** Keeps a ratio of two tiny remainders from counting. */
  private static final double UNEXPLAINABLE = 0.03;

  /** The pixels along the longest side of the coarser of the two grids in use. */
  private static final int CELLS_2D = 48;

  private static final int CELLS_3D = 22;
  private static final double SCALE_STEP = 1.25;

  private final ImagePair pair;
  private final Level level;
  private final List<Raster[]> reference = new ArrayList<>();
  private final List<Raster[]> template = new ArrayList<>();

  /**
   * Correlations where the images overlap, as means over the channels.
   *
   * @param edges from about 0 for unrelated images to 1 for equal ones
   * @param overlap the share of the smaller image that the other covers
   * @param pixels the size of the overlap on this grid
   */
  public record Score(double edges, double intensity, double overlap, int pixels) {
    /** Chance correlations shrink with the root of the area, so this ranks alignments fairly. */
    public double score() {
      return edges * Math.sqrt(pixels);
    }
  }

  /** With {@code cells} pixels along the reference's longest side, for alignments of a scale. */
  public EdgeComparison(ImagePair pair, int cells, double scale) {
    this.pair = pair;
    Lattice frame = pair.referenceLattice();
    level = Level.padded(frame, Math.max(frame.finestSpacing(), frame.longestSide() / cells), 2);
    for (int c = 0; c < pair.channels(); c++) {
      reference.add(features(pair.reference().get(c).on(level.pixels())));
      template.add(features(pair.template().get(c).at(level.cell() * scale)));
    }
  }

  public static int coarseCells(ImagePair pair) {
    return pair.placed().dimensions() == 2 ? CELLS_2D : CELLS_3D;
  }

  /** On the finer of the two grids. */
  public static EdgeComparison fine(ImagePair pair, Affine alignment) {
    return new EdgeComparison(pair, 2 * coarseCells(pair), roundedScale(pair, alignment));
  }

  /** Alignments of about the same scale can share their features. */
  public static double roundedScale(ImagePair pair, Affine alignment) {
    double scale = ImagePair.scale(alignment) / ImagePair.scale(pair.placed());
    long step = Math.round(Math.log(scale) / Math.log(SCALE_STEP));
    return ImagePair.scale(pair.placed()) * Math.pow(SCALE_STEP, (double) step);
  }

  /** The terms whose minimum is the nearest alignment under which images and landmarks agree. */
  public List<MapTerm> terms(Affine alignment) {
    List<MapTerm> terms = new ArrayList<>();
    for (int c = 0; c < pair.channels(); c++) {
      Target edges = new Target.Fixed(reference.get(c)[EDGES].values(), 1.0 / pair.channels());
      terms.add(new ImageTerm(level.view(template.get(c)[EDGES], alignment), edges));
    }
    terms.add(pair.landmarks().term(level, alignment));
    return terms;
  }

  public Level level() {
    return level;
  }

  public Score judge(Affine alignment) {
    return judge(alignment, level.solverGrid().newVectorField());
  }

  /** With a transform's flow before the alignment. */
  public Score judge(Affine alignment, Transform transform) {
    Grid nodes = level.nodes().grid();
    float[][] displacement = transform.flowAt(nodes.size(), level.nodes().toPosition());
    for (int a = 0; a < displacement.length; a++) {
      Fields.scale(1 / nodes.spacing(a), displacement[a], displacement[a]);
    }
    return judge(alignment, displacement);
  }

  /**
   * How many times more of the variance a straight line through the joint histogram leaves
   * unexplained than the best curve does; the largest among the channels.
   */
  double nonlinearity(Affine alignment) {
    double largest = 0;
    for (int c = 0; c < pair.channels(); c++) {
      float[] fixed = reference.get(c)[INTENSITY].values();
      float[] moving =
          level
              .view(template.get(c)[INTENSITY], alignment)
              .deform(level.solverGrid().newVectorField());
      double line = Math.max(0, Correlation.of(fixed, moving).coefficient());
      double curve = Math.max(Correlation.ratio(fixed, moving), Correlation.ratio(moving, fixed));
      largest =
          Math.max(
              largest, (1 + UNEXPLAINABLE - line * line) / (1 + UNEXPLAINABLE - curve * curve));
    }
    return largest;
  }

  private Score judge(Affine alignment, float[][] displacement) {
    double[] means = new double[2];
    int pixels = 0;
    for (int c = 0; c < pair.channels(); c++) {
      for (int f = 0; f < means.length; f++) {
        float[] deformed = level.view(template.get(c)[f], alignment).deform(displacement);
        Correlation correlation = Correlation.of(reference.get(c)[f].values(), deformed);
        means[f] += correlation.coefficient() / pair.channels();
        pixels = Math.max(pixels, correlation.pixels());
      }
    }
    Raster fixed = reference.get(0)[INTENSITY];
    Raster moving = template.get(0)[INTENSITY];
    double smaller = Math.min(area(fixed), area(moving) / Math.abs(alignment.determinant()));
    double overlap = smaller > 0 ? pixels * cellArea(fixed) / smaller : 0;
    return new Score(means[EDGES], means[INTENSITY], overlap, pixels);
  }

  private static Raster[] features(Raster image) {
    Raster edges = Features.localContrast(Features.edges(image), 0);
    return new Raster[] {edges, image};
  }

  private static double area(Raster raster) {
    return Correlation.of(raster.values(), raster.values()).pixels() * cellArea(raster);
  }

  private static double cellArea(Raster raster) {
    return Math.pow(raster.lattice().meanSpacing(0), raster.lattice().dimensions());
  }
}
