package org.diffeoj.settings;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.diffeoj.InputException;
import org.diffeoj.Internal;
import org.diffeoj.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * The options of a registration, immutable and consistent. An option that was not given takes its
 * default from the preset and from the options that were. See {@code docs/options.md}.
 */
public final class Settings implements Serializable {
  private static final long serialVersionUID = 1;

  private final TreeMap<String, Serializable> given;

  private Settings(Map<String, Serializable> given) {
    this.given = new TreeMap<>(given);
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
    Builder builder = new Builder();
    builder.values.putAll(given);
    return builder;
  }

  /** Where the defaults come from. */
  public Preset preset() {
    return Setting.PRESET.in(this);
  }

  /** The kind of map that is sought. */
  public Model model() {
    return Setting.MODEL.in(this);
  }

  /** Whether the map may be a mirror image, as for a section that was mounted face down. */
  public boolean allowMirror() {
    return Setting.ALLOW_MIRROR.in(this);
  }

  /** Whether exchanging the two images gives the inverse of the map. */
  public boolean symmetric() {
    return Setting.SYMMETRIC.in(this);
  }

  /** The reference's axes along which anything may move, as letters of "xyz". */
  public String axes() {
    return Setting.AXES.in(this);
  }

  /** How much each channel counts. If there are none, each counts for what it shows. */
  public double[] weights() {
    return Pattern.compile(",")
        .splitAsStream(Setting.WEIGHTS.in(this))
        .filter(word -> !word.isEmpty())
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /** The regularisation weight, unless it is to be found. */
  public OptionalDouble beta() {
    return Setting.BETA.in(this) instanceof Double value
        ? OptionalDouble.of(value)
        : OptionalDouble.empty();
  }

  /** How β is found, or null if it is a number. */
  public @Nullable BetaChoice betaChoice() {
    return Setting.BETA.in(this) instanceof BetaChoice choice ? choice : null;
  }

  /** The seminorm that β weighs. */
  public Norm norm() {
    return Setting.NORM.in(this);
  }

  /** How far the flow may change volumes. */
  public Volume volume() {
    return Setting.VOLUME.in(this);
  }

  /** The weight of the divergence under {@link Volume#PENALIZED}. */
  public double betaW() {
    return Setting.BETA_W.in(this);
  }

  /** The transport scheme. */
  public Scheme scheme() {
    return Setting.SCHEME.in(this);
  }

  /** The most cells that the flow crosses in one time step. */
  public double cfl() {
    return Setting.CFL.in(this);
  }

  /** The Hessian of the Newton steps. */
  public Hessian hessian() {
    return Setting.HESSIAN.in(this);
  }

  /** The preconditioner of the Newton steps. */
  public Preconditioner preconditioner() {
    return Setting.PRECONDITIONER.in(this);
  }

  /** The solver inside the two-level preconditioner. */
  public CoarseSolver coarseSolver() {
    return Setting.COARSE_SOLVER.in(this);
  }

  /** The k of CHEB(k). */
  public int chebyshevSteps() {
    return Setting.CHEBYSHEV_STEPS.in(this);
  }

  /** The fraction of its first value to which the gradient must fall. */
  public double tolerance() {
    return Setting.TOLERANCE.in(this);
  }

  /** The most Newton steps on the finest level. Unless it is given, large images get fewer. */
  public int maxIterations() {
    return Setting.MAX_ITERATIONS.in(this);
  }

  /** Under {@link BetaChoice#SEARCH}, the flow's Jacobian stays in [bound, 1 / bound]. */
  public double jacobianBound() {
    return Setting.JACOBIAN_BOUND.in(this);
  }

  /** A factor on the automatic β: above 1 is stiffer, below 1 looser. */
  public double smoothness() {
    return Setting.SMOOTHNESS.in(this);
  }

  /** The linear map found before the flow. */
  public Prealignment prealignment() {
    return Setting.PREALIGNMENT.in(this);
  }

  /** What makes the images alike. */
  public Similarity similarity() {
    return Setting.SIMILARITY.in(this);
  }

  /** How many pixels along each axis are matched as one, at least; more if memory is short. */
  public int reduction() {
    return Setting.REDUCTION.in(this);
  }

  /** How many threads work. The result does not depend on it. */
  public int threads() {
    return Setting.THREADS.in(this);
  }

  /** Every option that applies, by its camel-case name, as a number or as the word users type. */
  @Internal
  public Map<String, Object> toMap() {
    Map<String, Object> options = new LinkedHashMap<>();
    for (Setting<?> setting : Setting.ALL) {
      if (setting.appliesIn(this)) {
        Object value = setting.in(this);
        options.put(setting.name, value instanceof Enum<?> word ? Names.of(word) : value);
      }
    }
    return options;
  }

  @Nullable Object given(Setting<?> setting) {
    return given.get(setting.name);
  }

  /** Collects options. Each method is described at the getter of the same name. */
  public static final class Builder {
    private final Map<String, Serializable> values = new LinkedHashMap<>();

    private Builder() {}

    public Builder preset(Preset value) {
      return set(Setting.PRESET, value);
    }

    public Builder model(Model value) {
      return set(Setting.MODEL, value);
    }

    public Builder allowMirror(boolean value) {
      return set(Setting.ALLOW_MIRROR, value);
    }

    public Builder symmetric(boolean value) {
      return set(Setting.SYMMETRIC, value);
    }

    public Builder axes(String value) {
      return set(Setting.AXES, value);
    }

    public Builder weights(double... values) {
      return set(
          Setting.WEIGHTS,
          Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(",")));
    }

    public Builder beta(double value) {
      return set(Setting.BETA, value);
    }

    public Builder beta(BetaChoice value) {
      return set(Setting.BETA, value);
    }

    public Builder norm(Norm value) {
      return set(Setting.NORM, value);
    }

    public Builder volume(Volume value) {
      return set(Setting.VOLUME, value);
    }

    public Builder betaW(double value) {
      return set(Setting.BETA_W, value);
    }

    public Builder scheme(Scheme value) {
      return set(Setting.SCHEME, value);
    }

    public Builder cfl(double value) {
      return set(Setting.CFL, value);
    }

    public Builder hessian(Hessian value) {
      return set(Setting.HESSIAN, value);
    }

    public Builder preconditioner(Preconditioner value) {
      return set(Setting.PRECONDITIONER, value);
    }

    public Builder coarseSolver(CoarseSolver value) {
      return set(Setting.COARSE_SOLVER, value);
    }

    public Builder chebyshevSteps(int value) {
      return set(Setting.CHEBYSHEV_STEPS, value);
    }

    public Builder tolerance(double value) {
      return set(Setting.TOLERANCE, value);
    }

    public Builder maxIterations(int value) {
      return set(Setting.MAX_ITERATIONS, value);
    }

    public Builder jacobianBound(double value) {
      return set(Setting.JACOBIAN_BOUND, value);
    }

    public Builder smoothness(double value) {
      return set(Setting.SMOOTHNESS, value);
    }

    public Builder prealignment(Prealignment value) {
      return set(Setting.PREALIGNMENT, value);
    }

    public Builder similarity(Similarity value) {
      return set(Setting.SIMILARITY, value);
    }

    public Builder reduction(int value) {
      return set(Setting.REDUCTION, value);
    }

    public Builder threads(int value) {
      return set(Setting.THREADS, value);
    }

    /**
     * Takes each option from a command, which answers to its name with a number, a flag, the word
     * of a choice, or null if it was not given. A flag that is off was not given.
     */
    @Internal
    public Builder from(Function<String, @Nullable Serializable> options) {
      for (Setting<?> setting : Setting.ALL) {
        Serializable value = options.apply(setting.name);
        if (value != null && !value.equals(false)) {
          values.put(
              setting.name,
              value instanceof String word && setting.type != String.class
                  ? (Serializable) Names.constant(setting.type, word)
                  : value);
        }
      }
      return this;
    }

    /** Sets the most Newton steps, unless they were given. */
    @Internal
    public Builder defaultMaxIterations(int value) {
      values.putIfAbsent(Setting.MAX_ITERATIONS.name, value);
      return this;
    }

    /** Replaces the way to find β, and the options that steered it, with the β that was found. */
    @Internal
    public Builder betaFound(double value) {
      values.remove(Setting.SMOOTHNESS.name);
      values.remove(Setting.JACOBIAN_BOUND.name);
      return beta(value);
    }

    /**
     * Checks the options against each other.
     *
     * @throws InputException if one is out of range, or could have no effect beside the others
     */
    public Settings build() {
      Settings settings = new Settings(values);
      SettingsRules.check(settings);
      return settings;
    }

    private <T extends Serializable> Builder set(Setting<? super T> setting, T value) {
      values.put(setting.name, value);
      return this;
    }
  }
}
