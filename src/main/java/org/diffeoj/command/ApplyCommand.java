package org.diffeoj.command;

import ij.ImagePlus;
import ij.gui.PointRoi;
import ij.gui.Roi;
import ij.measure.ResultsTable;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileNames;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.roi.ManagedRois;
import org.diffeoj.imagej.roi.RoiCarrier;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.Unread;
import org.diffeoj.io.exchange.GeoJson;
import org.diffeoj.io.exchange.RoiFiles;
import org.diffeoj.io.exchange.Shapes;
import org.diffeoj.io.exchange.Vertices;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.table.PointTable;
import org.diffeoj.io.table.Results;
import org.diffeoj.io.table.ResultsPoints;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Job;
import org.diffeoj.map.Composition;
import org.diffeoj.map.Warp;
import org.diffeoj.options.Hint;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.view.Deformation;
import org.diffeoj.view.LabelGuess;
import org.diffeoj.view.LazyImage;
import org.diffeoj.workflow.blocks.LargeCarrier;
import org.diffeoj.workflow.blocks.Previews;
import org.diffeoj.workflow.blocks.Sizes;
import org.diffeoj.workflow.locate.PlacedSection;
import org.diffeoj.workflow.locate.SectionSums;
import org.diffeoj.workflow.pair.Canvas;
import org.diffeoj.workflow.pair.Clock;
import org.diffeoj.workflow.pair.Rendering;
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

/** Carries an image, a table of points or ROIs through transforms. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Apply",
    description =
        "Carries an image, labels, points or ROIs from the template onto the reference, or back.",
    visible = false,
    headless = true)
public final class ApplyCommand extends TransformCommand {
  @Parameter(
      label = "Image",
      description = "An open image or hyperstack. Its overlay and selection are carried with it.",
      autoFill = false,
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.FIJI_ONLY))
  @Nullable ImagePlus image;

  @Parameter(
      label = "Input file",
      description =
          "An image, a table of points (x,y[,z] in calibrated units), ImageJ ROIs (.roi, .zip), QuPath's annotations (.geojson), a neuron (.swc), a mesh (.obj, .ply), or Slicer's markups (.mrk.json, .fcsv).",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.POSITIONAL))
  @Nullable File input;

  @Parameter(
      label = "ROIs of the ROI Manager",
      description =
          "Carry the ROI Manager's selected ROIs, or else all, and add the results to it.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.FIJI_ONLY))
  boolean roiManager;

  @Parameter(
      label = "Points of the Results table",
      description = "Carry the points in the Results table's columns X, Y and, in 3D, Z or Slice.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.FIJI_ONLY))
  boolean resultsTable;

  @Parameter(
      label = "Inverse",
      description = "Carry from the reference onto the template. A chain is reversed as a whole.",
      required = false,
      persist = false)
  boolean inverse;

  @Parameter(
      label = "Interpolation",
      description =
          "How an image is resampled. Labels keeps a label image's own values, with smooth borders.",
      choices = {"cubic", "linear", "nearest", "labels"},
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.DEFAULT, value = "cubic"))
  @Nullable String interpolation;

  @Parameter(
      label = "Output file",
      description =
          "Where to write the result; the extension sets the format. Images are streamed, so they may be larger than the memory.",
      style = "save",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.SHELL_REQUIRED))
  @Nullable File out;

  @Parameter(
      label = "Resolution",
      description =
          "For an image finer or coarser than the registered one: whether the result is so too (input), or has the pixels of the image that it is carried onto (registered).",
      choices = {"input", "registered"},
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.ADVANCED), @Attr(name = Hint.DEFAULT, value = "input")})
  @Nullable String resolution;

  @Parameter(
      label = "Like",
      description =
          "An image of the other side, at any resolution. The result gets exactly its pixels.",
      autoFill = false,
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.ADVANCED), @Attr(name = Hint.BY_CHUNK)})
  @Nullable ImagePlus like;

  @Parameter(
      label = "Drawn on",
      description =
          "The image that points, ROIs or annotations were drawn on, if it differs from the registered one in resolution, or has channels.",
      autoFill = false,
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.ADVANCED), @Attr(name = Hint.BY_CHUNK)})
  @Nullable ImagePlus drawnOn;

  @Parameter(
      label = "Fill",
      description =
          "The value of pixels that come from outside the image: a number, or background for the image's own.",
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.ADVANCED),
        @Attr(name = Hint.FILL),
        @Attr(name = Hint.DEFAULT, value = "0")
      })
  @Nullable Double fill;

  @Parameter(
      label = "Canvas",
      description = Canvas.HELP,
      choices = {"reference", "union", "intersection"},
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.ADVANCED), @Attr(name = Hint.DEFAULT, value = "reference")})
  @Nullable String canvas;

  @Parameter(label = "Deformed", type = ItemIO.OUTPUT)
  @Nullable ImagePlus deformed;

  @Parameter(label = "Carried points", type = ItemIO.OUTPUT)
  @Nullable ResultsTable points;

  @Parameter(label = "Carried ROIs", type = ItemIO.OUTPUT)
  @Nullable List<Roi> rois;

  /** Has every option at its default. */
  public ApplyCommand() {}

  @Override
  protected void execute() {
    if (Stream.of(image != null, input != null, roiManager, resultsTable)
            .filter(given -> given)
            .count()
        != 1) {
      throw new InputException(
          "Choose one thing to carry: an image, an input file, the ROI Manager or the Results table.");
    }
    if (like != null && resolution != null) {
      throw new InputException(
          "The options like and resolution both set the result's pixels. Leave one out.");
    }
    TransformFolder series = series();
    if (series != null && PlacedSection.isIn(series.folder())) {
      carryIntoVolume(PlacedSection.read(series.folder(), null));
      return;
    }

    if (series != null && (image != null || (input != null && !isDrawing(input.toPath())))) {
      carryFrames(series);
      return;
    }
    Composition chain = directed(readChain());
    if (image != null) {
      carryImage(image, chain);
    } else if (input != null) {
      carryFile(input.toPath(), chain);
    } else if (roiManager) {
      carryRois(ManagedRois.toCarry(suffix()), chain);
    } else {
      carryPoints(ResultsPoints.read(ResultsTable.getResultsTable(), sourceOfPoints(chain)), chain);
    }
  }

  private void carryIntoVolume(List<PlacedSection> sections) {
    if (input == null
        || !PointTable.isTable(input.toPath())
        || inverse
        || then != null
        || like != null
        || drawnOn != null) {
      throw new InputException(
          "Located sections carry only a table of points, with x, y and frame, into the volume. Give that alone.");
    }
    refuseImageOptions("points");
    Results moved =
        SectionSums.inVolume(
            PointTable.read(input.toPath(), sections.get(0).transform().reference()), sections);
    if (out != null) {
      writeFile(out, moved::write);
    } else {
      points = moved.toImageJ();
    }
  }

  private static boolean isDrawing(Path file) {
    return Shapes.isNamed(file) || GeoJson.holdsAnnotations(file) || RoiFiles.holdsRois(file);
  }

  private void carryFile(Path file, Composition chain) {
    if (PointTable.isTable(file)) {
      PointTable.Side side = inverse ? PointTable.Side.REFERENCE : PointTable.Side.TEMPLATE;
      carryPoints(PointTable.read(file, sourceOfPoints(chain), side), chain);
    } else if (Shapes.isNamed(file)) {
      carryShapes(file, chain);
    } else if (GeoJson.holdsAnnotations(file)) {
      carryAnnotations(file, chain);
    } else if (RoiFiles.holdsRois(file)) {
      carryRois(RoiFiles.read(file), chain);
    } else {
      ImagePlus unread = new Unread(file);
      warnOfNotes(unread);
      if (!carriedByBlocks(Unread.source(unread).orElseThrow(), chain)) {
        carryImage(Unread.streamed(unread), chain);
      }
    }
  }

  /** Each frame of a movie, or each point, goes through the transform of its own frame. */
  private void carryFrames(TransformFolder series) {
    IntFunction<Composition> chains =
        index -> directed(extended(Composition.of(series.read(index))));
    int count = series.count();
    if (input != null && PointTable.isTable(input.toPath())) {
      refuseImageOptions("points");
      PointTable table = PointTable.read(input.toPath(), chains.apply(0).source());
      if (SeriesPoints.haveFrames(table)) {
        warnIfOutside(table);
        deliver(SeriesPoints.carry(table, count, chains));
      } else {
        // Such points lie on the reference, whichever way was asked for.
        IntFunction<Composition> toFrames =
            inverse ? chains : index -> chains.apply(index).inverse();
        PointTable starts = PointTable.read(input.toPath(), toFrames.apply(0).source());
        warnIfOutside(starts);
        deliver(SeriesPoints.trajectories(starts, count, toFrames, Clock.of(series)));
      }
      return;
    }
    if (resolution != null || like != null || drawnOn != null) {
      throw new InputException(
          "The options resolution, like and drawn-on apply only to one transform. Leave them out.");
    }
    Source file = input == null ? null : ImageFiles.source(input.toPath());
    if (file != null && carriedByBlocks(series, file, chains.apply(0))) {
      return;
    }
    ImagePlus movie = file != null ? file.virtual() : Objects.requireNonNull(image);
    LazyImage carried =
        new SeriesStack(movie, null, host()).withFrames(count).deformed(chains, rendering());
    if (out != null) {
      writeFile(out, carried::write);
    } else {
      deformed = carried.toImage(resultTitle(movie, suffix()));
    }
  }

  private Interpolation method() {
    return interpolation == null
        ? Interpolation.CUBIC
        : Names.constant(Interpolation.class, interpolation);
  }

  private double fill() {
    return fill == null ? 0 : fill;
  }

  private Rendering rendering() {
    return new Rendering(method(), fill(), Canvas.of(canvas));
  }

  private Composition directed(Composition chain) {
    return inverse ? chain.inverse() : chain;
  }

  private void carryImage(ImagePlus source, Composition chain) {
    if (LabelGuess.isLabels(source)) {
      warnOfLabels(source.getTitle());
    }
    Warp warp = warp(Deformation.layoutFor(source, chain).geometry(), chain);
    Deformation deformation =
        rendering().onCanvas(new Deformation(source, warp, method(), fill()), host());
    deformation.reportTo(host());
    if (out != null) {
      ImageFiles.checkWritable(out.toPath(), deformation.layout());
      writeFile(out, deformation::write);
    } else {
      deformed = deformation.toImage(resultTitle(source, suffix()));
      new RoiCarrier(deformation.warp(), source.getNChannels()).carryMarks(source, deformed);
    }
  }

  /** Returns false, and does nothing, if the image can go plane by plane. */
  private boolean carriedByBlocks(Source source, Composition chain) {
    Layout layout = source.layout();
    if (out == null || layout.geometry().dimensions() != chain.source().dimensions()) {
      return false;
    }
    Warp warp = warp(layout.geometry(), chain);
    Region box = rendering().canvas().region(1, index -> warp, host()::warn);
    LargeCarrier carrier = new LargeCarrier(source, warp.output(), box, out.toPath());
    if (!carrier.isNeeded()) {
      return false;
    }
    try (Job job = Job.ofFile(this, out.toPath())) {
      job.reserve(out.getName());
      if (Previews.looksLikeLabels(source)) {
        warnOfLabels(source.title());
      }
      Checkpoints work = job.checkpoints(threads());
      Route route = inverse ? route(work).inverse() : route(work);
      job.deliver(Map.of(out.getName(), carrier.carry(work, route, rendering())));
    }
    return true;
  }

  /** The same for a movie, with the chain of its first frame. */
  private boolean carriedByBlocks(TransformFolder series, Source movie, Composition first) {
    int count = series.count();
    if (out == null || movie.layout().frames() != count || Sizes.isOneBlock(movie, 1)) {
      return false;
    }
    Geometry grid = first.warp(movie.layout().geometry()).output();
    LargeCarrier carrier = new LargeCarrier(movie, grid, Region.of(grid.size()), out.toPath());
    if (!carrier.isNeeded()) {
      return false;
    }
    List<Route> routes =
        IntStream.range(0, count)
            .mapToObj(t -> Route.of(series.file(t)).then(further()))
            .map(route -> inverse ? route.inverse() : route)
            .toList();
    try (Job job = Job.ofFile(this, out.toPath())) {
      job.reserve(out.getName());
      job.deliver(
          Map.of(
              out.getName(), carrier.carryFrames(job.checkpoints(threads()), routes, rendering())));
    }
    return true;
  }

  private void warnOfLabels(String name) {
    if (method() == Interpolation.CUBIC || method() == Interpolation.LINEAR) {
      host()
          .warn(
              "'"
                  + name
                  + "' looks like labels or a mask, and interpolation will invent values between them. If it is, set interpolation to labels.");
    }
  }

  /** From an image's pixels to those that the options ask for. */
  private Warp warp(Geometry pixels, Composition chain) {
    if (like != null) {
      return chain.warpOnto(pixels, pixelsOf(like, chain));
    }
    return "registered".equals(resolution)
        ? chain.warp(pixels, chain.target())
        : chain.warp(pixels);
  }

  private Warp warpOfDrawings(Composition chain) {
    return warp(sourceOfPoints(chain), chain);
  }

  private Geometry sourceOfPoints(Composition chain) {
    return drawnOn == null ? chain.source() : pixelsOf(drawnOn, chain);
  }

  private static Geometry pixelsOf(ImagePlus image, Composition chain) {
    Layout layout = Unread.layout(image);
    return (chain.source().dimensions() == 2 ? layout.withSections(1) : layout).geometry();
  }

  private void carryAnnotations(Path file, Composition chain) {
    refuseImageOptions("annotations");
    if (out == null
        || !(GeoJson.isNamed(out.toPath()) || FileNames.extension(out.toPath()).equals(".zip"))) {
      throw new InputException(
          "Annotations need an output file whose name ends in .geojson, .geojson.gz or .zip.");
    }
    writeFile(out, path -> new GeoJson(file, warpOfDrawings(chain)).carry(path, host()::warn));
  }

  private void carryShapes(Path file, Composition chain) {
    refuseImageOptions("neurons, meshes or markups");
    if (out == null || !FileNames.extension(out.toPath()).equals(FileNames.extension(file))) {
      throw new InputException(
          "'" + file.getFileName() + "' needs an output file with the same extension.");
    }
    Vertices vertices =
        new Vertices(warpOfPoints(chain), chain.prealignment().inverse(), host()::warn);
    writeFile(out, path -> Shapes.carry(file, vertices, path));
  }

  private Warp warpOfPoints(Composition chain) {
    return chain.warpOnto(
        sourceOfPoints(chain), like == null ? chain.target() : pixelsOf(like, chain));
  }

  private void carryPoints(PointTable table, Composition chain) {
    refuseImageOptions("points");
    warnIfOutside(table);
    Warp ends = warpOfPoints(chain);
    deliver(table.moved(ends.carryPositions(table.points()), ends.output()));
  }

  private void warnIfOutside(PointTable table) {
    if (table.missesItsImage()) {
      host().warn(Vertices.OUTSIDE);
    }
  }

  private void deliver(PointTable moved) {
    if (out != null) {
      if (!PointTable.isTable(out.toPath())) {
        throw new InputException(
            "Points cannot be saved as '" + out.getName() + "'. End the name in .csv.");
      }
      writeFile(out, moved::write);
    } else {
      points = ResultsPoints.toImageJ(moved);
    }
  }

  private void carryRois(List<Roi> originals, Composition chain) {
    refuseImageOptions("ROIs");
    if (drawnOn == null
        && chain.source().dimensions() == 3
        && originals.stream().anyMatch(roi -> roi instanceof PointRoi && roi.getZPosition() == 0)) {
      host()
          .warn(
              "Multi-point ROIs count planes, which are taken to be slices. If their image has channels, name it with the option drawn-on.");
    }
    RoiCarrier carrier =
        new RoiCarrier(
            warpOfDrawings(chain), drawnOn == null ? 1 : Unread.layout(drawnOn).channels());
    List<Roi> carried = carrier.carry(originals);
    carrier
        .lost()
        .forEach(
            name ->
                host()
                    .warn(
                        "The ROI '"
                            + name
                            + "' covers no pixel once it is carried, and was left out."));
    if (out != null) {
      RoiFiles.checkWritable(out.toPath(), carried.size());
      writeFile(out, file -> RoiFiles.write(carried, file));
    } else {
      rois = carried;
      if (roiManager) {
        ManagedRois.name(carried, suffix());
      }
    }
  }

  private String suffix() {
    return inverse ? "inverse" : "deformed";
  }

  private void refuseImageOptions(String what) {
    if (interpolation != null || fill != null || resolution != null || canvas != null) {
      throw new InputException(
          "The options interpolation, fill, resolution and canvas apply to images, not to "
              + what
              + ". Leave them out.");
    }
  }

  private void writeFile(File file, Consumer<Path> writer) {
    Job.write(this, file.toPath(), writer);
  }
}
