package org.diffeoj.transform;

import java.util.function.Supplier;
import org.diffeoj.Internal;

/** A {@link Chain} between two particular pixel grids. Positions are indices of pixel centres. */
@Internal
public final class Warp {
  private final Geometry input;
  private final Geometry output;
  private final Supplier<PointMap> outputToInput;
  private final Supplier<PointMap> inputToOutput;

  /** The maps are supplied late because each integrates a flow, and most callers need only one. */
  Warp(
      Geometry input,
      Geometry output,
      Supplier<PointMap> outputToInput,
      Supplier<PointMap> inputToOutput) {
    this.input = input;
    this.output = output;
    this.outputToInput = new Once<>(outputToInput);
    this.inputToOutput = new Once<>(inputToOutput);
  }

  public Geometry input() {
    return input;
  }

  public Geometry output() {
    return output;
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
