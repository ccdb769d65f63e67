package org.diffeoj.command;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.diffeoj.Internal;
import org.diffeoj.job.Format;
import org.diffeoj.job.Job;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.options.Hint;
import org.diffeoj.settings.Settings;
import org.diffeoj.workflow.merge.LargeMerger;
import org.diffeoj.workflow.merge.Merger;
import org.diffeoj.workflow.pair.Group;
import org.diffeoj.workflow.review.Project;
import org.diffeoj.workflow.review.Subject;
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
  void register() {
    Group group = Group.ofSeveral(images, host());
    Settings settings = settings();
    if (out == null) {
      Merger merger = new Merger(group, channel, settings, amendments(), host());
      DeformationMap[] found = new DeformationMap[group.size()];
      merger.forEachTransform((index, transform) -> found[index] = transform);
      keep(group.members(), index -> found[index]);
      merged = merger.merged(rendering()).toImage(group.name(0) + " merged");
      summary = group.conclude().toImageJ();
      return;
    }
    try (Job job = Job.inFolder(this, out.toPath())) {
      Path mergedFile = job.reserve(job.format(Format.OME_TIFF).fileName("merged"));
      List<Path> transforms = group.reserve(job);
      if (LargeMerger.isNeeded(group, settings)) {
        new LargeMerger(group, amendments(), job.checkpoints(threads()))
            .merge(channel, settings, rendering(), mergedFile, transforms);
      } else {
        Merger merger = new Merger(group, channel, settings, amendments(), host());
        merger.forEachTransform(
            (index, transform) -> TransformFile.write(transform, transforms.get(index)));
        merger.merged(rendering()).write(mergedFile);
      }
      group.commit(job);
    }
  }

  @Override
  @Internal
  public Subject subject(Project project, int member) {
    return Merger.subject(new Group(images, host()), channel, settings(), member);
  }
}
