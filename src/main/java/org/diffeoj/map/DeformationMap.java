package org.diffeoj.map;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.diffeoj.files.Outputs;
import org.diffeoj.grid.Fields;
import org.diffeoj.map.field.Detail;
import org.diffeoj.map.field.DetailFlow;
import org.diffeoj.map.field.Displacing;
import org.diffeoj.map.field.InverseField;
import org.diffeoj.map.field.PointMap;
import org.diffeoj.map.field.SplineField;
import org.diffeoj.map.field.SplineLattice;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Transform;
import org.diffeoj.transport.Flow;
import org.jspecify.annotations.Nullable;

/**
 * The map y behind a {@link Transform}: a pre-alignment, a field, and the details of finer levels.
 */
public final class DeformationMap extends Transform {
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

  /** The service behind {@link Transform#load}. */
  public static final class Loader implements Reader {
    public Loader() {}

    @Override
    public Transform read(Path file) {
      return TransformFile.read(file);
    }
  }

  /** The pre-alignment maps reference positions to template positions, each in its own unit. */
  public DeformationMap(
      Geometry reference, Geometry template, Affine prealignment, Velocity velocity) {
    this(reference, template, prealignment, velocity, false, List.of());
  }

  /**
   * With every part.
   *
   * @param displaced whether the field is no velocity, but the displacement that stands for exp(−v)
   * @param details the flows that come before it, the coarsest first: y = P ∘ exp(−v) ∘ exp(−v₁) ∘
   *     …
   */
  public DeformationMap(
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
  public static DeformationMap identity(Geometry image) {
    return new DeformationMap(
        image, image, Affine.identity(image.dimensions()), Velocity.zero(image));
  }

  /** A transform is always one of these. */
  public static DeformationMap of(Transform transform) {
    return (DeformationMap) transform;
  }

  @Override
  public Geometry reference() {
    return reference;
  }

  @Override
  public Geometry template() {
    return template;
  }

  @Override
  public void save(Path file) {
    Outputs.Place place = Outputs.Place.ofFile(file);
    try (Outputs outputs = new Outputs(place, List::of)) {
      TransformFile.write(this, outputs.reserve(place.name(), true));
      outputs.commit();
    }
  }

  @Override
  public Image displacement() {
    return Quantity.displacement(this).toImage();
  }

  @Override
  public Image jacobian() {
    return Quantity.jacobian(this).toImage();
  }

  @Override
  protected Composition chain() {
    return Composition.of(this);
  }

  /** The extremes of {@link #jacobian}. They cost nothing once that has been computed. */
  public ValueRange jacobianRange() {
    if (jacobianRange == null && details.isEmpty() && Fields.maxAbs(field.components()) == 0) {
      Geometry point = Geometry.of(Arrays.stream(reference.size()).map(size -> 1).toArray());
      jacobianRange = ValueRange.of(Quantity.jacobian(this, point).planes()[0][0]);
    } else if (jacobianRange == null) {
      Quantity.jacobian(this).forEachPlane(plane -> {});
    }
    return Objects.requireNonNull(jacobianRange);
  }

  public Affine prealignment() {
    return prealignment;
  }

  /** Of an imported or a large transform, the one velocity that comes nearest. */
  public Velocity velocity() {
    return displaced || !details.isEmpty() ? fittedVelocity.get() : field;
  }

  /** The velocity or the displacement, as it is stored. */
  public Velocity field() {
    return field;
  }

  public boolean isDisplaced() {
    return displaced;
  }

  public List<Detail> details() {
    return details;
  }

  public DeformationMap withDetails(List<Detail> others) {
    return new DeformationMap(reference, template, prealignment, field, displaced, others);
  }

  /** The flow alone, from the reference to itself. */
  public DeformationMap local() {
    return new DeformationMap(
        reference, reference, Affine.identity(reference.dimensions()), field, displaced, details);
  }

  /** That of the pre-alignment. */
  public double linearJacobian() {
    return Math.abs(prealignment.determinant())
        * Math.pow(Units.factor(template.unit(), reference.unit()), reference.dimensions());
  }

  /** The pre-alignment alone. */
  public DeformationMap linear() {
    return new DeformationMap(reference, template, prealignment, Velocity.zero(reference));
  }

  /** exp(−v)(x) − x on a grid that lines up with the axes of {@link Velocity}, in their terms. */
  public float[][] flowAt(int[] size, Affine indexToAxes) {
    return SplineLattice.values(backwardFlow(), size, indexToAxes).toFields();
  }

  /** The flow stopped early: the pre-alignment alone at time 0, this transform at time 1. */
  public DeformationMap atTime(double time) {
    Velocity velocity = velocity();
    float[][] slower = velocity.grid().newVectorField();
    Fields.scale(time, velocity.components(), slower);
    return new DeformationMap(
        reference, template, prealignment, new Velocity(velocity.grid(), velocity.first(), slower));
  }

  /** See {@link Placement#unregistered}. */
  public DeformationMap unregistered() {
    return new DeformationMap(
        reference, template, Placement.unregistered(reference, template), Velocity.zero(reference));
  }

  /** The same map, between other grids with the same calibrated coordinates. */
  public DeformationMap between(Geometry newReference, Geometry newTemplate) {
    Velocity own = velocity();
    double[] first = axesToWorld().then(newReference.axesToWorld().inverse()).apply(own.first());
    return new DeformationMap(
        newReference,
        newTemplate,
        prealignment,
        reference.equals(newReference) ? own : new Velocity(own.grid(), first, own.components()));
  }

  void rememberJacobianRange(ValueRange range) {
    jacobianRange = range;
  }

  /** y */
  public PointMap toTemplate() {
    Affine none = Affine.identity(reference.dimensions());
    PointMap map = PointMap.of(none, backwardFlow.get(), axesToWorld().then(prealignment));
    for (Detail detail : details) {
      map = PointMap.of(none, new DetailFlow(detail, -1), none).then(map);
    }
    return PointMap.of(axesToWorld().inverse()).then(map);
  }

  /** The inverse of y. */
  public PointMap toReference() {
    Affine none = Affine.identity(reference.dimensions());
    PointMap map = PointMap.of(axesToWorld().then(prealignment).inverse(), forwardFlow.get(), none);
    for (Detail detail : details) {
      map = map.then(PointMap.of(none, new DetailFlow(detail, 1), none));
    }
    return map.then(axesToWorld());
  }

  /** From the coordinates of {@link Velocity} to the reference's calibrated ones. */
  public Affine axesToWorld() {
    return reference.axesToWorld();
  }

  /** exp(−v)(x) − x */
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
