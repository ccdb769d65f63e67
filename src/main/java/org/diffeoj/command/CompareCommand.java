package org.diffeoj.command;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.File;
import java.util.Objects;
import org.diffeoj.InputException;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.table.PointTable;
import org.diffeoj.job.Job;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Hint;
import org.diffeoj.workflow.measure.Comparison;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Scores a registration on labels or points that it did not see. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Compare",
    description =
        "Compares two label images by Dice's overlap, or two tables of points by their distances.",
    visible = false,
    headless = true)
public final class CompareCommand extends DiffeoCommand {
  @Parameter(
      label = "File A",
      description = "A label image, or a table of points.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.POSITIONAL))
  @Nullable File a;

  @Parameter(
      label = "File B",
      description = "Another of the same kind, in the same space.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.POSITIONAL))
  @Nullable File b;

  @Parameter(
      label = "Labels A",
      description = "An open label image, instead of file A.",
      autoFill = false,
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.FIJI_ONLY))
  @Nullable ImagePlus labelsA;

  @Parameter(
      label = "Labels B",
      description = "An open label image, instead of file B.",
      autoFill = false,
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.FIJI_ONLY))
  @Nullable ImagePlus labelsB;

  @Parameter(
      label = "Output file",
      description = "A CSV file for the score of each label or point.",
      style = "save",
      required = false,
      persist = false)
  @Nullable File out;

  @Parameter(label = "Comparison", type = ItemIO.OUTPUT)
  @Nullable ResultsTable scores;

  /** Has every option at its default. */
  public CompareCommand() {}

  @Override
  protected void execute() {
    Comparison comparison = compare();
    if (out != null) {
      Job.write(this, out.toPath(), comparison.table()::write);
    } else {
      scores = comparison.table().toImageJ();
    }
    host().print(comparison.summary());
  }

  private Comparison compare() {
    if ((labelsA == null) == (a == null) || (labelsB == null) == (b == null)) {
      throw new InputException("Choose one image or file as A, and one as B.");
    }
    if (a != null && b != null && isTable(a) && isTable(b)) {
      return Comparison.ofPoints(
          PointTable.read(a.toPath()).points(), PointTable.read(b.toPath()).points());
    }
    if (isTable(a) || isTable(b)) {
      throw new InputException(
          "A table of points cannot be compared with an image. Give two tables, or two label images.");
    }
    return Comparison.ofLabels(labels(labelsA, a), labels(labelsB, b));
  }

  private static boolean isTable(@Nullable File file) {
    return file != null && PointTable.isTable(file.toPath());
  }

  private static ImagePlus labels(@Nullable ImagePlus image, @Nullable File file) {
    return image != null ? image : ImageFiles.openVirtual(Objects.requireNonNull(file).toPath());
  }
}
