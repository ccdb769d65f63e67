package org.diffeoj.command;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.files.Outputs;
import org.diffeoj.map.TransformFile;
import org.diffeoj.options.Hint;
import org.diffeoj.view.Maps;
import org.diffeoj.workflow.atlas.Atlas;
import org.diffeoj.workflow.pair.Group;
import org.diffeoj.workflow.pair.RunningMean;
import org.diffeoj.workflow.pair.TransformFolder;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Builds the mean of a group of images. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Build Atlas",
    description =
        "Builds the mean of a group of images in the mean of their shapes. A job that was stopped goes on when it is run again.",
    visible = false,
    headless = true)
public final class AtlasCommand extends RegistrationCommand {
  @Parameter(
      label = "Images, or their folder",
      description = "The members of the group, in any order.",
      persist = false,
      attrs = @Attr(name = Hint.POSITIONAL))
  File[] images;

  @Parameter(
      label = "Labels, or their folder",
      description = "A label image for each member, in the same order. Their consensus is written.",
      required = false,
      persist = false)
  File @Nullable [] labels;

  @Parameter(
      label = "Output folder",
      description =
          "Where to write atlas.tif, variation.tif, labels.tif, summary.csv and one transform per image.",
      style = "directory",
      persist = false)
  File out;

  /** Has every option at its default. */
  public AtlasCommand() {}

  @Override
  protected void execute() {
    if (!interpolation.equals("cubic") || fill != 0) {
      throw new InputException(
          "The options interpolation and fill do not apply to an atlas. Leave them out.");
    }
    Group group = new Group(images, host());
    Group labelFiles = labels == null ? null : new Group(labels, host());
    if (labelFiles != null && labelFiles.size() != group.size()) {
      throw new InputException(
          "There are "
              + group.size()
              + " images, but "
              + labelFiles.size()
              + " files of labels. Give one for each image, in the same order.");
    }
    Path folder = out.toPath();
    Atlas atlas = new Atlas(group, channel, settings(), folder, host());
    try (Outputs outputs = new Outputs(overwrite, inputFiles())) {
      Path atlasFile = outputs.reserve(folder.resolve("atlas.tif"));
      Path variationFile = outputs.reserve(folder.resolve("variation.tif"));
      Path labelsFile = outputs.reserve(folder.resolve("labels.tif"));
      List<Path> transforms = new TransformFolder(folder).reserve(outputs, group.size());
      Path summaryFile = outputs.reserve(folder.resolve("summary.csv"));
      RunningMean mean = atlas.build();
      Maps.floats(mean.mean()).write(atlasFile);
      Maps.floats(mean.deviation()).write(variationFile);
      atlas.forEachTransform(
          (index, transform) -> TransformFile.write(transform, transforms.get(index)));
      if (labelFiles != null) {
        atlas.consensus(labelFiles).write(labelsFile);
      }
      group.conclude().write(summaryFile);
      outputs.commit();
    }
    atlas.removeCheckpoints();
    host().progress(1, "done: see " + folder.resolve("atlas.tif"));
  }
}
