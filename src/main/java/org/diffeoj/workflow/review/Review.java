package org.diffeoj.workflow.review;

import java.util.Deque;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.engine.prepare.Inputs;
import org.diffeoj.engine.prepare.Landmarks;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.register.Monitor;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Settings;
import org.diffeoj.solver.Solution;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Transform;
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
  private final Inputs inputs;
  private final Settings settings;
  private final Deque<State> history = new ConcurrentLinkedDeque<>();
  private volatile State state = new State(null, Corrections.NONE, Corrections.NONE);
  private volatile @Nullable Runnable watcher;
  private volatile @Nullable Transform preview;
  private final AtomicBoolean solving = new AtomicBoolean();
  private volatile boolean stopping;

  /**
   * @param used the corrections that gave the result
   * @param drawn those that the next refinement is to use
   */
  private record State(@Nullable Result result, Corrections used, Corrections drawn) {}

  /** The name says which images these are. */
  public Review(String name, Inputs inputs, Settings settings) {
    this.name = name;
    this.inputs = inputs;
    this.settings = settings;
  }

  /** Tells of every change, on the thread that made it. Only a watched run has previews. */
  public void watch(@Nullable Runnable newWatcher) {
    watcher = newWatcher;
  }

  public String name() {
    return name;
  }

  public Inputs inputs() {
    return inputs;
  }

  public Optional<Result> result() {
    return Optional.ofNullable(state.result);
  }

  /** The map so far, or else the result's. */
  public Optional<Transform> transform() {
    return Optional.ofNullable(preview).or(() -> result().map(Result::transform));
  }

  public Corrections corrections() {
    return state.drawn;
  }

  public double smoothness() {
    return Objects.requireNonNullElse(state.drawn.smoothness(), settings.smoothness());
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

  public boolean canUndo() {
    return !history.isEmpty();
  }

  /** Runs the registration for the first time. */
  public Result begin(Registration registration, Monitor monitor) {
    return solve(registration, monitor);
  }

  public void correct(Corrections corrections) {
    if (!corrections.options().equals(state.drawn.options())) {
      advance(new State(state.result, state.used, corrections));
    }
  }

  /** Goes on from the current map with the corrections, or starts afresh if that map is lost. */
  public Result refine(int threads, Monitor monitor) {
    Result current = result().orElseThrow();
    Inputs corrected = state.drawn.addedTo(inputs);
    Settings.Builder options = settings.toBuilder().threads(threads);
    if (smoothness() != settings.smoothness()) {
      options.smoothness(smoothness());
    }
    Registration registration = Registration.of(corrected).settings(options.build());
    return solve(
        isLost(current, corrected) ? registration : registration.refine(current.transform()),
        monitor);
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
    if (before == null || !Objects.equals(before.result, state.result)) {
      return false;
    }
    state = history.pop();
    changed();
    return true;
  }

  /** Returns to the moment before the last refinement. */
  public Result undoRefinement() {
    if (history.stream().allMatch(before -> Objects.equals(before.result, state.result))) {
      throw new InputException("There is no refinement to undo. Leave out the option undo.");
    }
    history.removeIf(before -> Objects.equals(before.result, state.result));
    state = history.pop();
    changed();
    return result().orElseThrow();
  }

  private static boolean isLost(Result result, Inputs corrected) {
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
      advance(new State(result, used, state.drawn));
      return result;
    } finally {
      preview = null;
      solving.set(false);
      changed();
    }
  }

  private Result runUntilStopped(Registration registration, Monitor monitor) {
    try {
      return registration.monitor(new Watch(monitor)).run();
    } catch (CancellationException e) {
      Transform reached = preview;
      if (!stopping || reached == null) {
        throw e;
      }
      return registration.stoppedAt(reached);
    }
  }

  private void advance(State next) {
    if (state.result != null) {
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
    }

    @Override
    public boolean cancelled() {
      return stopping || outer.cancelled();
    }

    @Override
    public void reached(Supplier<Transform> map) {
      if (watcher != null) {
        preview = map.get();
        changed();
      }
    }
  }
}
