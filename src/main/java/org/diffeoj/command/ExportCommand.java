package org.diffeoj.command;

import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.diffeoj.io.exchange.Exports;
import org.diffeoj.options.Destinations;
import org.diffeoj.transform.Transform;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Writes a transform for other programs. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Export",
    description =
        "Writes a transform as an ITK, ANTs and Slicer displacement field, or as a bUnwarpJ raw transformation.",
    visible = false,
    headless = true)
public final class ExportCommand extends TransformCommand {
  @Parameter(
      label = "Format",
      description =
          "itk: a NIfTI displacement field (.nii, .nii.gz). bunwarpj: a raw transformation (text, 2D only).",
      choices = {"itk", "bunwarpj"},
      required = false,
      persist = false)
  String format = "itk";

  @Parameter(
      label = "Output file",
      description = "The file to write.",
      style = "save",
      persist = false)
  @Nullable File out;

  /** Has every option at its default. */
  public ExportCommand() {}

  @Override
  protected void execute() {
    Transform map = readTransform();
    Consumer<Path> writer =
        format.equals("itk") ? file -> Exports.itk(map, file) : file -> Exports.bunwarpj(map, file);
    Destinations.write(this, Map.of(Objects.requireNonNull(out).toPath(), writer));
  }
}
