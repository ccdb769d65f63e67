package org.diffeoj.register;

import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.diffeoj.Internal;
import org.diffeoj.engine.prepare.Inputs;
import org.diffeoj.engine.prepare.SharedReference;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.settings.Settings;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Transform;
import org.jspecify.annotations.Nullable;

/**
 * Bends a template onto a reference.
 *
 * <pre>{@code
 * Result result = Registration.of(Image.of(reference), Image.of(template)).run();
 * }</pre>
 *
 * <p>The images must have the same number of channels, and each channel is compared with its
 * counterpart. Any number of registrations can run at once.
 */
public final class Registration {
  private final Image reference;
  private final Image template;
  private Settings settings = Settings.defaults();
  private Monitor monitor = Monitor.SILENT;
  private @Nullable Image referenceMask;
  private @Nullable Image templateMask;
  private List<double[]> referencePoints = List.of();
  private List<double[]> templatePoints = List.of();
  private List<Image> labels = List.of();
  private @Nullable Affine placement;
  private @Nullable DeformationMap start;
  private boolean startHolds;
  private double expectedBeta = Double.NaN;
  private @Nullable SharedReference shared;

  private Registration(Image reference, Image template) {
    this.reference = reference;
    this.template = template;
  }

  /** Prepares to register two images with the default settings. */
  public static Registration of(Image reference, Image template) {
    return new Registration(reference, template);
  }

  /** With masks and landmarks. */
  @Internal
  public static Registration of(Inputs inputs) {
    return of(inputs.reference(), inputs.template()).guidedBy(inputs);
  }

  /** With the masks, landmarks, labels and placement of these inputs. */
  @Internal
  public Registration guidedBy(Inputs inputs) {
    referenceMask = inputs.referenceMask();
    templateMask = inputs.templateMask();
    labels = inputs.labels();
    placement = inputs.placement();
    shared = null;
    return landmarks(inputs.referencePoints(), inputs.templatePoints());
  }

  /** With a reference that other runs have too. */
  @Internal
  public Registration sharing(@Nullable SharedReference reference) {
    shared = reference;
    return this;
  }

  /** Begins the search for β at that of a similar pair. */
  @Internal
  public Registration expectingBetaOf(Result neighbour) {
    expectedBeta = neighbour.settings().beta().orElse(Double.NaN);
    return this;
  }

  /** Uses these settings. */
  public Registration settings(Settings newSettings) {
    settings = newSettings;
    return this;
  }

  /** Reports to this monitor, which can also cancel. So can interrupting the thread. */
  public Registration monitor(Monitor newMonitor) {
    monitor = newMonitor;
    return this;
  }

  /** Ignores the reference's pixels where a mask of the same size is zero or NaN. */
  public Registration referenceMask(RandomAccessibleInterval<? extends RealType<?>> mask) {
    referenceMask = Image.of(mask);
    return this;
  }

  /** Ignores the template's pixels where a mask of the same size is zero or NaN. */
  public Registration templateMask(RandomAccessibleInterval<? extends RealType<?>> mask) {
    templateMask = Image.of(mask);
    return this;
  }

  /**
   * Makes regions meet, beside the images. Each label image has its own image's size, and the same
   * whole number names the same region in both. 0 is the background, and a region that only one has
   * is ignored.
   */
  public Registration labels(
      RandomAccessibleInterval<? extends RealType<?>> inReference,
      RandomAccessibleInterval<? extends RealType<?>> inTemplate) {
    labels = List.of(Image.of(inReference), Image.of(inTemplate));
    return this;
  }

  /** Makes pairs of points meet. Each is a position in its own image's calibrated coordinates. */
  public Registration landmarks(List<double[]> inReference, List<double[]> inTemplate) {
    referencePoints = inReference.stream().map(double[]::clone).toList();
    templatePoints = inTemplate.stream().map(double[]::clone).toList();
    return this;
  }

  /**
   * Starts from the result for a similar pair with the same geometries, such as the previous frame
   * of a series, where that fits the images better than starting afresh.
   */
  public Registration startFrom(Transform neighbour) {
    start = DeformationMap.of(neighbour);
    startHolds = false;
    return this;
  }

  /**
   * Goes on from a transform between these images, or between copies of them at another resolution.
   * Unlike with {@link #startFrom}, no other pose is sought.
   *
   * @throws org.diffeoj.InputException if the transform is between other images
   */
  public Registration refine(Transform given) {
    DeformationMap map = DeformationMap.of(given);
    boolean same =
        given.reference().equals(reference.geometry())
            && given.template().equals(template.geometry());
    start =
        same
            ? map
            : Composition.of(map).warpOnto(template.geometry(), reference.geometry()).sampled();
    startHolds = true;
    return this;
  }

  /**
   * Runs the registration on this thread and as many helpers as the settings allow.
   *
   * @throws org.diffeoj.InputException if the images, masks or landmarks cannot be used
   * @throws java.util.concurrent.CancellationException if the monitor cancels
   */
  public Result run() {
    return Parallel.call(settings.threads(), monitor::cancelled, this::runStages);
  }

  /** The result of a run that was stopped at this map. */
  @Internal
  public Result stoppedAt(DeformationMap reached) {
    return Parallel.call(() -> newRun(Monitor.SILENT).stoppedAt(reached));
  }

  @Internal
  public Inputs inputs() {
    return new Inputs(
        reference,
        template,
        referenceMask,
        templateMask,
        referencePoints,
        templatePoints,
        labels,
        placement);
  }

  private Result runStages() {
    return newRun(monitor).from(usableStart(), startHolds);
  }

  private Run newRun(Monitor watcher) {
    return new Run(
        inputs(),
        settings,
        new RunLog(watcher),
        shared == null ? new SharedReference() : shared,
        expectedBeta);
  }

  private @Nullable DeformationMap usableStart() {
    boolean same =
        start != null
            && start.reference().equals(reference.geometry())
            && start.template().equals(template.geometry());
    return same || startHolds ? start : null;
  }
}
