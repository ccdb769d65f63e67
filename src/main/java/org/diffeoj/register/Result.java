package org.diffeoj.register;

import java.util.List;
import org.diffeoj.Internal;
import org.diffeoj.engine.quality.ErrorMap;
import org.diffeoj.engine.quality.Quality;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.settings.Settings;
import org.diffeoj.solver.Solution;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Transform;

/** What a registration found, and how it got there. */
public final class Result {
  private final DeformationMap transform;
  private final Settings settings;
  private final Solution solution;
  private final List<Iteration> log;
  private final List<String> warnings;
  private final Quality quality;
  private final double seconds;

  Result(
      DeformationMap transform,
      Settings settings,
      Solution solution,
      List<Iteration> log,
      List<String> warnings,
      Quality quality,
      double seconds) {
    this.transform = transform;
    this.settings = settings;
    this.solution = solution;
    this.log = List.copyOf(log);
    this.warnings = List.copyOf(warnings);
    this.quality = quality;
    this.seconds = seconds;
  }

  /** The map from the reference to the template. */
  public Transform transform() {
    return transform;
  }

  @Internal
  public DeformationMap map() {
    return transform;
  }

  /**
   * The settings with β, similarity, weights and reduction as they were used. They repeat the run.
   */
  public Settings settings() {
    return settings;
  }

  /** Every Newton step of the final solve, on all its levels. */
  public List<Iteration> log() {
    return log;
  }

  /** The number of Newton steps on the finest level. */
  public int iterations() {
    return (int) log.stream().filter(line -> line.level() == 0 && line.number() > 0).count();
  }

  /** The number of Hessian products on the finest level, the preconditioner's left out. */
  public int matvecs() {
    return log.stream()
        .filter(line -> line.level() == 0)
        .mapToInt(Iteration::innerIterations)
        .sum();
  }

  /** The gradient's largest entry, relative to its value at the start. */
  public double gradient() {
    return solution.gradient();
  }

  /** The squared residual, relative to that before the flow. */
  public double mismatch() {
    return solution.mismatch();
  }

  /**
   * Why the last solve ended: "converged" if the gradient fell to the tolerance,
   * "negligible-gradient" if it is at the level of rounding errors, "stalled" if the last step
   * gained too little, "max-iterations", "no-progress" if no step gained at all, or "small-step" if
   * a linear model has settled.
   */
  public String stop() {
    return Names.of(solution.stop());
  }

  /** Plain sentences about anything that makes the result doubtful. */
  public List<String> warnings() {
    return warnings;
  }

  /** Whether the result can be trusted. Unless it is good, a warning says why. */
  public Verdict verdict() {
    return quality.failed()
        ? Verdict.FAILED
        : quality.doubts().isEmpty() ? Verdict.GOOD : Verdict.CHECK;
  }

  /**
   * How well the images' edges coincide, whatever their contrast: 0 is not at all, 1 is perfectly.
   */
  public double agreement() {
    return quality.agreement();
  }

  /**
   * The {@link #agreement} around each of the reference's pixels; 0 where there is nothing to
   * match.
   */
  public Image agreementMap() {
    return Pixels.wrap(transform.reference(), List.of(quality.map(transform.reference())));
  }

  /**
   * The expected length of the map's error, in the reference's unit, as a mean over the content. It
   * is NaN if the images match poorly, since the map may then be off by any amount.
   */
  public double error() {
    return quality.error().mean();
  }

  /** The {@link #error} at each of the reference's pixels. */
  public Image uncertainty() {
    Geometry reference = transform.reference();
    return Pixels.wrap(reference, List.of(quality.error().on(reference.size())));
  }

  @Internal
  public ErrorMap errorMap() {
    return quality.error();
  }

  /** Pixels of the reference around which the match is poor, the worst first. */
  @Internal
  public List<double[]> doubtfulPlaces() {
    return quality.doubtfulPlaces().stream()
        .map(transform.reference().indexToAxes().inverse()::apply)
        .toList();
  }

  /** The time that the registration took. */
  public double seconds() {
    return seconds;
  }
}
