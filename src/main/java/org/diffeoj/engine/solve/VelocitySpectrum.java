package org.diffeoj.engine.solve;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.similarity.Overlay;
import org.diffeoj.fft.Fourier;
import org.diffeoj.fft.Modes;
import org.diffeoj.grid.Fields;
import org.diffeoj.interpolation.Cell;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.space.Affine;
import org.diffeoj.transport.LinearFlow;

/** A velocity as the solver holds it: a spectrum on one level, in that level's units. */
public record VelocitySpectrum(Level level, float[][] spectrum) {
  public static VelocitySpectrum rest(Level level) {
    Modes modes = new Modes(level.solverGrid());
    return new VelocitySpectrum(level, modes.layout().newFields(2 * level.nodes().dimensions()));
  }

  /** A velocity on any grid, as far as this level's nodes resolve it. */
  public static VelocitySpectrum of(Level level, Velocity velocity) {
    float[][] spectrum = rest(level).spectrum;
    new Fourier(level.solverGrid()).forward(onNodes(level, velocity), spectrum);
    for (int c = 0; c < spectrum.length; c++) {
      Fields.scale(1 / level.unit(c / 2), spectrum[c], spectrum[c]);
    }
    return new VelocitySpectrum(level, spectrum);
  }

  /** The same motion on another level. */
  public VelocitySpectrum on(Level other) {
    if (!level.nodes().withSize(other.solverGrid().size()).coincidesWith(other.nodes())) {
      return of(other, toVelocity());
    }
    float[][] moved = rest(other).spectrum;
    Modes modes = new Modes(other.solverGrid());
    new Modes(level.solverGrid()).copyShared(spectrum, modes, moved);
    // Node 0 lies half a cell inside the domain, so it moves when the cells change.
    double[] shift = new double[3];
    for (int a = 0; a < level.nodes().dimensions(); a++) {
      shift[a] = (other.nodes().first()[a] - level.nodes().first()[a]) / other.unit(a);
    }
    modes.advance(moved, shift);
    Fields.scale(level.unit(0) / other.unit(0), moved, moved);
    return new VelocitySpectrum(other, moved);
  }

  /** At the nodes, in cells, integrated as the solver does it. */
  float[][] displacement() {
    float[][] velocity = level.solverGrid().newVectorField();
    new Fourier(level.solverGrid()).inverse(spectrum, velocity);
    LinearFlow flow = new LinearFlow(level.solverGrid());
    flow.start(velocity, -0.25);
    flow.square();
    return flow.square();
  }

  public Overlay.Flow flow() {
    Lazy<float[][]> atNodes = new Lazy<>(this::displacement);
    Lattice nodes = level.nodes();
    return lattice -> {
      float[][] cells = new float[lattice.dimensions()][];
      for (int a = 0; a < cells.length; a++) {
        Raster component = new Raster(nodes, atNodes.get()[a], false);
        cells[a] = component.enlarged(lattice);
        Fields.scale(nodes.grid().spacing(a) / lattice.grid().spacing(a), cells[a], cells[a]);
      }
      return cells;
    };
  }

  /** As {@link #flow}, from single positions to where it takes them. */
  public UnaryOperator<double[]> flowOfPoints() {
    float[][] atNodes = displacement();
    Affine toPosition = level.nodes().toPosition();
    Affine toCells = toPosition.inverse();
    Cell cell = new Cell(level.solverGrid());
    return position -> {
      double[] at = toCells.apply(position);
      cell.moveTo((float) at[0], (float) at[1], at.length == 3 ? (float) at[2] : 0);
      Arrays.setAll(at, a -> at[a] + cell.trilinear(atNodes[a]));
      return toPosition.apply(at);
    };
  }

  /** The mean square of the waves from k / 2 to k, from k / 4 to k / 2, and so on. */
  double[] powerByOctave(double k) {
    float[] ratios = new Modes(level.solverGrid()).tabulate(square -> k / Math.sqrt(square));
    double[] power = new double[Integer.SIZE];
    for (float[] part : spectrum) {
      for (int i = 0; i < part.length; i++) {
        power[Math.max(0, Math.min(power.length - 1, Math.getExponent(ratios[i])))] +=
            part[i] * part[i];
      }
    }
    return power;
  }

  public Velocity toVelocity() {
    float[][] components = level.solverGrid().newVectorField();
    new Fourier(level.solverGrid()).inverse(spectrum, components);
    for (int a = 0; a < components.length; a++) {
      Fields.scale(level.unit(a), components[a], components[a]);
    }
    return new Velocity(level.nodes().grid(), level.nodes().first(), components);
  }

  private static float[][] onNodes(Level level, Velocity velocity) {
    float[][] samples = level.nodes().sample(velocity);
    if (samples != velocity.components()) {
      Arrays.stream(samples).forEach(level::joinMargins);
    }
    return samples;
  }
}
