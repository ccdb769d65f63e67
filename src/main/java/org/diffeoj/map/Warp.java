package org.diffeoj.map;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.imglib2.Interval;
import org.diffeoj.grid.Region;
import org.diffeoj.map.field.PointMap;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;

/**
 * A {@link Composition} between two particular pixel grids. Positions are indices of pixel centres.
 */
public final class Warp {
  private final Geometry input;
  private final Geometry output;
  private final Supplier<PointMap> outputToInput;
  private final Supplier<PointMap> inputToOutput;
  private final Lazy<Warp> loaded = new Lazy<>(this::load);
  private final Lazy<DeformationMap> sampled = new Lazy<>(this::sample);

  /** The maps are supplied late because each integrates a flow, and most callers need only one. */
  public Warp(
      Geometry input,
      Geometry output,
      Supplier<PointMap> outputToInput,
      Supplier<PointMap> inputToOutput) {
    this.input = input;
    this.output = output;
    this.outputToInput = new Lazy<>(outputToInput);
    this.inputToOutput = new Lazy<>(inputToOutput);
  }

  public Geometry input() {
    return input;
  }

  public Geometry output() {
    return output;
  }

  /** The same way, to an interval of the output alone. */
  public Warp within(Interval region) {
    Affine offset = Affine.translation(region.minAsDoubleArray());
    return new Warp(
        input,
        Placement.crop(output, region),
        () -> PointMap.of(offset).then(outputToInput.get()),
        () -> inputToOutput.get().then(offset.inverse()));
  }

  /** The same way, to a box on the output's grid, which may reach beyond it. */
  public Warp onto(Region box) {
    boolean whole =
        Arrays.equals(box.size(), output.size())
            && Arrays.equals(box.min(), new int[box.min().length]);
    return whole ? this : within(Placement.interval(box));
  }

  /** The same way, from an interval of the input alone. */
  public Warp from(Interval region) {
    Affine offset = Affine.translation(region.minAsDoubleArray());
    return new Warp(
        Placement.crop(input, region),
        output,
        () -> outputToInput.get().then(offset.inverse()),
        () -> PointMap.of(offset).then(inputToOutput.get()));
  }

  /** As one transform, with the output as its reference. */
  public DeformationMap sampled() {
    return sampled.get();
  }

  /**
   * The range of a large transform's Jacobian, at twice as many points along each axis as it has
   * nodes. Empty for any other.
   */
  public ValueRange jacobianOfDetails() {
    if (!outputToInput.get().hasDetails()) {
      return ValueRange.EMPTY;
    }
    int[] steps = Sampled.steps(output);
    Geometry grid =
        Geometry.of(
            IntStream.range(0, steps.length)
                .map(a -> (output.size()[a] - 1) / Math.max(1, steps[a] / 2) + 1)
                .toArray());
    return Arrays.stream(Quantity.jacobian(sampled(), grid).planes())
        .map(plane -> ValueRange.of(plane[0]))
        .reduce(ValueRange.EMPTY, ValueRange::union);
  }

  /**
   * As {@link #origin}, give or take a few pixels of each level, and without reading a large
   * transform's file.
   */
  public double[] roughOrigin(double... position) {
    return outputToInput.get().withoutDetails().apply(position);
  }

  private DeformationMap sample() {
    return Sampled.transform(
        output,
        input,
        Sampled.steps(output),
        outputToInput.get().then(input.indexToWorld())::applyToEach,
        null);
  }

  /** The same way, with all that it needs of a large transform's file in memory. */
  public Warp loaded() {
    return loaded.get();
  }

  private Warp load() {
    return outputToInput.get().hasDetails() ? Composition.of(sampled()).warp(input, output) : this;
  }

  /**
   * The box around the origins of all the output's pixels: the least, and the greatest, along each
   * axis.
   */
  public double[][] bounds() {
    int d = output.dimensions();
    double[][] bounds = new double[2][d];
    Arrays.fill(bounds[0], Double.POSITIVE_INFINITY);
    Arrays.fill(bounds[1], Double.NEGATIVE_INFINITY);
    PointMap.OnGrid origins = origins();
    for (int z = 0; z < (d == 3 ? output.size()[2] : 1); z++) {
      PointMap.OnGrid.Reader reader = origins.reader(z);
      for (int y = 0, rows = output.size()[1]; y < rows; y++) {
        double[][] row = reader.row(y);
        for (int a = 0; a < d; a++) {
          widenByRow(row[a], bounds, a);
        }
      }
    }
    return bounds;
  }

  private static void widenByRow(double[] row, double[][] bounds, int axis) {
    double least = bounds[0][axis];
    double greatest = bounds[1][axis];
    for (double value : row) {
      least = value < least ? value : least;
      greatest = value > greatest ? value : greatest;
    }
    bounds[0][axis] = least;
    bounds[1][axis] = greatest;
  }

  /** Where a position in the input comes to lie in the output. */
  public double[] carry(double... position) {
    return inputToOutput.get().apply(position);
  }

  /** As {@link #carry}, for many points at once. */
  public List<double[]> carryAll(List<double[]> positions) {
    return inputToOutput.get().applyAll(positions);
  }

  /** As {@link #carryAll}, from and to calibrated positions. */
  public List<double[]> carryPositions(List<double[]> positions) {
    return PointMap.of(input.indexToWorld().inverse())
        .then(inputToOutput.get())
        .then(output.indexToWorld())
        .applyAll(positions);
  }

  /** The position in the input that a position in the output shows. */
  public double[] origin(double... position) {
    return outputToInput.get().apply(position);
  }

  /** {@link #origin} for every pixel in plane z of the output, one array per axis. */
  public float[][] origins(int z) {
    int[] size = output.size();
    float[][] origins = new float[size.length][size[0] * size[1]];
    PointMap.OnGrid.Reader reader = origins().reader(z);
    for (int y = 0; y < size[1]; y++) {
      double[][] row = reader.row(y);
      for (int a = 0; a < row.length; a++) {
        for (int x = 0; x < size[0]; x++) {
          origins[a][y * size[0] + x] = (float) row[a][x];
        }
      }
    }
    return origins;
  }

  PointMap.OnGrid origins() {
    return loaded.get().outputToInput.get().onGrid(output.size());
  }
}
