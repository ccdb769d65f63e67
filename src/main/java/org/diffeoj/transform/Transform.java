package org.diffeoj.transform;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.diffeoj.InputException;
import org.diffeoj.Internal;
import org.diffeoj.files.Outputs;
import org.diffeoj.grid.Fields;
import org.diffeoj.map.Affine;
import org.diffeoj.map.Detail;
import org.diffeoj.map.DetailFlow;
import org.diffeoj.map.Displacing;
import org.diffeoj.map.InverseField;
import org.diffeoj.map.Lazy;
import org.diffeoj.map.Placement;
import org.diffeoj.map.PointMap;
import org.diffeoj.map.Quantity;
import org.diffeoj.map.Sampled;
import org.diffeoj.map.SplineField;
import org.diffeoj.map.SplineLattice;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.Units;
import org.diffeoj.map.ValueRange;
import org.diffeoj.map.Velocity;
import org.diffeoj.map.VelocityFit;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.transport.Flow;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a registration: the map y = P ∘ exp(−v), which takes a position in the reference
 * to the position in the template that belongs there. P is the pre-alignment, and v the velocity.
 *
 * <p>Pixels travel against the map, since deformed = template ∘ y. Callers need not mind: {@code
 * apply} carries images and points alike from the template onto the reference, and {@code
 * applyInverse} carries them back. {@link Chain} offers more control. Instances are immutable.
 */
public final class Transform {
  private final Geometry reference;
  private final Geometry template;
  private final Affine prealignment;
  private final Velocity field;
  private final boolean displaced;
  private final List<Detail> details;
  private final Lazy<SplineField> backwardFlow = new Lazy<>(() -> flow(-1));
  private final Lazy<Displacing> forwardFlow = new Lazy<>(this::inverseFlow);
  private final Lazy<SplineField> composedFlow = new Lazy<>(this::compose);
  private final Lazy<Velocity> fittedVelocity = new Lazy<>(this::fitVelocity);
  private volatile @Nullable ValueRange jacobianRange;

  /** The pre-alignment maps reference positions to template positions, each in its own unit. */
  @Internal
  public Transform(Geometry reference, Geometry template, Affine prealignment, Velocity velocity) {
    this(reference, template, prealignment, velocity, false, List.of());
  }

  /**
   * @param displaced whether the field is no velocity, but the displacement that stands for exp(−v)
   * @param details the flows that come before it, the coarsest first: y = P ∘ exp(−v) ∘ exp(−v₁) ∘
   *     …
   */
  @Internal
  public Transform(
      Geometry reference,
      Geometry template,
      Affine prealignment,
      Velocity field,
      boolean displaced,
      List<Detail> details) {
    this.displaced = displaced;
    this.details = List.copyOf(details);
    this.reference = reference;
    this.template = template;
    this.prealignment = prealignment;
    this.field = field;
  }

  /** Leaves an image as it is. */
  @Internal
  public static Transform identity(Geometry image) {
    return new Transform(image, image, Affine.identity(image.dimensions()), Velocity.zero(image));
  }

  /**
   * Reads a {@code .diffeoj} file of this or any earlier release.
   *
   * @throws InputException if it is missing, damaged, or from a later release
   */
  public static Transform load(Path file) {
    return TransformFile.read(file);
  }

  /**
   * Writes a {@code .diffeoj} file, which the commands read too. A file of that name is replaced,
   * but only once the new one is whole.
   *
   * @throws InputException if the path cannot be written
   */
  public void save(Path file) {
    Outputs.Place place = Outputs.Place.ofFile(file);
    try (Outputs outputs = new Outputs(place, List::of)) {
      TransformFile.write(this, outputs.reserve(place.name(), true));
      outputs.commit();
    }
  }

  /** The geometry of the image that stayed still. */
  public Geometry reference() {
    return reference;
  }

  /** The geometry of the image that was bent. */
  public Geometry template() {
    return template;
  }

  /**
   * Carries the template, or another image of the same scene at any resolution, onto the reference.
   * Interpolation is cubic, the pixel type is kept, and pixels beyond the image become 0.
   *
   * @throws InputException if the image does not cover the template's field of view
   */
  public Image apply(Image image) {
    return Chain.of(this).apply(image, Interpolation.CUBIC, 0);
  }

  /** Carries a point from the template onto the reference, in their calibrated coordinates. */
  public double[] apply(double... point) {
    return Chain.of(this).apply(point);
  }

  /** As {@link #apply(Image)}, from the reference onto the template. */
  public Image applyInverse(Image image) {
    return Chain.of(this).inverse().apply(image, Interpolation.CUBIC, 0);
  }

  /** Carries a point from the reference onto the template. This is y itself. */
  public double[] applyInverse(double... point) {
    return Chain.of(this).inverse().apply(point);
  }

  /** y(x) − x on the reference's grid and in its unit, with one float channel per world axis. */
  public Image displacement() {
    return Quantity.displacement(this).toImage();
  }

  /**
   * det ∇y on the reference's grid, pre-alignment included: above 1 where the template's structure
   * is larger than the reference's.
   */
  public Image jacobian() {
    return Quantity.jacobian(this).toImage();
  }

  /** The extremes of {@link #jacobian}. They cost nothing once that has been computed. */
  @Internal
  public ValueRange jacobianRange() {
    if (jacobianRange == null && details.isEmpty() && Fields.maxAbs(field.components()) == 0) {
      Geometry point = Geometry.of(Arrays.stream(reference.size()).map(size -> 1).toArray());
      jacobianRange = ValueRange.of(Quantity.jacobian(this, point).planes()[0][0]);
    } else if (jacobianRange == null) {
      Quantity.jacobian(this).forEachPlane(plane -> {});
    }
    return Objects.requireNonNull(jacobianRange);
  }

  @Internal
  public Affine prealignment() {
    return prealignment;
  }

  /** Of an imported or a large transform, the one velocity that comes nearest. */
  @Internal
  public Velocity velocity() {
    return displaced || !details.isEmpty() ? fittedVelocity.get() : field;
  }

  /** The velocity or the displacement, as it is stored. */
  @Internal
  public Velocity field() {
    return field;
  }

  @Internal
  public boolean isDisplaced() {
    return displaced;
  }

  @Internal
  public List<Detail> details() {
    return details;
  }

  @Internal
  public Transform withDetails(List<Detail> others) {
    return new Transform(reference, template, prealignment, field, displaced, others);
  }

  /** The flow alone, from the reference to itself. */
  @Internal
  public Transform local() {
    return new Transform(
        reference, reference, Affine.identity(reference.dimensions()), field, displaced, details);
  }

  /** That of the pre-alignment. */
  @Internal
  public double linearJacobian() {
    return Math.abs(prealignment.determinant())
        * Math.pow(Units.factor(template.unit(), reference.unit()), reference.dimensions());
  }

  /** The pre-alignment alone. */
  @Internal
  public Transform linear() {
    return new Transform(reference, template, prealignment, Velocity.zero(reference));
  }

  /** exp(−v)(x) − x on a grid that lines up with the axes of {@link Velocity}, in their terms. */
  @Internal
  public float[][] flowAt(int[] size, Affine indexToAxes) {
    return SplineLattice.values(backwardFlow(), size, indexToAxes).toFields();
  }

  /** The flow stopped early: the pre-alignment alone at time 0, this transform at time 1. */
  @Internal
  public Transform atTime(double time) {
    Velocity velocity = velocity();
    float[][] slower = velocity.grid().newVectorField();
    Fields.scale(time, velocity.components(), slower);
    return new Transform(
        reference, template, prealignment, new Velocity(velocity.grid(), velocity.first(), slower));
  }

  /**
   * The two images as they lay before registration: where their calibrations put them or, if those
   * cannot be compared or set them apart, stretched over each other.
   */
  @Internal
  public Transform unregistered() {
    return new Transform(
        reference, template, Placement.unregistered(reference, template), Velocity.zero(reference));
  }

  @Internal
  public void rememberJacobianRange(ValueRange range) {
    jacobianRange = range;
  }

  /** y */
  PointMap toTemplate() {
    Affine none = Affine.identity(reference.dimensions());
    PointMap map = PointMap.of(none, backwardFlow.get(), axesToWorld().then(prealignment));
    for (Detail detail : details) {
      map = PointMap.of(none, new DetailFlow(detail, -1), none).then(map);
    }
    return PointMap.of(axesToWorld().inverse()).then(map);
  }

  /** The inverse of y. */
  PointMap toReference() {
    Affine none = Affine.identity(reference.dimensions());
    PointMap map = PointMap.of(axesToWorld().then(prealignment).inverse(), forwardFlow.get(), none);
    for (Detail detail : details) {
      map = map.then(PointMap.of(none, new DetailFlow(detail, 1), none));
    }
    return map.then(axesToWorld());
  }

  /** From the coordinates of {@link Velocity} to the reference's calibrated ones. */
  @Internal
  public Affine axesToWorld() {
    return reference.axesToWorld();
  }

  /** exp(−v)(x) − x */
  @Internal
  public SplineField backwardFlow() {
    return details.isEmpty() ? backwardFlow.get() : composedFlow.get();
  }

  private SplineField flow(double time) {
    return Parallel.call(
        () ->
            new SplineField(
                field,
                displaced
                    ? field.components()
                    : Flow.displacement(field.grid(), field.components(), time)));
  }

  private Displacing inverseFlow() {
    return displaced ? new InverseField(backwardFlow.get()) : flow(1);
  }

  private SplineField compose() {
    PointMap map = PointMap.of(reference.indexToWorld()).then(toTemplate());
    return Sampled.transform(
            reference, template, Sampled.steps(reference), map::applyToEach, prealignment)
        .backwardFlow();
  }

  private Velocity fitVelocity() {
    return Parallel.call(() -> VelocityFit.of(this));
  }
}
