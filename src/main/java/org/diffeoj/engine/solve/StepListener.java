package org.diffeoj.engine.solve;

import java.util.List;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.solver.Newton;

/** Sees each Newton step of a solve. */
@FunctionalInterface
public interface StepListener {
  /** The step was taken on {@code levels.get(index)}; level 0 is the finest. */
  void stepped(List<Level> levels, int index, Newton.Step step);
}
