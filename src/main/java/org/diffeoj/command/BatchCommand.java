package org.diffeoj.command;

import ij.ImagePlus;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diffeoj.Internal;
import org.diffeoj.engine.prepare.Footprint;
import org.diffeoj.files.Outputs;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.Unread;
import org.diffeoj.job.Job;
import org.diffeoj.job.Request;
import org.diffeoj.options.Hint;
import org.diffeoj.options.Host;
import org.diffeoj.options.Option;
import org.diffeoj.options.Values;
import org.diffeoj.transform.Geometry;
import org.diffeoj.workflow.batch.Batch;
import org.diffeoj.workflow.batch.BatchPair;
import org.diffeoj.workflow.batch.BatchPlan;
import org.diffeoj.workflow.batch.LastReference;
import org.diffeoj.workflow.batch.PairCommands;
import org.diffeoj.workflow.review.Project;
import org.diffeoj.workflow.review.Subject;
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
      label = "Common reference labels",
      description = "The labels of the reference, for pairs that name template-labels alone.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.ADVANCED))
  @Nullable File referenceLabels;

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
  void register() {
    List<BatchPair> all = plan();
    List<BatchPair> mine = amendments().byMember().isEmpty() ? share(all) : all;
    // Shards share the folder, and take turns at a pair if they must.
    Outputs claim =
        shard == null ? new Outputs(Outputs.Place.ofFolder(out.toPath()), List::of) : null;
    try (claim) {
      new Batch(Request.of(this), all, out.toPath(), overwrite, host())
          .run(mine, amendments(), threads());
    }
  }

  private List<BatchPair> plan() {
    Map<String, Path> common = new LinkedHashMap<>();
    if (reference != null) {
      common.put("reference", reference.toPath());
    }
    if (referenceMask != null) {
      common.put("referenceMask", referenceMask.toPath());
    }
    if (referenceLabels != null) {
      common.put("referenceLabels", referenceLabels.toPath());
    }
    BatchPlan plan = new BatchPlan(new RegisterCommands(), host(), common);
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

  /** The options that have a value and bear on the result. */
  private static Map<String, String> given(RegistrationCommand command) {
    Map<String, String> given = new TreeMap<>();
    for (Option option : Option.inputsOf(command.getClass())) {
      Object value = option.get(command);
      if (value != null
          && !(value instanceof File)
          && !value.equals(false)
          && !List.of("threads", "overwrite", "shard").contains(option.name())) {
        given.put(option.name(), Values.text(value));
      }
    }
    return given;
  }

  /** Makes a register command of each pair. */
  private final class RegisterCommands implements PairCommands {
    private final List<Option> options = Option.inputsOf(RegisterCommand.class);
    private final LastReference lastReference = new LastReference();

    @Override
    public List<Option> options() {
      return options;
    }

    @Override
    public Map<String, String> common() {
      return given(BatchCommand.this);
    }

    @Override
    public Map<String, Object> resolved(Map<String, String> row) {
      RegisterCommand command = command(row, host());
      Map<String, Object> facts = new TreeMap<>(given(command));
      facts.putAll(command.settings().toMap());
      facts.remove("threads");
      // Options that are newer than the ledgers count only if they differ from what was done then.
      facts.remove("model", "deformable");
      facts.remove("allowMirror", false);
      facts.remove("symmetric", false);
      return facts;
    }

    @Override
    public Opened open(BatchPair pair, Host progress) {
      RegisterCommand command = command(pair.options(), progress);
      pair.files()
          .forEach(
              (name, path) ->
                  option(name)
                      .set(
                          command,
                          option(name).kind() == Option.Kind.IMAGE
                              ? new Unread(path)
                              : path.toFile()));
      return new Opened() {
        @Override
        public double pixels() {
          return Unread.layout(command.reference).geometry().pixels();
        }

        @Override
        public Subject subject(Project project) {
          return command.subject(project, 0);
        }

        @Override
        public long bytes() {
          Layout fixed = Unread.layout(command.reference);
          Geometry moving = Unread.layout(command.template).geometry();
          return Math.max(fixed.geometry().pixels(), moving.pixels()) > Geometry.MAX_PIXELS
              ? Long.MAX_VALUE
              : Footprint.bytes(
                  fixed.geometry(), moving, fixed.valueChannels(), command.settings());
        }

        @Override
        public void register(Job job, int share) {
          command.batchJob = job;
          command.out = job.folder().toFile();
          command.threads = share;
          if (!command.goesByBlocks()) {
            load();
          }
          command.run();
        }

        private void load() {
          LastReference.Entry entry =
              lastReference.of(pair, command.reference, Unread.layout(command.template));
          command.reference = entry.image().get();
          command.shared = entry.prepared();
          for (Option option : options) {
            if (option.get(command) instanceof ImagePlus image) {
              option.set(command, Unread.loaded(image));
            }
          }
        }
      };
    }

    private RegisterCommand command(Map<String, String> row, Host progress) {
      RegisterCommand command = new RegisterCommand();
      copyOptionsTo(command);
      command.threads = threads();
      command.setHost(progress);
      row.forEach((name, text) -> option(name).parse(command, text));
      return command;
    }

    private Option option(String name) {
      return Objects.requireNonNull(Option.find(options, name));
    }
  }

  @Override
  @Internal
  public Subject subject(Project project, int member) {
    BatchPair pair = plan().get(member);
    return pair.commands().open(pair, host()).subject(project);
  }
}
