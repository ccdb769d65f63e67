package org.diffeoj.workflow.review;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.Inputs;
import org.diffeoj.engine.prepare.Landmarks;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.job.Corrections;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.register.Monitor;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.solver.Solution;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.jspecify.annotations.Nullable;

/**
 * One pair's result, its corrections, and the way back. Any thread may read it or stop it while
 * another solves.
 */
public final class Review {
  /**
   * Landmarks that most lie farther off than this share of the image say that the pose is wrong.
   */
  private static final double ASTRAY = 0.15;

  private final String name;
  private final Subject subject;

  /** The error map of the first outcome, if it is in a file. */
  private final @Nullable Path storedError;

  private final @Nullable Outcome stored;
  private final Deque<State> history = new ConcurrentLinkedDeque<>();
  private volatile State state = new State(null, Corrections.NONE, Corrections.NONE);
  private volatile @Nullable Runnable watcher;
  private volatile @Nullable DeformationMap preview;

  /** The preview, between the images that the solver has. */
  private volatile @Nullable DeformationMap solved;

  private final AtomicBoolean solving = new AtomicBoolean();
  private volatile boolean stopping;
  private volatile double progress;
  private volatile Corrections saved = Corrections.NONE;

  /**
   * A map and its verdict. The expected error is NaN if unknown. One from a folder has no result.
   */
  public record Outcome(
      DeformationMap transform,
      @Nullable Verdict verdict,
      double error,
      String note,
      @Nullable Result result) {}

  /**
   * @param used the corrections that gave the result
   * @param drawn those that the next refinement is to use
   */
  private record State(@Nullable Outcome outcome, Corrections used, Corrections drawn) {}

  /** Of a pair that is yet to be registered. The name says which images these are. */
  public Review(String name, Subject subject) {
    this(name, subject, null, Corrections.NONE, null);
  }

  Review(
      String name,
      Subject subject,
      @Nullable Outcome stored,
      Corrections corrections,
      @Nullable Path storedError) {
    this.name = name;
    this.subject = subject;
    this.stored = stored;
    this.storedError = storedError;
    saved = corrections;
    state = new State(stored, corrections, corrections);
  }

  /** The template as it is laid before the registration. */
  public static DeformationMap start(
      Corrections corrections, Geometry reference, Geometry template) {
    return new DeformationMap(
        reference, template, corrections.placement(reference, template), Velocity.zero(reference));
  }

  /** Tells of every change, on the thread that made it. Only a watched run has previews. */
  public void watch(@Nullable Runnable newWatcher) {
    watcher = newWatcher;
  }

  public String name() {
    return name;
  }

  public Subject subject() {
    return subject;
  }

  public Picture reference() {
    return subject.reference().get();
  }

  public Picture template() {
    return subject.template().apply(state.drawn);
  }

  public Optional<Outcome> outcome() {
    return Optional.ofNullable(state.outcome);
  }

  /** Whether there are corrections that no file has. */
  public boolean isUnsaved() {
    return !state.drawn.options().equals(saved.options());
  }

  public void markSaved() {
    saved = state.used;
  }

  /** Whether a landmark was given to the solver, and still lies far off. */
  public boolean isRefused(int landmark, double missInPixels) {
    double[] own = state.drawn.landmarks().get(landmark);
    return state.used.landmarks().stream().anyMatch(used -> Arrays.equals(used, own))
        && missInPixels
            > 2
                + Tuning.LANDMARK_MISS
                    * Arrays.stream(reference().geometry().size()).average().orElseThrow();
  }

  /** The outcome's result. Where there is none, its map is assessed now. */
  Result assessed(Outcome outcome) {
    if (outcome.result != null) {
      return outcome.result;
    }
    Registration registration =
        (subject.registration() == null
                ? Registration.of(reference().coarse(), template().coarse())
                : registration(state.used))
            .settings(subject.settings());
    Inputs images = registration.inputs();
    return registration.stoppedAt(
        outcome
            .transform
            .withDetails(List.of())
            .between(images.reference().geometry(), images.template().geometry()));
  }

  Image errorMap(Outcome outcome, Supplier<Result> assessed) {
    return storedError != null && outcome.equals(stored)
        ? Picture.of(ImageFiles.source(storedError), -1, 0, List.of(0)).coarse()
        : assessed.get().uncertainty();
  }

  public Optional<Result> result() {
    return outcome().map(Outcome::result);
  }

  /** The map so far, or else the result's. */
  public Optional<DeformationMap> transform() {
    return Optional.ofNullable(preview).or(() -> outcome().map(Outcome::transform));
  }

  public Corrections corrections() {
    return state.drawn;
  }

  public double smoothness() {
    return Objects.requireNonNullElse(state.drawn.smoothness(), subject.settings().smoothness());
  }

  /** Whether there are corrections that the result does not have yet. */
  public boolean isPending() {
    return !state.drawn.options().equals(state.used.options());
  }

  public boolean isSolving() {
    return solving.get();
  }

  public boolean wasStopped() {
    return result()
        .filter(result -> result.stop().equals(Names.of(Solution.Stop.STOPPED)))
        .isPresent();
  }

  /** Of the run, from 0 to 1. */
  public double progress() {
    return progress;
  }

  public boolean canUndo() {
    return !history.isEmpty();
  }

  /** Runs the registration for the first time. */
  public Result begin(Registration registration, Monitor monitor) {
    return solve(registration, monitor);
  }

  public void correct(Corrections corrections) {
    if (!corrections.options().equals(state.drawn.options())) {
      advance(new State(state.outcome, state.used, corrections));
    }
  }

  /**
   * Goes on from the current map with the corrections. It starts afresh if that map is lost or the
   * pose is new, and for a stored member, as its job will.
   */
  public Result refine(int threads, Monitor monitor) {
    Corrections drawn = state.drawn;
    Registration registration =
        registration(drawn)
            .settings(drawn.appliedTo(subject.settings()).toBuilder().threads(threads).build());
    Outcome current = outcome().orElseThrow();
    boolean afresh =
        stored != null
            || drawn.turn() != state.used.turn()
            || drawn.flip() != state.used.flip()
            || isLost(current, registration.inputs());
    return solve(afresh ? registration : registration.refine(current.transform()), monitor);
  }

  private Registration registration(Corrections corrections) {
    return corrections.guide(
        Objects.requireNonNull(subject.registration()).apply(corrections),
        reference().geometry(),
        subject.template().apply(corrections).geometry());
  }

  /** A map between small copies, as one between the images. */
  private DeformationMap whole(DeformationMap map) {
    return stored == null
        ? map
        : map.between(stored.transform.reference(), stored.transform.template());
  }

  /** Ends the run, and keeps the map so far. */
  public void stop() {
    stopping = true;
  }

  /**
   * Takes back the last correction. Returns false, and does nothing, if the last step was a
   * refinement.
   */
  public boolean undoCorrection() {
    State before = history.peek();
    if (before == null || !Objects.equals(before.outcome, state.outcome)) {
      return false;
    }
    state = history.pop();
    changed();
    return true;
  }

  /** Returns to the moment before the last refinement. */
  public Outcome undoRefinement() {
    if (history.stream().allMatch(before -> Objects.equals(before.outcome, state.outcome))) {
      throw new InputException("There is no refinement to undo. Leave out the option undo.");
    }
    history.removeIf(before -> Objects.equals(before.outcome, state.outcome));
    state = history.pop();
    changed();
    return outcome().orElseThrow();
  }

  private static boolean isLost(Outcome result, Inputs corrected) {
    double far = ASTRAY * Lattice.of(corrected.template().geometry().grid()).longestSide();
    int count = corrected.referencePoints().size();
    return result.verdict() == Verdict.FAILED
        || 2
                * IntStream.range(0, count)
                    .filter(
                        p ->
                            Landmarks.distance(
                                    result
                                        .transform()
                                        .applyInverse(corrected.referencePoints().get(p)),
                                    corrected.templatePoints().get(p))
                                > far)
                    .count()
            > count;
  }

  private Result solve(Registration registration, Monitor monitor) {
    if (solving.getAndSet(true)) {
      throw new InputException("This registration is still running. Wait for it, or stop it.");
    }
    Corrections used = state.drawn;
    stopping = false;
    try {
      Result result = runUntilStopped(registration, monitor);
      advance(
          new State(
              new Outcome(
                  whole(result.map()),
                  result.verdict(),
                  result.error(),
                  String.join(" ", result.warnings()),
                  result),
              used,
              state.drawn));
      return result;
    } finally {
      preview = null;
      solved = null;
      solving.set(false);
      changed();
    }
  }

  private Result runUntilStopped(Registration registration, Monitor monitor) {
    try {
      return registration.monitor(new Watch(monitor)).run();
    } catch (CancellationException e) {
      DeformationMap reached = solved;
      if (!stopping || reached == null) {
        throw e;
      }
      return registration.stoppedAt(reached);
    }
  }

  private void advance(State next) {
    if (state.outcome != null) {
      history.push(state);
    }
    state = next;
    changed();
  }

  private void changed() {
    Optional.ofNullable(watcher).ifPresent(Runnable::run);
  }

  private final class Watch implements Monitor {
    private final Monitor outer;

    Watch(Monitor outer) {
      this.outer = outer;
    }

    @Override
    public void progress(double fraction, String status) {
      outer.progress(fraction, status);
      progress = fraction;
    }

    @Override
    public boolean cancelled() {
      return stopping || outer.cancelled();
    }

    @Override
    public void reached(Supplier<DeformationMap> map) {
      if (watcher != null) {
        DeformationMap reached = map.get();
        solved = reached;
        preview = whole(reached);
        changed();
      }
    }
  }
}
