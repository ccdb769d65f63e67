package org.diffeoj.workflow.batch;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.function.Function;
import org.diffeoj.options.Host;
import org.diffeoj.parallel.Engine;

/** The host of one pair after another, which shows their progress as that of the whole batch. */
public final class BatchProgress implements Host {
  private final Host host;
  private final int pairs;
  private int number;
  private String name = "";

  /** The pairs that were begun and not skipped, and when the first of them was. */
  private int solved;

  private long firstStart;
  private String timeLeft = "";

  BatchProgress(Host host, int pairs) {
    this.host = host;
    this.pairs = pairs;
  }

  /** Turns to the next pair. */
  BatchProgress start(String pairName) {
    number++;
    name = pairName.replaceAll("\\p{Cntrl}", " ");
    return this;
  }

  /** The pair is not skipped, so it counts towards the time that a pair takes. */
  void solving() {
    if (solved == 0) {
      firstStart = System.nanoTime();
    } else {
      double each = (double) (System.nanoTime() - firstStart) / 1e9 / solved;
      timeLeft = ", about " + duration(each * (pairs - number + 1)) + " left";
    }
    solved++;
    progress(0, "");
  }

  public static String duration(double seconds) {
    long minutes = Math.round(seconds / 60);
    if (seconds < 90) {
      return (long) Math.ceil(seconds) + " s";
    }
    return minutes < 90 ? minutes + " min" : minutes / 60 + " h " + minutes % 60 + " min";
  }

  /** A pair's own steps would drown the batch's, so they only move the bar. */
  @Override
  public void progress(double fraction, String status) {
    host.progress(
        (number - 1 + Math.min(fraction, 0.99)) / pairs,
        "pair " + number + " of " + pairs + " (" + name + ")" + timeLeft);
  }

  @Override
  public boolean cancelled() {
    return host.cancelled();
  }

  @Override
  public void warn(String message) {
    host.warn(name + ": " + message);
  }

  @Override
  public void print(String line) {
    host.print(line);
  }

  @Override
  public int threads() {
    return host.threads();
  }

  @Override
  public ImagePlus image(String title, Function<Path, ImagePlus> opener) {
    return host.image(title, opener);
  }

  @Override
  public Engine engine(int threads) {
    return host.engine(threads);
  }
}
