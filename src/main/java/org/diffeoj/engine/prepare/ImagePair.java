package org.diffeoj.engine.prepare;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Pyramid;
import org.diffeoj.map.Affine;
import org.diffeoj.map.Lazy;
import org.diffeoj.map.Velocity;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Transform;

/**
 * The two images, scaled and masked, with their landmarks.
 *
 * @param placed maps reference positions to template positions as the images' geometries have it
 */
public record ImagePair(
    Geometry referenceGeometry,
    Geometry templateGeometry,
    List<Pyramid> reference,
    List<Pyramid> template,
    Landmarks landmarks,
    Affine placed,
    Lazy<Specimen> lazyReference,
    Lazy<Specimen> lazyTemplate) {
  ImagePair(
      Geometry referenceGeometry,
      Geometry templateGeometry,
      List<Pyramid> reference,
      List<Pyramid> template,
      Landmarks landmarks,
      Affine placed) {
    this(
        referenceGeometry,
        templateGeometry,
        reference,
        template,
        landmarks,
        placed,
        new Lazy<>(() -> new Specimen(reference)),
        new Lazy<>(() -> new Specimen(template)));
  }

  public Specimen referenceSpecimen() {
    return lazyReference.get();
  }

  public Specimen templateSpecimen() {
    return lazyTemplate.get();
  }

  /** The box, in the reference, around what both images show. */
  public Box overlap(Affine alignment) {
    return referenceSpecimen()
        .content()
        .intersection(templateSpecimen().content().mapped(alignment.inverse()));
  }

  /** The share of the smaller image that the other covers. */
  public double overlapShare(Affine alignment) {
    double fixed = referenceSpecimen().content().meanSide();
    double moving = templateSpecimen().content().meanSide() / scale(alignment);
    return Math.pow(
        overlap(alignment).meanSide() / Math.min(fixed, moving), alignment.dimensions());
  }

  /** How far two poses are apart, as a share of the overlap's side. */
  public double apart(Affine first, Affine second) {
    Box overlap = overlap(second);
    return overlap.distance(first, second)
        / scale(second)
        / (overlap.meanSide() + Double.MIN_NORMAL);
  }

  /** Whether in cells of this edge, in the reference's unit, every channel shows mostly noise. */
  public boolean isNoisy(double cell) {
    return IntStream.range(0, channels())
        .allMatch(
            c ->
                Math.max(
                        reference.get(c).noiseShare(cell),
                        template.get(c).noiseShare(cell * scale(placed)))
                    > Tuning.MAX_NOISE_SHARE);
  }

  public boolean hasBackground() {
    return referenceSpecimen().hasBackground() || templateSpecimen().hasBackground();
  }

  public boolean hasBlackBackground() {
    return referenceSpecimen().hasBlackBackground() || templateSpecimen().hasBlackBackground();
  }

  /** With the template as the reference. */
  public ImagePair swapped() {
    return new ImagePair(
        templateGeometry,
        referenceGeometry,
        template,
        reference,
        new Landmarks(landmarks.template(), landmarks.reference()),
        placed.inverse(),
        lazyTemplate,
        lazyReference);
  }

  /** Whether the smaller specimen comes first. Of two different images, one order is the one. */
  public boolean isInOrder() {
    double own = referenceSpecimen().size() * scale(placed);
    double other = templateSpecimen().size();
    return Math.abs(own - other) > 1e-6 * own
        ? own < other
        : Arrays.hashCode(reference.get(0).finest().values())
            <= Arrays.hashCode(template.get(0).finest().values());
  }

  public ImagePair with(Landmarks others) {
    return new ImagePair(
        referenceGeometry,
        templateGeometry,
        reference,
        template,
        others,
        placed,
        lazyReference,
        lazyTemplate);
  }

  /** Whether an alignment shows the template's mirror image. */
  public boolean mirrors(Affine alignment) {
    return alignment.determinant() * placed.determinant() < 0;
  }

  /** How many of the template's units an alignment makes of one of the reference's. */
  public static double scale(Affine alignment) {
    return Math.pow(Math.abs(alignment.determinant()), 1.0 / alignment.dimensions());
  }

  /** Whether either image shows nothing at all, and there are no landmarks to go by. */
  public boolean isBlank() {
    return landmarks.count() == 0 && (isBlank(reference) || isBlank(template));
  }

  private static boolean isBlank(List<Pyramid> channels) {
    return channels.stream().allMatch(channel -> Intensities.isConstant(channel.finest()));
  }

  public Mapping mappingOf(Transform transform) {
    return new Mapping(
        referenceGeometry
            .axesToWorld()
            .then(transform.prealignment())
            .then(templateGeometry.axesToWorld().inverse()),
        transform.velocity());
  }

  public Transform transformOf(Mapping mapping) {
    Affine world =
        referenceGeometry
            .axesToWorld()
            .inverse()
            .then(mapping.alignment())
            .then(templateGeometry.axesToWorld());
    return new Transform(
        referenceGeometry,
        templateGeometry,
        world,
        Objects.requireNonNullElseGet(mapping.velocity(), () -> Velocity.zero(referenceGeometry)));
  }

  /** From positions along the reference's axes to those along the template's. */
  public UnaryOperator<double[]> positionMap(Transform transform) {
    Affine toWorld = referenceGeometry.axesToWorld();
    Affine toAxes = templateGeometry.axesToWorld().inverse();
    return position -> toAxes.apply(transform.applyInverse(toWorld.apply(position)));
  }

  public int channels() {
    return reference.size();
  }

  public Lattice referenceLattice() {
    return reference.get(0).lattice();
  }

  public Lattice templateLattice() {
    return template.get(0).lattice();
  }
}
