package org.diffeoj.command;

import ij.ImagePlus;
import ij.io.FileSaver;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.job.Format;
import org.diffeoj.job.Job;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.options.Hint;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.view.Checks;
import org.diffeoj.view.Deformation;
import org.diffeoj.view.LazyImage;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Makes the pictures by which the eye judges a registration. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Check",
    description =
        "Shows how a registration went: overlay and residual before and after, deformed grid, velocity arrows, and a movie of the flow.",
    visible = false,
    headless = true)
public final class CheckCommand extends TransformCommand {
  private static final List<String> VIEWS =
      List.of("overlay", "residual", "grid", "arrows", "movie");
  private static final int MOVIE_STEPS = 10;

  @Parameter(
      label = "Reference (fixed)",
      description = "The image that stayed still.",
      autoFill = false,
      persist = false,
      attrs = @Attr(name = Hint.POSITIONAL))
  @Nullable ImagePlus reference;

  @Parameter(
      label = "Template (moving)",
      description = "The image that was bent, as it was before.",
      autoFill = false,
      persist = false,
      attrs = @Attr(name = Hint.POSITIONAL))
  @Nullable ImagePlus template;

  @Parameter(
      label = "View",
      description =
          "Which picture to make. In overlay and residual, frame 1 is before and frame 2 after.",
      choices = {"all", "overlay", "residual", "grid", "arrows", "movie"},
      required = false,
      persist = false)
  String view = "all";

  @Parameter(
      label = "Format",
      description = "The format of the images in the output folder.",
      choices = {"tiff", "ome-tiff", "ome-zarr", "nifti", "nrrd"},
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.ADVANCED),
        @Attr(name = Hint.WITH_OUT),
        @Attr(name = Hint.DEFAULT, value = "tiff")
      })
  @Nullable String format;

  @Parameter(
      label = "Output folder",
      description = "Where to write the pictures, each in a file named after its view.",
      style = "directory",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.SHELL_REQUIRED))
  @Nullable File out;

  @Parameter(label = "Pictures", type = ItemIO.OUTPUT)
  @Nullable List<ImagePlus> pictures;

  /** Has every option at its default. */
  public CheckCommand() {}

  @Override
  protected void execute() {
    DeformationMap map = readTransform();
    ImagePlus moving = Objects.requireNonNull(template);
    Checks checks =
        new Checks(
            registered(Objects.requireNonNull(reference), map.reference(), "reference"),
            registered(moving, map.template(), "template"),
            map);
    Map<String, LazyImage> lazy =
        Map.of(
            "overlay",
            checks.overlay(),
            "residual",
            checks.residual(),
            "grid",
            checks.grid(),
            "movie",
            movie(moving, map));
    List<ImagePlus> shown = new ArrayList<>();
    Map<String, Consumer<Path>> files = new LinkedHashMap<>();
    for (String name : view.equals("all") ? VIEWS : List.of(view)) {
      LazyImage picture = lazy.get(name);
      String title = resultTitle(moving, name);
      if (out == null) {
        shown.add(picture == null ? checks.arrows(title) : picture.toImage(title));
      } else {
        files.put(
            // Only TIFF holds the arrows, which are an overlay.
            (picture == null ? Format.TIFF : Format.of(format, Format.TIFF)).fileName(name),
            picture == null ? file -> saveWithOverlay(checks.arrows(title), file) : picture::write);
      }
    }
    if (out == null) {
      pictures = shown;
      return;
    }
    try (Job job = Job.inFolder(this, out.toPath())) {
      job.deliver(files);
    }
  }

  private static Image registered(ImagePlus image, Geometry expected, String role) {
    Geometry actual = Images.geometry(image);
    if (!Placement.fits(actual, expected)) {
      throw new InputException(
          "'"
              + image.getTitle()
              + "' has "
              + Placement.describe(actual)
              + ", but the registered "
              + role
              + " had "
              + Placement.describe(expected)
              + ". Choose the images that were registered.");
    }
    return Images.forMatching(image, 0);
  }

  /** The template's first frame, from the pre-alignment alone to the whole transform. */
  private static LazyImage movie(ImagePlus moving, DeformationMap map) {
    Layout layout = Layout.of(moving).on(map.reference()).withFrames(MOVIE_STEPS + 1);
    return new LazyImage(
        layout,
        sink -> {
          for (int step = 0; step <= MOVIE_STEPS; step++) {
            Composition chain = Composition.of(map.atTime((double) step / MOVIE_STEPS));
            Deformation.ontoTarget(moving, chain, Interpolation.CUBIC, 0).frame(0, sink);
          }
        });
  }

  /** Only ImageJ's own encoder stores overlays. */
  private static void saveWithOverlay(ImagePlus image, Path file) {
    try {
      Files.write(file, new FileSaver(image).serialize());
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }
}
