package org.diffeoj.engine;

/**
 * Every tuned number of the default recipe, and what it trades. Shares of the image refer to the
 * side of a square or cube of the same size. Run {@code tools/run accuracy} after a change.
 */
public final class Tuning {
  // What counts as near, empty, most and better, in every stage.

  /** The share of the image that a click's error or a slight bend may reach. */
  public static final double NEAR = 0.03;

  /** Poses or places this share of the image apart are different answers. */
  public static final double DISTINCT = 0.11;

  /** With less than this share of the typical contrast or agreement, there is nothing. */
  public static final double EMPTY = 0.15;

  /** A share of agreeing blocks, or an agreement, that chance does not reach. */
  public static final double MAJORITY = 0.6;

  /** And one that leaves no room for a clearly better map. */
  public static final double UNANIMOUS = 0.95;

  /** A challenger must be this many times better, lest it win by chance. */
  public static final double MARGIN = 1.1;

  /** No fit stretches or squeezes lengths by more; beyond it lies collapse. */
  public static final double MAX_STRETCH = 2;

  /** How often a remedy is repeated while it helps. */
  public static final int RETRIES = 3;

  /** The pixels from which a median is taken. */
  public static final int SAMPLES = 1024;

  // Reading the images.

  /** The share of the values that is clipped at each end, as hot and dead pixels. */
  public static final double CLIPPED = 0.001;

  /** A straight side that is this share of a slice's longer edge is that of a canvas. */
  public static final double CANVAS_SIDE = 0.25;

  /** How far a noisy background's values may differ, as a share of the range. */
  public static final float BACKGROUND_TOLERANCE = 0.05f;

  /** A flat patch with a smaller share of the pixels is part of the specimen. */
  public static final double MIN_BACKGROUND = 0.01;

  /** A level is left out if more of its squared gradient is noise. */
  public static final double MAX_NOISE_SHARE = 0.7;

  /** The σ of the anti-aliasing filter, in cells of the result. */
  public static final double BLUR = 0.4;

  /**
   * Interpolation smooths noise most halfway between pixels, so where all pixels land at one
   * fraction, a match leans towards a half. If one grid has a cell less in so many, they land at
   * all fractions alike.
   */
  public static final int DITHER_PERIOD = 16;

  /** A thin image keeps so many pixels along each axis, if it has them. */
  public static final int MIN_PIXELS = 8;

  /** And so many nodes, or cells of an overlay. */
  public static final int MIN_CELLS = 6;

  // Features and similarities. Lengths are in cells.

  /** The σ with which images are smoothed for their edges, and a joint histogram too. */
  public static final double SMOOTHING = 0.75;

  /** The σ beyond which brightness is shading. */
  public static final double SHADING = 2.5;

  /** The σ of a pixel's surroundings. A wider one is surer, and less local. */
  public static final double WINDOW = 4;

  /** Smaller gradients, in shares of the range, are rounding or the tail of a blur. */
  public static final float FAINTEST = 3e-4f;

  /** The size of local contrast beside brightness. It sets the unit of β. */
  public static final float CONTRAST = 0.25f;

  /** Local contrast does not amplify what is fainter than this share of the range. */
  public static final double CONTRAST_FLOOR = 0.0375;

  /** The same across modalities, where one image often shows its detail but faintly. */
  public static final double DETAIL_FLOOR = 0.01;

  /** Nor what is fainter than this many σ of the noise. */
  public static final double NOISE_MULTIPLE = 4;

  /** Brightness fills in even regions as far as it correlates, to this power. */
  public static final int TRUST_POWER = 4;

  /** A joint histogram's bins per cube root of the pixel count, after Rice's rule. */
  public static final double BIN_RATE = 1.2;

  /** Scales an entropy to the size of the other similarities' squared residuals. */
  public static final double ENTROPY_SCALE = 0.01;

  /** Empty bins count as this share of an evenly filled one, so that strays pull on nothing. */
  public static final double BIN_FLOOR = 0.005;

  /** No pixel's curvature is taken as less than this share of the mean, lest its step run away. */
  public static final double MIN_CURVATURE = 0.05;

  /** Labels beside images. A heavier weight follows their borders closer, and their faults too. */
  public static final double LABEL_WEIGHT = 2;

  /** A landmark holds as a few hundred pixels on edges do. Firmer ones spread a click's error. */
  public static final double LANDMARK_WEIGHT = 5;

  // The search for the pose. Evidence is in standard deviations of what chance gives.

  /** Blocks agree if their shifts are this many cells apart at most. */
  public static final double AGREEING_CELLS = 1.5;

  /** Coarser structure than this, in cells, spans several blocks, which then agree by chance. */
  public static final double MAX_GRAIN = 1.3;

  /** Blocks with this evidence may move a pose. */
  public static final double SIGNIFICANT = 3;

  /** Detail with this evidence needs no finer scale. */
  public static final double BEYOND_DOUBT = 16;

  /** What an outline's evidence counts for, since any two round things share one. */
  public static final double OUTLINE_WEIGHT = 0.3;

  /** What each further sweep gains by chance alone, by trying more poses. */
  public static final double SWEEP_CHANCE = 0.5;

  /** The evidence of a landmark that is met, and against laying bright wholly on dark. */
  public static final double HINT = 4;

  /** The share of its evidence that a far pose or shift loses, so the nearest of equals wins. */
  public static final double FAR_LOSS = 0.17;

  /** Poses with a smaller share of the best one's evidence are out. */
  public static final double CLOSE_BEHIND = 0.65;

  /** How many poses are tested at the finest scale. */
  public static final int FINALISTS = 3;

  /** The {@link #MARGIN} of a mirror image: many specimens are nearly symmetric. */
  public static final double MIRROR_MARGIN = 1.25;

  /** The rotations of a sweep over all that there are in 3D. */
  public static final int ALL_TURNS = 600;

  /** How firmly a pose resists shear, lest it absorb a bend, as a number of blocks. */
  public static final double SHEAR_STIFFNESS = 3;

  /** Holds back the linear motions that the data hardly determine. */
  public static final double DAMPING = 0.003;

  /** A linear fit ends when a step moves no point by this many pixels. */
  public static final double SETTLED = 0.01;

  // Selection.

  /** Scores that differ by fewer standard errors are equal. */
  public static final double TIE = 0.7;

  /** The agreement that a freer flow gains even on unrelated images. */
  public static final double FLATTERY = 0.02;

  /** The blocks of a holdout along a side. Larger ones favour a stiffer map. */
  public static final int HOLDOUT_BLOCKS = 28;

  /** The share of a hidden block's score that filters carry into it from around. */
  public static final double LEAK = 0.2;

  /** The finest level's β before the images' own is known. */
  public static final double NEUTRAL_BETA = 0.15;

  /** The factor on β for each coarser level, and for a map that comes close to folding. */
  public static final double STIFFENING = 3;

  /** A smaller β gains nothing but folds. */
  public static final double LOOSEST_BETA = 0.04;

  /** Where structures hardly correspond, β is at least this many times the usual one. */
  public static final double WEAK_STIFFENING = 15;

  /** From this β on, the pre-alignment stands without a flow. */
  public static final double NO_FLOW_BETA = 1e6;

  /** The factor between the values of β that are tried. */
  public static final double BETA_STEP = 4;

  // The solver's shortcuts, which trade accuracy for time.

  /** Beyond this many pixels, steps are rationed. Beyond twice as many, so are nodes. */
  public static final int SMALL = 200_000;

  /** A volume of more voxels resolves its details well enough for wide nodes, whatever β. */
  public static final int LARGE_VOLUME = 8_000_000;

  /** From this β on, the nodes lie twice as far apart. */
  public static final double STIFF_BETA = 2;

  /** The Newton steps of a large level, and of a tiny one. */
  public static final int FEWEST_STEPS = 4;

  public static final int MOST_STEPS = 20;

  /** A step that lowers the objective by less than this share ends a small level. */
  public static final double LEAST_GAIN = 0.001;

  /** The conjugate-gradient steps in a Newton step. Landmarks, being stiff spots, need more. */
  public static final int INNER_STEPS = 5;

  public static final int INNER_STEPS_WITH_LANDMARKS = 40;

  /** The relative residual at which they stop. */
  public static final double FORCING = 0.1;

  /** A flow that squeezes any volume to less than this share is too close to folding. */
  public static final double MIN_JACOBIAN = 0.03;

  /** If a larger share of the pixels is squeezed, the whole flow is too loose. */
  public static final double MAX_SQUEEZED = 0.002;

  // The verdict and the error map.

  /** A place is unmatched if it has less than this share of the typical agreement. */
  public static final double UNMATCHED = 0.33;

  /** The share of the content that may be unmatched. */
  public static final double MAX_UNMATCHED = 0.08;

  /** The agreement that makes a good result of outlines that fit. */
  public static final double FAIR = 0.45;

  /** The share of the smaller image that the other must cover. */
  public static final double MIN_OVERLAP = 0.2;

  /** A flow meets a landmark within two pixels plus this share of the image. */
  public static final double LANDMARK_MISS = 0.005;

  /** Calibrates the error map on the scenes of {@code tools/run accuracy}. */
  public static final double ERROR_GAIN = 0.9;

  private static final ByDimension PLANE = new ByDimension(160, 32, 112, 112, 4, 11, 0.1, 6, 1.5);
  private static final ByDimension VOLUME = new ByDimension(40, 14, 22, 32, 13, 28, 0.03, 4, 0.1);

  /**
   * What differs between planes and volumes. Volumes have more blocks, and share more by chance.
   *
   * @param backgroundCells along a side, where the background is sought
   * @param sweepCells in the sweeps that see outlines
   * @param fineSweepCells in those that see detail
   * @param trialCells where detail begins to show
   * @param convincing the evidence at one scale that ends the search for a pose
   * @param sufficient that at all scales together, which a good result needs
   * @param margin the domain's, on each side, as a share of the image. It keeps opposite edges
   *     apart.
   * @param holdoutPixels the least side of a hidden block. Filters fill a smaller one in.
   * @param firstBeta where the search for β begins, in its level's units
   */
  public record ByDimension(
      int backgroundCells,
      int sweepCells,
      int fineSweepCells,
      int trialCells,
      double convincing,
      double sufficient,
      double margin,
      int holdoutPixels,
      double firstBeta) {}

  private Tuning() {}

  public static ByDimension in(int dimensions) {
    return dimensions == 2 ? PLANE : VOLUME;
  }
}
