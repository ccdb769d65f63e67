package org.diffeoj.cli;

import java.io.PrintStream;
import java.util.function.IntFunction;
import org.diffeoj.options.Host;
import org.diffeoj.parallel.Engine;

/** Runs commands on files, with progress as plain lines that suit a log as well as a screen. */
final class Terminal implements Host {
  private static final long NANOS_BETWEEN_LINES = 1_000_000_000;

  private final PrintStream out;
  private final PrintStream err;
  private long shownAt = System.nanoTime() - NANOS_BETWEEN_LINES;
  private String shown = "";

  private final IntFunction<Engine> engines;

  Terminal(PrintStream out, PrintStream err, IntFunction<Engine> engines) {
    this.engines = engines;
    this.out = out;
    this.err = err;
  }

  @Override
  public synchronized void progress(double fraction, String status) {
    String percent = (int) (100 * fraction) + "% ";
    String line = " ".repeat(Math.max(0, 5 - percent.length())) + percent + status;
    long now = System.nanoTime();
    if (!line.equals(shown) && (fraction >= 1 || now - shownAt >= NANOS_BETWEEN_LINES)) {
      err.println(line);
      shown = line;
      shownAt = now;
    }
  }

  /** Leaves no share below 100% as the last word. */
  synchronized void finish() {
    if (!shown.isEmpty() && !shown.startsWith("100%")) {
      progress(1, "done");
    }
  }

  @Override
  public void warn(String message) {
    err.println("warning: " + message);
  }

  @Override
  public void print(String line) {
    out.println(line);
  }

  @Override
  public Engine engine(int threads) {
    return engines.apply(threads);
  }
}
