package org.diffeoj.workflow.measure;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.transform.Geometry;

/** The totals over one region's pixels. Those of its parts add up. */
final class Sums implements Serializable {
  private static final long serialVersionUID = 1;

  long pixels;
  long points;

  /** The Jacobians that are reported, and those of the whole map. */
  double growth;

  double size;
  double logGrowth;
  double distance;
  float least = Float.NaN;
  float greatest = Float.NaN;
  final double[] strains;
  final double[] tensors;
  final double[] signals;
  final double[] covered;

  Sums(int dimensions, int channels) {
    strains = new double[dimensions + 1];
    tensors = new double[dimensions * dimensions];
    signals = new double[channels];
    covered = new double[channels];
  }

  /** Takes in another part's totals. */
  Sums plus(Sums other) {
    least = pixels == 0 || other.least < least ? other.least : least;
    greatest = pixels == 0 || other.greatest > greatest ? other.greatest : greatest;
    pixels += other.pixels;
    growth += other.growth;
    points += other.points;
    size += other.size;
    logGrowth += other.logGrowth;
    distance += other.distance;
    Arrays.setAll(strains, i -> strains[i] + other.strains[i]);
    Arrays.setAll(tensors, i -> tensors[i] + other.tensors[i]);
    Arrays.setAll(signals, i -> signals[i] + other.signals[i]);
    Arrays.setAll(covered, i -> covered[i] + other.covered[i]);
    return this;
  }

  List<Object> row(Object name, Geometry reference, boolean counted) {
    double cell = Arrays.stream(reference.spacing()).reduce(1, (a, b) -> a * b);
    List<Object> row =
        new ArrayList<>(
            List.of(
                name,
                pixels,
                (float) (cell * (double) pixels),
                (float) (cell * size),
                mean(growth),
                least,
                greatest,
                mean(logGrowth),
                mean(distance)));
    for (double total : strains) {
      row.add(mean(total));
    }
    row.add(reference.unit());
    for (double component : MainDirection.of(tensors, reference.dimensions())) {
      row.add((float) component);
    }
    for (int c = 0; c < signals.length; c++) {
      row.addAll(List.of((float) (signals[c] / covered[c]), (float) signals[c]));
    }
    if (counted) {
      row.addAll(List.of(points, (float) ((double) points / (cell * size))));
    }
    return row;
  }

  private float mean(double total) {
    return (float) (total / (double) pixels);
  }
}
