package org.diffeoj.fiji;

import ij.IJ;
import ij.ImagePlus;
import ij.Macro;
import ij.WindowManager;
import ij.gui.Plot;
import ij.gui.Roi;
import ij.measure.ResultsTable;
import ij.plugin.filter.Analyzer;
import ij.plugin.frame.RoiManager;
import java.awt.GraphicsEnvironment;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.diffeoj.command.ReviewCommand;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Hint;
import org.diffeoj.options.Option;
import org.jspecify.annotations.Nullable;

/** Hands a command's outputs to ImageJ, where a user sees them and a macro can select them. */
final class Display {
  private Display() {}

  /** Shows them in the order of declaration, so that the last image is the active one. */
  static void showOutputs(DiffeoCommand command, boolean incidental) {
    if (command instanceof ReviewCommand review && !review.onlyOpens()) {
      review.project().ifPresent(project -> showOutputs((DiffeoCommand) project.command(), false));
    }
    for (Option output : Option.outputsOf(command.getClass())) {
      if (incidental || !output.is(Hint.INCIDENTAL)) {
        show(output, output.get(command));
      }
    }
  }

  static void show(ImagePlus image) {
    if (WindowManager.getImage(image.getID()) == null) {
      image.setTitle(uniqueTitle(image.getTitle()));
      image.show();
    } else if (Macro.getOptions() != null) {
      IJ.selectWindow(image.getID());
    }
  }

  /** ImageJ's own method misses the images of batch mode. */
  private static String uniqueTitle(String wanted) {
    List<String> taken = List.of(WindowManager.getImageTitles());
    int dot = wanted.endsWith(".tif") ? wanted.length() - 4 : wanted.length();
    String title = wanted;
    for (int n = 1; taken.contains(title); n++) {
      title = wanted.substring(0, dot) + "-" + n + wanted.substring(dot);
    }
    return title;
  }

  private static void show(Option output, @Nullable Object value) {
    if (value instanceof ImagePlus image) {
      show(image);
    } else if (value instanceof Plot plot) {
      showPlot(plot);
    } else if (value instanceof ResultsTable table) {
      showTable(output, table);
    } else if (value instanceof Roi roi && !GraphicsEnvironment.isHeadless()) {
      RoiManager manager = RoiManager.getRoiManager();
      String name = roi.getName();
      manager.addRoi(roi);
      // The manager replaces a name that begins like one of its own.
      Optional.ofNullable(name).ifPresent(own -> manager.rename(manager.getCount() - 1, own));
    } else if (value instanceof Object[] several) {
      show(output, Arrays.asList(several));
    } else if (value instanceof Iterable<?> several) {
      several.forEach(each -> show(output, each));
    }
  }

  private static void showPlot(Plot plot) {
    if (GraphicsEnvironment.isHeadless()) {
      show(plot.getImagePlus());
    } else {
      plot.show();
    }
  }

  /** Without windows, the Results are the one table that a macro can reach. */
  private static void showTable(Option output, ResultsTable table) {
    if (!GraphicsEnvironment.isHeadless()) {
      table.show(output.label());
    } else if (!output.is(Hint.INCIDENTAL)) {
      Analyzer.setResultsTable(table);
    }
  }
}
