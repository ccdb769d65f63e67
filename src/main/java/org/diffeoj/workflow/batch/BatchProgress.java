package org.diffeoj.workflow.batch;

import org.diffeoj.options.ForwardingHost;
import org.diffeoj.options.Host;

/** Shows the progress of the pairs, on whatever threads, as that of the whole batch. */
public final class BatchProgress {
  private final Host host;
  private final int pairs;
  private int begun;
  private double done;

  /** The pairs that were solved and not skipped, and when the first was begun. */
  private int solved;

  private long firstStart;
  private String status = "";

  BatchProgress(Host host, int pairs) {
    this.host = host;
    this.pairs = pairs;
  }

  synchronized OfPair start(String name) {
    return new OfPair(++begun, name.replaceAll("\\p{Cntrl}", " "));
  }

  public static String duration(double seconds) {
    long minutes = Math.round(seconds / 60);
    if (seconds < 90) {
      return (long) Math.ceil(seconds) + " s";
    }
    return minutes < 90 ? minutes + " min" : minutes / 60 + " h " + minutes % 60 + " min";
  }

  /** The host of one pair. */
  final class OfPair extends ForwardingHost {
    private final int number;
    private final String name;
    private double reached;
    private boolean counts;

    private OfPair(int number, String name) {
      super(host);
      this.number = number;
      this.name = name;
    }

    /** The pair is not skipped, so it counts towards the time that a pair takes. */
    void solving() {
      synchronized (BatchProgress.this) {
        firstStart = status.isEmpty() ? System.nanoTime() : firstStart;
        double each = (System.nanoTime() - firstStart) / 1e9 / solved;
        status =
            "pair "
                + number
                + " of "
                + pairs
                + " ("
                + name
                + ")"
                + (solved == 0 ? "" : ", about " + duration(each * (pairs - done)) + " left");
        counts = true;
        progress(0, "");
      }
    }

    void end() {
      synchronized (BatchProgress.this) {
        done += 1 - reached;
        solved += counts ? 1 : 0;
      }
    }

    /** A pair's own steps would drown the batch's, so they only move the bar. */
    @Override
    public void progress(double fraction, String step) {
      synchronized (BatchProgress.this) {
        double gain = Math.max(0, Math.min(fraction, 0.99) - reached);
        reached += gain;
        done += gain;
        host.progress(done / pairs, status);
      }
    }

    @Override
    public void warn(String message) {
      synchronized (BatchProgress.this) {
        host.warn(name + ": " + message);
      }
    }

    /** The summary has each pair's line. */
    @Override
    public void record(String line) {}
  }
}
