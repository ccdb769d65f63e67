package org.diffeoj.command;

import ij.ImagePlus;
import ij.gui.Roi;
import ij.measure.ResultsTable;
import java.io.File;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.roi.ManagedRois;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.Unread;
import org.diffeoj.io.exchange.RoiFiles;
import org.diffeoj.io.exchange.Vertices;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.table.PointTable;
import org.diffeoj.io.table.Results;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Format;
import org.diffeoj.job.Job;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Quantity;
import org.diffeoj.options.Hint;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.view.Maps;
import org.diffeoj.workflow.blocks.Sizes;
import org.diffeoj.workflow.locate.PlacedSection;
import org.diffeoj.workflow.locate.SectionSums;
import org.diffeoj.workflow.measure.FrameSummary;
import org.diffeoj.workflow.measure.LabelImage;
import org.diffeoj.workflow.measure.LargeMeasures;
import org.diffeoj.workflow.measure.RegionNames;
import org.diffeoj.workflow.measure.RegionSummary;
import org.diffeoj.workflow.measure.Signal;
import org.diffeoj.workflow.pair.Clock;
import org.diffeoj.workflow.pair.Route;
import org.diffeoj.workflow.pair.TransformFolder;
import org.diffeoj.workflow.series.SeriesPoints;
import org.diffeoj.workflow.series.SeriesStack;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Turns a transform into maps of growth and strain, and a table of them per region. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Measure",
    description =
        "Measures displacement, growth (the Jacobian: above 1 where the template is larger) and strain on the reference, per label or ROI.",
    visible = false,
    headless = true)
public final class MeasureCommand extends TransformCommand {
  private static final String REGIONS = "regions.csv";
  private static final String ON_THE_REFERENCE =
      "They must lie on the reference: apply the transform to the template's labels first.";

  @Parameter(
      label = "Labels",
      description = "A label image on the reference. Each value but 0 gets a row in the table.",
      autoFill = false,
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.BY_CHUNK))
  @Nullable ImagePlus labels;

  @Parameter(
      label = "Names of the labels",
      description =
          "A table with the columns id and name, and perhaps parent; or the structures of Allen or BrainGlobe. Each named label gets a row.",
      required = false,
      persist = false)
  @Nullable File names;

  @Parameter(
      label = "Intensity",
      description =
          "An image whose mean and sum are measured in each region; for a series, a movie.",
      autoFill = false,
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.BY_CHUNK))
  @Nullable ImagePlus intensity;

  @Parameter(
      label = "Intensity lies on",
      description = "Which of the two registered images the intensity image belongs to.",
      choices = {"template", "reference"},
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.DEFAULT, value = "template"))
  @Nullable String intensityOn;

  @Parameter(
      label = "Points",
      description =
          "A table of points on the template, such as cells. They are counted in each region.",
      required = false,
      persist = false)
  @Nullable File points;

  @Parameter(
      label = "Local",
      description = "Leave the pre-alignment out of the Jacobian and the strain.",
      required = false,
      persist = false)
  boolean local;

  @Parameter(
      label = "ROI file",
      description = "ImageJ ROIs on the reference (.roi, .zip). Each gets a row in the table.",
      required = false,
      persist = false)
  @Nullable File rois;

  @Parameter(
      label = "ROIs of the ROI Manager",
      description =
          "Give each of the ROI Manager's ROIs, which lie on the reference, a row in the table.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.FIJI_ONLY))
  boolean roiManager;

  @Parameter(
      label = "Table only",
      description = "Make no images.",
      required = false,
      persist = false)
  boolean tableOnly;

  @Parameter(
      label = "Format",
      description = "The format of the images in the output folder.",
      choices = {"tiff", "ome-tiff", "ome-zarr", "nifti", "nrrd"},
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.ADVANCED),
        @Attr(name = Hint.WITH_OUT),
        @Attr(name = Hint.DEFAULT, value = "tiff; by blocks, ome-zarr")
      })
  @Nullable String format;

  @Parameter(
      label = "Output folder",
      description =
          "Where to write displacement.tif, jacobian.tif, log-jacobian.tif, strain.tif and regions.csv.",
      style = "directory",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.SHELL_REQUIRED))
  @Nullable File out;

  @Parameter(label = "Displacement", type = ItemIO.OUTPUT)
  @Nullable ImagePlus displacement;

  @Parameter(label = "Jacobian", type = ItemIO.OUTPUT)
  @Nullable ImagePlus jacobian;

  @Parameter(label = "Log Jacobian", type = ItemIO.OUTPUT)
  @Nullable ImagePlus logJacobian;

  @Parameter(label = "Strain", type = ItemIO.OUTPUT)
  @Nullable ImagePlus strain;

  @Parameter(label = "Regions (jacobian above 1 = template larger)", type = ItemIO.OUTPUT)
  @Nullable ResultsTable regions;

  /** Has every option at its default. */
  public MeasureCommand() {}

  @Override
  protected void execute() {
    if (transform != null && series() != null && PlacedSection.isIn(transform.toPath())) {
      measureLocated(transform.toPath());
      return;
    }
    if ((names != null && labels == null) || (intensityOn != null && intensity == null)) {
      throw new InputException(
          "The option names needs labels, and intensity-on needs intensity. Add it, or leave the other out.");
    }
    TransformFolder series = series();
    DeformationMap map = series == null ? readTransform() : series.read(0);
    if (series == null
        && out != null
        && (!map.details().isEmpty()
            || Stream.concat(
                    Stream.of(map.reference()),
                    Stream.of(labels, intensity)
                        .filter(Objects::nonNull)
                        .map(image -> Unread.layout(image).geometry()))
                .anyMatch(grid -> Sizes.isLarge(grid, 1)))) {
      measureByBlocks(map, out.toPath());
      return;
    }
    labels = labels == null ? null : Unread.streamed(labels);
    intensity = intensity == null ? null : Unread.streamed(intensity);
    if (series != null) {
      measureFrames(series);
      return;
    }
    Function<RegionSummary, Results> regionsOf = regions(map.reference());
    DeformationMap shape = local ? map.local() : map;
    List<double[]> cells = cells(map);
    Signal signal =
        intensity == null ? null : signal(Images.frame(intensity, intensity.getT() - 1), map);
    Supplier<Results> table = () -> regionsOf.apply(summary(map, signal, cells));
    if (out != null) {
      Map<String, Consumer<Path>> files = new LinkedHashMap<>();
      files.put(REGIONS, file -> table.get().write(file));
      for (int m = 0; m < LargeMeasures.MAPS.size() && !tableOnly; m++) {
        int kind = m;
        files.put(
            Format.of(format, Format.TIFF).fileName(LargeMeasures.MAPS.get(m)),
            file -> Maps.write(LargeMeasures.map(kind, map, shape), file));
      }
      deliver(out, files);
      return;
    }
    regions = table.get().toImageJ();
    if (!tableOnly) {
      displacement = Maps.image("displacement (reference to template)", Quantity.displacement(map));
      jacobian = Maps.image("jacobian (above 1 = template larger)", Quantity.jacobian(shape));
      logJacobian =
          Maps.image("log jacobian (above 0 = template larger)", Quantity.logJacobian(shape));
      strain = Maps.image("strain (above 0 = template longer)", Quantity.strain(shape));
    }
  }

  private void measureByBlocks(DeformationMap map, Path folder) {
    if (rois != null || roiManager) {
      throw new InputException(
          "A large transform is measured by labels, and not by ROIs. Draw them into a label image, at any resolution.");
    }
    if (labels != null) {
      LabelImage.check(labels, map.reference(), ON_THE_REFERENCE);
    }
    try (Job job = Job.inFolder(this, folder)) {
      List<String> files = LargeMeasures.names(!tableOnly, job.format(Format.OME_ZARR));
      files.forEach(job::reserve);
      Checkpoints work = job.checkpoints(threads());
      Route route = route(work);
      Path file = Path.of(route.steps().get(0).file());
      if (!route.equals(Route.of(file))) {
        file = work.file("joined.diffeoj");
        map.save(file);
      }
      LargeMeasures.Subject subject =
          new LargeMeasures.Subject(
              file.toString(),
              local,
              pathOf(labels),
              pathOf(intensity),
              !"reference".equals(intensityOn),
              cells(map));
      job.deliver(LargeMeasures.measure(subject, regionNames(), files, work));
    }
  }

  private static @Nullable String pathOf(@Nullable ImagePlus image) {
    return image == null
        ? null
        : ImageFiles.origin(image)
            .filter(path -> image instanceof Unread)
            .map(Path::toString)
            .orElseThrow(
                () ->
                    new InputException(
                        "With a large transform, give '" + image.getTitle() + "' by its path."));
  }

  private RegionSummary summary(
      DeformationMap map, @Nullable Signal signal, @Nullable List<double[]> cells) {
    return new RegionSummary(
        map, new RegionSummary.Extras(local ? map.local() : null, signal, cells));
  }

  private @Nullable List<double[]> cells(DeformationMap map) {
    return points == null ? null : onReference(readPoints(points, map.template()).points(), map);
  }

  private PointTable readPoints(File file, Geometry image) {
    PointTable table = PointTable.read(file.toPath(), image);
    if (table.missesItsImage()) {
      host().warn(Vertices.OUTSIDE);
    }
    return table;
  }

  /** As indices of its pixels. */
  private static List<double[]> onReference(List<double[]> inTemplate, DeformationMap map) {
    Affine toIndex = map.template().indexToWorld().inverse();
    return Composition.of(map)
        .warp(map.template(), map.reference())
        .carryAll(inTemplate.stream().map(toIndex::apply).toList());
  }

  private RegionNames regionNames() {
    return names == null ? RegionNames.NONE : RegionNames.read(names.toPath());
  }

  private void measureLocated(Path folder) {
    if (rois != null || roiManager || local || then != null || intensityOn != null) {
      throw new InputException(
          "Located sections take only labels, names, intensity and points. Leave out the other options.");
    }
    deliver(
        () ->
            SectionSums.of(
                folder,
                labels == null ? null : Unread.streamed(labels),
                names == null ? null : names.toPath(),
                intensity == null
                    ? null
                    : Unread.source(intensity).orElse(Source.of(Unread.streamed(intensity))),
                points == null ? null : points.toPath(),
                host()));
  }

  private void deliver(Supplier<Results> table) {
    if (out == null) {
      regions = table.get().toImageJ();
    } else {
      deliver(out, Map.of(REGIONS, file -> table.get().write(file)));
    }
  }

  /** A series gets the table alone. */
  private void measureFrames(TransformFolder series) {
    int count = series.count();
    IntFunction<DeformationMap> maps =
        frame -> extended(Composition.of(series.read(frame))).joined();
    Function<RegionSummary, Results> regionsOf = regions(maps.apply(0).reference());
    PointTable all = points == null ? null : readPoints(points, series.read(0).template());
    Map<Integer, List<Integer>> rows =
        all == null ? Map.of() : SeriesPoints.rowsOfFrames(all, count);
    SeriesStack movie =
        intensity == null ? null : new SeriesStack(intensity, null, host()).withFrames(count);
    Supplier<Results> table =
        () ->
            FrameSummary.of(
                count,
                Clock.of(series),
                frame -> {
                  host().progress((double) frame / count, "Measuring frame " + (frame + 1));
                  DeformationMap map = maps.apply(frame);
                  List<double[]> cells =
                      all == null
                          ? null
                          : onReference(
                              rows.getOrDefault(frame, List.of()).stream()
                                  .map(all.points()::get)
                                  .toList(),
                              map);
                  return regionsOf.apply(
                      summary(map, movie == null ? null : signal(movie.read(frame), map), cells));
                });
    deliver(table);
  }

  private void deliver(File folder, Map<String, Consumer<Path>> files) {
    try (Job job = Job.inFolder(this, folder.toPath())) {
      job.deliver(files);
    }
  }

  private Signal signal(Image image, DeformationMap map) {
    return Signal.of(image, map, !"reference".equals(intensityOn));
  }

  /** Checks the regions now, and leaves the work for later. */
  private Function<RegionSummary, Results> regions(Geometry reference) {
    if (Stream.of(labels != null, rois != null, roiManager).filter(given -> given).count() > 1) {
      throw new InputException(
          "Choose one kind of region: labels, a file of ROIs or the ROI Manager.");
    }
    if (labels != null) {
      LabelImage image = new LabelImage(labels, reference, ON_THE_REFERENCE);
      RegionNames named = regionNames();
      return summary -> summary.ofLabels(image, named);
    }
    if (rois != null || roiManager) {
      List<Roi> areas = rois != null ? RoiFiles.read(rois.toPath()) : ManagedRois.all();
      return summary -> summary.ofRois(areas);
    }
    return RegionSummary::ofWholeImage;
  }
}
