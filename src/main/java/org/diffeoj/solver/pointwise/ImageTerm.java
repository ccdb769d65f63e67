package org.diffeoj.solver.pointwise;

import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Spans;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.parallel.ScratchPool;
import org.diffeoj.solver.Target;

/**
 * ½·w·(template ∘ y − target)² for one channel, over the pixels where both have data.
 *
 * <p>Which pixels count is settled at each linearisation. One that a trial step then pushes off the
 * template keeps its old residual, so that no step is rewarded for shrinking the overlap.
 */
public final class ImageTerm implements MapTerm {
  private final TemplateView view;
  private final Target target;
  private final Nesting nesting;
  private final Grid pixels;
  private final ScratchPool<ImageRows> scratch;

  /** Where the target has data, and the neighbours that differences there need. */
  private final Spans compared;

  private float[] trial;
  private float[] accepted;
  private boolean linearized;

  public ImageTerm(TemplateView view, Target target) {
    this.view = view;
    this.target = target;
    nesting = view.nesting();
    pixels = nesting.pixels();
    compared = Spans.between(Float.NaN, pixels, target.values()).widened(1);
    float[][] buffers = pixels.newFields(2);
    trial = buffers[0];
    accepted = buffers[1];
    scratch = new ScratchPool<>(() -> new ImageRows(nesting, target, compared));
  }

  /**
   * The deformed template at the last linearisation, on and beside the target's data. Not a copy.
   */
  public float[] deformed() {
    return accepted;
  }

  public Target target() {
    return target;
  }

  @Override
  public double evaluate(float[][] displacement) {
    int rows = pixels.rows();
    if (!linearized) {
      Parallel.rows(
          rows, view.rowCost(), (from, to) -> view.deform(displacement, compared, from, to, trial));
      target.renew(trial);
      return scaled(
          Parallel.sum(rows, view.rowCost(), (from, to) -> squaredResidual(trial, from, to)));
    }
    return scaled(
        Parallel.sum(
            rows,
            view.rowCost(),
            (from, to) -> {
              view.deform(displacement, compared, from, to, trial);
              return squaredResidual(accepted, from, to);
            }));
  }

  @Override
  public double linearize(Linearization derivatives) {
    float[] deformed = trial;
    trial = accepted;
    accepted = deformed;
    // Until the first linearisation, each evaluation has renewed the target.
    if (linearized) {
      target.renew(deformed);
    }
    linearized = true;
    Grid nodes = nesting.nodes();
    return scaled(
        Parallel.sum(
            nodes.rows(),
            nodes.size(0) * nesting.pixelsPerNode(),
            (from, to) -> {
              ImageRows rows = scratch.borrow();
              double sum = rows.addNodeRows(deformed, from, to, derivatives);
              scratch.giveBack(rows);
              return sum;
            }));
  }

  private double scaled(double squaredResidual) {
    return target.cost(squaredResidual) / nesting.domainPixels();
  }

  private double squaredResidual(float[] before, int from, int to) {
    ImageRows rows = scratch.borrow();
    double sum = rows.squaredResidual(before, trial, from, to);
    scratch.giveBack(rows);
    return sum;
  }
}
