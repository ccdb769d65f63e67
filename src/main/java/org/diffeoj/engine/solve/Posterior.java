package org.diffeoj.engine.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.pyramid.Pyramid;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.similarity.BlockScale;
import org.diffeoj.grid.Fields;
import org.diffeoj.solver.pointwise.Linearization;

/**
 * How far the true map may lie from one that was found, by Laplace's approximation: its covariance
 * is T·(Q + R)⁻¹, for the data's Hessian Q, the regulariser R, and the noise T of the data.
 *
 * <p>That inverse is summed over octaves of wavelength, for each of which Q is averaged over a part
 * of a wave. So a featureless place is unsure of the short waves, and held by the long ones.
 */
public final class Posterior {
  private final Level level;
  private final DoubleUnaryOperator penalty;
  private final Lattice lattice;

  /** Q's upper triangle, row by row, in the solver's units. */
  private final List<Raster> hessian = new ArrayList<>();

  private final double noise;

  /** The mean square of the velocity in each octave, from the shortest waves on. */
  private final double[] power;

  /**
   * @param derivatives of the data terms at the map
   * @param penalty R, by the wave number's square
   */
  Posterior(
      VelocitySpectrum velocity,
      Lattice reference,
      Linearization derivatives,
      DoubleUnaryOperator penalty) {
    level = velocity.level();
    power = velocity.powerByOctave(shortestWave());
    this.penalty = penalty;
    int d = level.nodes().dimensions();
    double cell = Box.of(reference).meanSide() / BlockScale.middle(d).cells();
    lattice = level.nodes().coarsened(cell);
    double forces = 0;
    double trace = derivatives.meanTrace() + Double.MIN_NORMAL;
    for (int a = 0; a < d; a++) {
      float[] force = level.nodes().grid().newField();
      derivatives.copyForce(a, force);
      forces += Fields.dot(force, force) / force.length;
      for (int b = a; b < d; b++) {
        float[] entry = level.nodes().grid().newField();
        derivatives.copyHessian(a, b, entry);
        hessian.add(new Pyramid(new Raster(level.nodes(), entry, false)).on(lattice));
      }
    }
    // What is left of the force is noise, and its variance is T·Q, under any similarity.
    noise = forces * level.nesting().pixelsPerNode() / trace + Float.MIN_NORMAL;
  }

  /** Where {@link #expectedError} takes and gives its values. Beyond the reference, Q is 0. */
  public Lattice lattice() {
    return lattice;
  }

  /**
   * The expected length of the error, in the reference's unit.
   *
   * @param signal at each point, the share of the squared gradient that both images have. The rest
   *     is noise, which adds to Q and holds nothing.
   * @param typical that share over the whole image
   */
  public Raster expectedError(float[] signal, double typical) {
    int d = lattice.dimensions();
    List<Pyramid> entries = new ArrayList<>();
    for (Raster entry : hessian) {
      float[] values = lattice.grid().newField();
      Fields.multiply(signal, entry.values(), values);
      entries.add(new Pyramid(entry.withValues(values)));
    }
    // In the solver's units of length.
    double pixel = Math.PI / 2 / shortestWave();
    double unit = level.pixels().meanSpacing(0) / pixel;
    double side = Box.of(lattice).meanSide() / unit;
    float[] variance = lattice.grid().newField();
    for (int octave = 0; shortestWave() * side > Math.PI * (1 << octave); octave++) {
      double k = shortestWave() / (1 << octave);
      // The modes from k / 2 to k, for each pixel of the level.
      double modes =
          (1 - Math.pow(2, -d))
              * Math.pow(k * pixel, d)
              / (d == 2 ? 4 * Math.PI : 6 * Math.PI * Math.PI);
      Lattice coarse = lattice.coarsened(unit / k);
      double sigma = Math.max(0.5, unit / k / coarse.meanSpacing(0));
      List<float[]> means = entries.stream().map(e -> e.on(coarse, sigma).values()).toList();
      float[] traces = coarse.grid().newField();
      double stiffness = penalty.applyAsDouble(k * k / 2);
      // Where the velocity has more of an octave than R expects, R holds a share of that back.
      double excess = Math.max(0, power[octave] * typical / noise / modes - d / stiffness);
      for (int i = 0; i < traces.length && Double.isFinite(stiffness); i++) {
        double trace = traceOfInverse(means, i, stiffness);
        traces[i] = (float) (trace + Math.pow(stiffness * trace / d, 2) * excess);
      }
      Fields.add(modes, new Raster(coarse, traces, false).enlarged(lattice), variance);
    }
    // The pose is held by the whole image, and by no regulariser.
    List<float[]> whole =
        entries.stream().map(e -> new float[] {(float) Fields.mean(e.finest().values())}).toList();
    double pose = (d + 1) / Math.pow(side / pixel, d) * traceOfInverse(whole, 0, 1e-9);
    for (int i = 0; i < variance.length; i++) {
      variance[i] =
          (float) (Tuning.ERROR_GAIN * unit * Math.sqrt(noise / typical * (variance[i] + pose)));
    }
    return new Raster(lattice, variance, false);
  }

  /** The wave number of four pixels. */
  private double shortestWave() {
    double node = Lattice.of(level.solverGrid()).meanSpacing(0);
    return Math.PI
        / 2
        / node
        * Math.pow(level.nesting().pixelsPerNode(), 1.0 / level.nodes().dimensions());
  }

  /** Of Q + shift at one point. */
  private static double traceOfInverse(List<float[]> q, int i, double shift) {

    double xx = q.get(0)[i] + shift;
    double xy = q.get(1)[i];
    if (q.size() == 3) {
      double yy = q.get(2)[i] + shift;
      return (xx + yy) / Math.max(xx * yy - xy * xy, shift * shift);
    }
    double xz = q.get(2)[i];
    double yy = q.get(3)[i] + shift;
    double yz = q.get(4)[i];
    double zz = q.get(5)[i] + shift;
    double minor = yy * zz - yz * yz;
    double determinant = xx * minor - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
    return (minor + xx * zz - xz * xz + xx * yy - xy * xy)
        / Math.max(determinant, shift * shift * shift);
  }
}
