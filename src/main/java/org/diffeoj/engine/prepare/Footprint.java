package org.diffeoj.engine.prepare;

import org.diffeoj.InputException;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.files.FileErrors;
import org.diffeoj.settings.Hessian;
import org.diffeoj.settings.Settings;
import org.diffeoj.settings.Similarity;
import org.diffeoj.transform.Geometry;

/** How much heap a registration needs, known before any pixel is read. */
public final class Footprint {

  /** What the JVM, ImageJ and the small grids take, whatever the images. */
  private static final long FIXED = 24 << 20;

  /** A garbage collector needs room to move. */
  private static final double HEADROOM = 1.2;

  /** Floats per pixel of a whole image: the caller's copy, ours, and the halved copies. */
  private static final double PER_INPUT_PIXEL = 2.4;

  /** Floats per compared pixel and channel: both features, two deformed, and filters' buffers. */
  private static final double PER_COMPARED_PIXEL = 5;

  /**
   * Floats per node and dimension: the Newton and Krylov vectors, the flow and the linearisation.
   */
  private static final double PER_NODE = 25;

  /** The share of the image that the flow is assumed to cross when time steps are counted. */
  private static final double TRAVEL = 0.08;

  private static final int MAX_REDUCTION = 16;

  private Footprint() {}

  /** The peak, in bytes, with the reduction that the settings ask for. */
  public static long bytes(Geometry reference, Geometry template, int channels, Settings settings) {
    Level level = new Schedule(Lattice.of(reference.grid()), settings).finest();
    int d = reference.dimensions();
    double inputs = (double) reference.grid().points() + template.grid().points();
    double nodes = level.nodes().grid().points();
    double floats =
        channels * PER_INPUT_PIXEL * inputs
            + channels * PER_COMPARED_PIXEL * level.pixels().grid().points()
            + d * PER_NODE * nodes;
    if (settings.hessian() != Hessian.POINTWISE) {
      double cells = level.nodes().longestSide() / level.nodes().finestSpacing();
      double steps = Math.max(2, TRAVEL * cells / settings.cfl()) + 1;
      int kept = 1 + d + (settings.hessian() == Hessian.NEWTON ? 2 : 0);
      floats += channels * steps * kept * nodes;
    }
    boolean addressable = 9 * nodes < Integer.MAX_VALUE;
    return addressable ? FIXED + (long) (HEADROOM * Float.BYTES * floats) : Long.MAX_VALUE;
  }

  /**
   * The settings with the smallest reduction that fits the heap. It goes by the heap's limit and
   * not by what is free just now, so that a run repeats.
   *
   * @throws InputException if none fits, or preset paper does not fit as it is
   */
  public static Settings fitted(Inputs inputs, Settings given, long heap) {
    Settings settings = given;
    boolean labelled = !inputs.labels().isEmpty() || given.similarity() == Similarity.LABELS;
    int channels =
        inputs.reference().channels().size()
            + (labelled
                ? 1 + LabelCodes.mostChannels(inputs.reference().geometry().dimensions())
                : 0);
    int last = Protocol.of(given).periodic() ? 0 : MAX_REDUCTION;
    while (true) {
      long needed =
          bytes(inputs.reference().geometry(), inputs.template().geometry(), channels, settings);
      if (needed <= heap) {
        return settings;
      }
      if (settings.reduction() >= last) {
        throw FileErrors.tooLittleMemory(
            "These images need about "
                + (needed >> 20)
                + " MB of memory, but Java may use only "
                + (heap >> 20)
                + " MB. Raise the limit (Edit > Options > Memory & Threads, or -Xmx in JAVA_OPTS),"
                + " or scale the images down.");
      }
      settings = settings.toBuilder().reduction(settings.reduction() + 1).build();
    }
  }
}
