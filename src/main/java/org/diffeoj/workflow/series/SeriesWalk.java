package org.diffeoj.workflow.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.engine.prepare.Footprint;
import org.diffeoj.engine.prepare.SharedReference;
import org.diffeoj.job.Amendments;
import org.diffeoj.job.Corrections;
import org.diffeoj.kernel.KernelChoice;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Model;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.workflow.series.SeriesFrame.Status;
import org.jspecify.annotations.Nullable;

/**
 * Registers consecutive frames, each starting from the last result before it.
 *
 * <p>One small frame cannot keep several cores busy, so small frames go in groups that share one
 * start and run side by side, as long as they move slowly enough for that start to suit them all. A
 * group's length depends on the images alone, so the results are the same on any number of threads.
 */
public final class SeriesWalk {
  private static final int SMALL_FRAME_PIXELS = 1 << 20;

  /** Fewer frames do not repay the audit of a {@link DriftTracker}. */
  private static final int WORTH_TRACKING = 24;

  private final IntFunction<Image> frames;
  private final Settings settings;
  private final @Nullable Image mask;
  private final Amendments amendments;
  private volatile boolean anyFinished;
  private volatile @Nullable RuntimeException lastFailure;

  SeriesWalk(
      IntFunction<Image> frames, Settings settings, @Nullable Image mask, Amendments amendments) {
    this.amendments = amendments;
    this.mask = mask;
    this.frames = frames;
    this.settings = settings;
  }

  /** Registers the frames from {@code first} up or down to just before {@code end}. */
  void toFixed(Image reference, int first, int end, Consumer<SeriesFrame> results) {
    walk(reference, false, first, end, results);
  }

  /** As {@link #toFixed}, but each good frame becomes the next one's reference. */
  void toPrevious(Image reference, int first, int end, Consumer<SeriesFrame> results) {
    walk(reference, true, first, end, results);
  }

  /** Registers one frame afresh. */
  SeriesFrame toImage(Image reference, int index) {
    return register(new Task(index, reference, frames.apply(index)), settings);
  }

  /** A failure that every registration had is not the fault of a frame, so it is passed on. */
  void requireAnyFinished() {
    RuntimeException failure = lastFailure;
    if (failure != null && !anyFinished) {
      throw failure;
    }
  }

  private record Task(
      int index,
      Image reference,
      Image frame,
      @Nullable SeriesFrame neighbour,
      @Nullable DriftTracker tracker,
      @Nullable SharedReference shared,
      boolean chained) {
    Task(int index, Image reference, Image frame) {
      this(index, reference, frame, null, null, null, false);
    }

    SeriesFrame unmoved(Status status, List<String> notes) {
      return SeriesFrame.unmoved(index, status, reference.geometry(), frame.geometry(), notes);
    }
  }

  /** The last frame that was placed, and its result unless it is the reference itself. */
  private record Neighbour(Image frame, @Nullable SeriesFrame result) {}

  private void walk(
      Image anchor, boolean chained, int first, int end, Consumer<SeriesFrame> results) {
    int direction = Integer.signum(end - first);
    int longest = anchor.geometry().grid().points() <= SMALL_FRAME_PIXELS ? Pace.GROUP_LENGTH : 1;
    DriftTracker tracker =
        chained || Math.abs(end - first) < WORTH_TRACKING ? null : tracker(anchor, first, end);
    Image fixed = tracker == null ? anchor : tracker.reference();
    SharedReference shared = chained ? null : new SharedReference();
    if (tracker == null) {
      KernelChoice.expect(anchor.geometry().pixels() * Math.abs(end - first));
    }
    Pace pace = new Pace(anchor.geometry());
    int groupLength = chained ? longest : 1;
    Neighbour last = new Neighbour(anchor, null);
    SeriesFrame start = null;

    int next = first;
    while (next != end) {
      List<Task> group = new ArrayList<>();
      for (int i = 0; i < Math.min(groupLength, Math.abs(end - next)); i++) {
        int index = next + i * direction;
        Image previous = i == 0 ? last.frame() : group.get(i - 1).frame();
        group.add(
            new Task(
                index,
                chained ? previous : fixed,
                frames.apply(index),
                start,
                tracker,
                shared,
                chained));
      }
      SeriesFrame[] done = runTogether(group);
      for (int i = 0; i < done.length; i++) {
        Image frame = group.get(i).frame();
        SeriesFrame result = chained ? done[i] : rescued(done[i], frame, last, pace);
        results.accept(result);

        next += direction;
        if (!result.isFlagged()) {
          if (!chained) {
            groupLength =
                tracker != null
                    ? longest
                    : Math.min(longest, pace.framesInReach(result.transform()));
          }
          last = new Neighbour(frame, result);
          // A doubtful map may be a chance match, into which it would lead the next frames.
          start = result.isGood() || start == null || !start.isGood() ? result : start;
        } else if (chained) {
          // The next frame was registered to this bad one, and needs another try.
          break;
        }
      }
    }
  }

  /** For a drift of one channel, if it does as well as the full registration. */
  private @Nullable DriftTracker tracker(Image reference, int first, int end) {
    if (settings.model() != Model.TRANSLATION
        || reference.channels().size() > 1
        || mask != null
        || settings.reduction() > 1
        || settings.axes().length() < 3
        || !reference.geometry().equals(frames.apply(first).geometry())) {
      return null;
    }
    int step = Integer.signum(end - first);
    int[] run = IntStream.iterate(first, index -> index != end, index -> index + step).toArray();
    try {
      return new DriftAudit(frames, run, settings).tracker(reference).orElse(null);
    } catch (InputException | ArithmeticException leftToEachFrame) {
      return null;
    }
  }

  /**
   * A frame that failed only because the scene has slowly changed still matches its neighbour. One
   * that lies far from its neighbour may have matched by chance, so it gets the same test.
   */
  private SeriesFrame rescued(SeriesFrame direct, Image frame, Neighbour neighbour, Pace pace) {
    SeriesFrame toNeighbour = neighbour.result();
    if (toNeighbour == null
        || direct.status() == Status.BLANK
        || (direct.isGood() && (direct.result() == null || !pace.areFarApart(direct, toNeighbour)))
        || !amendments.of(direct.index()).isEmpty()) {
      return direct;
    }
    SeriesFrame step = register(new Task(direct.index(), neighbour.frame(), frame), settings);
    if (step.isFlagged() || !((step.isGood() && toNeighbour.isGood()) || direct.isFlagged())) {
      return direct;
    }
    SeriesChain chain = new SeriesChain();
    chain.extend(toNeighbour);
    SeriesFrame chained = chain.extend(step);
    if (!direct.isGood()) {
      return chained.withNote(
          "It is too unlike the reference, so it was registered through its neighbour.");
    }
    return pace.areFarApart(direct, chained)
        ? chained.doubted("The reference would put it elsewhere than its neighbour does.")
        : direct;
  }

  private SeriesFrame[] runTogether(List<Task> group) {
    int atOnce = Math.min(Math.min(group.size(), settings.threads()), roomFor(group.get(0)));
    int lanes = Integer.highestOneBit(Math.max(1, atOnce));
    Settings share = settings.toBuilder().threads(settings.threads() / lanes).build();
    SeriesFrame[] done = new SeriesFrame[group.size()];
    return Parallel.call(
        lanes,
        () -> false,
        () -> {
          Parallel.tasks(done.length, i -> done[i] = register(group.get(i), share));
          return done;
        });
  }

  /** How many such registrations fit in half the heap; the stack and the results need the rest. */
  private int roomFor(Task task) {
    Geometry geometry = task.frame().geometry();
    long each = Footprint.bytes(geometry, geometry, task.frame().channels().size(), settings);
    return (int) Math.min(Pace.GROUP_LENGTH, Runtime.getRuntime().maxMemory() / 2 / each);
  }

  private SeriesFrame register(Task task, Settings share) {
    Corrections corrections = amendments.of(task.index());
    Optional<DeformationMap> drift =
        task.tracker() == null || !corrections.isEmpty()
            ? Optional.empty()
            : task.tracker().track(task.frame());
    if (drift.isPresent()) {
      anyFinished = true;
      return SeriesFrame.tracked(task.index(), drift.get());
    }
    if (Anchors.isBlank(task.frame())) {
      return task.unmoved(Status.BLANK, List.of());
    }
    try {
      Result result =
          corrections
              .guide(registration(task), task.reference().geometry(), task.frame().geometry())
              .settings(corrections.appliedTo(share))
              .run();
      anyFinished = true;
      if (result.verdict() == Verdict.FAILED) {
        return task.unmoved(Status.FAILED, result.warnings());
      }
      DeformationMap map = result.map();
      return SeriesFrame.registered(task.index(), result)
          .with(task.chained() ? map.between(task.reference().geometry(), map.template()) : map);
    } catch (InputException | ArithmeticException e) {
      lastFailure = e;
      List<String> reason = List.of(String.valueOf(e.getMessage()));
      return task.unmoved(Status.FAILED, reason);
    }
  }

  private Registration registration(Task task) {
    Geometry own = task.reference().geometry();
    Dither dither = task.chained() ? new Dither(own, task.index()) : null;
    Image reference = dither == null ? task.reference() : dither.ofFrame(task.reference());
    Registration registration = Registration.of(reference, task.frame()).sharing(task.shared());
    if (mask != null) {
      registration.templateMask(mask.channels().get(0));
    }
    if (mask != null && Arrays.equals(own.size(), mask.geometry().size())) {
      registration.referenceMask((dither == null ? mask : dither.ofMask(mask)).channels().get(0));
    }
    SeriesFrame neighbour = task.neighbour();
    if (neighbour != null && amendments.of(task.index()).isEmpty()) {
      registration.startFrom(
          neighbour.transform().between(reference.geometry(), task.frame().geometry()));
      Optional.ofNullable(neighbour.result()).ifPresent(registration::expectingBetaOf);
    }
    return registration;
  }
}
