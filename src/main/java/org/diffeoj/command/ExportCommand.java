package org.diffeoj.command;

import ij.ImagePlus;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.io.FileSaver;
import ij.measure.ResultsTable;
import ij.plugin.frame.RoiManager;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.io.Exports;
import org.diffeoj.io.FileErrors;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.Images;
import org.diffeoj.io.Layout;
import org.diffeoj.io.Outputs;
import org.diffeoj.io.PointTable;
import org.diffeoj.io.RoiFiles;
import org.diffeoj.io.TransformFile;
import org.diffeoj.transform.Chain;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.transform.Placement;
import org.diffeoj.transform.Quantity;
import org.diffeoj.transform.Transform;
import org.diffeoj.transform.Warp;
import org.diffeoj.view.Checks;
import org.diffeoj.view.LazyImage;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Writes a transform for other programs. */
@Plugin(type = Command.class, label = "DiffeoJ Export", description = "Writes a transform as an ITK, ANTs and Slicer displacement field, or as a bUnwarpJ raw transformation.", visible = false, headless = true)
public final class ExportCommand extends DiffeoCommand {
  @Parameter(label = "Transform file", description = "The transform.diffeoj that a registration wrote.", required = false, persist = false, attrs = {@Attr(name = Hint.POSITIONAL), @Attr(name = Hint.DEFAULT, value = "in Fiji, the latest registration")})
  @Nullable File transform;

  @Parameter(label = "Format", description = "itk: a NIfTI displacement field (.nii, .nii.gz). bunwarpj: a raw transformation (text, 2D only).", choices = {"itk", "bunwarpj"}, required = false, persist = false)
  String format = "itk";

  @Parameter(label = "Output file", description = "The file to write.", style = "save", persist = false)
  @Nullable File out;

  /** Has every option at its default. */
  public ExportCommand() {}

  @Override
  void execute() {
    Transform map = Sources.transform(transform);
    Consumer<Path> writer = format.equals("itk") ? file -> Exports.itk(map, file) : file -> Exports.bunwarpj(map, file);
    Destinations.write(this, Map.of(Objects.requireNonNull(out).toPath(), writer));
  }
}
