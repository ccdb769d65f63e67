package org.diffeoj.workflow.batch;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.diffeoj.job.Amendments;
import org.diffeoj.job.Corrections;
import org.diffeoj.job.Job;
import org.diffeoj.job.Request;
import org.diffeoj.kernel.KernelChoice;
import org.diffeoj.map.TransformFile;
import org.diffeoj.options.Failure;
import org.diffeoj.options.Host;
import org.diffeoj.options.NotingHost;
import org.diffeoj.workflow.pair.LatestTransform;
import org.jspecify.annotations.Nullable;

/**
 * Registers pairs into one folder. It skips what is finished, and goes on after a failure. Small
 * pairs run side by side, since each alone cannot keep all threads busy.
 */
public final class Batch {
  private final BatchFolder folder;
  private final boolean overwrite;
  private final Host host;
  private final AtomicBoolean announced = new AtomicBoolean();

  private enum Outcome {
    REGISTERED,
    SKIPPED,
    FAILED
  }

  /** All pairs are listed in the summary. */
  public Batch(Request request, List<BatchPair> all, Path out, boolean overwrite, Host host) {
    folder = new BatchFolder(request, out, all, overwrite);
    this.overwrite = overwrite;
    this.host = host;
  }

  /** Registers this process's share of the pairs. */
  public void run(List<BatchPair> mine, Amendments amendments, int threads) {
    BatchProgress progress = new BatchProgress(host, mine.size());
    Lanes lanes = new Lanes(threads, mine.size());
    Outcome[] outcomes = new Outcome[mine.size()];
    try {
      lanes.forEach(
          index ->
              outcomes[index] =
                  attempt(mine.get(index), amendments.byMember().get(index), progress, lanes));
    } finally {
      folder.summarise();
    }
    int last = Arrays.asList(outcomes).lastIndexOf(Outcome.REGISTERED);
    if (last >= 0) {
      LatestTransform.set(
          TransformFile.read(folder.transformOf(mine.get(last))),
          "the pair " + mine.get(last).name());
    }
    int skipped = Collections.frequency(Arrays.asList(outcomes), Outcome.SKIPPED);
    int failed = Collections.frequency(Arrays.asList(outcomes), Outcome.FAILED);
    String tally =
        (mine.size() - skipped - failed) + " registered, " + skipped + " finished earlier";
    if (failed > 0) {
      throw new PairsFailed(
          (failed + " of " + mine.size() + " pairs failed (" + tally + "). The causes are in ")
              + (folder.summaryFile() + "; correct them and run the batch again."));
    }
    host.progress(1, "done: " + tally + "; see " + folder.summaryFile());
  }

  private void register(BatchPair pair, Job job, Lanes lanes) {
    PairCommands.Opened opened = pair.commands().open(pair, job.host());
    if (!announced.getAndSet(true)) {
      KernelChoice.expect(opened.pixels() * (lanes.pairs() - 1));
    }
    job.setEarlierAside()
        .ifPresent(
            aside ->
                job.host()
                    .warn(
                        "its results were out of date or incomplete, and are kept in '"
                            + aside
                            + "'."));
    lanes.run(opened.bytes(), threads -> opened.register(job, threads));
  }

  private Outcome attempt(
      BatchPair pair, @Nullable Corrections corrections, BatchProgress all, Lanes lanes) {
    BatchProgress.OfPair progress = all.start(pair.name());
    NotingHost own = NotingHost.of(progress);
    try (Job job = folder.claim(pair, overwrite, own)) {
      // Unless new corrections are given, a finished pair keeps those that it has.
      job.amendedBy(corrections == null ? Amendments.NONE : new Amendments(Map.of(0, corrections)));
      boolean finished = job.isFinished();
      if (!finished) {
        progress.solving();
        register(pair, job, lanes);
      }
      folder.succeed(pair);
      return finished ? Outcome.SKIPPED : Outcome.REGISTERED;
    } catch (CancellationException stopped) {
      throw stopped;
    } catch (RuntimeException | OutOfMemoryError e) {
      String cause = Failure.of(e).message();
      progress.warn("failed. " + cause);
      folder.fail(pair, cause);
      return Outcome.FAILED;
    } finally {
      progress.end();
      folder.summariseNowAndThen();
    }
  }

  /** The batch has ended, and its folder has the other pairs' results. */
  @SuppressWarnings("serial") // It is never serialised.
  public static final class PairsFailed extends IllegalStateException {
    PairsFailed(String message) {
      super(message);
    }
  }
}
