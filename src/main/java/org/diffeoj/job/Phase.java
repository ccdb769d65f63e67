package org.diffeoj.job;

/** A stretch of the progress bar. */
public record Phase(String name, double from, double to) {
  public Phase part(String partName, double start, double end) {
    return new Phase(partName, from + start * (to - from), from + end * (to - from));
  }
}
