package org.diffeoj.command;

import ij.ImagePlus;
import java.io.File;
import java.util.Arrays;
import org.diffeoj.io.Unread;
import org.diffeoj.io.exchange.Imports;
import org.diffeoj.job.Job;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Hint;
import org.diffeoj.workflow.pair.LatestTransform;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Reads other programs' transforms. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Import",
    description =
        "Reads an affine transform or a displacement field of ITK or ANTs, or bUnwarpJ's raw transformation.",
    visible = false,
    headless = true)
public final class ImportCommand extends DiffeoCommand {
  @Parameter(
      label = "File",
      description =
          "The transform. Give several in the order of antsApplyTransforms: the warp, then the affine.",
      persist = false,
      attrs = @Attr(name = Hint.POSITIONAL))
  File[] file;

  @Parameter(
      label = "Reference (fixed)",
      description = "The fixed image of that registration; in bUnwarpJ, the target.",
      autoFill = false,
      persist = false,
      attrs = @Attr(name = Hint.BY_CHUNK))
  ImagePlus reference;

  @Parameter(
      label = "Template (moving)",
      description = "The moving image; in bUnwarpJ, the source.",
      autoFill = false,
      persist = false,
      attrs = @Attr(name = Hint.BY_CHUNK))
  ImagePlus template;

  @Parameter(
      label = "ITK's unit",
      description =
          "The lengths in which ITK sees the images: their own unit, mm, or pixels, as with ImageJ's TIFF. Auto is mm for NIfTI, and else their own; an imported field tells by its grid.",
      choices = {"auto", "own", "mm", "pixel"},
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.ADVANCED))
  String itkUnit = "auto";

  @Parameter(
      label = "Output file",
      description =
          "The .diffeoj file to write. In Fiji, the result also becomes the latest transform.",
      style = "save",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.SHELL_REQUIRED))
  @Nullable File out;

  /** Has every option at its default. */
  public ImportCommand() {}

  @Override
  protected void execute() {
    DeformationMap transform =
        Imports.read(
            Arrays.stream(file).map(File::toPath).toList(),
            Unread.layout(reference).geometry(),
            Unread.layout(template).geometry(),
            itkUnit,
            host()::warn);
    if (out != null) {
      Job.write(this, out.toPath(), path -> TransformFile.write(transform, path));
    }
    LatestTransform.set(
        transform, "an import for " + template.getTitle() + " onto " + reference.getTitle());
  }
}
