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
    this.outputToInput = outputToInput;
    this.inputToOutput = inputToOutput;
  }

  /** A warp without a flow. */
  public static Warp of(Geometry input, Geometry output, Affine outputToInput) {
    return new Warp(
        input,
        output,
        () -> PointMap.of(outputToInput),
        () -> PointMap.of(outputToInput.inverse()));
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

  PointMap.OnGrid origins() {
    return outputToInput.get().onGrid(output.size());
  }
}
