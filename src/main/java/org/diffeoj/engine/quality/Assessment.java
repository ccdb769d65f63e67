package org.diffeoj.engine.quality;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prealign.Pose;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.similarity.Agreement;
import org.diffeoj.engine.similarity.BlockScale;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.engine.similarity.Support;
import org.diffeoj.engine.solve.Posterior;
import org.diffeoj.engine.solve.Problem;
import org.diffeoj.engine.solve.Solved;
import org.diffeoj.grid.Fields;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.settings.Model;
import org.diffeoj.space.Affine;

/** The last stage: how far off a result may be, and whether it can be trusted. */
public final class Assessment {
  private static final int LANDMARKS_NAMED = 10;

  private final ImagePair images;
  private final DeformationMap transform;
  private final Affine alignment;
  private final Overlay.Flow flow;
  private final boolean linear;
  private final Agreement agreement;

  /** With the outlines, unless they belong to the instrument. */
  private final Agreement outlined;

  private final List<String> doubts = new ArrayList<>();
  private double support;
  private boolean failed;

  private Assessment(Problem problem, DeformationMap transform) {
    this.transform = transform;
    images = problem.images();
    alignment = images.mappingOf(transform).alignment();
    flow = Overlay.Flow.of(transform);
    linear = problem.plan().settings().model() != Model.DEFORMABLE;
    agreement = Agreement.under(problem.plan(), images, alignment, flow, true);

    outlined =
        !images.hasBackground() || (problem.detail() && images.hasBlackBackground())
            ? agreement
            : Agreement.under(problem.plan(), images, alignment, flow, false);
  }

  /** The problem has all landmarks, and the pose is the one that the transform started from. */
  public static Quality assess(Problem problem, Solved solved, Pose pose) {
    DeformationMap transform = solved.transform();
    Assessment assessment = new Assessment(problem, transform);
    if (problem.images().isBlank()) {
      assessment.fail(
          "One of the images has the same value everywhere, so there was nothing to match.");
    } else if (pose.mirrorRefused()) {
      assessment.fail(
          "The template's mirror image fits much better. Was a section mounted face down, or a stack saved in reverse order? Flip it, or set allow-mirror.");
    } else {
      assessment.checkMatch(pose.chance());
      assessment.checkLandmarks();
      assessment.checkLabels();
    }
    if (!problem.plan().protocol().restiffens() && !(transform.jacobianRange().min() > 0)) {
      assessment.fail("The map folds: its Jacobian is not positive everywhere. Raise beta.");
    }
    return assessment.quality(solved.posterior());
  }

  private Quality quality(Posterior posterior) {
    Raster whole = error(posterior);
    Lattice lattice = images.referenceLattice().coarsened(whole.lattice().finestSpacing());
    Raster error = new Raster(lattice, whole.enlarged(lattice), false);
    Raster shown =
        agreement.local().through(error.lattice(), Affine.identity(alignment.dimensions()));
    return new Quality(
        Math.max(0, agreement.overall()),
        agreement.local(),
        ErrorMap.of(error, shown.values()),
        List.copyOf(doubts),
        support,
        failed);
  }

  /** Edges are squared gradients, so their agreement is the square of the gradients' own. */
  private Raster error(Posterior posterior) {
    Lattice lattice = posterior.lattice();
    float[] signal =
        outlined.local().through(lattice, Affine.identity(lattice.dimensions())).values();
    for (int i = 0; i < signal.length; i++) {
      signal[i] = signal[i] > 0 ? (float) Math.sqrt(signal[i]) : 0;
    }
    Raster error =
        posterior.expectedError(signal, Math.sqrt(Math.max(Tuning.FLATTERY, outlined.typical())));
    // It holds only if the pose is right.
    if (failed || (support < 1 && images.landmarks().count() == 0)) {
      Arrays.fill(error.values(), Float.NaN);
    }
    return error;
  }

  private void checkMatch(double chance) {
    // Labels bend a map away from where the edges agree best.
    double fair = images.hasLabels() ? Tuning.EMPTY : Tuning.FAIR;
    support = Support.of(images, alignment, flow, agreement.overall(), fair, chance);
    double overlap = images.overlapShare(alignment);

    if (overlap < Tuning.MIN_OVERLAP) {
      doubts.add(
          "The images overlap by only "
              + Math.round(100 * overlap)
              + "%, so the result may be wrong. Check their calibration, or give landmarks.");
    }
    if (support < Support.FAILING && images.landmarks().count() == 0) {
      fail(
          "The images match poorly: no better than unrelated ones. Check that they show the same thing, and their calibration and channels. If they do, give landmarks.");
    } else if (support < 1) {
      doubts.add(
          "The images match poorly, so the result may be wrong. Look at the overlay. If it is off, give landmarks, mask what only one image shows, or try another channel.");
    } else if (linear && agreement.overall() < Tuning.UNMATCHED && isOffAsAWhole()) {
      doubts.add(
          "The images match, but some pixels beside this result. Try the model deformable, mask what stays still, or give landmarks.");
    } else if (!linear) {
      checkParts();
    }
  }

  /**
   * Where little corresponds anyway, an unmatched part says less, and the map there follows from
   * its surroundings if it hardly bends.
   */
  private void checkParts() {
    // A flow that is supple enough for a close match also lifts what does not correspond.
    double lifted = Math.max(Tuning.UNMATCHED, Tuning.MAJORITY * agreement.typical());
    double share = Math.max(outlined.shareBelow(Tuning.UNMATCHED), agreement.shareBelow(lifted));
    double weight =
        bend() > Tuning.NEAR ? 1 : Math.min(1, Math.pow(agreement.overall() / Tuning.MAJORITY, 2));
    if (weight * share > Tuning.MAX_UNMATCHED) {
      doubts.add(
          "About "
              + Math.round(100 * share)
              + "% of the image does not match, though the rest does; the agreement map shows where. Mask what only one image shows, or give landmarks there.");
    }
  }

  /** The standard deviation of the flow's displacement, as a share of the overlap's side. */
  private double bend() {
    Box overlap = images.overlap(alignment);
    Lattice samples = overlap.divided(overlap.meanSide() / 16, 2);
    float[][] cells = flow.on(samples);
    double variance = 0;
    for (int a = 0; a < cells.length; a++) {
      double squares = Fields.dot(cells[a], cells[a]) / cells[a].length;
      variance +=
          (squares - Math.pow(Fields.mean(cells[a]), 2)) * Math.pow(samples.grid().spacing(a), 2);
    }
    return Math.sqrt(variance) / overlap.meanSide();
  }

  private boolean isOffAsAWhole() {
    BlockScale scale = BlockScale.middle(alignment.dimensions());
    return scale.match(scale.overlay(images, alignment, Overlay.Flow.NONE)).isOffAsAWhole();
  }

  /** The same numbers may mean other regions, as after two separate segmentations. */
  private void checkLabels() {
    double overlap =
        IntStream.range(0, linear ? 0 : images.fixed().labels().size())
            .mapToDouble(c -> Overlay.ofLabels(images, c, alignment, flow).correlation())
            .average()
            .orElse(1);
    if (overlap < Tuning.MAJORITY) {
      doubts.add(
          "The labels could not be brought together. Check that each number names the same region in both label images.");
    }
  }

  private void checkLandmarks() {
    double scale = ImagePair.scale(alignment);
    double pixel =
        Math.max(
            scale * images.referenceLattice().meanSpacing(0),
            images.templateLattice().meanSpacing(0));
    double side = scale * images.referenceSpecimen().content().meanSide();
    double tolerance = 2 * pixel + (linear ? Tuning.NEAR : Tuning.LANDMARK_MISS) * side;
    double[] misses = images.landmarks().misses(images.positionMap(transform));
    List<String> rows =
        IntStream.range(0, misses.length)
            .filter(p -> misses[p] > tolerance)
            .mapToObj(p -> Integer.toString(p + 1))
            .toList();
    if (!rows.isEmpty()) {
      doubts.add(
          (rows.size() == 1 ? "The landmark in row " : "The landmarks in rows ")
              + String.join(", ", rows.subList(0, Math.min(LANDMARKS_NAMED, rows.size())))
              + (rows.size() > LANDMARKS_NAMED
                  ? " and " + (rows.size() - LANDMARKS_NAMED) + " more"
                  : "")
              + " could not be met: the images or the other landmarks say otherwise. Check that the two points show the same thing.");
    }
  }

  private void fail(String doubt) {
    doubts.add(doubt);
    failed = true;
  }
}
