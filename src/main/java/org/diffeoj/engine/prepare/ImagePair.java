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
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.space.Affine;

/**
 * The two images, scaled and masked, with their landmarks.
 *
 * @param placed maps reference positions to template positions as the images' geometries have it
 */
public record ImagePair(
    PreparedImage fixed, PreparedImage moving, Landmarks landmarks, Affine placed) {
  public List<Pyramid> reference() {
    return fixed.channels();
  }

  public List<Pyramid> template() {
    return moving.channels();
  }

  public Specimen referenceSpecimen() {
    return fixed.specimen().get();
  }

  public Specimen templateSpecimen() {
    return moving.specimen().get();
  }

  /** The box, in the reference, around what both images show. */
  public Box overlap(Affine alignment) {
    return referenceSpecimen()
        .content()
        .intersection(templateSpecimen().content().mapped(alignment.inverse()));
  }

  /** The share of the smaller image that the other covers. */
  public double overlapShare(Affine alignment) {
    double own = referenceSpecimen().content().meanSide();
    double other = templateSpecimen().content().meanSide() / scale(alignment);
    return Math.pow(overlap(alignment).meanSide() / Math.min(own, other), alignment.dimensions());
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
                        reference().get(c).noiseShare(cell),
                        template().get(c).noiseShare(cell * scale(placed)))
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
    Landmarks exchanged = new Landmarks(landmarks.template(), landmarks.reference());
    return new ImagePair(moving, fixed, exchanged, placed.inverse());
  }

  /** Whether the smaller specimen comes first. Of two different images, one order is the one. */
  public boolean isInOrder() {
    double own = referenceSpecimen().size() * scale(placed);
    double other = templateSpecimen().size();
    return Math.abs(own - other) > 1e-6 * own
        ? own < other
        : Arrays.hashCode(reference().get(0).finest().values())
            <= Arrays.hashCode(template().get(0).finest().values());
  }

  /** With one weight for each channel, or as it is if there are none. */
  public ImagePair weighted(double... weights) {
    return weights.length == 0
        ? this
        : new ImagePair(fixed.weighted(weights), moving.weighted(weights), landmarks, placed);
  }

  ImagePair withLabels(LabelCodes codes, Inputs inputs) {
    return new ImagePair(
        fixed.withLabels(codes, 0, inputs.referenceMask()),
        moving.withLabels(codes, 1, inputs.templateMask()),
        landmarks,
        placed);
  }

  /** Landmarks and the borders of labels are stiff spots, which need more nodes and steps. */
  public boolean isGuided() {
    return landmarks.count() > 0 || hasLabels();
  }

  public boolean hasLabels() {
    return !fixed.labels().isEmpty();
  }

  public ImagePair with(Landmarks others) {
    return new ImagePair(fixed, moving, others, placed);
  }

  /** Whether an alignment shows the template's mirror image. */
  public boolean mirrors(Affine alignment) {
    return alignment.determinant() * placed.determinant() < 0;
  }

  /** How many of the template's units an alignment makes of one of the reference's. */
  public static double scale(Affine alignment) {
    return Math.pow(Math.abs(alignment.determinant()), 1.0 / alignment.dimensions());
  }

  /** Whether either image shows nothing at all, and there are no landmarks or labels to go by. */
  public boolean isBlank() {
    return landmarks.count() == 0 && !hasLabels() && (isBlank(reference()) || isBlank(template()));
  }

  private static boolean isBlank(List<Pyramid> channels) {
    return channels.stream().allMatch(channel -> Intensities.isConstant(channel.finest()));
  }

  public Mapping mappingOf(DeformationMap transform) {
    return new Mapping(
        fixed
            .geometry()
            .axesToWorld()
            .then(transform.prealignment())
            .then(moving.geometry().axesToWorld().inverse()),
        transform.velocity());
  }

  public DeformationMap transformOf(Mapping mapping) {
    Affine world =
        fixed
            .geometry()
            .axesToWorld()
            .inverse()
            .then(mapping.alignment())
            .then(moving.geometry().axesToWorld());
    return new DeformationMap(
        fixed.geometry(),
        moving.geometry(),
        world,
        Objects.requireNonNullElseGet(mapping.velocity(), () -> Velocity.zero(fixed.geometry())));
  }

  /** From positions along the reference's axes to those along the template's. */
  public UnaryOperator<double[]> positionMap(DeformationMap transform) {
    Affine toWorld = fixed.geometry().axesToWorld();
    Affine toAxes = moving.geometry().axesToWorld().inverse();
    return position -> toAxes.apply(transform.applyInverse(toWorld.apply(position)));
  }

  public int channels() {
    return reference().size();
  }

  public Lattice referenceLattice() {
    return reference().get(0).lattice();
  }

  public Lattice templateLattice() {
    return template().get(0).lattice();
  }
}
