package org.diffeoj.command;

import ij.ImagePlus;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.diffeoj.InputException;
import org.diffeoj.Internal;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.format.Source;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Job;
import org.diffeoj.job.Member;
import org.diffeoj.map.TransformFile;
import org.diffeoj.options.Hint;
import org.diffeoj.settings.Settings;
import org.diffeoj.workflow.locate.Cutting;
import org.diffeoj.workflow.locate.Drawings;
import org.diffeoj.workflow.locate.Location;
import org.diffeoj.workflow.locate.PlacedSection;
import org.diffeoj.workflow.locate.Plane;
import org.diffeoj.workflow.locate.Slide;
import org.diffeoj.workflow.measure.RegionNames;
import org.diffeoj.workflow.pair.TransformFolder;
import org.diffeoj.workflow.review.Project;
import org.diffeoj.workflow.review.Subject;
import org.jspecify.annotations.Nullable;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Places sections in a volume. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Locate Sections",
    description =
        "Finds the plane of each section in a volume, such as an atlas, and bends the volume and its labels onto the section.",
    visible = false,
    headless = true)
public final class LocateCommand extends RegistrationCommand {
  @Parameter(
      label = "Sections",
      description = "An open section, or a stack of them in the order of cutting.",
      autoFill = false,
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.FIJI_ONLY))
  @Nullable ImagePlus stack;

  @Parameter(
      label = "Or a file or folder",
      description = "A section, a stack, or a folder of sections in the order of cutting.",
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.POSITIONAL), @Attr(name = Hint.OR_FOLDER)})
  @Nullable File sections;

  @Parameter(
      label = "Volume",
      description = "The 3D image that they are placed in.",
      autoFill = false,
      persist = false,
      attrs = @Attr(name = Hint.POSITIONAL))
  ImagePlus atlas;

  @Parameter(
      label = "Labels",
      description = "The volume's label image.",
      autoFill = false,
      required = false,
      persist = false)
  @Nullable ImagePlus labels;

  @Parameter(
      label = "Names of the labels",
      description = "A table with the columns id and name, for the regions' outlines.",
      required = false,
      persist = false)
  @Nullable File names;

  @Parameter(
      label = "Plane",
      description = "The volume's axes that the sections lie nearest to.",
      choices = {"any", "xy", "xz", "yz"},
      required = false,
      persist = false)
  String plane = "any";

  @Parameter(
      label = "Mirrored",
      description =
          "Whether the sections show the volume's planes as mirror images. It tells left from right where the specimen is symmetric.",
      choices = {"auto", "no", "yes"},
      required = false,
      persist = false)
  String mirrored = "auto";

  @Parameter(
      label = "Spacing",
      description =
          "The distance from one section to the next, in the sections' unit; 0 if it is uneven.",
      min = "0",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.DEFAULT, value = "a stack's voxel depth"))
  @Nullable Double spacing;

  @Parameter(
      label = "Output folder",
      description =
          "Where to write planes.csv, labels.tif, volume.tif, overview.png, and each section's regions and transform.",
      style = "directory",
      persist = false)
  File out;

  /** Has every option at its default. */
  public LocateCommand() {}

  @Override
  void register() {
    if ((stack == null) == (sections == null)) {
      throw new InputException("Choose either an open stack, or a file or folder of sections.");
    }
    if (names != null && labels == null) {
      throw new InputException("The option names needs labels. Add them, or leave it out.");
    }
    if (axes != null || weights != null) {
      throw new InputException(
          "The options axes and weights do not apply to locate. Leave them out.");
    }
    refuseRendering("locate");
    Settings settings = settings();
    List<Slide> slides = slides();
    RegionNames named = names == null ? RegionNames.NONE : RegionNames.read(names.toPath());
    try (Job job = Job.inFolder(this, out.toPath())) {
      Path tableFile = job.reserve(PlacedSection.PLANES);
      List<Path> files = TransformFolder.reserve(job, slides.size());
      Drawings drawings = new Drawings(job, slides, atlas, labels);
      Checkpoints work = job.checkpoints(threads());
      Location location = new Location(slides, atlas, channel, settings, work);
      List<Location.Outcome> outcomes =
          location.run(
              new Cutting(
                  plane.equals("any") ? List.of(0, 1, 2) : List.of(Plane.NAMES.indexOf(plane)),
                  spacing == null ? slides.get(0).statedSpacing() : spacing,
                  mirrored.equals("auto") ? null : mirrored.equals("yes")),
              amendments());
      for (int i = 0; i < slides.size(); i++) {
        Location.Outcome outcome = outcomes.get(i);
        TransformFile.write(outcome.located().transform(), files.get(i));
        job.add(
            Member.of(
                slides.get(i).name(),
                TransformFolder.name(i),
                outcome.verdict(),
                outcome.error(),
                outcome.note()));
        if (!outcome.note().isEmpty()) {
          host().warn(slides.get(i).name() + ": " + outcome.note());
        }
      }
      location.table(outcomes).write(tableFile);
      drawings.write(location, outcomes, named, work);
      job.commit();
      host().progress(1, "done: see " + job.folder().resolve("overview.png"));
    }
  }

  @Override
  @Internal
  public Subject subject(Project project, int member) {
    return Location.subject(
        slides().get(member),
        PlacedSection.read(out.toPath(), Layout.of(atlas).geometry()).get(member),
        atlas,
        channel,
        settings());
  }

  private List<Slide> slides() {
    return stack != null
        ? Slide.all(Source.of(stack))
        : Slide.all(Objects.requireNonNull(sections).toPath());
  }
}
