package org.diffeoj.workflow.locate;

import ij.ImagePlus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.grid.Cells;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.table.PointTable;
import org.diffeoj.io.table.Results;
import org.diffeoj.job.Manifest;
import org.diffeoj.options.Host;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.workflow.measure.LargeMeasures;
import org.diffeoj.workflow.measure.RegionNames;
import org.diffeoj.workflow.measure.RegionSummary;
import org.diffeoj.workflow.series.SeriesPoints;
import org.jspecify.annotations.Nullable;

/** What located sections hold in the volume's terms: points, and sums per region. */
public final class SectionSums {
  private static final int[] CELL = {1024, 1024};

  /** The entries of a region's sums. Each channel's follows. */
  private static final int PIXELS = 0;

  private static final int AREA = 1;
  private static final int POINTS = 2;
  private static final int SIGNAL = 3;

  private final SortedMap<Long, double[]> regions = new TreeMap<>();
  private final Cutter labels;
  private final int channels;
  private final String unit;

  /** Areas are in this unit, squared. */
  private SectionSums(Cutter labels, int channels, String unit) {
    this.labels = labels;
    this.channels = channels;
    this.unit = unit;
  }

  /**
   * Over all sections of a folder but those that failed. What is not given is taken from the
   * folder's job.
   */
  public static Results of(
      Path folder,
      @Nullable ImagePlus labels,
      @Nullable Path names,
      @Nullable Source intensity,
      @Nullable Path points,
      Host host) {
    Manifest.Entry job =
        Manifest.of(folder)
            .job("locate")
            .orElseThrow(
                () ->
                    new InputException(
                        "'" + folder + "' has lost its " + Manifest.NAME + ". Run locate again."));
    ImagePlus drawn =
        labels != null
            ? labels
            : ImageFiles.openVirtual(
                job.input("labels")
                    .orElseThrow(
                        () ->
                            new InputException(
                                "Located sections are measured in the volume's labels. Give the option labels.")));
    Geometry volume =
        job.input("atlas")
            .filter(Files::exists)
            .map(file -> ImageFiles.source(file).layout())
            .orElse(Layout.of(drawn))
            .geometry();
    List<PlacedSection> sections = PlacedSection.read(folder, volume);
    List<Slide> slides =
        intensity != null
            ? Slide.all(intensity)
            : job.input("sections")
                .or(() -> job.input("stack"))
                .filter(Files::exists)
                .map(Slide::all)
                .orElse(List.of());
    if (!slides.isEmpty()
        && !slides.stream()
            .map(slide -> slide.geometry().toString())
            .toList()
            .equals(
                sections.stream()
                    .map(section -> section.transform().reference().toString())
                    .toList())) {
      throw new InputException(
          "The signal must have one image for each of the "
              + sections.size()
              + " sections, of that section's size. Check the option intensity.");
    }
    int channels =
        slides.stream().mapToInt(slide -> slide.source().layout().valueChannels()).min().orElse(0);
    Geometry first = sections.get(0).transform().reference();
    Map<Integer, Map<Integer, double[]>> cells =
        points == null ? Map.of() : points(PointTable.read(points, first), sections);
    SectionSums sums =
        new SectionSums(new Cutter(drawn, volume, Interpolation.LABELS), channels, first.unit());
    for (int i = 0; i < sections.size(); i++) {
      host.progress((double) i / sections.size(), "Measuring section " + (i + 1));
      if (job.members().get(i).verdict().equals("failed")) {
        host.warn(job.members().get(i).name() + " could not be placed, and is left out.");
      } else {
        sums.add(
            sections.get(i),
            slides.isEmpty() ? region -> new float[0][] : slides.get(i).reader(),
            cells.getOrDefault(i, Map.of()).values());
      }
    }
    return sums.table(
        Optional.ofNullable(names)
            .or(() -> labels == null ? job.input("names") : Optional.empty())
            .map(RegionNames::read)
            .orElse(RegionNames.NONE),
        points != null);
  }

  /** Each section's own points, in the table's order. A column in pixels counts that section's. */
  private static Map<Integer, Map<Integer, double[]>> points(
      PointTable table, List<PlacedSection> sections) {
    Map<Integer, Map<Integer, double[]>> found = new TreeMap<>();
    SeriesPoints.rowsOfFrames(table, sections.size())
        .forEach(
            (index, rows) -> {
              Geometry section = sections.get(index).transform().reference();
              List<double[]> own = table.in(section, rows);
              found.put(
                  index,
                  IntStream.range(0, rows.size())
                      .boxed()
                      .collect(Collectors.toMap(rows::get, own::get)));
            });
    return found;
  }

  /** The table with x, y and z in the volume. */
  public static Results inVolume(PointTable table, List<PlacedSection> sections) {
    List<Integer> kept = table.otherColumns();
    Results moved =
        new Results(
            Stream.concat(Stream.of("x", "y", "z"), kept.stream().map(table.header()::get))
                .toList());
    SortedMap<Integer, double[]> positions = new TreeMap<>();
    points(table, sections)
        .forEach(
            (index, rows) ->
                rows.forEach(
                    (row, point) -> positions.put(row, sections.get(index).inVolume(point))));
    positions.forEach(
        (row, at) ->
            moved
                .rows()
                .add(
                    Stream.<Object>concat(
                            Arrays.stream(at).boxed(),
                            kept.stream().map(table.table().rows().get(row).cells()::get))
                        .toList()));
    return moved;
  }

  /**
   * @param signal reads all channels of a region of the section's pixels
   */
  private void add(
      PlacedSection section, Function<Region, float[][]> signal, Collection<double[]> points) {
    Geometry grid = section.transform().reference();
    double area =
        Math.abs(grid.indexToWorld().determinant()) * Math.pow(Units.factor(grid.unit(), unit), 2);
    Cells cells = new Cells(grid.size(), CELL);
    Map<Integer, List<double[]>> within =
        LargeMeasures.byCell(
            points.stream().map(grid.indexToWorld().inverse()::apply).toList(), cells);
    Function<Region, long[]> ids = labels.labelsOn(section, grid);
    for (int number = 0; number < cells.count(); number++) {
      Region cell = cells.region(number);
      long[] own = ids.apply(cell);
      float[][] values = signal.apply(cell);
      double[] sums = {};
      for (int i = 0; i < own.length; i++) {
        sums = i > 0 && own[i] == own[i - 1] ? sums : sumsOf(own[i]);
        sums[PIXELS]++;
        sums[AREA] += area;
        for (int c = 0; c < channels; c++) {
          sums[SIGNAL + c] += values[c][i];
        }
      }
      within
          .getOrDefault(number, List.of())
          .forEach(at -> sumsOf(own[((int) at[1]) * cell.size(0) + (int) at[0]])[POINTS]++);
    }
  }

  private Results table(RegionNames names, boolean counted) {
    List<String> header = new ArrayList<>(List.of("region", "pixels", "area", "unit"));
    header.addAll(RegionSummary.signalColumns(channels));
    header.addAll(counted ? List.of("points", "density") : List.of());
    Results table = new Results(header);
    regions.remove(0L);
    names
        .summedUp(
            regions,
            () -> new double[SIGNAL + channels],
            (whole, part) -> Arrays.setAll(whole, i -> whole[i] + part[i]))
        .forEach(
            (label, sums) -> {
              List<Object> row =
                  new ArrayList<>(List.of(label, (long) sums[PIXELS], (float) sums[AREA], unit));
              IntStream.range(0, channels)
                  .forEach(
                      c ->
                          row.addAll(
                              List.of(
                                  (float) (sums[SIGNAL + c] / sums[PIXELS]),
                                  (float) sums[SIGNAL + c])));
              row.addAll(
                  counted
                      ? List.of((long) sums[POINTS], (float) (sums[POINTS] / sums[AREA]))
                      : List.of());
              table.rows().add(row);
            });
    return names.named(table);
  }

  private double[] sumsOf(long label) {
    return regions.computeIfAbsent(label, key -> new double[SIGNAL + channels]);
  }
}
