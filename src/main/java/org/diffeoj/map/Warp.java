package org.diffeoj.map;

import java.util.function.Supplier;
import net.imglib2.Interval;
import org.diffeoj.transform.Geometry;

/** A {@link Chain} between two particular pixel grids. Positions are indices of pixel centres. */
public final class Warp {
  private final Geometry input;
  private final Geometry output;
  private final Supplier<PointMap> outputToInput;
  private final Supplier<PointMap> inputToOutput;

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

  /** Where a position in the input comes to lie in the output. */
  public double[] carry(double... position) {
    return inputToOutput.get().apply(position);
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
    return outputToInput.get().onGrid(output.size());
  }
}
