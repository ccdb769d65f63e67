package org.diffeoj.tools.samples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;

/**
 * A known map from reference positions to template positions: a few shearing and stretching waves,
 * one after another, and then an affine map. Each wave is invertible, so the map never folds.
 */
public final class Warp {
  private static final int WAVES = 6;
  private static final double STEEPEST_WAVE = 0.5;

  private final List<Wave> waves;
  private final Affine affine;
  private final Affine affineInverse;

  private Warp(List<Wave> waves, Affine affine) {
    this.waves = waves;
    this.affine = affine;
    this.affineInverse = affine.inverse();
  }

  /** The map x ↦ x + amplitude · sin(number · x + phase). */
  private record Wave(double[] amplitude, double[] number, double phase) {
    void apply(double[] x) {
      move(x, Math.sin(dot(number, x) + phase));
    }

    /** The angle before the wave solves Kepler's equation, here by Newton's method. */
    void undo(double[] x) {
      double stretch = dot(number, amplitude);
      double after = dot(number, x) + phase;
      double angle = after;
      double change = 1;
      while (Math.abs(change) > 1e-7) {
        change = (angle + stretch * Math.sin(angle) - after) / (1 + stretch * Math.cos(angle));
        angle -= change;
      }
      move(x, -Math.sin(angle));
    }

    private void move(double[] x, double factor) {
      for (int a = 0; a < x.length; a++) {
        x[a] += factor * amplitude[a];
      }
    }
  }

  /** An affine map alone. */
  public static Warp of(Affine affine) {
    return new Warp(List.of(), affine);
  }

  /**
   * A smooth random bending of a whole image.
   *
   * @param amplitude roughly the mean displacement, in calibrated units; up to a twentieth of the
   *     image's longest side
   */
  public static Warp bending(Geometry geometry, double amplitude, long seed) {
    Frame frame = Frame.of(geometry);
    Random random = new Random(seed);
    List<Wave> waves = new ArrayList<>();
    for (int w = 0; w < WAVES; w++) {
      double number = 2 * Math.PI / (frame.longestSide() * (0.55 + 0.15 * w));
      double height = amplitude * Math.sqrt(2.0 / WAVES);
      if (Math.abs(height) * number > STEEPEST_WAVE) {
        throw new IllegalArgumentException("An amplitude of " + amplitude + " could fold.");
      }
      waves.add(
          new Wave(
              randomVector(random, frame.dimensions(), height),
              randomVector(random, frame.dimensions(), number),
              2 * Math.PI * random.nextDouble()));
    }
    return new Warp(waves, Affine.identity(frame.dimensions()));
  }

  /** This warp, followed by an affine map. */
  public Warp then(Affine next) {
    return new Warp(waves, affine.then(next));
  }

  /** This warp, followed by a turn in the x-y plane that takes one image's centre to another's. */
  public Warp turned(double degrees, Geometry from, Geometry to) {
    return then(Affine.translation(Frame.of(from).centre()).inverse())
        .then(Affine.rotation(from.dimensions(), 0, 1, Math.toRadians(degrees)))
        .then(Affine.translation(Frame.of(to).centre()));
  }

  /** The template position that belongs at a reference position. */
  public double[] apply(double... position) {
    double[] x = position.clone();
    waves.forEach(wave -> wave.apply(x));
    return affine.apply(x);
  }

  /** The reference position of a template position. */
  public double[] inverse(double... position) {
    double[] x = affineInverse.apply(position);
    for (int w = waves.size() - 1; w >= 0; w--) {
      waves.get(w).undo(x);
    }
    return x;
  }

  /** y(x) − x on a reference's pixels, one field per axis. */
  public float[][] displacement(Geometry reference) {
    float[][] displacement = new float[reference.dimensions()][];
    Arrays.setAll(displacement, a -> ((Scene) x -> apply(x)[a] - x[a]).draw(reference));
    return displacement;
  }

  private static double[] randomVector(Random random, int dimensions, double length) {
    double[] direction = new double[dimensions];
    Arrays.setAll(direction, a -> random.nextGaussian());
    double factor = length / Math.sqrt(dot(direction, direction));
    return Arrays.stream(direction).map(component -> factor * component).toArray();
  }

  private static double dot(double[] u, double[] v) {
    double sum = 0;
    for (int a = 0; a < u.length; a++) {
      sum += u[a] * v[a];
    }
    return sum;
  }
}
