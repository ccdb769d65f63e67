package org.diffeoj.engine.quality;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.engine.prealign.Pose;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.similarity.Agreement;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.engine.similarity.Round;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Taps;
import org.diffeoj.map.Affine;
import org.diffeoj.settings.Model;
import org.diffeoj.transform.Transform;

/**
 * The fourth stage: whether a result can be trusted.
 *
 * <p>A flow makes even unrelated images agree somewhat. So unless they agree all but perfectly, the
 * map is smoothed, and blocks that it was not fitted to must find themselves under it.
 */
public final class Assessment {
  /** No flow lifts unrelated images to this agreement. */
  private static final double BEYOND_CHANCE = 0.6;

  /** Nor to this one, together with outlines that fit this significantly. */
  private static final double FAIR = 0.45;

  private static final double FITTING_OUTLINE = 8;

  /** The blocks' evidence for a good result. Below half of it, a result has failed. */
  private static final double EVIDENCE_2D = 11;

  private static final double EVIDENCE_3D = 28;

  /** The σ with which the map is smoothed, as a share of the image. */
  private static final double SMOOTHING = 0.1;

  /** This share may agree less than poorly, if nearly all the rest agrees beyond chance. */
  private static final double MAX_UNMATCHED = 0.08;

  private static final double MAX_MIDDLING = 0.2;
  private static final double POOR = 0.25;
  private static final double MIN_OVERLAP = 0.2;

  /** Under a flow that bends this much, this share may agree far less than the whole. */
  private static final double STRONG_BEND = 0.02;

  private static final double MAX_GUESSED = 0.1;

  /** A landmark is met within this many pixels, plus this share of the image. */
  private static final double LANDMARK_PIXELS = 2;

  private static final double LANDMARK_SHARE = 0.005;
  private static final double LANDMARK_SHARE_IF_LINEAR = 0.03;
  private static final int LANDMARKS_NAMED = 10;

  private final ImagePair images;
  private final Transform transform;
  private final Affine alignment;
  private final List<String> doubts = new ArrayList<>();
  private double support;
  private boolean partial;
  private boolean failed;

  private Assessment(ImagePair images, Transform transform) {
    this.images = images;
    this.transform = transform;
    alignment = images.mappingOf(transform).alignment();
  }

  /** The pose is the one that the transform started from. */
  public static Quality assess(Plan plan, ImagePair images, Transform transform, Pose pose) {
    Assessment assessment = new Assessment(images, transform);
    Agreement agreement =
        Agreement.under(
            images,
            assessment.alignment,
            Overlay.Flow.of(transform),
            plan.schedule(images).finest().cell());
    Raster local = agreement.local();
    boolean linear = plan.settings().model() != Model.DEFORMABLE;
    if (images.isBlank()) {
      assessment.fail(
          "One of the images has the same value everywhere, so there was nothing to match.");
    } else if (pose.mirrorRefused()) {
      assessment.fail(
          "The template's mirror image fits much better. Was a section mounted face down, or a stack saved in reverse order? Flip it, or set allow-mirror.");
    } else {
      assessment.judgeMatch(agreement, local, linear, pose.handicap());
      assessment.judgeLandmarks(linear);
    }
    if (!plan.protocol().restiffens() && !(transform.jacobianRange().min() > 0)) {
      assessment.fail("The map folds: its Jacobian is not positive everywhere. Raise beta.");
    }
    return new Quality(
        Math.max(0, agreement.overall()),
        local,
        List.copyOf(assessment.doubts),
        assessment.support,
        assessment.partial,
        assessment.failed);
  }

  private void judgeMatch(Agreement agreement, Raster local, boolean linear, double handicap) {
    support = agreement.overall() >= BEYOND_CHANCE ? 1 : support(agreement.overall(), handicap);
    double overlap = overlap();
    if (overlap < MIN_OVERLAP) {
      doubts.add(
          "The images overlap by only "
              + Math.round(100 * overlap)
              + "%, so the result may be wrong. Check their calibration, or give landmarks.");
    }
    if (support < 0.5 && images.landmarks().count() == 0) {
      fail(
          "The images match poorly: no better than unrelated ones. Check that they show the same thing, and their calibration and channels. If they do, give landmarks.");
    } else if (support < 1) {
      doubts.add(
          "The images match poorly, so the result may be wrong. Look at the overlay. If it is off, give landmarks, mask what only one image shows, or try another channel.");
    } else if (linear && agreement.overall() < POOR && isOffAsAWhole()) {
      doubts.add(
          "The images match, but some pixels beside this result. Try the model deformable, mask what stays still, or give landmarks.");
    } else if (!linear) {
      judgeParts(agreement, local);
    }
  }

  private void judgeParts(Agreement agreement, Raster local) {
    double[] shares = agreement.sharesBelow(local, POOR, BEYOND_CHANCE);
    if (shares[0] > MAX_UNMATCHED && shares[1] < Math.min(0.5, shares[0] + MAX_MIDDLING)) {
      doubtPart(shares[0]);
    } else if (agreement.overall() < BEYOND_CHANCE && bend() > STRONG_BEND) {
      // Where little corresponds, the map follows from its surroundings only if it hardly bends.
      double guessed = agreement.sharesBelow(agreement.regional(), agreement.overall() / 3)[0];
      if (guessed > MAX_GUESSED) {
        doubtPart(guessed);
      }
    }
  }

  private void doubtPart(double share) {
    partial = true;
    doubts.add(
        "About "
            + Math.round(100 * share)
            + "% of the image does not match, though the rest does; the agreement map shows where. Mask what only one image shows, or give landmarks there.");
  }

  /** The standard deviation of the flow's displacement, as a share of the overlap's side. */
  private double bend() {
    Box overlap = images.overlap(alignment);
    Lattice samples = overlap.divided(overlap.meanSide() / 16, 2);
    float[][] cells = Overlay.Flow.of(transform).on(samples);
    double variance = 0;
    for (int a = 0; a < cells.length; a++) {
      double squares = Fields.dot(cells[a], cells[a]) / cells[a].length;
      variance +=
          (squares - Math.pow(Fields.mean(cells[a]), 2)) * Math.pow(samples.grid().spacing(a), 2);
    }
    return Math.sqrt(variance) / overlap.meanSide();
  }

  private boolean isOffAsAWhole() {
    Round round = Round.middle(alignment.dimensions());
    return round.match(round.overlay(images, alignment, Overlay.Flow.NONE)).isOffAsAWhole();
  }

  /** The blocks' evidence, as a share of what a good result needs. */
  private double support(double agreement, double handicap) {
    int d = alignment.dimensions();
    double needed = (d == 2 ? EVIDENCE_2D : EVIDENCE_3D) + handicap;
    double sum = 0;
    for (Round round : Round.all(d)) {
      if (sum < 1) {
        double significance =
            round.match(round.overlay(images, alignment, this::smoothedFlow)).significance();
        boolean fair = !round.inside() && significance > FITTING_OUTLINE && agreement > FAIR;
        sum += fair ? 1 : round.weight() * significance / needed;
      }
    }
    return sum;
  }

  private float[][] smoothedFlow(Lattice lattice) {
    Grid grid = lattice.grid();
    double sigma = SMOOTHING * Box.of(lattice).meanSide();
    Lattice coarse = lattice.coarsened(sigma / 2);
    float[][] displacement = Overlay.Flow.of(transform).on(coarse);
    Separable smooth =
        new Separable(
            coarse.grid(),
            a ->
                Taps.gaussian(
                    coarse.grid().size(a),
                    Taps.Ends.REPEATED,
                    Taps.Positions.covering(coarse.grid().size(a), grid.size(a)),
                    Math.max(0.5, sigma / coarse.grid().spacing(a))));
    for (int a = 0; a < displacement.length; a++) {
      Fields.scale(coarse.grid().spacing(a) / grid.spacing(a), displacement[a], displacement[a]);
      displacement[a] = smooth.apply(displacement[a]);
    }
    return displacement;
  }

  /** The share of the smaller image that the other covers. */
  private double overlap() {
    Box fixed = images.referenceSpecimen().content();
    double moving = images.templateSpecimen().content().meanSide() / ImagePair.scale(alignment);
    return Math.pow(
        images.overlap(alignment).meanSide() / Math.min(fixed.meanSide(), moving),
        alignment.dimensions());
  }

  private void judgeLandmarks(boolean linear) {
    double scale = ImagePair.scale(alignment);
    double pixel =
        Math.max(
            scale * images.referenceLattice().meanSpacing(0),
            images.templateLattice().meanSpacing(0));
    double side = scale * images.referenceSpecimen().content().meanSide();
    double tolerance =
        LANDMARK_PIXELS * pixel + (linear ? LANDMARK_SHARE_IF_LINEAR : LANDMARK_SHARE) * side;
    double[] misses = images.landmarks().misses(images.positionMap(transform));
    List<String> rows =
        IntStream.range(0, misses.length)
            .filter(p -> misses[p] > tolerance)
            .mapToObj(p -> Integer.toString(p + 1))
            .toList();
    if (!rows.isEmpty()) {
      boolean one = rows.size() == 1;
      doubts.add(
          (one ? "The landmark in row " : "The landmarks in rows ")
              + String.join(", ", rows.subList(0, Math.min(LANDMARKS_NAMED, rows.size())))
              + (rows.size() > LANDMARKS_NAMED
                  ? " and " + (rows.size() - LANDMARKS_NAMED) + " more"
                  : "")
              + " could not be met: the images or the other landmarks say otherwise. Check that both lists have the same points in the same order.");
    }
  }

  private void fail(String doubt) {
    doubts.add(doubt);
    failed = true;
  }
}
