package org.diffeoj.command;

import ij.ImagePlus;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import org.diffeoj.Internal;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Job;
import org.diffeoj.map.TransformFile;
import org.diffeoj.options.Hint;
import org.diffeoj.settings.Settings;
import org.diffeoj.workflow.atlas.Consensus;
import org.diffeoj.workflow.atlas.Segmentation;
import org.diffeoj.workflow.pair.Group;
import org.diffeoj.workflow.review.Project;
import org.diffeoj.workflow.review.Subject;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Labels an image from labelled atlases. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Segment",
    description =
        "Labels an image from several labelled atlases, each weighed by how well it matches locally. A job that was stopped goes on when it is run again.",
    visible = false,
    headless = true)
public final class SegmentCommand extends RegistrationCommand {
  @Parameter(
      label = "Image",
      description = "The image to label.",
      autoFill = false,
      persist = false,
      attrs = @Attr(name = Hint.POSITIONAL))
  ImagePlus image;

  @Parameter(
      label = "Atlases, or their folder",
      description = "An image of the same kind that has labels. Give several.",
      persist = false)
  File[] atlas;

  @Parameter(
      label = "Labels, or their folder",
      description = "The label image of each atlas, in the same order.",
      persist = false)
  File[] labels;

  @Parameter(
      label = "Output folder",
      description =
          "Where to write labels.tif, confidence.tif, summary.csv and one transform per atlas.",
      style = "directory",
      persist = false)
  File out;

  /** Has every option at its default. */
  public SegmentCommand() {}

  @Override
  void register() {
    refuseRendering("segment");
    Group atlases = new Group(atlas, host());
    Group drawn = atlases.labelledBy(labels);
    Settings settings = settings();
    try (Job job = Job.inFolder(this, out.toPath())) {
      Path labelsFile = job.reserveImage("labels");
      Path confidenceFile = job.reserveImage("confidence");
      List<Path> files = atlases.reserve(job);
      Checkpoints work = job.checkpoints(threads());
      if (image.changes || ImageFiles.origin(image).isEmpty()) {
        work.forget();
      } // No file vouches for its pixels.
      Consensus votes =
          new Segmentation(image, atlases, drawn, channels(), settings, amendments(), work)
              .vote((index, transform) -> TransformFile.write(transform, files.get(index)));
      votes.labels().write(labelsFile);
      votes.confidence().write(confidenceFile);
      atlases.commit(job);
      host().progress(1, "done: see " + job.folder().resolve(labelsFile.getFileName()));
    }
  }

  @Override
  @Internal
  public Subject subject(Project project, int member) {
    return Subject.of(
        source(image),
        ImageFiles.source(new Group(atlas, host()).file(member)),
        channels(),
        settings());
  }
}
