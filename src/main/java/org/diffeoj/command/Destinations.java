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

/** Writes a command's files so that all of them appear, or none. */
final class Destinations {
  private Destinations() {}

  /** Checks every path before the first writer starts its work. */
  static void write(DiffeoCommand command, Map<Path, Consumer<Path>> writers) {
    try (Outputs outputs = new Outputs(command.overwrite, command.inputFiles())) {
      Map<Path, Consumer<Path>> staged = new LinkedHashMap<>();
      writers.forEach((file, writer) -> staged.put(outputs.reserve(file), writer));
      staged.forEach((file, writer) -> writer.accept(file));
      outputs.commit();
    }
  }
}
