package org.diffeoj.job;

/** A stretch of the progress bar. */
public record Phase(String name, double from, double to) {
  /** One of so many equal parts, counted from 0. */
  public Phase step(int index, int count) {
    return part(name, (double) index / count, (index + 1.0) / count);
  }

  public Phase part(String partName, double start, double end) {
    return new Phase(partName, from + start * (to - from), from + end * (to - from));
  }
}
