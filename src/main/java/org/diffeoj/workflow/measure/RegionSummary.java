package org.diffeoj.workflow.measure;

import ij.gui.Roi;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import org.diffeoj.grid.Grid;
import org.diffeoj.imagej.roi.Area;
import org.diffeoj.io.table.Results;
import org.diffeoj.map.Quantity;
import org.diffeoj.transform.Transform;
import org.jspecify.annotations.Nullable;

/** The growth, strain and displacement of regions of the reference, one row for each. */
public final class RegionSummary {
  private final Transform transform;
  private final Grid grid;
  private final List<String> strainNames;
  private final float[][] jacobian;
  private final float[][] displacement;
  private final float[][] strain;
  private final float[][] tensor;
  private final @Nullable Signal signal;
  private final float[][] intensities;
  private final Results table;

  /** With a signal, each of its channels is summed too. */
  public RegionSummary(Transform transform, @Nullable Signal signal) {
    this.signal = signal;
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
    for (int c = 1; c <= intensities.length; c++) {
      String suffix = intensities.length > 1 ? "_" + c : "";
      header.addAll(List.of("intensity_mean" + suffix, "intensity_sum" + suffix));
    }
    table = new Results(header);
  }

  public Results ofWholeImage() {
    Sums all = new Sums();
    forEachPlane(
        z -> {
          for (int i = 0; i < grid.stride(2); i++) {
            all.add(i);
          }
        });
    table.rows().add(all.row("all"));
    return table;
  }

  /** Each label that has a name gets a row, even if it has no pixel. */
  public Results ofLabels(LabelImage labels, Map<Long, String> names) {
    Map<Long, Sums> regions = new TreeMap<>();
    names.keySet().stream()
        .filter(label -> label != 0)
        .forEach(label -> regions.put(label, new Sums()));
    forEachPlane(
        z -> {
          long[] plane = labels.plane(z);
          for (int i = 0; i < plane.length; i++) {
            if (plane[i] != 0) {
              regions.computeIfAbsent(plane[i], label -> new Sums()).add(i);
            }
          }
        });
    regions.forEach((label, sums) -> table.rows().add(sums.row(label)));
    if (!names.isEmpty()) {
      table.header().add(1, "name");
      table.rows().forEach(row -> row.add(1, names.getOrDefault((Long) row.get(0), "")));
    }
    return table;
  }

  /** ROIs may overlap. One that misses the image has no pixels and no means. */
  public Results ofRois(List<Roi> rois) {
    List<Area> areas = rois.stream().map(roi -> new Area(roi, transform.reference())).toList();
    List<Sums> sums = rois.stream().map(roi -> new Sums()).toList();
    forEachPlane(
        z -> {
          for (int r = 0; r < areas.size(); r++) {
            sums.get(r).add(areas.get(r), z);
          }
        });
    for (int r = 0; r < rois.size(); r++) {
      String name = rois.get(r).getName();
      table.rows().add(sums.get(r).row(name == null ? "ROI " + (r + 1) : name));
    }
    return table;
  }

  private void forEachPlane(IntConsumer summarise) {
    Quantity jacobians = Quantity.jacobian(transform);
    Quantity displacements = Quantity.displacement(transform);
    Quantity strains = Quantity.strain(transform);
    Quantity tensors = Quantity.cauchyGreen(transform);
    for (int z = 0; z < grid.size(2); z++) {
      jacobians.plane(z, jacobian);
      displacements.plane(z, displacement);
      strains.plane(z, strain);
      tensors.plane(z, tensor);
      if (signal != null) {
        signal.plane(z, intensities);
      }
      summarise.accept(z);
    }
  }

  /** The totals of one region, from the current plane's pixels. */
  private final class Sums {
    private long pixels;
    private double growth;
    private double logGrowth;
    private double distance;
    private float least = Float.NaN;
    private float greatest = Float.NaN;
    private final double[] strains = new double[strain.length];

    private final double[] tensors = new double[tensor.length];
    private final double[] signals = new double[intensities.length];
    private final double[] covered = new double[intensities.length];

    void add(Area area, int z) {
      Rectangle box = area.bounds();
      for (int y = box.y; y < box.y + box.height && area.reaches(z); y++) {
        for (int x = box.x; x < box.x + box.width; x++) {
          if (area.contains(x, y, z)) {
            add(y * grid.size(0) + x);
          }
        }
      }
    }

    void add(int pixel) {
      float determinant = jacobian[0][pixel];
      least = pixels == 0 ? determinant : Math.min(least, determinant);
      greatest = pixels == 0 ? determinant : Math.max(greatest, determinant);
      pixels++;
      growth += determinant;
      logGrowth += StrictMath.log(determinant);
      double squares = 0;
      for (float[] component : displacement) {
        squares += component[pixel] * component[pixel];
      }
      distance += Math.sqrt(squares);
      for (int c = 0; c < strains.length; c++) {
        strains[c] += strain[c][pixel];
      }
      for (int k = 0; k < tensors.length; k++) {
        tensors[k] += tensor[k][pixel];
      }
      for (int c = 0; signal != null && c < signals.length; c++) {
        double pixelsOfSignal =
            Float.isNaN(intensities[c][pixel]) ? 0 : signal.pixelsPerPixel(determinant);
        covered[c] += pixelsOfSignal;
        signals[c] += pixelsOfSignal > 0 ? pixelsOfSignal * intensities[c][pixel] : 0;
      }
    }

    List<Object> row(Object name) {
      double cell = grid.spacing(0) * grid.spacing(1) * grid.spacing(2);
      List<Object> row =
          new ArrayList<>(
              List.of(
                  name,
                  pixels,
                  (float) (cell * (double) pixels),
                  (float) (cell * growth),
                  mean(growth),
                  least,
                  greatest,
                  mean(logGrowth),
                  mean(distance)));
      for (double total : strains) {
        row.add(mean(total));
      }
      row.add(transform.reference().unit());
      for (double component : MainDirection.of(tensors, grid.dimensions())) {
        row.add((float) component);
      }
      for (int c = 0; c < signals.length; c++) {
        row.addAll(List.of((float) (signals[c] / covered[c]), (float) signals[c]));
      }
      return row;
    }

    private float mean(double total) {
      return (float) (total / (double) pixels);
    }
  }
}
