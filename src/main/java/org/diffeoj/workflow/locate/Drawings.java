package org.diffeoj.workflow.locate;

import ij.ImagePlus;
import ij.process.FloatPolygon;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.grid.Cells;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.roi.Tracing;
import org.diffeoj.io.exchange.Annotations;
import org.diffeoj.io.exchange.RoiFiles;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Format;
import org.diffeoj.job.Job;
import org.diffeoj.job.Phase;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.view.ContactSheet;
import org.diffeoj.workflow.blocks.LargeImage;
import org.diffeoj.workflow.blocks.Sizes;
import org.diffeoj.workflow.measure.RegionNames;
import org.jspecify.annotations.Nullable;

/**
 * Writes what is seen of located sections: the volume and its labels on their pixels, the regions'
 * outlines, and the overview.
 */
public final class Drawings {
  /** Outlines are traced on at most so many pixels along a side. */
  private static final int TRACED = 1500;

  private final Job job;
  private final List<Slide> slides;
  private final Geometry canvas;
  private final Format format;
  private final Cutter volume;
  private final @Nullable Cutter labels;

  /** Claims every file. */
  public Drawings(Job job, List<Slide> slides, ImagePlus volume, @Nullable ImagePlus labels) {
    this.job = job;
    this.slides = slides;
    Geometry first = slides.get(0).geometry();
    canvas =
        Placement.crop(
            first,
            Placement.interval(
                Region.of(
                    IntStream.range(0, 2)
                        .map(
                            a ->
                                slides.stream()
                                    .mapToInt(slide -> slide.geometry().size()[a])
                                    .max()
                                    .orElseThrow())
                        .toArray())));
    format =
        job.format(
            Sizes.isLarge(canvas, 3) || slides.get(0).source().levels().size() > 1
                ? Format.OME_TIFF
                : Format.TIFF);
    this.volume = new Cutter(volume, Images.geometry(volume), Interpolation.LINEAR);
    this.labels =
        labels == null ? null : new Cutter(labels, Images.geometry(volume), Interpolation.LABELS);
    Stream.of(format.fileName("volume"), "overview.png").forEach(job::reserve);
    if (labels != null) {
      job.reserve(format.fileName("labels"));
      IntStream.range(0, slides.size())
          .forEach(
              index ->
                  Stream.of(".zip", ".geojson").forEach(extension -> regions(index, extension)));
    }
  }

  public void write(
      Location location, List<Location.Outcome> outcomes, RegionNames names, Checkpoints work) {
    List<PlacedSection> sections = outcomes.stream().map(Location.Outcome::located).toList();
    stack("volume", volume, sections, work);
    if (labels != null) {
      stack("labels", labels, sections, work);
      Parallel.tasks(
          sections.size(),
          index -> outlines(index, sections.get(index), Objects.requireNonNull(labels), names));
    }
    ContactSheet sheet = new ContactSheet(sections.size());
    for (int i = 0; i < sections.size(); i++) {
      Image picture = location.picture(i, ContactSheet.SIDE);
      Geometry grid = picture.geometry();
      sheet.draw(
          i,
          slides.get(i).name(),
          outcomes.get(i).verdict(),
          Pixels.toFloats(picture, 0),
          labels != null
              ? labels.labelsOn(sections.get(i), grid).apply(Region.of(grid.size()))
              : contours(volume.on(sections.get(i), grid).apply(Region.of(grid.size()))[0]),
          grid.size()[0]);
    }
    sheet.write(job.reserve("overview.png"));
  }

  /** Each section is a frame, with its first pixel in the corner. */
  private void stack(String stem, Cutter cutter, List<PlacedSection> sections, Checkpoints work) {
    String name = format.fileName(stem);
    LargeImage image =
        new LargeImage(
            work, name, cutter.layout().withSections(1).withFrames(sections.size()).on(canvas));
    Cells cells = image.store().cells(0);
    for (int i = 0; i < sections.size(); i++) {
      int frame = i;
      work.host().progress(0.9, "Writing the " + stem + " on " + slides.get(i).name());
      Function<Region, float[][]> reader = cutter.on(sections.get(i), slides.get(i).geometry());
      Parallel.tasks(
          cells.count(),
          number -> {
            Region cell = cells.region(number);
            Region own = cell.within(slides.get(frame).geometry().size());
            float[][] values = own.isEmpty() ? new float[0][] : reader.apply(own);
            for (int c = 0; c < values.length; c++) {
              float[] whole = new float[(int) cell.points()];
              own.copy(values[c], cell, whole);
              image.store().write(0, number, frame, c, whole, cutter.layout().samples.integers());
            }
          });
    }
    image.finish(cutter.equals(labels), new Phase("", 0.9, 0.95)).accept(job.reserve(name));
  }

  private void outlines(int index, PlacedSection section, Cutter cutter, RegionNames names) {
    Geometry whole = slides.get(index).geometry();
    Geometry grid = Placement.reduced(whole, TRACED);
    Map<Long, List<List<FloatPolygon>>> regions =
        Tracing.of(
            cutter.labelsOn(section, grid).apply(Region.of(grid.size())),
            grid.size()[0],
            (double) whole.size()[0] / grid.size()[0],
            (double) whole.size()[1] / grid.size()[1]);
    Function<Long, String> name = label -> names.names().getOrDefault(label, label.toString());
    Annotations.write(regions, name, regions(index, ".geojson"));
    RoiFiles.write(
        regions.entrySet().stream()
            .map(region -> Tracing.roi(region.getValue(), name.apply(region.getKey())))
            .toList(),
        regions(index, ".zip"));
  }

  private Path regions(int index, String extension) {
    return job.reserve(String.format(Locale.ROOT, "regions-%04d%s", index + 1, extension));
  }

  /** Without labels, three bands of the volume's brightness stand in. */
  private static long[] contours(float[] values) {
    ValueRange range = ValueRange.of(values);
    return IntStream.range(0, values.length)
        .mapToLong(i -> (long) (2.99 * (values[i] - range.min()) / range.width()))
        .toArray();
  }
}
