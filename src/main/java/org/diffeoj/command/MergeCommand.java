package org.diffeoj.command;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.diffeoj.files.Outputs;
import org.diffeoj.map.TransformFile;
import org.diffeoj.options.Hint;
import org.diffeoj.settings.Settings;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.workflow.blocks.Work;
import org.diffeoj.workflow.merge.LargeMerger;
import org.diffeoj.workflow.merge.Merger;
import org.diffeoj.workflow.pair.Group;
import org.diffeoj.workflow.pair.TransformFolder;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Puts rounds of staining into one image. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Merge Rounds",
    description =
        "Registers rounds of staining onto the first, on a channel that they share, and joins all their channels.",
    visible = false,
    headless = true)
public final class MergeCommand extends RegistrationCommand {
  @Parameter(
      label = "Images, or their folder",
      description = "One file for each round. The first is the reference.",
      persist = false,
      attrs = @Attr(name = Hint.POSITIONAL))
  File[] images;

  @Parameter(
      label = "Output folder",
      description = "Where to write merged.ome.tif, summary.csv and one transform per round.",
      style = "directory",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.SHELL_REQUIRED))
  @Nullable File out;

  @Parameter(label = "Rounds", type = ItemIO.OUTPUT)
  @Nullable ResultsTable summary;

  @Parameter(label = "Merged", type = ItemIO.OUTPUT)
  @Nullable ImagePlus merged;

  /** Has every option at its default. */
  public MergeCommand() {}

  @Override
  protected void execute() {
    Group group = new Group(images, host());
    Settings settings = settings();
    Interpolation method = Names.constant(Interpolation.class, interpolation);
    if (out == null) {
      merged =
          new Merger(group, channel, settings, host())
              .merged(method, fill)
              .toImage(group.name(0) + " merged");
      summary = group.conclude().toImageJ();
      return;
    }
    if (LargeMerger.isNeeded(group, settings)) {
      Work work = new Work(out.toPath(), this, threads());
      Path mergedFile = out.toPath().resolve("merged.ome.tif");
      Path summaryFile = out.toPath().resolve("summary.csv");
      TransformFolder folder = new TransformFolder(out.toPath());
      work.check(this, List.of(mergedFile, summaryFile, folder.file(0)));
      Map<Path, Consumer<Path>> files =
          new LargeMerger(group, work).merge(channel, settings, method, fill, mergedFile, folder);
      files.put(summaryFile, group.conclude()::write);
      work.deliver(this, files);
      return;
    }
    try (Outputs outputs = new Outputs(overwrite, inputFiles())) {
      Path mergedFile = outputs.reserve(out.toPath().resolve("merged.ome.tif"));
      List<Path> transforms = new TransformFolder(out.toPath()).reserve(outputs, group.size());
      Path summaryFile = outputs.reserve(out.toPath().resolve("summary.csv"));
      Merger merger = new Merger(group, channel, settings, host());
      merger.forEachTransform(
          (index, transform) -> TransformFile.write(transform, transforms.get(index)));
      merger.merged(method, fill).write(mergedFile);
      group.conclude().write(summaryFile);
      outputs.commit();
    }
  }
}
