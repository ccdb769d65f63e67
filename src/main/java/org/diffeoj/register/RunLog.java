package org.diffeoj.register;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.solve.StepListener;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.solver.Newton;

/** Keeps the log of a run, and tells the monitor how far it has come. */
final class RunLog implements StepListener {
  /** The shares of the time that come before and after the Newton steps. */
  private static final double BEFORE = 0.15;

  private static final double AFTER = 0.05;

  private final Monitor monitor;
  private final List<Iteration> log = new ArrayList<>();

  private boolean showsMaps = true;
  private int steps;
  private double done;

  RunLog(Monitor monitor) {
    this.monitor = monitor;
  }

  /** For a run between the exchanged images, whose maps the monitor would misread. */
  RunLog withoutMaps() {
    showsMaps = false;
    return this;
  }

  void begin(int plannedSteps) {
    steps = plannedSteps;
  }

  void announce(String status) {
    monitor.progress(done, status);
  }

  @Override
  public void stepped(List<Level> levels, int level, Newton.Step step) {
    log.add(
        new Iteration(
            level,
            step.number(),
            step.beta(),
            step.objective(),
            step.mismatch(),
            step.gradient(),
            step.innerIterations(),
            step.length()));
    double finished = 0;
    double total = 0;
    for (int index = 0; index < levels.size(); index++) {
      double share = index > level ? 1 : index == level ? (step.number() + 1.0) / (steps + 2) : 0;
      finished += share * levels.get(index).pixels().grid().points();
      total += levels.get(index).pixels().grid().points();
    }
    done = Math.max(done, BEFORE + (1 - BEFORE - AFTER) * finished / total);
    announce("Matching at " + levels.get(level).pixels().grid() + ", step " + step.number());
  }

  @Override
  public void reached(Supplier<DeformationMap> map) {
    if (showsMaps) {
      monitor.reached(map);
    }
  }

  List<Iteration> iterations() {
    return List.copyOf(log);
  }
}
