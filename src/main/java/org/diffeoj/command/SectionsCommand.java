package org.diffeoj.command;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.diffeoj.InputException;
import org.diffeoj.files.Outputs;
import org.diffeoj.io.table.Results;
import org.diffeoj.map.TransformFile;
import org.diffeoj.options.Hint;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.transform.Transform;
import org.diffeoj.view.LazyImage;
import org.diffeoj.workflow.pair.PairFiles;
import org.diffeoj.workflow.pair.TransformFolder;
import org.diffeoj.workflow.sections.SectionAlignment;
import org.diffeoj.workflow.sections.SectionStack;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Lines up serial sections. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Align Sections",
    description =
        "Lines up serial sections. Each is matched to several neighbours, and all are solved together.",
    visible = false,
    headless = true)
public final class SectionsCommand extends RegistrationCommand {
  @Parameter(
      label = "Stack",
      description = "An open stack of sections.",
      autoFill = false,
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.FIJI_ONLY))
  @Nullable ImagePlus stack;

  @Parameter(
      label = "Or a file or folder",
      description = "A stack of sections, or a folder of them, which may differ in size.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.POSITIONAL))
  @Nullable File input;

  @Parameter(
      label = "Output folder",
      description = "Where to write deformed.tif, frames.csv and one transform per section.",
      style = "directory",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.SHELL_REQUIRED))
  @Nullable File out;

  @Parameter(label = "Sections", type = ItemIO.OUTPUT)
  @Nullable ResultsTable frames;

  @Parameter(label = "Deformed", type = ItemIO.OUTPUT)
  @Nullable ImagePlus deformed;

  /** Has every option at its default. */
  public SectionsCommand() {}

  @Override
  protected void execute() {
    if ((stack == null) == (input == null)) {
      throw new InputException("Choose either an open stack, or a file or folder of sections.");
    }
    SectionStack sections =
        stack != null
            ? SectionStack.of(stack, channel)
            : SectionStack.of(Objects.requireNonNull(input).toPath(), channel);
    Interpolation method = Names.constant(Interpolation.class, interpolation);
    if (out == null) {
      Transform[] found = new Transform[sections.count()];
      LazyImage aligned = sections.deformed(index -> found[index], method, fill);
      aligned.requireRoom();
      frames = align(sections, (index, map) -> found[index] = map).toImageJ();
      deformed =
          aligned.toImage(stack != null ? resultTitle(stack, "deformed") : "sections deformed");
      return;
    }
    try (Outputs outputs = new Outputs(overwrite, inputFiles())) {
      Path deformedFile = outputs.reserve(out.toPath().resolve(PairFiles.DEFORMED));
      List<Path> files = new TransformFolder(out.toPath()).reserve(outputs, sections.count());
      Path tableFile = outputs.reserve(out.toPath().resolve("frames.csv"));
      align(sections, (index, map) -> TransformFile.write(map, files.get(index))).write(tableFile);
      sections
          .deformed(index -> TransformFile.read(files.get(index)), method, fill)
          .write(deformedFile);
      outputs.commit();
    }
  }

  private Results align(SectionStack sections, BiConsumer<Integer, Transform> keep) {
    SectionAlignment alignment = new SectionAlignment(sections, settings(), host());
    Results table = new Results(SectionAlignment.header());
    for (int index = 0; index < sections.count(); index++) {
      Transform transform = alignment.transform(index);
      keep.accept(index, transform);
      table.rows().add(alignment.row(index, transform));
    }
    alignment.notes().forEach((index, note) -> host().warn("Section " + (index + 1) + ": " + note));
    return table;
  }
}
