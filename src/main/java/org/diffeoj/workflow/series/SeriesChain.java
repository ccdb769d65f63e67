package org.diffeoj.workflow.series;

import java.util.Arrays;
import org.diffeoj.engine.prepare.Schedule;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.VelocityFit;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.register.Result;
import org.diffeoj.settings.Model;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.jspecify.annotations.Nullable;

/**
 * Composes the maps between consecutive frames into one transform per frame.
 *
 * <p>A lattice of points is followed exactly from frame to frame, and each frame's transform is
 * fitted to where they have got to. The fit's error therefore does not build up along the series.
 * The steps' own errors do, and so does a doubt of any.
 */
final class SeriesChain {
  private static final double TOLERATED_PIXELS = 0.5;
  private static final double MIN_JACOBIAN = 0.01;

  /** Enough to smooth over a thousand cells. */
  private static final int MAX_SOFTENINGS = 50;

  private @Nullable Track track;
  private double error;
  private @Nullable SeriesFrame doubtful;

  /** Takes the frames in order, each with the map from the last good frame before it. */
  SeriesFrame extend(SeriesFrame step) {
    if (step.status() != SeriesFrame.Status.REGISTERED) {
      return step;
    }
    if (track == null) {
      track = new Track(step.transform(), resolution(step));
    }
    DeformationMap whole = track.follow(step.transform());
    error = Math.hypot(error, step.error());
    SeriesFrame frame = step.with(whole).judged(step.verdict(), error, step.notes());
    if (doubtful != null) {
      frame =
          frame.doubted(
              "It is placed through frame " + (doubtful.index() + 1) + ", which is in doubt.");
    } else if (!step.isGood()) {
      doubtful = step;
    }
    return withError(frame, track.fit.error());
  }

  /** With a note if its map is so many pixels from where the steps lead. */
  static SeriesFrame withError(SeriesFrame frame, double pixels) {
    return pixels <= TOLERATED_PIXELS
        ? frame
        : frame.withNote(
            "The chained motion is too intricate for one transform, so fine detail is lost. Raise"
                + " the smoothness, or register shorter parts of the series.");
  }

  /** The nodes of a supple flow, since later steps may need them even if this one is stiff. */
  private static Grid resolution(SeriesFrame step) {
    Result result = step.result();
    if (result == null || result.settings().model() != Model.DEFORMABLE) {
      return step.transform().velocity().grid();
    }
    Lattice pixels = Lattice.of(step.transform().reference().grid());
    return new Schedule(pixels, result.settings()).finest().nodes().grid();
  }

  /** The lattice's positions in the latest frame. */
  private static final class Track {
    private final Geometry reference;
    private final Geometry frame;
    private final VelocityFit fit;
    private final Grid lattice;
    private final Affine axesToWorld;
    private final double[][] positions;
    private Affine prealignment;

    Track(DeformationMap first, Grid resolution) {
      reference = first.reference();
      frame = first.template();
      fit = new VelocityFit(reference, resolution);
      lattice = fit.lattice();
      axesToWorld = reference.axesToWorld();
      prealignment = Affine.identity(reference.dimensions());
      positions = new double[lattice.points()][];
      Arrays.setAll(positions, i -> axesToWorld.apply(Lattice.of(lattice).position(i)));
    }

    DeformationMap follow(DeformationMap step) {
      prealignment = prealignment.then(step.prealignment());
      Affine frameToAxes = axesToWorld.then(prealignment).inverse();
      Lattice nodes = Lattice.of(lattice);
      float[][] displacement = lattice.newVectorField();
      // Integrates the step's flow here, with all threads, rather than inside the loop.
      step.applyInverse(positions[0]);
      Parallel.rows(
          positions.length,
          16,
          (from, to) -> {
            for (int i = from; i < to; i++) {
              positions[i] = step.applyInverse(positions[i]);
              double[] moved = frameToAxes.apply(positions[i]);
              double[] node = nodes.position(i);
              for (int a = 0; a < node.length; a++) {
                displacement[a][i] = (float) (moved[a] - node[a]);
              }
            }
          });
      DeformationMap whole = withFlow(fit.velocityFor(displacement));
      for (int attempt = 0; attempt < MAX_SOFTENINGS && nearsFolding(whole); attempt++) {
        whole = withFlow(fit.softened(attempt, displacement));
      }
      return whole;
    }

    private DeformationMap withFlow(Velocity velocity) {
      return new DeformationMap(reference, frame, prealignment, velocity);
    }

    /** Each step is regular, but together they can squeeze more than the lattice resolves. */
    private boolean nearsFolding(DeformationMap whole) {
      return !(whole.jacobianRange().min() > MIN_JACOBIAN * Math.abs(prealignment.determinant()));
    }
  }
}
