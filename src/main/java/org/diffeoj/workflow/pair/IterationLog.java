package org.diffeoj.workflow.pair;

import ij.gui.Plot;
import ij.measure.ResultsTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.diffeoj.files.FileErrors;
import org.diffeoj.register.Iteration;

/** The solver's log as rows of a report, as a table, and as a plot. */
public final class IterationLog {
  private IterationLog() {}

  static Map<String, Number> row(Iteration line) {
    Map<String, Number> row = new LinkedHashMap<>();
    row.put("level", line.level());
    row.put("iteration", line.number());
    row.put("beta", line.beta());
    row.put("objective", line.objective());
    row.put("mismatch", line.mismatch());
    row.put("gradient", line.gradient());
    row.put("innerIterations", line.innerIterations());
    row.put("step", line.step());
    return row;
  }

  public static ResultsTable table(List<Iteration> log) {
    ResultsTable table = new ResultsTable();
    table.setPrecision(5);
    for (Iteration line : log) {
      table.incrementCounter();
      row(line).forEach((column, value) -> table.addValue(column, value.doubleValue()));
    }
    return table;
  }

  /** Each solve starts afresh, so a pyramid or a search for β shows as a saw. */
  public static Plot plot(String title, List<Iteration> log) {
    Plot plot = new Plot(title, "Line of the log", "Relative to the start");
    plot.setAxisYLog(true);
    addCurve(plot, "blue", log, Iteration::mismatch);
    addCurve(plot, "red", log, Iteration::gradient);
    plot.setColor("black");
    plot.addLegend("Mismatch\nGradient");
    plot.setLimitsToFit(false);
    return plot;
  }

  public static void writePlot(List<Iteration> log, Path file) {
    try {
      ImageIO.write(
          plot("Convergence", log).getProcessor().getBufferedImage(), "png", file.toFile());
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  private static void addCurve(
      Plot plot, String colour, List<Iteration> log, ToDoubleFunction<Iteration> value) {
    double[] lines = IntStream.rangeClosed(1, log.size()).asDoubleStream().toArray();
    plot.setColor(colour, colour);
    plot.add("connected circle", lines, log.stream().mapToDouble(value).toArray());
  }
}
