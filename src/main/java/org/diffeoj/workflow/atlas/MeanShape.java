package org.diffeoj.workflow.atlas;

import java.util.Arrays;
import java.util.Objects;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.grid.Fields;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;
import org.jspecify.annotations.Nullable;

/**
 * The mean of transforms from one reference: of their pre-alignments, and of their velocities,
 * whose flow cannot fold.
 */
final class MeanShape {
  /** A mean matrix that keeps less of the members' size than this comes of turns that disagree. */
  private static final double AGREEING = 0.8;

  private final Geometry reference;
  private final int d;
  private final double[] matrix;
  private final double[] centre;
  private double logSize;
  private int count;
  private @Nullable Velocity velocity;

  MeanShape(Geometry reference) {
    this.reference = reference;
    d = reference.dimensions();
    matrix = new double[d * d];
    centre = new double[d];
  }

  /** Its place counts from the middle of its own frame, so that origins play no part. */
  void add(DeformationMap member) {
    Geometry frame = member.template();
    double unit =
        Units.comparable(frame.unit(), reference.unit())
            ? Units.factor(frame.unit(), reference.unit())
            : reference.spacing()[0] / frame.spacing()[0];
    Affine map =
        member
            .prealignment()
            .then(Affine.translation(Placement.centre(frame)).inverse())
            .then(Affine.scaling(d, unit));
    double[] place = map.apply(Placement.centre(reference));
    Arrays.setAll(matrix, i -> matrix[i] + map.matrix()[i]);
    Arrays.setAll(centre, a -> centre[a] + place[a]);
    logSize += Math.log(Math.abs(map.determinant()));
    count++;
    addFlow(member.velocity());
  }

  /** A stiff flow has fewer nodes than a supple one. The mean has the most. */
  private void addFlow(Velocity own) {
    if (velocity == null) {
      velocity = own;
      return;
    }
    Velocity finer = own.grid().points() > velocity.grid().points() ? own : velocity;
    float[][] mean = finer.grid().newVectorField();
    Fields.combine(
        1.0 / count, samples(own, finer), 1 - 1.0 / count, samples(velocity, finer), mean);
    velocity = new Velocity(finer.grid(), finer.first(), mean);
  }

  private static float[][] samples(Velocity of, Velocity at) {
    return new Lattice(at.grid(), at.first()).sample(of);
  }

  /**
   * From the reference to the mean shape, in the same frame. Members that are turned every way
   * leave it unturned.
   */
  DeformationMap transform() {
    Affine mean = Affine.of(matrix, centre).then(Affine.scaling(d, 1.0 / count));
    double size = Math.exp(logSize / count);
    Affine linear =
        mean.determinant() > AGREEING * size ? mean : Affine.scaling(d, Math.pow(size, 1.0 / d));
    Affine middle = Affine.translation(Placement.centre(reference));
    return new DeformationMap(
        reference,
        reference,
        middle.inverse().then(linear).then(middle),
        Objects.requireNonNull(velocity));
  }
}
