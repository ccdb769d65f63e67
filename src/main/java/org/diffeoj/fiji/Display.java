package org.diffeoj.fiji;

import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.Plot;
import ij.gui.Roi;
import ij.measure.ResultsTable;
import ij.plugin.filter.Analyzer;
import ij.plugin.frame.RoiManager;
import java.awt.GraphicsEnvironment;
import java.util.Arrays;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Hint;
import org.diffeoj.options.Option;
import org.jspecify.annotations.Nullable;

/** Hands a command's outputs to ImageJ, where a user sees them and a macro can select them. */
final class Display {
  private Display() {}

  /** Shows them in the order of declaration, so that the last image is the active one. */
  static void showOutputs(DiffeoCommand command) {
    for (Option output : Option.outputsOf(command.getClass())) {
      show(output, output.get(command));
    }
  }

  static void show(ImagePlus image) {
    image.setTitle(WindowManager.makeUniqueName(image.getTitle()));
    image.show();
  }

  private static void show(Option output, @Nullable Object value) {
    if (value instanceof ImagePlus image) {
      show(image);
    } else if (value instanceof Plot plot) {
      showPlot(plot);
    } else if (value instanceof ResultsTable table) {
      showTable(output, table);
    } else if (value instanceof Roi roi && !GraphicsEnvironment.isHeadless()) {
      RoiManager.getRoiManager().addRoi(roi);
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
