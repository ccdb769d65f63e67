package org.diffeoj.workflow.series;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.Landmarks;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.workflow.pair.RunningMean;
import org.diffeoj.workflow.series.DriftTracker.Peak;

/**
 * Sets up a {@link DriftTracker} for a run of frames, and holds it against a full registration at
 * the run's far end. Frames that are too dim to be judged alone are judged by their means.
 *
 * @param run the frames' indices, from the one beside the reference on
 */
record DriftAudit(IntFunction<Image> frames, int[] run, Settings settings) {
  /** The frames in a mean. It has a fifth of their noise. */
  private static final int AVERAGED = 24;

  /** A peak so many σ high needs no better reference, and one below the second is chance. */
  private static final double BRIGHT = 20;

  private static final double CHANCE = 5;

  /** A frame that correlates with less than this share of what the audited did has changed. */
  private static final double FADED = 0.6;

  /** The full registration must agree to within this many pixels. */
  private static final double AGREEING = 0.2;

  Optional<DriftTracker> tracker(Image reference) {
    DriftTracker sharp = new DriftTracker(reference, settings, 1);
    Image farthest = frames.apply(run[run.length - 1]);
    return sharp
        .peak(farthest)
        .filter(peak -> peak.height() > BRIGHT && peak.isAlone())
        .filter(peak -> agrees(reference, farthest, sharp.transform(peak)))
        .map(peak -> sharp.demanding(FADED * peak.height()))
        .or(() -> ofDimFrames(reference));
  }

  private Optional<DriftTracker> ofDimFrames(Image reference) {
    int count = Math.min(AVERAGED, run.length / 2);
    int[] near = Arrays.copyOf(run, count);
    int[] far = Arrays.copyOfRange(run, run.length - count, run.length);
    DriftTracker own = surest(reference, far);
    DriftTracker tracker =
        mean(own, near)
            .map(mean -> surest(mean, far))
            .filter(other -> height(other, far) > Tuning.MARGIN * height(own, far))
            .orElse(own);
    return mean(tracker, far)
        .filter(mean -> agrees(tracker.reference(), mean, DeformationMap.identity(mean.geometry())))
        .map(mean -> tracker.demanding(Math.max(CHANCE, FADED * height(tracker, far))));
  }

  /** The dimmer the frames and the coarser their structure, the more they are best smoothed. */
  private DriftTracker surest(Image reference, int[] indices) {
    return Stream.of(1, 2, 4)
        .map(sigma -> new DriftTracker(reference, settings, sigma))
        .max(Comparator.comparingDouble(tracker -> height(tracker, indices)))
        .orElseThrow();
  }

  /** The median of a few frames' peaks. */
  private double height(DriftTracker tracker, int[] indices) {
    return IntStream.range(0, 5)
        .mapToObj(i -> tracker.peak(frames.apply(indices[i * indices.length / 5])))
        .mapToDouble(peak -> peak.map(Peak::height).orElse(0.0))
        .sorted()
        .toArray()[2];
  }

  /** Empty unless most of the frames can be placed. */
  private Optional<Image> mean(DriftTracker tracker, int[] indices) {
    RunningMean mean = new RunningMean(tracker.reference().geometry());
    int placed = 0;
    for (int index : indices) {
      Image frame = frames.apply(index);
      Optional<Peak> peak = tracker.peak(frame).filter(found -> found.height() > CHANCE);
      peak.ifPresent(found -> mean.add(frame, Composition.of(tracker.transform(found))));
      placed += peak.isPresent() ? 1 : 0;
    }
    return 2 * placed > indices.length ? Optional.of(mean.mean()) : Optional.empty();
  }

  private boolean agrees(Image reference, Image image, DeformationMap tracked) {
    Result full = Registration.of(reference, image).settings(settings).run();
    Geometry grid = reference.geometry();
    List<double[]> places =
        Stream.of(full.transform(), tracked)
            .map(map -> map.applyInverse(Placement.centre(grid)))
            .map(grid.indexToWorld().inverse()::apply)
            .toList();
    return full.verdict() == Verdict.GOOD
        && Landmarks.distance(places.get(0), places.get(1)) < AGREEING;
  }
}
