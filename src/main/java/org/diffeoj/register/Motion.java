package org.diffeoj.register;

import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Fourier;
import org.diffeoj.grid.Modes;
import org.diffeoj.transform.Velocity;

/** A velocity as the solver holds it: a spectrum on one level, in that level's units. */
record Motion(Level level, float[][] spectrum) {
  static Motion rest(Level level) {
    Modes modes = new Modes(level.solverGrid());
    return new Motion(level, modes.layout().newFields(2 * level.nodes().dimensions()));
  }

  /** A velocity that lies on this level's nodes. */
  static Motion of(Level level, Velocity velocity) {
    float[][] spectrum = rest(level).spectrum;
    new Fourier(level.solverGrid()).forward(velocity.components(), spectrum);
    for (int c = 0; c < spectrum.length; c++) {
      Fields.scale(1 / level.unit(c / 2), spectrum[c], spectrum[c]);
    }
    return new Motion(level, spectrum);
  }

  /** The same motion on another level of the same domain. */
  Motion on(Level other) {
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
    return new Motion(other, moved);
  }

  Velocity toVelocity() {
    float[][] components = level.solverGrid().newVectorField();
    new Fourier(level.solverGrid()).inverse(spectrum, components);
    for (int a = 0; a < components.length; a++) {
      Fields.scale(level.unit(a), components[a], components[a]);
    }
    return new Velocity(level.nodes().grid(), level.nodes().first(), components);
  }
}
