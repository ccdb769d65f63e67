package org.diffeoj.command;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diffeoj.grid.Parallel;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Registers many pairs, each as {@link RegisterCommand} would, and can be resumed and split. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Batch",
    description = "Registers a table of pairs, or a folder of images onto one reference.",
    visible = false,
    headless = true)
public final class BatchCommand extends RegistrationCommand {
  private static final Pattern SHARD = Pattern.compile("\\s*(\\d{1,9})\\s*/\\s*(\\d{1,9})\\s*");

  @Parameter(
      label = "Table of pairs, or folder",
      description =
          "A table with the columns reference and template, and perhaps name, masks and options;"
              + " or a folder of templates.",
      persist = false,
      attrs = @Attr(name = Hint.POSITIONAL))
  File pairs;

  @Parameter(
      label = "Common reference",
      description = "The reference for a folder of templates, and for rows that name none.",
      required = false,
      persist = false)
  @Nullable File reference;

  @Parameter(
      label = "Common reference mask",
      description = "The mask of the reference for pairs that name none.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.ADVANCED))
  @Nullable File referenceMask;

  @Parameter(
      label = "Shard",
      description = "I/N: do only every Nth pair, from pair I on. Shards can share one folder.",
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.ADVANCED), @Attr(name = Hint.DEFAULT, value = "all pairs")})
  @Nullable String shard;

  @Parameter(
      label = "Save in folder",
      description = "The folder for summary.csv and for one folder of results per pair.",
      style = "directory",
      persist = false)
  File out;

  /** With every option at its default. */
  public BatchCommand() {}

  @Override
  void execute() {
    List<BatchPair> all = plan();
    List<BatchPair> mine = share(all);
    BatchFolder folder = new BatchFolder(out.toPath(), all, pairs.toPath(), overwrite);
    BatchProgress progress = new BatchProgress(host(), mine.size());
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
    host().progress(1, "done: " + tally + "; see " + folder.summaryFile());
  }

  /** Returns false if the pair was finished before. */
  private boolean run(BatchPair pair, BatchLedger ledger, BatchProgress progress) {
    String fingerprint = pair.fingerprint();
    if (ledger.confirmFinished(fingerprint)) {
      return false;
    }
    progress.solving();
    RegisterCommand register = pair.command(progress);
    register.out = ledger.folder().toFile();
    register.overwrite = ledger.begin(overwrite, progress);
    register.run();
    ledger.finish(fingerprint, BatchFolder.figures(register.report()));
    return true;
  }

  private List<BatchPair> plan() {
    Map<String, Path> common = new LinkedHashMap<>();
    if (reference != null) {
      common.put("reference", reference.toPath());
    }
    if (referenceMask != null) {
      common.put("referenceMask", referenceMask.toPath());
    }
    BatchPlan plan = new BatchPlan(this, common);
    return Files.isDirectory(pairs.toPath())
        ? plan.fromFolder(pairs.toPath())
        : plan.fromTable(pairs.toPath());
  }

  /** Dealt out in turn, so that a table sorted by size loads all shards alike. */
  private List<BatchPair> share(List<BatchPair> all) {
    if (shard == null) {
      return all;
    }
    Matcher parts = SHARD.matcher(shard);
    int index = parts.matches() ? Integer.parseInt(parts.group(1)) : 0;
    if (index < 1 || index > Integer.parseInt(parts.group(2))) {
      throw Values.refusal("shard", "I/N with I from 1 to N, such as 2/8", shard);
    }
    List<BatchPair> share = new ArrayList<>();
    for (int p = index - 1; p < all.size(); p += Integer.parseInt(parts.group(2))) {
      share.add(all.get(p));
    }
    return share;
  }
}
