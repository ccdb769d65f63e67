package org.diffeoj.command;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.diffeoj.InputException;
import org.diffeoj.Internal;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.table.Results;
import org.diffeoj.io.zarr.ZarrFormat;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Format;
import org.diffeoj.job.Job;
import org.diffeoj.job.Member;
import org.diffeoj.job.Phase;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.options.Hint;
import org.diffeoj.view.LazyImage;
import org.diffeoj.workflow.blocks.LargeStack;
import org.diffeoj.workflow.blocks.Sizes;
import org.diffeoj.workflow.locate.Slide;
import org.diffeoj.workflow.pair.Canvas;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.diffeoj.workflow.pair.TransformFolder;
import org.diffeoj.workflow.review.Picture;
import org.diffeoj.workflow.review.Project;
import org.diffeoj.workflow.review.Subject;
import org.diffeoj.workflow.sections.LargeSections;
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
      attrs = {@Attr(name = Hint.POSITIONAL), @Attr(name = Hint.OR_FOLDER)})
  @Nullable File input;

  @Parameter(
      label = "Section that stays",
      description =
          "The section that is neither moved nor bent: a number from 1, or a file's name.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.DEFAULT, value = "none"))
  @Nullable String reference;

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
  void register() {
    if ((stack == null) == (input == null)) {
      throw new InputException("Choose either an open stack, or a file or folder of sections.");
    }
    if (settings().axes().length() < 3) {
      throw new InputException("The option axes does not apply to sections. Leave it out.");
    }
    if (out == null) {
      SectionStack sections = sections();
      DeformationMap[] found = new DeformationMap[sections.count()];
      sections
          .deformed(i -> found[i], rendering(), Region.of(sections.canvas().size()))
          .requireRoom();
      List<Member> members = new ArrayList<>();
      frames = align(sections, (index, map) -> found[index] = map, members::add).toImageJ();
      keep(members, index -> found[index]);
      deformed =
          deformed(sections, index -> found[index])
              .toImage(stack != null ? resultTitle(stack, "deformed") : "sections deformed");
      return;
    }
    try (Job job = Job.inFolder(this, out.toPath())) {
      Optional.ofNullable(input)
          .flatMap(
              path ->
                  LargeSections.of(path.toPath(), channels(), settings(), job.format(Format.TIFF)))
          .ifPresentOrElse(large -> writeByBlocks(large, job), () -> write(sections(), job));
      job.commit();
    }
  }

  private SectionStack sections() {
    return stack != null
        ? SectionStack.of(stack, channels())
        : SectionStack.of(Objects.requireNonNull(input).toPath(), channels());
  }

  private void write(SectionStack sections, Job job) {
    Path deformedFile = job.reserveImage("deformed");
    List<Path> files = TransformFolder.reserve(job, sections.count());
    Path tableFile = job.reserve(TransformFolder.FRAMES);
    align(sections, (index, map) -> TransformFile.write(map, files.get(index)), job::add)
        .write(tableFile);
    deformed(sections, index -> TransformFile.read(files.get(index))).write(deformedFile);
  }

  private void writeByBlocks(LargeSections large, Job job) {
    String name =
        job.format(Sizes.usualFormat(large.sections().get(0).image())).fileName("deformed");
    Path deformedFile = job.reserve(name);
    List<Path> files = TransformFolder.reserve(job, large.sections().size());
    Path tableFile = job.reserve(TransformFolder.FRAMES);
    Checkpoints work = job.checkpoints(threads());
    SectionStack coarse = large.coarse(work);
    align(
            coarse,
            (index, map) -> TransformFile.write(large.whole(index, map), files.get(index)),
            job::add)
        .write(tableFile);
    LargeStack stack = LargeStack.of(work, rendering(), large.sections(), files);
    Layout layout = large.layout(coarse.canvas());
    stack
        .carry(name, layout, stack.canvas(layout.geometry()), new Phase("", 0.9, 1))
        .accept(deformedFile);
  }

  private LazyImage deformed(SectionStack sections, IntFunction<DeformationMap> maps) {
    return sections.deformed(maps, rendering(), rendering().region(sections.count(), maps, host()));
  }

  private Results align(
      SectionStack sections, BiConsumer<Integer, DeformationMap> keep, Consumer<Member> members) {
    int staying = reference == null ? -1 : sections.indexOf(reference);
    SectionAlignment alignment =
        new SectionAlignment(sections, staying, settings(), amendments(), host());
    Results table = new Results(SectionAlignment.header());
    double[] cutOff = new double[sections.count()];
    int worst = 0;
    for (int index = 0; index < sections.count(); index++) {
      DeformationMap transform = alignment.transform(index);
      keep.accept(index, transform);
      table.rows().add(alignment.row(index, transform));
      members.accept(alignment.member(index));
      cutOff[index] = Canvas.cutOff(transform);
      worst = cutOff[index] > cutOff[worst] ? index : worst;
    }
    alignment.notes().forEach((index, note) -> host().warn("Section " + (index + 1) + ": " + note));
    rendering().warnOfLoss("section " + (worst + 1), cutOff[worst], host());
    return table;
  }

  @Override
  @Internal
  public Subject subject(Project project, int member) {
    int partner = project.partnerOf(member);
    return Subject.of(() -> picture(partner), () -> picture(member), settings())
        .withPartner(partner);
  }

  private Picture picture(int index) {
    Path path = input == null ? null : input.toPath();
    boolean separate = path != null && Files.isDirectory(path) && !ZarrFormat.recognises(path);
    Source file =
        path == null
            ? source(Objects.requireNonNull(stack))
            : ImageFiles.source(separate ? ImageFiles.list(path).get(index) : path);
    Slide slide = Slide.all(file).get(separate ? 0 : index);
    return Picture.of(
        file,
        slide.slice(),
        slide.frame(),
        ChannelChoice.of(channels(), file.layout(), file.layout()).template());
  }
}
