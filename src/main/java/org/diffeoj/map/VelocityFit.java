package org.diffeoj.map;

import java.util.Arrays;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Taps;
import org.diffeoj.interpolation.Stencil;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transport.Flow;

/**
 * Finds the velocity v whose flow exp(−v) has a given displacement on a lattice over the reference.
 * Each fit starts from the one before.
 *
 * <p>To first order, a change of v changes a point's displacement by its mean along that point's
 * path. So each round spreads the residual back along the paths and takes it off v.
 */
public final class VelocityFit {
  private static final int MAX_ROUNDS = 20;
  private static final double EXACT_ENOUGH_PIXELS = 0.02;

  /** A round that keeps more of the error than this is the last. */
  private static final double STALLED = 0.97;

  /** The share of each side that is added so that a periodic velocity can return to its start. */
  private static final double MARGIN = 0.125;

  /** The most by which a softened velocity differs from its local mean. */
  private static final double DETAIL_CELLS = 0.2;

  private static final double WIDENING = 1.15;

  private final Geometry reference;
  private final Grid lattice;
  private final Grid grid;
  private final int[] margin = new int[3];
  private final Stencil halfway;
  private float[][] velocity;
  private double error;

  /** Uses nodes as far apart as those of {@code resolution}. */
  public VelocityFit(Geometry reference, Grid resolution) {
    this.reference = reference;
    Grid pixels = reference.grid();
    int[] nodes = reference.size();
    int[] padded = reference.size();
    double[] spacing = reference.spacing();
    for (int a = 0; a < nodes.length; a++) {
      double span = Math.max(1, pixels.size(a) - 1) * pixels.spacing(a);
      nodes[a] = (int) Math.ceil(span / resolution.spacing(a)) + 1;
      spacing[a] = span / (nodes[a] - 1);
      margin[a] = Math.max(4, (int) (MARGIN * nodes[a]));
      padded[a] = nodes[a] + 2 * margin[a];
    }
    lattice = new Grid(nodes, spacing);
    grid = new Grid(padded, spacing);
    halfway = new Stencil(grid);
    velocity = grid.newVectorField();
  }

  /** For a transform's bending, on nodes a few pixels apart. */
  public static Velocity of(DeformationMap transform) {
    Geometry reference = transform.reference();
    double[] spacing = reference.spacing();
    Arrays.setAll(spacing, a -> spacing[a] * (Sampled.steps(reference)[a] + 1) / 2);
    VelocityFit fit =
        new VelocityFit(reference, reference.withSpacing(reference.unit(), spacing).grid());
    Arrays.setAll(spacing, fit.lattice::spacing);
    return fit.velocityFor(
        transform.flowAt(fit.lattice.size(), Affine.diagonal(spacing, new double[spacing.length])));
  }

  /** The nodes from the reference's first pixel to its last. */
  public Grid lattice() {
    return lattice;
  }

  /** The mean distance on the lattice, in pixels, by which the last fit misses. */
  public double error() {
    return error;
  }

  public Velocity velocityFor(float[][] displacement) {
    float[][] residual = grid.newVectorField();
    error = residual(velocity, displacement, residual);
    double step = 1;
    for (int round = 0; round < MAX_ROUNDS && error > EXACT_ENOUGH_PIXELS; round++) {
      float[][] trial = alongPaths(residual);
      Fields.combine(-step, trial, 1, velocity, trial);
      float[][] trialResidual = grid.newVectorField();
      double kept = residual(trial, displacement, trialResidual) / error;
      if (kept < 1) {
        velocity = trial;
        residual = trialResidual;
        error *= kept;
      }
      if (!(kept < STALLED)) {
        if (step < 1) {
          break;
        }
        step /= 2;
      }
    }
    return placed();
  }

  /**
   * Gives up the last fit's sharpest detail, over a wider area at each attempt. Where the velocity
   * is smooth already, it stays as it is.
   */
  public Velocity softened(int attempt, float[][] displacement) {
    Separable gaussian = Separable.gaussian(grid, Taps.Ends.PERIODIC, Math.pow(WIDENING, attempt));
    float[][] softer = grid.newVectorField();
    for (int a = 0; a < softer.length; a++) {
      gaussian.apply(velocity[a], softer[a]);
      float limit = (float) (DETAIL_CELLS * grid.spacing(a));
      for (int i = 0; i < grid.points(); i++) {
        softer[a][i] += Math.max(-limit, Math.min(limit, velocity[a][i] - softer[a][i]));
      }
    }
    velocity = softer;
    error = residual(velocity, displacement, grid.newVectorField());
    return placed();
  }

  private Velocity placed() {
    double[] first = new double[grid.dimensions()];
    for (int a = 0; a < first.length; a++) {
      first[a] = -margin[a] * grid.spacing(a);
    }
    return new Velocity(grid, first, velocity);
  }

  /** Averages over the start, middle and end of the path through each node, as 1 : 2 : 1. */
  private float[][] alongPaths(float[][] residual) {
    halfway.locate(1, Flow.displacement(grid, velocity, 0.5));
    float[][] spread = Fields.copyOf(residual);
    float[] further = grid.newField();
    for (float[] component : spread) {
      for (int half = 0; half < 2; half++) {
        halfway.interpolate(component, further);
        Fields.combine(0.5, further, 0.5, component, component);
      }
    }
    return spread;
  }

  /**
   * Writes what the flow lacks at each node, fading through the margin, and returns its mean length
   * on the lattice in pixels.
   */
  private double residual(float[][] trial, float[][] wanted, float[][] out) {
    float[][] reached = Flow.displacement(grid, trial, -1);
    double[] pixel = reference.spacing();
    double sum =
        Parallel.sum(
            grid.points(),
            4,
            (from, to) -> {
              double part = 0;
              for (int i = from; i < to; i++) {
                int onLattice = 0;
                int onGrid = 0;
                double fade = 1;
                for (int a = 0; a < out.length; a++) {
                  int position = i / grid.stride(a) % grid.size(a) - margin[a];
                  int nearest = Math.max(0, Math.min(lattice.size(a) - 1, position));
                  onLattice += nearest * lattice.stride(a);
                  onGrid += (nearest + margin[a]) * grid.stride(a);
                  fade *= fade(Math.abs(position - nearest) / (margin[a] + 0.5));
                }
                double squared = 0;
                for (int a = 0; a < out.length; a++) {
                  out[a][i] = (float) fade * (wanted[a][onLattice] - reached[a][onGrid]);
                  squared += out[a][i] * out[a][i] / (pixel[a] * pixel[a]);
                }
                part += onGrid == i ? Math.sqrt(squared) : 0;
              }
              return part;
            });
    return sum / lattice.points();
  }

  /** Falls smoothly from 1 at 0 to 0 at 1. */
  private static double fade(double t) {
    return 1 - t * t * (3 - 2 * t);
  }
}
