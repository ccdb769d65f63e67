package org.diffeoj.workflow.measure;

import ij.gui.Roi;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.diffeoj.grid.Grid;
import org.diffeoj.imagej.roi.Area;
import org.diffeoj.io.table.Results;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Quantity;
import org.jspecify.annotations.Nullable;

/** The growth, strain and displacement of regions of the reference, one row for each. */
public final class RegionSummary {
  private final DeformationMap transform;
  private final Grid grid;
  private final List<String> strainNames;
  private final float[][] jacobian;
  private final float[][] displacement;
  private final float[][] strain;
  private final float[][] tensor;
  private final @Nullable Signal signal;
  private final float[][] intensities;
  private final Results table;
  private final DeformationMap shape;
  private final double linearShare;

  /** For each plane, the pixels in which points lie; null if none are counted. */
  private final @Nullable Map<Integer, List<Integer>> points;

  private final int[] counts;

  /**
   * What is summed besides the transform's own figures.
   *
   * @param local the flow alone, if the Jacobian and the strain are to leave out the pre-alignment
   * @param points as indices of the reference's pixels
   */
  public record Extras(
      @Nullable DeformationMap local, @Nullable Signal signal, @Nullable List<double[]> points) {}

  public RegionSummary(DeformationMap transform, Extras extras) {
    signal = extras.signal;
    shape = extras.local == null ? transform : extras.local;
    linearShare = extras.local == null ? 1 : transform.linearJacobian() / shape.linearJacobian();
    points = extras.points == null ? null : byPlane(extras.points, transform.reference().grid());
    counts = new int[transform.reference().grid().stride(2)];
    int d = transform.reference().dimensions();
    tensor = new float[d * d][transform.reference().grid().stride(2)];
    intensities = new float[signal == null ? 0 : signal.channels()][tensor[0].length];
    this.transform = transform;
    grid = transform.reference().grid();
    strainNames = Quantity.strain(transform).names();
    jacobian = new float[1][grid.stride(2)];
    displacement = new float[grid.dimensions()][grid.stride(2)];
    strain = new float[strainNames.size()][grid.stride(2)];
    String size = grid.dimensions() == 2 ? "area" : "volume";
    List<String> header =
        new ArrayList<>(
            List.of(
                "region",
                "pixels",
                "reference_" + size,
                "template_" + size,
                "jacobian",
                "jacobian_min",
                "jacobian_max",
                "log_jacobian",
                "displacement"));
    strainNames.forEach(name -> header.add(name.replace(' ', '_')));
    header.add("unit");
    header.addAll(List.of("direction_x", "direction_y", "direction_z").subList(0, d));
    header.addAll(signalColumns(intensities.length));
    if (points != null) {
      header.addAll(List.of("points", "density"));
    }
    table = new Results(header);
  }

  private static Map<Integer, List<Integer>> byPlane(List<double[]> points, Grid grid) {
    Map<Integer, List<Integer>> pixels = new HashMap<>();
    for (double[] point : points) {
      long[] at = Arrays.copyOf(Arrays.stream(point).mapToLong(Math::round).toArray(), 3);
      if (IntStream.range(0, 3).allMatch(a -> at[a] >= 0 && at[a] < grid.size(a))) {
        pixels
            .computeIfAbsent((int) at[2], z -> new ArrayList<>())
            .add((int) (at[1] * grid.size(0) + at[0]));
      }
    }
    return pixels;
  }

  public Results ofWholeImage() {
    return ofWhole(sumsOfLabels(z -> LongStream.generate(() -> 1).limit(grid.stride(2)).toArray()));
  }

  Results ofWhole(Map<Long, Sums> regions) {
    regions.values().forEach(all -> table.rows().add(row(all, "all")));
    return table;
  }

  public Results ofLabels(LabelImage labels, RegionNames names) {
    return ofLabels(sumsOfLabels(labels::plane), names);
  }

  /** From the labels of each plane. */
  SortedMap<Long, Sums> sumsOfLabels(IntFunction<long[]> labels) {
    SortedMap<Long, Sums> regions = new TreeMap<>();
    forEachPlane(
        z -> {
          long[] plane = labels.apply(z);
          for (int i = 0; i < plane.length; i++) {
            if (plane[i] != 0) {
              add(regions.computeIfAbsent(plane[i], label -> none()), i);
            }
          }
        });
    return regions;
  }

  Results ofLabels(SortedMap<Long, Sums> own, RegionNames names) {
    names
        .summedUp(own, this::none, Sums::plus)
        .forEach((label, sums) -> table.rows().add(row(sums, label)));
    return names.named(table);
  }

  public static List<String> signalColumns(int channels) {
    return IntStream.rangeClosed(1, channels)
        .mapToObj(c -> channels > 1 ? "_" + c : "")
        .flatMap(suffix -> Stream.of("intensity_mean" + suffix, "intensity_sum" + suffix))
        .toList();
  }

  private List<Object> row(Sums sums, Object name) {
    return sums.row(name, transform.reference(), points != null);
  }

  /** ROIs may overlap. One that misses the image has no pixels and no means. */
  public Results ofRois(List<Roi> rois) {
    List<Area> areas = rois.stream().map(roi -> new Area(roi, transform.reference())).toList();
    List<Sums> sums = rois.stream().map(roi -> none()).toList();
    forEachPlane(
        z -> {
          for (int r = 0; r < areas.size(); r++) {
            add(sums.get(r), areas.get(r), z);
          }
        });
    for (int r = 0; r < rois.size(); r++) {
      String name = rois.get(r).getName();
      table.rows().add(row(sums.get(r), name == null ? "ROI " + (r + 1) : name));
    }
    return table;
  }

  private void forEachPlane(IntConsumer summarise) {
    Quantity jacobians = Quantity.jacobian(shape);
    Quantity displacements = Quantity.displacement(transform);
    Quantity strains = Quantity.strain(shape);
    Quantity tensors = Quantity.cauchyGreen(shape);
    for (int z = 0; z < grid.size(2); z++) {
      jacobians.plane(z, jacobian);
      displacements.plane(z, displacement);
      strains.plane(z, strain);
      tensors.plane(z, tensor);
      if (signal != null) {
        signal.plane(z, intensities);
      }
      if (points != null) {
        Arrays.fill(counts, 0);
        points.getOrDefault(z, List.of()).forEach(pixel -> counts[pixel]++);
      }
      summarise.accept(z);
    }
  }

  private void add(Sums sums, Area area, int z) {
    Rectangle box = area.bounds();
    for (int y = box.y; y < box.y + box.height && area.reaches(z); y++) {
      for (int x = box.x; x < box.x + box.width; x++) {
        if (area.contains(x, y, z)) {
          add(sums, y * grid.size(0) + x);
        }
      }
    }
  }

  /** Adds a pixel of the current plane. */
  private void add(Sums sums, int pixel) {
    float determinant = jacobian[0][pixel];
    sums.least = sums.pixels == 0 ? determinant : Math.min(sums.least, determinant);
    sums.greatest = sums.pixels == 0 ? determinant : Math.max(sums.greatest, determinant);
    sums.pixels++;
    sums.growth += determinant;
    sums.size += linearShare * determinant;
    sums.points += counts[pixel];
    sums.logGrowth += StrictMath.log(determinant);
    double squares = 0;
    for (float[] component : displacement) {
      squares += component[pixel] * component[pixel];
    }
    sums.distance += Math.sqrt(squares);
    for (int c = 0; c < sums.strains.length; c++) {
      sums.strains[c] += strain[c][pixel];
    }
    for (int k = 0; k < sums.tensors.length; k++) {
      sums.tensors[k] += tensor[k][pixel];
    }
    for (int c = 0; signal != null && c < sums.signals.length; c++) {
      double pixelsOfSignal =
          Float.isNaN(intensities[c][pixel]) ? 0 : signal.pixelsPerPixel(linearShare * determinant);
      sums.covered[c] += pixelsOfSignal;
      sums.signals[c] += pixelsOfSignal > 0 ? pixelsOfSignal * intensities[c][pixel] : 0;
    }
  }

  private Sums none() {
    return new Sums(grid.dimensions(), intensities.length);
  }
}
