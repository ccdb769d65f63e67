package org.diffeoj.command;

import ij.ImagePlus;
import java.io.File;
import java.util.List;
import org.diffeoj.Internal;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.Unread;
import org.diffeoj.io.format.Source;
import org.diffeoj.job.Job;
import org.diffeoj.options.Hint;
import org.diffeoj.workflow.blocks.Previews;
import org.diffeoj.workflow.review.Project;
import org.diffeoj.workflow.review.Subject;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Registers a pair by its paths, for a dialog, which cannot offer such images as windows. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Register Large Images",
    description =
        "Registers OME-Zarr, N5 or slides by blocks, and opens a small level of the result. In the shell, register does this by itself.",
    visible = false,
    headless = true)
public final class LargeCommand extends RegistrationCommand {
  private static final double PREVIEW_PIXELS = 2e7;

  @Parameter(
      label = "Reference (fixed)",
      description = "A TIFF or SVS file, or the folder of an OME-Zarr or N5 image.",
      persist = false,
      attrs = @Attr(name = Hint.POSITIONAL))
  File reference;

  @Parameter(
      label = "Template (moving)",
      description = "The image that is bent onto the reference.",
      persist = false,
      attrs = @Attr(name = Hint.POSITIONAL))
  File template;

  @Parameter(
      label = "Output folder",
      description = "The folder for the results. A job that was stopped goes on in it.",
      style = "directory",
      persist = false)
  File out;

  @Parameter(label = "Preview", type = ItemIO.OUTPUT)
  @Nullable ImagePlus preview;

  /** Has every option at its default. */
  public LargeCommand() {}

  @Override
  void register() {
    RegisterCommand pair = new RegisterCommand();
    copyOptionsTo(pair);
    pair.setHost(host());
    pair.reference = new Unread(reference.toPath());
    pair.template = new Unread(template.toPath());
    pair.out = out;
    List.of(pair.reference, pair.template).forEach(this::warnOfNotes);
    try (Job job = Job.inFolder(pair, out.toPath()).amendedBy(amendments())) {
      Source deformed = ImageFiles.source(pair.runByBlocks(settings(), job));
      preview =
          deformed.levels().isEmpty()
              ? null
              : Previews.of(deformed, PREVIEW_PIXELS)
                  .toImage(resultTitle(pair.template, "deformed, small"));
    }
  }

  @Override
  @Internal
  public Subject subject(Project project, int member) {
    return Subject.of(
        ImageFiles.source(reference.toPath()),
        ImageFiles.source(template.toPath()),
        channels(),
        settings());
  }
}
