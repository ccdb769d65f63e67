package org.diffeoj.command;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.Internal;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Source;
import org.diffeoj.job.Format;
import org.diffeoj.job.Job;
import org.diffeoj.map.TransformFile;
import org.diffeoj.options.Hint;
import org.diffeoj.settings.Settings;
import org.diffeoj.view.Maps;
import org.diffeoj.workflow.atlas.Atlas;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.diffeoj.workflow.pair.Group;
import org.diffeoj.workflow.pair.RunningMean;
import org.diffeoj.workflow.review.Picture;
import org.diffeoj.workflow.review.Project;
import org.diffeoj.workflow.review.Subject;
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
      label = "Guided by the labels",
      description = "The labels guide the match, beside the images.",
      required = false,
      persist = false)
  boolean guided;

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
  void register() {
    refuseRendering("an atlas");
    Group group = Group.ofSeveral(images, host());
    Group labelFiles = labels == null ? null : group.labelledBy(labels);
    if (guided && labelFiles == null) {
      throw new InputException("The option guided needs labels. Give them, or leave it out.");
    }
    Settings settings = settings();
    try (Job job = Job.inFolder(this, out.toPath())) {
      Path atlasFile = job.reserveImage("atlas");
      Path variationFile = job.reserveImage("variation");
      Path labelsFile = labelFiles == null ? null : job.reserveImage("labels");
      List<Path> transforms = group.reserve(job);

      Atlas atlas =
          new Atlas(
              group, guided ? labelFiles : null, channels(), settings, job.checkpoints(threads()));
      RunningMean mean = atlas.build(amendments());
      Maps.floats(mean.mean()).write(atlasFile);
      Maps.floats(mean.deviation()).write(variationFile);
      atlas.forEachTransform(
          (index, transform) -> TransformFile.write(transform, transforms.get(index)));
      if (labelFiles != null && labelsFile != null) {
        atlas.consensus(labelFiles).write(labelsFile);
      }
      group.commit(job);

      host().progress(1, "done: see " + job.folder().resolve(atlasFile.getFileName()));
    }
  }

  @Override
  @Internal
  public Subject subject(Project project, int member) {
    Source mean =
        ImageFiles.source(out.toPath().resolve(Format.of(format, Format.TIFF).fileName("atlas")));
    Source own = ImageFiles.source(new Group(images, host()).file(member));
    return Subject.of(
        () -> Picture.of(mean, -1, 0, List.of(0)),
        () ->
            Picture.of(
                own, -1, 0, ChannelChoice.of(channels(), own.layout(), own.layout()).template()),
        settings());
  }
}
