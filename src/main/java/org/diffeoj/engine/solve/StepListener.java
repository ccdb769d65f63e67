package org.diffeoj.engine.solve;

import java.util.List;
import java.util.function.Supplier;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.solver.Newton;

/** Sees each Newton step of a solve. */
@FunctionalInterface
public interface StepListener {
  /** The step was taken on {@code levels.get(index)}; level 0 is the finest. */
  void stepped(List<Level> levels, int index, Newton.Step step);

  /** Offers the map so far, during the call alone. It may still fold. */
  default void reached(Supplier<DeformationMap> map) {}
}
