package org.diffeoj.tools.studies;

import static java.lang.Math.cos;
import static java.lang.Math.sin;

import java.util.Arrays;
import java.util.List;
import org.diffeoj.fft.Fourier;
import org.diffeoj.fft.Spectral;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.solver.paper.TransportMisfit;
import org.diffeoj.transport.Transport;

/** Two images and a velocity on the paper's domain, (−π, π)^d. */
public record Problem(Fourier fourier, float[] reference, float[] template, float[][] velocity) {
  /** A function on the domain; z is 0 in 2D. */
  @FunctionalInterface
  public interface Formula {
    double at(double x, double y, double z);
  }

  /** The paper's SMOOTH A. The factors in z, which are 1 in 2D, extend it to 3D. */
  public static Problem smoothA(int... size) {
    return of(
        Grid.twoPi(size),
        (x, y, z) -> (1 + cos(x) * cos(y) * cos(z)) / 2,
        (x, y, z) -> (1 + sin(x) * sin(y) * cos(z)) / 2,
        (x, y, z) -> sin(x) * cos(y) * cos(z) / 2,
        (x, y, z) -> cos(x) * sin(y) * cos(z) / 2,
        (x, y, z) -> cos(x) * cos(y) * sin(z) / 2);
  }

  /**
   * Stands in for the paper's SMOOTH B, whose formulas it does not give: smooth data, under a flow
   * that squeezes it beyond what a coarse grid resolves.
   */
  public static Problem smoothB(int size) {
    return cellular(size, 1);
  }

  /** The same flow at twice the speed: no grid resolves it, so aliasing tests the schemes. */
  public static Problem unresolved(int size) {
    return cellular(size, 2);
  }

  private static Problem cellular(int size, double speed) {
    Problem smooth = smoothA(size, size);
    float[][] velocity =
        vector(
            smooth.grid(),
            (x, y, z) -> speed * sin(3 * x) * cos(3 * y),
            (x, y, z) -> speed * cos(3 * x) * sin(3 * y));
    return new Problem(smooth.fourier, smooth.reference, smooth.template, velocity);
  }

  /** Velocity components beyond the grid's dimensions are ignored. */
  public static Problem of(Grid grid, Formula reference, Formula template, Formula... velocity) {
    return new Problem(
        new Fourier(grid), sample(grid, reference), sample(grid, template), vector(grid, velocity));
  }

  public static float[] sample(Grid grid, Formula formula) {
    float[] field = grid.newField();
    double[] x = new double[3];
    for (int i = 0; i < field.length; i++) {
      for (int a = 0; a < grid.dimensions(); a++) {
        x[a] = -Math.PI + i / grid.stride(a) % grid.size(a) * grid.spacing(a);
      }
      field[i] = (float) formula.at(x[0], x[1], x[2]);
    }
    return field;
  }

  public static float[][] vector(Grid grid, Formula... components) {
    float[][] field = new float[grid.dimensions()][];
    Arrays.setAll(field, a -> sample(grid, components[a]));
    return field;
  }

  public Grid grid() {
    return fourier.grid();
  }

  /** The problem that the velocity solves: its template is the reference, carried backwards. */
  public Problem solvedByItsVelocity(Method method) {
    float[][] backwards = grid().newVectorField();
    Fields.scale(-1, velocity, backwards);
    float[] carried = reference.clone();
    new Problem(fourier, reference, template, backwards).transport(method).solveState(carried);
    return new Problem(fourier, reference, carried, velocity);
  }

  /** A scheme, set to this velocity. */
  public Transport transport(Method method) {
    Transport transport = Transport.of(method.scheme(), new Spectral(fourier), method.cfl());
    transport.setVelocity(velocity);
    return transport;
  }

  /** m at t = 1, from the template. */
  public float[] state(Transport transport) {
    float[] m = template.clone();
    transport.solveState(m);
    return m;
  }

  /** λ at t = 0, from the difference of the images. */
  public float[] adjoint(Transport transport) {
    float[] lambda = grid().newField();
    Fields.combine(1, reference, -1, template, lambda);
    transport.solveAdjoint(lambda);
    return lambda;
  }

  /** The paper's δ_ADJ: how far ⟨CᵀC·m, m⟩ is from ⟨C·m, C·m⟩, with the reference as m. */
  public double adjointError(Transport transport) {
    float[] m = reference.clone();
    transport.solveState(m);
    double forward = Fields.dot(m, m);
    transport.solveAdjoint(m);
    return Math.abs(forward - Fields.dot(m, reference)) / forward;
  }

  public TransportMisfit misfit(Method method, boolean fullNewton) {
    List<TransportMisfit.Channel> pair = List.of(TransportMisfit.Channel.of(template, reference));
    return new TransportMisfit(fourier, pair, method.scheme(), method.cfl(), fullNewton);
  }

  public float[][] spectrum(float[][] field) {
    float[][] spectrum = fourier.newVectorSpectrum();
    fourier.forward(field, spectrum);
    return spectrum;
  }

  /**
   * The velocity's few modes. All others hold only rounding noise and are cleared, because the
   * regulariser would multiply that noise by |k|⁴.
   */
  public float[][] velocitySpectrum() {
    float[][] spectrum = spectrum(velocity);
    double noise = 1e-5 * Fields.maxAbs(spectrum);
    for (float[] part : spectrum) {
      for (int i = 0; i < part.length; i++) {
        part[i] = Math.abs(part[i]) < noise ? 0 : part[i];
      }
    }
    return spectrum;
  }

  /** The relative ℓ² distance of fields on this grid from better ones on another problem's. */
  public double error(float[][] fields, Problem finer, float[][] better) {
    float[][] prolonged = new float[fields.length][];
    Spectral spectral = new Spectral(fourier);
    Arrays.setAll(prolonged, c -> spectral.resample(fields[c], finer.fourier));
    return relativeError(prolonged, better);
  }

  public static double relativeError(float[][] actual, float[][] expected) {
    float[][] difference = Fields.zerosLike(actual);
    Fields.combine(1, actual, -1, expected, difference);
    return Fields.norm(difference) / Fields.norm(expected);
  }

  public static double relativeError(float[] actual, float[] expected) {
    return relativeError(new float[][] {actual}, new float[][] {expected});
  }
}
