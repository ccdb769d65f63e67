package org.diffeoj.workflow.batch;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.diffeoj.options.Failure;
import org.diffeoj.options.Host;
import org.diffeoj.parallel.Parallel;

/**
 * Registers pair after pair into one folder. It skips what is finished, and goes on after a
 * failure.
 */
public final class Batch {
  private final BatchFolder folder;
  private final boolean overwrite;
  private final Host host;

  /** All pairs are listed in the summary; {@code source} is the table or folder that names them. */
  public Batch(List<BatchPair> all, Path source, Path out, boolean overwrite, Host host) {
    folder = new BatchFolder(out, all, source, overwrite);
    this.overwrite = overwrite;
    this.host = host;
  }

  /** Registers this process's share of the pairs. */
  public void run(List<BatchPair> mine) {

    BatchProgress progress = new BatchProgress(host, mine.size());
    int skipped = 0;
    int failed = 0;
    for (BatchPair pair : mine) {
      Parallel.checkCancelled();
      try (BatchLedger ledger = folder.claim(pair, progress.start(pair.name()))) {
        skipped += run(pair, ledger, progress) ? 0 : 1;
      } catch (CancellationException stopped) {
        folder.summarise();
        throw stopped;
      } catch (RuntimeException | OutOfMemoryError e) {
        String cause = Failure.of(e).message();
        progress.warn("failed. " + cause);
        folder.fail(pair, cause);
        failed++;
      }
      folder.summariseNowAndThen();
    }
    folder.summarise();
    String tally =
        (mine.size() - skipped - failed) + " registered, " + skipped + " finished earlier";
    if (failed > 0) {
      throw new IllegalStateException(
          (failed + " of " + mine.size() + " pairs failed (" + tally + "). The causes are in ")
              + (folder.summaryFile() + "; correct them and run the batch again."));
    }
    host.progress(1, "done: " + tally + "; see " + folder.summaryFile());
  }

  /** Returns false if the pair was finished before. */
  private boolean run(BatchPair pair, BatchLedger ledger, BatchProgress progress) {
    String fingerprint = pair.fingerprint();
    if (ledger.confirmFinished(fingerprint)) {
      return false;
    }
    progress.solving();
    PairCommands.Opened opened = pair.commands().open(pair, progress);
    Map<String, Object> report =
        opened.register(ledger.folder(), ledger.begin(overwrite, progress));
    ledger.finish(fingerprint, BatchFolder.figures(report));
    return true;
  }
}
