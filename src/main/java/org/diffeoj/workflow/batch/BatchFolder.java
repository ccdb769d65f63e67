package org.diffeoj.workflow.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.Folders;
import org.diffeoj.files.Outputs;
import org.diffeoj.files.Outputs.Place;
import org.diffeoj.job.Job;
import org.diffeoj.job.Manifest;
import org.diffeoj.job.OlderFolders;
import org.diffeoj.job.Request;
import org.diffeoj.options.NotingHost;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.workflow.pair.PairFolder;

/** The output folder of a batch, which its shards share. Each pair is a job of its own in it. */
final class BatchFolder {
  static final String SUMMARY = "summary.csv";

  /** It holds why pairs failed, since those have no folder. */
  private static final String NOTES = ".batch";

  /** The batch works this many times as long as it spends on its summary. */
  private static final int WORK_PER_SUMMARY = 50;

  private final Request request;
  private final Path out;
  private final List<BatchPair> pairs;
  private final Lazy<List<Path>> inputs;
  private long nextSummary = System.nanoTime();

  /** Refuses a folder that cannot or may not be written, before any pair is begun. */
  BatchFolder(Request request, Path out, List<BatchPair> pairs, boolean overwrite) {
    this.request = request;
    this.out = out;
    this.pairs = pairs;
    inputs =
        new Lazy<>(
            () ->
                Stream.concat(Stream.of(request), pairs.stream().map(BatchPair::asTyped))
                    .flatMap(each -> each.files().stream())
                    .distinct()
                    .toList());
    // In this order, since another shard may be creating first the notes and then the summary.
    boolean foreign = Files.exists(summaryFile()) && !Files.isDirectory(out.resolve(NOTES));
    try (Outputs check = new Outputs(Place.ofFile(summaryFile()), request::files, this::pause)) {
      check.reserve(SUMMARY, overwrite || !foreign);
      Files.createDirectories(out.resolve(NOTES));
    } catch (IOException e) {
      throw FileErrors.writing(out, e);
    }
    summarise();
  }

  Path summaryFile() {
    return out.resolve(SUMMARY);
  }

  Path transformOf(BatchPair pair) {
    return out.resolve(pair.folder()).resolve(PairFolder.TRANSFORM);
  }

  /** Waits until no other shard works on this pair. No pair's input is ever replaced. */
  Job claim(BatchPair pair, boolean overwrite, NotingHost host) {
    Place place = Place.ofFolder(out.resolve(pair.folder()));
    if (Files.isSymbolicLink(place.folder())) {
      throw new InputException(
          "'" + place.folder() + "' is a link. Remove it, or rename the pair.");
    }
    Request own = pair.request();
    Outputs outputs =
        new Outputs(
            place,
            inputs,
            () -> {
              host.warn("another process is at work on this pair; waiting for it.");
              pause();
            });
    return new Job(own, place, outputs, overwrite || OlderFolders.wasBegun(place.folder()), host);
  }

  void succeed(BatchPair pair) {
    Folders.remove(failureFile(pair));
    OlderFolders.tidy(out.resolve(pair.folder()));
  }

  void fail(BatchPair pair, String cause) {
    Folders.writeAtomically(failureFile(pair), (pair.asTyped().stamp() + cause).getBytes(UTF_8));
  }

  /** Reading every manifest after every pair would slow a large batch of small images. */
  synchronized void summariseNowAndThen() {
    long start = System.nanoTime();
    if (start - nextSummary >= 0) {
      summarise();
      nextSummary = start + WORK_PER_SUMMARY * (System.nanoTime() - start);
    }
  }

  /** Writes the state of all pairs, other shards' included. Shards take turns at it. */
  void summarise() {
    try (Outputs outputs = new Outputs(Place.ofFile(summaryFile()), List::of, this::pause)) {
      BatchSummary summary = new BatchSummary();
      pairs.forEach(pair -> add(pair, summary));
      Path table = outputs.reserve(SUMMARY, true);
      summary.table.write(table);
      Map<String, Long> results = Map.of(SUMMARY, table.toFile().length());
      List<Manifest.Entry> jobs = new ArrayList<>(Manifest.of(out).jobs());
      jobs.removeIf(job -> job.command().equals(request.command()));
      jobs.add(request.toEntry(summary.members, List.of(), results, "", ""));
      new Manifest(jobs).write(outputs.reserve(Manifest.NAME, true));
      outputs.commit();
    }
  }

  /** By stamps, so that a shard need not read the other shards' images. */
  private void add(BatchPair pair, BatchSummary summary) {
    Optional<String> failure = failure(pair);
    if (failure.isPresent()) {
      summary.addFailed(pair, failure.get());
    } else {
      finished(pair)
          .ifPresentOrElse(
              job ->
                  summary.addDone(
                      pair,
                      out.resolve(pair.folder()).resolve(PairFolder.REPORT),
                      job.members().get(0).corrections()),
              () -> summary.addPending(pair));
    }
  }

  private Optional<Manifest.Entry> finished(BatchPair pair) {
    Path folder = out.resolve(pair.folder());
    try {
      return Manifest.of(folder)
          .job("register")
          .filter(job -> job.stamp().equals(pair.request().stamp()) && job.isIntactIn(folder));
    } catch (InputException wrongRow) {
      return Optional.empty();
    }
  }

  /** Why the pair failed, if it did with the inputs and options that it has now. */
  private Optional<String> failure(BatchPair pair) {
    try {
      String note = Files.readString(failureFile(pair));
      String stamp = pair.asTyped().stamp();
      return Optional.of(note)
          .filter(text -> text.startsWith(stamp))
          .map(text -> text.substring(stamp.length()));
    } catch (IOException none) {
      return Optional.empty();
    }
  }

  private Path failureFile(BatchPair pair) {
    return out.resolve(NOTES).resolve(pair.folder() + ".failed");
  }

  private void pause() {
    Parallel.checkCancelled();
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
  }
}
