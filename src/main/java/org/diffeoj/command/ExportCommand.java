package org.diffeoj.command;

import java.io.File;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.diffeoj.files.FileNames;
import org.diffeoj.io.exchange.Exports;
import org.diffeoj.io.exchange.ItkExport;
import org.diffeoj.io.exchange.ItkView;
import org.diffeoj.job.Job;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.options.Hint;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Writes a transform for other programs. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Export",
    description = "Writes a transform for ITK, ANTs, Slicer, transformix, bUnwarpJ or BigWarp.",
    visible = false,
    headless = true)
public final class ExportCommand extends TransformCommand {
  @Parameter(
      label = "Format",
      description =
          "itk: a displacement field (.nii.gz, .nrrd, .mha). transformix: a parameter file, with a field beside it. bunwarpj: a raw transformation, 2D only. bigwarp: landmarks (.csv).",
      choices = {"itk", "transformix", "bunwarpj", "bigwarp"},
      required = false,
      persist = false)
  String format = "itk";

  @Parameter(
      label = "Inverse",
      description = "Export the map that carries the reference onto the template.",
      required = false,
      persist = false)
  boolean inverse;

  @Parameter(
      label = "Affine part only",
      description = "Leave out the bending. For itk, that is a .mat, .txt or .tfm file.",
      required = false,
      persist = false)
  boolean affine;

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
      description = "The file to write.",
      style = "save",
      persist = false)
  @Nullable File out;

  /** Has every option at its default. */
  public ExportCommand() {}

  @Override
  protected void execute() {
    DeformationMap map = affine ? readTransform().linear() : readTransform();
    ItkExport itk = ItkExport.of(map, inverse, itkUnit);
    Path path = Objects.requireNonNull(out).toPath();
    Path field = affine ? null : path.resolveSibling(FileNames.stem(out.getName()) + "-field.mha");
    Map<String, Consumer<Path>> files = new LinkedHashMap<>();
    files.put(
        out.getName(),
        switch (format) {
          case "itk" -> affine ? itk::affine : itk::field;
          case "transformix" -> file -> itk.transformix(file, field);
          case "bunwarpj" -> file -> Exports.bunwarpj(itk.chain(), file);
          default -> file -> Exports.bigwarp(itk.chain(), file);
        });
    if (format.equals("transformix") && field != null) {
      files.put(field.getFileName().toString(), itk::field);
    }
    try (Job job = Job.ofFile(this, path)) {
      job.deliver(files);
    }
    if (format.equals("itk") || format.equals("transformix")) {
      for (String role : List.of("reference", "template")) {
        ItkView view =
            ItkView.of(role.equals("reference") ? map.reference() : map.template(), itkUnit);
        view.caveat(role)
            .ifPresentOrElse(host()::warn, () -> view.advice(role).ifPresent(host()::print));
      }
    }
  }
}
