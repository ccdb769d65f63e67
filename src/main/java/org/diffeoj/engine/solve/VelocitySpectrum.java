package org.diffeoj.engine.solve;

import java.util.Arrays;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.fft.Fourier;
import org.diffeoj.fft.Modes;
import org.diffeoj.grid.Fields;
import org.diffeoj.map.Velocity;

/** A velocity as the solver holds it: a spectrum on one level, in that level's units. */
record VelocitySpectrum(Level level, float[][] spectrum) {
  static VelocitySpectrum rest(Level level) {
    Modes modes = new Modes(level.solverGrid());
    return new VelocitySpectrum(level, modes.layout().newFields(2 * level.nodes().dimensions()));
  }

  /** A velocity on any grid, as far as this level's nodes resolve it. */
  static VelocitySpectrum of(Level level, Velocity velocity) {
    float[][] spectrum = rest(level).spectrum;
    new Fourier(level.solverGrid()).forward(onNodes(level, velocity), spectrum);
    for (int c = 0; c < spectrum.length; c++) {
      Fields.scale(1 / level.unit(c / 2), spectrum[c], spectrum[c]);
    }
    return new VelocitySpectrum(level, spectrum);
  }

  /** The same motion on another level. */
  VelocitySpectrum on(Level other) {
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

  Velocity toVelocity() {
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
