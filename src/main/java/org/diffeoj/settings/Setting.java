package org.diffeoj.settings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.diffeoj.InputException;
import org.diffeoj.text.Names;

/**
 * One option of a registration: its name, its default, its range, and when it applies. The checks,
 * the report and the commands all go through {@link #ALL}.
 */
final class Setting<T> {
  private static final List<Setting<?>> DECLARED = new ArrayList<>();

  static final List<Setting<?>> ALL = Collections.unmodifiableList(DECLARED);

  static final Setting<Preset> PRESET = new Setting<>("preset", Preset.class, s -> Preset.STANDARD);

  static final Setting<Model> MODEL = new Setting<>("model", Model.class, s -> Model.DEFORMABLE);
  static final Setting<Boolean> ALLOW_MIRROR =
      new Setting<>("allowMirror", Boolean.class, s -> false)
          .only(
              "with a prealignment",
              s -> s.model() != Model.DEFORMABLE || s.prealignment() != Prealignment.NONE);

  static final Setting<Boolean> SYMMETRIC =
      new Setting<>("symmetric", Boolean.class, s -> false)
          .only(
              "with the standard preset and hessian pointwise",
              s -> byPreset(s, true, false) && s.hessian() == Hessian.POINTWISE);

  static final Setting<String> AXES =
      new Setting<>("axes", String.class, s -> "xyz")
          .only(
              "without symmetric, and with volume free",
              s -> !s.symmetric() && s.volume() == Volume.FREE)
          .optional();

  /** Numbers, with commas between them. */
  static final Setting<String> WEIGHTS =
      new Setting<>("weights", String.class, s -> "")
          .only("to images, not to labels", s -> s.similarity() != Similarity.LABELS)
          .optional();

  /** A number or a {@link BetaChoice}. */
  static final Setting<Object> BETA =
      new Setting<>("beta", Object.class, s -> byPreset(s, (Object) BetaChoice.AUTO, 1e-2))
          .within(1e-12, 1e12)
          .ofFlow();

  static final Setting<Norm> NORM =
      new Setting<>("norm", Norm.class, s -> byPreset(s, Norm.BLEND, Norm.H2)).ofFlow();
  static final Setting<Volume> VOLUME =
      new Setting<>("volume", Volume.class, s -> Volume.FREE).ofFlow();
  static final Setting<Double> BETA_W =
      new Setting<>("betaW", Double.class, s -> byPreset(s, 1e-1, 1e-4))
          .within(1e-12, 1e12)
          .only("with volume penalized", s -> s.volume() == Volume.PENALIZED)
          .ofFlow();
  static final Setting<Scheme> SCHEME =
      new Setting<>("scheme", Scheme.class, s -> Scheme.SL).ofFlow();
  static final Setting<Double> CFL =
      new Setting<>("cfl", Double.class, s -> s.scheme() == Scheme.SL ? 5 : 0.2)
          .within(0.01, 1000)
          .only("with hessian gauss-newton or newton", s -> s.hessian() != Hessian.POINTWISE)
          .ofFlow();
  static final Setting<Hessian> HESSIAN =
      new Setting<>("hessian", Hessian.class, Setting::usualHessian).ofFlow();
  static final Setting<Preconditioner> PRECONDITIONER =
      new Setting<>(
              "preconditioner",
              Preconditioner.class,
              s ->
                  s.hessian() == Hessian.POINTWISE
                      ? Preconditioner.REGULARIZATION
                      : Preconditioner.TWO_LEVEL)
          .ofFlow();
  static final Setting<CoarseSolver> COARSE_SOLVER =
      new Setting<>("coarseSolver", CoarseSolver.class, s -> CoarseSolver.CHEBYSHEV)
          .only("with preconditioner two-level", Setting::isTwoLevel)
          .ofFlow();
  static final Setting<Integer> CHEBYSHEV_STEPS =
      new Setting<>("chebyshevSteps", Integer.class, s -> 10)
          .within(1, 1000)
          .only(
              "with preconditioner two-level and coarse-solver chebyshev",
              s -> isTwoLevel(s) && s.coarseSolver() == CoarseSolver.CHEBYSHEV)
          .ofFlow();
  static final Setting<Double> TOLERANCE =
      new Setting<>("tolerance", Double.class, s -> 1e-2).within(1e-8, 0.99).ofFlow();
  static final Setting<Integer> MAX_ITERATIONS =
      new Setting<>("maxIterations", Integer.class, s -> byPreset(s, 12, 50))
          .within(0, 10_000)
          .ofFlow();
  static final Setting<Double> JACOBIAN_BOUND =
      new Setting<>("jacobianBound", Double.class, s -> 0.25)
          .within(0.001, 0.99)
          .only("with beta search", s -> s.betaChoice() == BetaChoice.SEARCH)
          .ofFlow();
  static final Setting<Double> SMOOTHNESS =
      new Setting<>("smoothness", Double.class, s -> 1.0)
          .within(0.001, 1000)
          .only("with beta auto", s -> s.betaChoice() == BetaChoice.AUTO)
          .ofFlow();
  static final Setting<Prealignment> PREALIGNMENT =
      new Setting<>("prealignment", Prealignment.class, Setting::usualPrealignment).ofFlow();
  static final Setting<Similarity> SIMILARITY =
      new Setting<>(
          "similarity", Similarity.class, s -> byPreset(s, Similarity.AUTO, Similarity.INTENSITY));
  static final Setting<Integer> REDUCTION =
      new Setting<>("reduction", Integer.class, s -> 1).within(1, 1000);
  static final Setting<Integer> THREADS =
      new Setting<>("threads", Integer.class, s -> Runtime.getRuntime().availableProcessors())
          .within(1, 1000);

  final String name;
  final Class<T> type;
  private final Function<Settings, T> fallback;
  private Number min = 0;
  private Number max = 0;
  private boolean ofFlow;
  private boolean optional;
  private String condition = "";
  private Predicate<Settings> applies = settings -> true;

  private Setting(String name, Class<T> type, Function<Settings, T> fallback) {
    this.name = name;
    this.type = type;
    this.fallback = fallback;
    DECLARED.add(this);
  }

  /** The value that was given, or else the default beside the other options. */
  T in(Settings settings) {
    Object given = settings.given(this);
    return given == null ? fallback.apply(settings) : type.cast(given);
  }

  boolean appliesIn(Settings settings) {
    return !lacksFlow(settings)
        && applies.test(settings)
        && !(optional && settings.given(this) == null);
  }

  private boolean lacksFlow(Settings settings) {
    return ofFlow && settings.model() != Model.DEFORMABLE;
  }

  /** Refuses a given value that is out of range. */
  void checkRange(Settings settings) {
    if (settings.given(this) instanceof Number number
        && !(number.doubleValue() >= min.doubleValue()
            && number.doubleValue() <= max.doubleValue())) {
      throw refusal("must be from " + min + " to " + max + ", not " + number + ".");
    }
  }

  /** Refuses a given value that could have no effect, since no option is ever silently ignored. */
  void checkEffect(Settings settings) {
    if (settings.given(this) != null && !appliesIn(settings)) {
      throw refusal(
          "applies only "
              + (lacksFlow(settings) ? "with model deformable" : condition)
              + ". Leave it out.");
    }
  }

  private InputException refusal(String trouble) {
    return new InputException("The option " + Names.hyphenated(name) + " " + trouble);
  }

  private Setting<T> within(Number least, Number most) {
    min = least;
    max = most;
    return this;
  }

  /** It is reported only where it is given. */
  private Setting<T> optional() {
    optional = true;
    return this;
  }

  private Setting<T> ofFlow() {
    ofFlow = true;
    return this;
  }

  private Setting<T> only(String words, Predicate<Settings> test) {
    condition = words;
    applies = test;
    return this;
  }

  /**
   * With {@code Protocol}, which says what else a preset changes, the one place that asks for it.
   */
  static <T> T byPreset(Settings settings, T standard, T paper) {
    return settings.preset() == Preset.PAPER ? paper : standard;
  }

  private static Hessian usualHessian(Settings s) {
    boolean transported =
        s.scheme() != Scheme.SL || s.given(PRECONDITIONER) == Preconditioner.TWO_LEVEL;
    return byPreset(
        s, transported ? Hessian.GAUSS_NEWTON : Hessian.POINTWISE, Hessian.GAUSS_NEWTON);
  }

  private static Prealignment usualPrealignment(Settings s) {
    return byPreset(
        s,
        s.volume() == Volume.PRESERVED ? Prealignment.RIGID : Prealignment.AFFINE,
        Prealignment.NONE);
  }

  private static boolean isTwoLevel(Settings s) {
    return s.preconditioner() == Preconditioner.TWO_LEVEL;
  }
}
