package org.diffeoj.workflow.locate;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prealign.Motions;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Taps;
import org.diffeoj.space.Affine;

/**
 * Moves a section's plane, and the section within it, by Gauss–Newton steps. Both move at once,
 * since a bend that was fitted to a wrong plane would hold it there.
 *
 * <p>The score is the squared correlation around each pixel, as a mean over the section's content.
 * So any stain will do, and what the section lacks costs nothing. It serves one thread.
 */
final class PlaneFit {
  /** The σ of a pixel's surroundings, in cells. */
  private static final double WINDOW = 2.5;

  /** Less variance than this is noise. */
  private static final float FAINT = 4e-4f;

  /**
   * What a distortion costs of the score, by its square: one that is linear, and one that bends.
   */
  private static final double STRETCHING = 0.5;

  private static final double BENDING = 1;

  /** A little more than 20°. */
  private static final double STEEPEST = 0.45;

  /**
   * How closely a section is looked at: so many cells along a side, terms of the polynomial, and
   * steps.
   */
  enum Scale {
    COARSE(28, 3, 8, 240),
    MIDDLE(56, 6, 8, 24),
    FINE(112, 10, 12, 6);

    final int cells;
    final int terms;
    final int steps;

    /** How many of the best fits so far are worth refining at this scale. */
    final int kept;

    Scale(int cells, int terms, int steps, int kept) {
      this.cells = cells;
      this.terms = terms;
      this.steps = steps;
      this.kept = kept;
    }
  }

  /** What may move beside the section within its plane. */
  enum Free {
    NOTHING,
    DEPTH,
    TILT
  }

  private final ScaledVolume volume;
  private final Section section;
  private final Scale scale;
  private final float[] values;
  private final float[][] powers;
  private final Separable window;
  private final float[] mean;
  private final float[] variance;
  private final double content;
  private final double cells;

  /** Of the last evaluation: the volume, its derivatives by u, v and w, and u and v themselves. */
  private final float[][] seen;

  /**
   * And around each pixel: the volume's mean, its variance, and its covariance with the section.
   */
  private final float[][] local;

  PlaneFit(ScaledVolume volume, Section section, Scale scale) {
    this.volume = volume;
    this.section = section;
    this.scale = scale;
    Box box = section.specimen().content();
    double finest =
        Math.max(
            section.pyramid().lattice().finestSpacing(),
            section.scale() > 0
                ? volume.pixel() / section.scale()
                : box.meanSide() * volume.pixel() / volume.side());
    Lattice lattice =
        box.widened(2 * Tuning.NEAR)
            .divided(
                Math.max(
                    Math.min(finest, box.meanSide() / Scale.COARSE.cells),
                    box.meanSide() / scale.cells),
                Tuning.MIN_CELLS);
    values = section.pyramid().on(lattice, 0.5).values();
    powers = powers(lattice, Fit.fromCentred(section).inverse(), scale.terms);
    window = Separable.gaussian(lattice.grid(), Taps.Ends.REPEATED, WINDOW);
    seen = lattice.grid().newFields(6);
    local = lattice.grid().newFields(3);
    mean = window.apply(values);
    variance = lattice.grid().newField();
    covariance(values, mean, values, mean, variance);
    content =
        IntStream.range(0, values.length)
                .mapToDouble(i -> variance[i] / (variance[i] + FAINT))
                .sum()
            + 1e-9;
    cells = box.meanSide() / lattice.meanSpacing(0);
  }

  Fit refined(Fit start, Free free) {
    Raster level = volume.level(2 * start.radius() / cells);
    Fit fit =
        scored(
            new Fit(
                start.plane(),
                new double[][] {
                  Arrays.copyOf(start.terms()[0], scale.terms),
                  Arrays.copyOf(start.terms()[1], scale.terms)
                },
                0),
            level);
    double length = 1;
    for (int step = 0; step < scale.steps; step++) {
      double[] direction = direction(fit, free);
      Fit trial = scored(moved(fit, direction, length), level);
      for (int tries = 0; tries < 2 && !(trial.score() > fit.score()); tries++) {
        length /= 3;
        trial = scored(moved(fit, direction, length), level);
      }
      if (!(trial.score() > fit.score() + 1e-5)) {
        break;
      }
      fit = trial;
      length *= 1.7; // The steps fall short, since they take the surroundings to stand still.
    }
    return fit;
  }

  private Fit scored(Fit fit, Raster level) {
    Affine toIndex = volume.toIndex(fit.plane(), level);
    float[] gradient = new float[3];
    Fields.clear(seen[4], seen[5]);
    double cost = 0;
    for (int k = 0; k < 2 * scale.terms; k++) {
      Fields.add(
          fit.terms()[k / scale.terms][k % scale.terms],
          powers[k % scale.terms],
          seen[4 + k / scale.terms]);
      cost += stiffness(fit, k) * Math.pow(distortion(fit, k), 2);
    }
    for (int i = 0; i < values.length; i++) {
      seen[0][i] = volume.sample(level, toIndex, seen[4][i], seen[5][i], gradient);
      for (int c = 0; c < 3; c++) {
        seen[1 + c][i] =
            (float)
                (gradient[0] * toIndex.get(0, c)
                    + gradient[1] * toIndex.get(1, c)
                    + gradient[2] * toIndex.get(2, c));
      }
    }
    window.apply(seen[0], local[0]);
    covariance(seen[0], local[0], seen[0], local[0], local[1]);
    covariance(seen[0], local[0], values, mean, local[2]);
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += local[2][i] * local[2][i] / ((variance[i] + FAINT) * (local[1][i] + FAINT));
    }
    return new Fit(fit.plane(), fit.terms(), sum / content - cost);
  }

  /** For the fit that was scored last: the terms of u, those of v, the depth and the slopes. */
  private double[] direction(Fit fit, Free free) {
    int terms = scale.terms;
    int n = 2 * terms + (free == Free.TILT ? 3 : free == Free.DEPTH ? 1 : 0);
    double[][] system = new double[n][n + 1];
    double[] row = new double[2 * terms + 3];
    double radius = fit.radius();
    for (int i = 0; i < values.length; i++) {
      double gain = local[2][i] / (local[1][i] + FAINT);
      double weight = 1 / (variance[i] + FAINT) / content;
      if (gain * local[2][i] < 0.01 * (variance[i] + FAINT)) {
        continue;
      }
      for (int k = 0; k < 2 * terms; k++) {
        row[k] = gain * seen[1 + k / terms][i] * powers[k % terms][i];
      }
      row[2 * terms] = gain * seen[3][i];
      row[2 * terms + 1] = row[2 * terms] * seen[4][i] / radius;
      row[2 * terms + 2] = row[2 * terms] * seen[5][i] / radius;
      double residual = values[i] - mean[i] - gain * (seen[0][i] - local[0][i]);
      for (int j = 0; j < n; j++) {
        for (int k = 0; k <= j; k++) {
          system[j][k] += weight * row[j] * row[k];
        }
        system[j][n] += weight * row[j] * residual;
      }
    }
    for (int j = 0; j < n; j++) {
      for (int k = 0; k < j; k++) {
        system[k][j] = system[j][k];
      }
      system[j][j] += j < 2 * terms ? stiffness(fit, j) : 0;
      system[j][n] -= j < 2 * terms ? stiffness(fit, j) * distortion(fit, j) : 0;
    }
    return Arrays.copyOf(Motions.solve(system, STRETCHING / (radius * radius)), row.length);
  }

  private Fit moved(Fit fit, double[] direction, double length) {
    double[][] terms = new double[2][scale.terms];
    for (int k = 0; k < 2 * scale.terms; k++) {
      terms[k / scale.terms][k % scale.terms] =
          fit.terms()[k / scale.terms][k % scale.terms] + length * direction[k];
    }
    Plane plane = fit.plane();
    int last = 2 * scale.terms;
    double slopeU = plane.slopeU() + length * direction[last + 1] / fit.radius();
    double slopeV = plane.slopeV() + length * direction[last + 2] / fit.radius();
    return new Fit(
        new Plane(
            plane.axis(),
            plane.depth() + length * direction[last],
            Math.max(-STEEPEST, Math.min(STEEPEST, slopeU)),
            Math.max(-STEEPEST, Math.min(STEEPEST, slopeV))),
        terms,
        Double.NaN);
  }

  private double stiffness(Fit fit, int k) {
    return (k % scale.terms == 0 ? 0 : k % scale.terms < 3 ? STRETCHING : BENDING)
        / (fit.radius() * fit.radius());
  }

  /** How far a term is from that of the nearest turn, at the calibrated size if there is one. */
  private double distortion(Fit fit, int k) {
    double[][] t = fit.terms();
    int side = k / scale.terms;
    int term = k % scale.terms;
    if (term == 0 || term > 2) {
      return t[side][term];
    }
    double sign = fit.isMirrored() ? -1 : 1;
    double cos = (t[0][1] + sign * t[1][2]) / 2;
    double sin = (t[1][1] - sign * t[0][2]) / 2;
    double size =
        section.scale() > 0
            ? section.scale() * section.specimen().content().meanSide() / 2 / Math.hypot(cos, sin)
            : 1;
    return t[side][term]
        - size * (side == 0 ? term == 1 ? cos : -sign * sin : term == 1 ? sin : sign * cos);
  }

  private void covariance(
      float[] first, float[] firstMean, float[] second, float[] secondMean, float[] out) {
    Fields.multiply(first, second, out);
    window.apply(out, out);
    Fields.addProduct(-1, firstMean, secondMean, out);
  }

  private static float[][] powers(Lattice lattice, Affine toCentred, int count) {
    float[][] powers = lattice.grid().newFields(count);
    for (int i = 0; i < powers[0].length; i++) {
      double[] at = toCentred.apply(lattice.position(i));
      powers[0][i] = 1;
      for (int degree = 1, k = 1; k < count; degree++) {
        for (int ofY = 0; ofY <= degree; ofY++, k++) {
          powers[k][i] =
              (float)
                  (ofY < degree
                      ? powers[k - degree][i] * at[0]
                      : powers[k - degree - 1][i] * at[1]);
        }
      }
    }
    return powers;
  }
}
