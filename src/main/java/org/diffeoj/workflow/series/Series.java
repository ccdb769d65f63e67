package org.diffeoj.workflow.series;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.diffeoj.InputException;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.register.Monitor;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Image;
import org.diffeoj.workflow.series.SeriesFrame.Status;

/**
 * Registers the frames of a time-lapse, or the sections of a stack, to one reference.
 *
 * <p>Only a few frames are held at a time. They are fetched and reported on the calling thread, and
 * each is reported once, though not always in order. The results do not depend on the number of
 * threads.
 */
public final class Series {
  private final SeriesWalk walk;
  private final Settings settings;
  private final Monitor monitor;
  private final int count;
  private final IntFunction<Image> frames;

  /**
   * The frames are counted from 0, and all have one geometry. Each may be fetched several times.
   */
  public Series(int count, IntFunction<Image> frames, Settings settings, Monitor monitor) {
    this.count = count;
    this.frames = frames;
    this.settings = settings;
    this.monitor = monitor;
    walk = new SeriesWalk(frames, settings);
  }

  /** Registers every frame to the first that is not blank. */
  public void toFirst(Consumer<SeriesFrame> results) {
    run(() -> fromAnchor(nextUsable(0), false, counted(results, 0, 1)));
  }

  /** Registers every frame to a chosen one. */
  public void toFrame(int index, Consumer<SeriesFrame> results) {
    run(
        () -> {
          if (SeriesWalk.isBlank(frames.apply(index))) {
            throw new InputException(
                "Frame " + (index + 1) + " is blank. Choose another frame as the reference.");
          }
          fromAnchor(index, false, counted(results, 0, 1));
        });
  }

  /**
   * Registers every frame to the last good one before it, and chains the maps back to the first.
   */
  public void toPrevious(Consumer<SeriesFrame> results) {
    SeriesChain chain = new SeriesChain();
    Consumer<SeriesFrame> counted = counted(results, 0, 1);
    run(() -> fromAnchor(nextUsable(0), true, step -> counted.accept(chain.extend(step))));
  }

  /**
   * Registers every frame to the mean, which is refined once. The first mean is of the frames as
   * registered to the middle one, because the mean of drifting frames is a blur.
   */
  public void toMean(Consumer<SeriesFrame> results) {
    run(
        () -> {
          int middle = nextUsable(count / 2);
          SeriesMean mean = new SeriesMean(frames);
          fromAnchor(middle, false, counted(mean::add, 0, 2));
          Image reference = mean.image();
          Consumer<SeriesFrame> counted = counted(results, 1, 2);
          walk.toFixed(reference, middle, count, counted);
          walk.toFixed(reference, middle - 1, -1, counted);
        });
  }

  /** Works outwards from the anchor, so that each frame can start from a finished neighbour. */
  private void fromAnchor(int anchor, boolean chained, Consumer<SeriesFrame> results) {
    Image reference = frames.apply(anchor);
    results.accept(SeriesFrame.unmoved(anchor, Status.REFERENCE, reference.geometry(), List.of()));
    if (chained) {
      walk.toPrevious(reference, anchor + 1, count, results);
    } else {
      walk.toFixed(reference, anchor + 1, count, results);
    }
    walk.toFixed(reference, anchor - 1, -1, results);
  }

  /** The first frame that is not blank, searching on from {@code start} and then from frame 0. */
  private int nextUsable(int start) {
    for (int offset = 0; offset < count; offset++) {
      int index = (start + offset) % count;
      if (!SeriesWalk.isBlank(frames.apply(index))) {
        return index;
      }
    }
    throw new InputException(
        "All " + count + " frames are blank. Check the stack and the choice of channel.");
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
