package org.diffeoj.tools.studies;

import java.util.Arrays;
import java.util.function.DoubleSupplier;

/** Compares the times of jobs on a noisy machine. */
public final class Timings {
  private Timings() {}

  /** Each job returns its own time. They take turns, so that the noise slows them alike. */
  public static double[] medians(int warmUp, int rounds, DoubleSupplier... jobs) {
    double[][] times = new double[jobs.length][rounds];
    for (int round = -warmUp; round < rounds; round++) {
      for (int j = 0; j < jobs.length; j++) {
        times[j][Math.max(0, round)] = jobs[j].getAsDouble();
      }
    }
    return Arrays.stream(times)
        .mapToDouble(all -> Arrays.stream(all).sorted().toArray()[rounds / 2])
        .toArray();
  }

  static double milliseconds(Runnable job) {
    long start = System.nanoTime();
    job.run();
    return (System.nanoTime() - start) / 1e6;
  }
}
