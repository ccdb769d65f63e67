package org.diffeoj.settings;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.diffeoj.InputException;
import org.diffeoj.Internal;
import org.jspecify.annotations.Nullable;

/**
 * The options of a registration, immutable and consistent. An option that was not given takes its
 * default from the preset and from the options that were. See {@code docs/options.md}.
 */
public final class Settings {
  private final Builder given;

  private Settings(Builder given) {
    this.given = given;
  }

  /** The standard preset, with nothing overridden. */
  public static Settings defaults() {
    return builder().build();
  }

  /** Starts from the standard preset. */
  public static Builder builder() {
    return new Builder();
  }

  /** Starts from the options that were given here. */
  public Builder toBuilder() {
    return given.copy();
  }

  /** Where the defaults come from. */
  public Preset preset() {
    return given.get("preset", Preset.class, Preset.STANDARD);
  }

  /** The regularisation weight, unless it is to be found. */
  public OptionalDouble beta() {
    return betaOption() instanceof Double value ? OptionalDouble.of(value) : OptionalDouble.empty();
  }

  /** How β is found, or null if it is a number. */
  public @Nullable BetaChoice betaChoice() {
    return betaOption() instanceof BetaChoice choice ? choice : null;
  }

  private Object betaOption() {
    return given.get("beta", Object.class, isPaper() ? (Object) 1e-2 : BetaChoice.AUTO);
  }

  /** The seminorm that β weighs. */
  public Norm norm() {
    return given.get("norm", Norm.class, isPaper() ? Norm.H2 : Norm.BLEND);
  }

  /** How far the flow may change volumes. */
  public Volume volume() {
    return given.get("volume", Volume.class, Volume.FREE);
  }

  /** The weight of the divergence under {@link Volume#PENALIZED}. */
  public double betaW() {
    return given.get("betaW", Double.class, isPaper() ? 1e-4 : 1e-1);
  }

  /** The transport scheme. */
  public Scheme scheme() {
    return given.get("scheme", Scheme.class, Scheme.SL);
  }

  /** The most cells that the flow crosses in one time step. */
  public double cfl() {
    return given.get("cfl", Double.class, scheme() == Scheme.SL ? 5 : 0.2);
  }

  /** The Hessian of the Newton steps. */
  public Hessian hessian() {
    boolean transported =
        isPaper()
            || scheme() != Scheme.SL
            || given.values.get("preconditioner") == Preconditioner.TWO_LEVEL;
    return given.get(
        "hessian", Hessian.class, transported ? Hessian.GAUSS_NEWTON : Hessian.POINTWISE);
  }

  /** The preconditioner of the Newton steps. */
  public Preconditioner preconditioner() {
    return given.get(
        "preconditioner",
        Preconditioner.class,
        hessian() == Hessian.POINTWISE ? Preconditioner.REGULARIZATION : Preconditioner.TWO_LEVEL);
  }

  /** The solver inside the two-level preconditioner. */
  public CoarseSolver coarseSolver() {
    return given.get("coarseSolver", CoarseSolver.class, CoarseSolver.CHEBYSHEV);
  }

  /** The k of CHEB(k). */
  public int chebyshevSteps() {
    return given.get("chebyshevSteps", Integer.class, 10);
  }

  /** The fraction of its first value to which the gradient must fall. */
  public double tolerance() {
    return given.get("tolerance", Double.class, 1e-2);
  }

  /** The most Newton steps on the finest level. Unless it is given, large images get fewer. */
  public int maxIterations() {
    return given.get("maxIterations", Integer.class, isPaper() ? 50 : 12);
  }

  /** Under {@link BetaChoice#SEARCH}, the flow's Jacobian stays in [bound, 1 / bound]. */
  public double jacobianBound() {
    return given.get("jacobianBound", Double.class, 0.25);
  }

  /** A factor on the automatic β: above 1 is stiffer, below 1 looser. */
  public double smoothness() {
    return given.get("smoothness", Double.class, 1.0);
  }

  /** The linear map found before the flow. */
  public Prealignment prealignment() {
    Prealignment usual = volume() == Volume.PRESERVED ? Prealignment.RIGID : Prealignment.AFFINE;
    return given.get("prealignment", Prealignment.class, isPaper() ? Prealignment.NONE : usual);
  }

  /** What makes the images alike. */
  public Similarity similarity() {
    return given.get(
        "similarity", Similarity.class, isPaper() ? Similarity.INTENSITY : Similarity.AUTO);
  }

  /** How many pixels along each axis are matched as one, at least; more if memory is short. */
  public int reduction() {
    return given.get("reduction", Integer.class, 1);
  }

  /** How many threads work. The result does not depend on it. */
  public int threads() {
    return given.get("threads", Integer.class, Runtime.getRuntime().availableProcessors());
  }

  /** Every option that applies, by its camel-case name, as a number or as the word users type. */
  @Internal
  public Map<String, Object> toMap() {
    Map<String, Object> options = new LinkedHashMap<>();
    options.put("preset", preset());
    options.put("beta", betaOption());
    options.put("norm", norm());
    options.put("volume", volume());
    options.put("betaW", betaW());
    options.put("scheme", scheme());
    options.put("cfl", cfl());
    options.put("hessian", hessian());
    options.put("preconditioner", preconditioner());
    options.put("coarseSolver", coarseSolver());
    options.put("chebyshevSteps", chebyshevSteps());
    options.put("tolerance", tolerance());
    options.put("maxIterations", maxIterations());
    options.put("jacobianBound", jacobianBound());
    options.put("smoothness", smoothness());
    options.put("prealignment", prealignment());
    options.put("similarity", similarity());
    options.put("reduction", reduction());
    options.put("threads", threads());
    options.keySet().removeIf(name -> SettingsRules.whyIdle(name, this) != null);
    options.replaceAll((name, value) -> value instanceof Enum<?> word ? Names.of(word) : value);
    return options;
  }

  private boolean isPaper() {
    return preset() == Preset.PAPER;
  }

  /** Collects options. Each method is described at the getter of the same name. */
  public static final class Builder {
    private final Map<String, Object> values = new LinkedHashMap<>();

    private Builder() {}

    public Builder preset(Preset value) {
      return set("preset", value);
    }

    public Builder beta(double value) {
      return set("beta", value);
    }

    public Builder beta(BetaChoice value) {
      return set("beta", value);
    }

    public Builder norm(Norm value) {
      return set("norm", value);
    }

    public Builder volume(Volume value) {
      return set("volume", value);
    }

    public Builder betaW(double value) {
      return set("betaW", value);
    }

    public Builder scheme(Scheme value) {
      return set("scheme", value);
    }

    public Builder cfl(double value) {
      return set("cfl", value);
    }

    public Builder hessian(Hessian value) {
      return set("hessian", value);
    }

    public Builder preconditioner(Preconditioner value) {
      return set("preconditioner", value);
    }

    public Builder coarseSolver(CoarseSolver value) {
      return set("coarseSolver", value);
    }

    public Builder chebyshevSteps(int value) {
      return set("chebyshevSteps", value);
    }

    public Builder tolerance(double value) {
      return set("tolerance", value);
    }

    public Builder maxIterations(int value) {
      return set("maxIterations", value);
    }

    public Builder jacobianBound(double value) {
      return set("jacobianBound", value);
    }

    public Builder smoothness(double value) {
      return set("smoothness", value);
    }

    public Builder prealignment(Prealignment value) {
      return set("prealignment", value);
    }

    public Builder similarity(Similarity value) {
      return set("similarity", value);
    }

    public Builder reduction(int value) {
      return set("reduction", value);
    }

    public Builder threads(int value) {
      return set("threads", value);
    }

    /** Sets the most Newton steps, unless they were given. */
    @Internal
    public Builder defaultMaxIterations(int value) {
      values.putIfAbsent("maxIterations", value);
      return this;
    }

    /** Replaces the way to find β, and the options that steered it, with the β that was found. */
    @Internal
    public Builder betaFound(double value) {
      values.remove("smoothness");
      values.remove("jacobianBound");
      return beta(value);
    }

    /**
     * Checks the options against each other.
     *
     * @throws InputException if one is out of range, or could have no effect beside the others
     */
    public Settings build() {
      Settings settings = new Settings(copy());
      SettingsRules.check(values, settings);
      return settings;
    }

    private Builder set(String name, Object value) {
      values.put(name, value);
      return this;
    }

    private <T> T get(String name, Class<T> type, T fallback) {
      return type.cast(values.getOrDefault(name, fallback));
    }

    private Builder copy() {
      Builder copy = new Builder();
      copy.values.putAll(values);
      return copy;
    }
  }
}
