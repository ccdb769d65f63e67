package org.diffeoj.workflow.measure;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.diffeoj.grid.Cells;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.WideIntegers;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.table.Results;
import org.diffeoj.io.zarr.ZarrStore;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Format;
import org.diffeoj.job.Phase;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Quantity;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.workflow.blocks.LargeImage;
import org.diffeoj.workflow.blocks.Regions;
import org.jspecify.annotations.Nullable;

/** Measures a transform of any size, cell by cell. */
public final class LargeMeasures {
  private static final long BYTES = 200 << 20;

  /** The maps that are written, in the order of {@link #map}. */
  public static final List<String> MAPS =
      List.of("displacement", "jacobian", "log-jacobian", "strain");

  private LargeMeasures() {}

  /**
   * What is measured, by its paths.
   *
   * @param onTemplate whether the intensity image lies on the template
   */
  public record Subject(
      String transform,
      boolean local,
      @Nullable String labels,
      @Nullable String intensity,
      boolean onTemplate,
      @Nullable List<double[]> points)
      implements Serializable {}

  /** The table, and then the maps. */
  public static List<String> names(boolean maps, Format format) {
    return Stream.concat(
            Stream.of("regions.csv"), MAPS.stream().filter(name -> maps).map(format::fileName))
        .toList();
  }

  /** Gives the writers of {@link #names}. */
  public static Map<String, Consumer<Path>> measure(
      Subject subject, RegionNames names, List<String> files, Checkpoints work) {
    DeformationMap transform = TransformFile.read(Path.of(subject.transform));
    Geometry reference = transform.reference();
    Cells cells =
        new Cells(
            reference.size(),
            Arrays.stream(reference.size())
                .map(size -> Math.min(size, LargeImage.side(reference)))
                .toArray());
    List<LargeImage> images = new ArrayList<>();
    DeformationMap corner = within(transform, cells.region(0));
    for (int m = 1; m < files.size(); m++) {
      images.add(
          new LargeImage(
              work,
              files.get(m),
              Layout.floats(reference, map(m - 1, corner, corner).names().toArray(new String[0]))));
    }
    int[] numbers = IntStream.range(0, cells.count()).toArray();
    IntFunction<Part> parts =
        work.run(
            images.isEmpty() ? "cells" : files.get(1) + "-cells",
            new Tasks(subject, cells, images.stream().map(LargeImage::store).toList()),
            Part.class,
            numbers,
            BYTES,
            new Phase("Measuring", 0, images.isEmpty() ? 1 : 0.8));
    SortedMap<Long, Sums> regions = new TreeMap<>();
    Arrays.stream(numbers)
        .mapToObj(parts)
        .forEach(
            part -> part.sums.forEach((label, sums) -> regions.merge(label, sums, Sums::plus)));
    RegionSummary summary =
        new RegionSummary(
            corner,
            new RegionSummary.Extras(
                null,
                subject.intensity == null
                    ? null
                    : Signal.of(
                        chunked(subject.intensity), transform, subject.onTemplate, cells.region(0)),
                subject.points));
    Results table =
        subject.labels == null ? summary.ofWhole(regions) : summary.ofLabels(regions, names);
    Map<String, Consumer<Path>> writers = new LinkedHashMap<>(Map.of(files.get(0), table::write));
    for (int m = 0; m < images.size(); m++) {
      writers.put(
          files.get(m + 1),
          images.get(m).finish(false, new Phase("", 0.8 + 0.05 * m, 0.85 + 0.05 * m)));
    }
    return writers;
  }

  private record Part(SortedMap<Long, Sums> sums) implements Serializable {}

  private record Tasks(Subject subject, Cells cells, List<ZarrStore> maps)
      implements Checkpoints.Tasks<Part> {
    @Override
    public IntFunction<Part> open() {
      DeformationMap transform = TransformFile.read(Path.of(subject.transform));
      Chunked labels = subject.labels == null ? null : chunked(subject.labels);
      Chunked intensity = subject.intensity == null ? null : chunked(subject.intensity);
      Map<Integer, List<double[]>> points =
          byCell(Objects.requireNonNullElse(subject.points, List.of()), cells);
      DeformationMap flow = transform.local();
      return number -> {
        Region region = cells.region(number);
        float[] ids =
            labels == null
                ? null
                : Regions.resample(
                    Composition.of(DeformationMap.identity(transform.reference()))
                        .warp(labels.layout().geometry(), transform.reference())
                        .within(Placement.interval(region)),
                    box -> labels.read(box, 0, 0),
                    Interpolation.NEAREST,
                    0)[0];
        if (maps.isEmpty() && ids != null && Arrays.equals(ids, new float[ids.length])) {
          return new Part(new TreeMap<>());
        }
        DeformationMap part = within(transform, region);
        DeformationMap shape = subject.local ? within(flow, region) : part;
        for (int m = 0; m < maps.size(); m++) {
          Image values = map(m, part, shape).toImage();
          for (int c = 0; c < values.channels().size(); c++) {
            maps.get(m).write(0, number, 0, c, Pixels.toFloats(values, c), new WideIntegers());
          }
        }
        int length = region.size(0) * region.size(1);
        return new Part(
            new RegionSummary(
                    part,
                    new RegionSummary.Extras(
                        subject.local ? shape : null,
                        intensity == null
                            ? null
                            : Signal.of(intensity, transform, subject.onTemplate, region),
                        points.getOrDefault(number, List.of())))
                .sumsOfLabels(
                    z ->
                        labels == null || ids == null
                            ? LongStream.generate(() -> 1).limit(length).toArray()
                            : LabelImage.whole(
                                Arrays.copyOfRange(ids, z * length, (z + 1) * length),
                                labels.layout(),
                                labels.path().toString())));
      };
    }
  }

  private static DeformationMap within(DeformationMap transform, Region region) {
    return Composition.of(transform)
        .warp(transform.template(), transform.reference())
        .within(Placement.interval(region))
        .sampled();
  }

  /** All but the displacement are of {@code shape}, which may lack the pre-alignment. */
  public static Quantity map(int index, DeformationMap transform, DeformationMap shape) {
    return List.<Function<DeformationMap, Quantity>>of(
            Quantity::displacement, Quantity::jacobian, Quantity::logJacobian, Quantity::strain)
        .get(index)
        .apply(index == 0 ? transform : shape);
  }

  private static Chunked chunked(String file) {
    return Chunked.of(ImageFiles.source(Path.of(file)), 0);
  }

  /** The pixels of points, by their cell and counted from its corner. */
  public static Map<Integer, List<double[]>> byCell(List<double[]> points, Cells cells) {
    Map<Integer, List<double[]>> found = new HashMap<>();
    for (double[] point : points) {
      int[] at =
          Arrays.stream(point)
              .mapToInt(x -> (int) Math.max(-1, Math.min(Integer.MAX_VALUE - 1, Math.round(x))))
              .toArray();
      cells
          .touching(new Region(at, Arrays.stream(at).map(x -> 1).toArray()))
          .forEach(
              number ->
                  found
                      .computeIfAbsent(number, key -> new ArrayList<>())
                      .add(
                          IntStream.range(0, at.length)
                              .mapToDouble(a -> at[a] - cells.region(number).min(a))
                              .toArray()));
    }
    return found;
  }
}
