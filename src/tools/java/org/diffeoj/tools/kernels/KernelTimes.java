package org.diffeoj.tools.kernels;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.diffeoj.fft.Fourier;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Taps;
import org.diffeoj.interpolation.Stencil;
import org.diffeoj.kernel.Kernels;
import org.diffeoj.solver.Target;
import org.diffeoj.solver.pointwise.FlowMisfit;
import org.diffeoj.solver.pointwise.ImageTerm;
import org.diffeoj.solver.pointwise.Linearization;
import org.diffeoj.solver.pointwise.Nesting;
import org.diffeoj.solver.pointwise.TemplateView;
import org.diffeoj.tools.studies.Problem;
import org.jtransforms.fft.FloatFFT_2D;
import org.jtransforms.fft.FloatFFT_3D;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Nanoseconds per grid point, on 512² and 64³, which have the same number of points. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(1 << 18)
@Fork(
    value = 1,
    jvmArgsAppend = {"-XX:ActiveProcessorCount=1", "--add-modules=jdk.incubator.vector"})
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 400, timeUnit = TimeUnit.MILLISECONDS)
public class KernelTimes {
  private static final int ROW = 2048;

  @Param({"2", "3"})
  int dimensions;

  @Param({"scalar", "vector"})
  String path;

  private float[] field;
  private float[] out;
  private float[][] velocity;
  private float[][] force;
  private float[][] spectrum;
  private float[][] displacement;
  private Fourier fourier;
  private FloatFFT_2D library2d;
  private FloatFFT_3D library3d;
  private Stencil stencil;
  private Separable gaussian;
  private FlowMisfit flow;
  private ImageTerm image;
  private Linearization load;

  @Setup
  public void prepare() {
    // Each measurement has a JVM of its own, in which no kernel has run yet.
    System.setProperty("diffeoj.kernels", path);
    if (!Kernels.active().name().equals(path)) {
      throw new IllegalStateException("This machine cannot run the " + path + " path");
    }
    Grid grid = dimensions == 2 ? Grid.twoPi(512, 512) : Grid.twoPi(64, 64, 64);
    velocity = swirl(grid);
    field = velocity[0].clone();
    out = grid.newField();
    force = grid.newVectorField();
    fourier = new Fourier(grid);
    spectrum = fourier.newSpectrum(1);
    library2d = new FloatFFT_2D(512, 512);
    library3d = new FloatFFT_3D(64, 64, 64);
    stencil = new Stencil(grid);
    stencil.locate(1, velocity);
    gaussian = Separable.gaussian(grid, Taps.Ends.REPEATED, 2);
    flow = new FlowMisfit(fourier, List.of(), 0);
    flow.evaluate(velocity);
    prepareImage(grid);
  }

  private void prepareImage(Grid pixels) {
    Grid nodes = pixels.halved();
    int[] ratio = {1, 1, 1};
    Arrays.fill(ratio, 0, dimensions, 2);
    float[][] toTemplate = {{2, 0, 0, 0}, {0, 2, 0, 0}, {0, 0, 2, 0}};
    Nesting nesting = new Nesting(nodes, pixels, ratio, new int[3]);
    image =
        new ImageTerm(
            new TemplateView(nesting, pixels, field, toTemplate), new Target.Fixed(velocity[1], 1));
    displacement = swirl(nodes);
    load = new Linearization(nodes);
    imageForce();
    imageForce();
  }

  @Benchmark
  public float[] fourier() {
    fourier.forward(field, spectrum[0], spectrum[1]);
    return spectrum[0];
  }

  /** The same transform by JTransforms alone, for comparison. */
  @Benchmark
  public float[] fourierByLibrary() {
    System.arraycopy(field, 0, out, 0, out.length);
    if (dimensions == 2) {
      library2d.realForward(out);
    } else {
      library3d.realForward(out);
    }
    return out;
  }

  /** Prefilter and evaluation, at points that are already located. */
  @Benchmark
  public float[] cubicInterpolation() {
    stencil.interpolate(field, out);
    return out;
  }

  @Benchmark
  public float[] gaussian() {
    gaussian.apply(field, out);
    return out;
  }

  @Benchmark
  public double flowMap() {
    return flow.evaluate(velocity);
  }

  @Benchmark
  public double flowPullback() {
    return flow.linearize(force);
  }

  @Benchmark
  public double imageMismatch() {
    return image.evaluate(displacement);
  }

  /** Includes the mismatch, which must come first. */
  @Benchmark
  public double imageForce() {
    return image.evaluate(displacement) + image.linearize(load);
  }

  /**
   * This machine's limit in arithmetic: four operations a point, vectorised and in the nearest
   * cache.
   */
  @Benchmark
  public float[] limitOfArithmetic() {
    for (int row = 0; row < field.length / ROW; row++) {
      Kernels.active().addTwo(0.5f, velocity[0], -0.5f, velocity[1], out, ROW);
    }
    return out;
  }

  private static float[][] swirl(Grid grid) {
    return Problem.vector(
        grid,
        (x, y, z) -> 0.3 * Math.sin(x + z) * Math.cos(y),
        (x, y, z) -> 0.3 * Math.cos(x) * Math.sin(y - z),
        (x, y, z) -> 0.3 * Math.sin(x + y));
  }
}
