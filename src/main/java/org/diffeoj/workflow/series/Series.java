package org.diffeoj.workflow.series;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.diffeoj.job.Amendments;
import org.diffeoj.map.Composition;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.register.Monitor;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.workflow.pair.RunningMean;
import org.diffeoj.workflow.series.SeriesFrame.Status;
import org.jspecify.annotations.Nullable;

/**
 * Registers the frames of a time-lapse to one reference.
 *
 * <p>Only a few frames are held at a time. They are fetched and reported on the calling thread, and
 * each is reported once, though not always in order. The results do not depend on the number of
 * threads.
 */
public final class Series {
  private static final int FRAMES_IN_RESCUE = 16;

  private final SeriesWalk walk;
  private final Anchors anchors;
  private final Settings settings;
  private final Monitor monitor;
  private final int count;
  private final IntFunction<Image> frames;

  /**
   * The frames are counted from 0, and all have one geometry. Each may be fetched several times.
   * The mask stays still, as the camera does.
   */
  public Series(
      int count,
      IntFunction<Image> frames,
      Settings settings,
      @Nullable Image mask,
      Amendments amendments,
      Monitor monitor) {
    this.count = count;
    this.frames = frames;
    this.settings = settings;
    this.monitor = monitor;
    anchors = new Anchors(count, frames);
    walk = new SeriesWalk(frames, settings, mask, amendments);
  }

  /** Registers every frame to the first that is not blank. */
  public void toFirst(Consumer<SeriesFrame> results) {
    run(() -> fromAnchor(anchors.first(), false, counted(results, 0, 1)));
  }

  /** Registers every frame to a chosen one. */
  public void toFrame(int index, Consumer<SeriesFrame> results) {
    run(() -> fromAnchor(anchors.chosen(index), false, counted(results, 0, 1)));
  }

  /** Registers every frame to an image that is none of them. */
  public void toImage(Image reference, Consumer<SeriesFrame> results) {
    run(() -> outwards(reference, -1, List.of(), counted(results, 0, 1)));
  }

  /**
   * Registers every frame to the last good one before it, and chains the maps back to the first.
   */
  public void toPrevious(Consumer<SeriesFrame> results) {
    SeriesChain chain = new SeriesChain();
    Consumer<SeriesFrame> counted = counted(results, 0, 1);
    run(() -> fromAnchor(anchors.first(), true, step -> counted.accept(chain.extend(step))));
  }

  /** Registers every frame to the mean of the frames as registered to the middle one. */
  public void toMean(Consumer<SeriesFrame> results) {
    run(
        () -> {
          int middle = anchors.middle();
          RunningMean mean = new RunningMean(frames.apply(middle).geometry());
          fromAnchor(middle, false, counted(frame -> add(frame, mean), 0, 2));
          Image reference = mean.mean();
          Consumer<SeriesFrame> counted = counted(results, 1, 2);
          walk.toFixed(reference, middle, count, counted);
          walk.toFixed(reference, middle - 1, -1, counted);
        });
  }

  /** Works outwards from the anchor, so that each frame can start from a finished neighbour. */
  private void fromAnchor(int anchor, boolean chained, Consumer<SeriesFrame> results) {
    Image reference = frames.apply(anchor);
    Geometry geometry = reference.geometry();
    SeriesFrame still =
        SeriesFrame.unmoved(anchor, Status.REFERENCE, geometry, geometry, List.of());
    results.accept(still);
    if (chained) {
      walk.toPrevious(reference, anchor + 1, count, results);
      walk.toFixed(reference, anchor - 1, -1, results);
    } else {
      outwards(reference, anchor, List.of(still), results);
    }
  }

  /** All frames after the anchor, and all before it. */
  private void outwards(
      Image reference, int anchor, List<SeriesFrame> placed, Consumer<SeriesFrame> results) {
    // A frame that is too dim for the reference, or in which other cells are lit, may match the
    // mean of several.
    Deque<SeriesFrame> latest = new ArrayDeque<>(placed);
    List<SeriesFrame> failed = new ArrayList<>();
    Consumer<SeriesFrame> sorter =
        frame -> {
          if (frame.status() == Status.FAILED) {
            failed.add(frame);
            return;
          }
          latest.add(frame);
          if (latest.size() > FRAMES_IN_RESCUE) {
            latest.remove();
          }
          results.accept(frame);
        };
    walk.toFixed(reference, anchor + 1, count, sorter);
    walk.toFixed(reference, Math.max(0, anchor) - 1, -1, sorter);
    RunningMean mean = new RunningMean(reference.geometry());
    if (!failed.isEmpty() && latest.size() > 1) {
      latest.forEach(frame -> add(frame, mean));
    }
    for (SeriesFrame frame : failed) {
      // One more try is one more chance for a false match, so it must be beyond doubt.
      SeriesFrame again = mean.isEmpty() ? frame : walk.toImage(mean.mean(), frame.index());
      results.accept(again.isGood() ? again : frame);
    }
  }

  private void add(SeriesFrame frame, RunningMean mean) {
    if (!frame.isFlagged()) {
      mean.add(frames.apply(frame.index()), Composition.of(frame.transform()));
    }
  }

  private Consumer<SeriesFrame> counted(Consumer<SeriesFrame> results, int pass, int passes) {
    int[] done = {0};
    String purpose = pass + 1 < passes ? " for the mean" : "";
    return frame -> {
      results.accept(frame);
      done[0]++;
      monitor.progress(
          (pass + done[0] / (double) count) / passes,
          "Registered " + done[0] + " of " + count + " frames" + purpose);
    };
  }

  private void run(Runnable work) {
    Parallel.call(
        settings.threads(),
        monitor::cancelled,
        () -> {
          work.run();
          walk.requireAnyFinished();
          return this;
        });
  }
}
