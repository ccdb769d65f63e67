package org.diffeoj.workflow.sections;

import java.util.Arrays;
import java.util.Map;

/**
 * The course of a specimen through the sections as they were placed. Matching neighbours alone
 * would straighten a slanted or curved specimen into a column. But placing errs independently from
 * section to section, so a smooth course that stands out from those errors is the specimen's own.
 */
final class Course {
  /** The σ of the window, in sections, over which the course is taken to be straight. */
  private static final double WINDOW = 6;

  /** A course is kept as far as its variance exceeds this many times what chance gives. */
  private static final double DOUBT = 4;

  private Course() {}

  /** From the specimen's place in each section, by index; a place may be missing. */
  static double[][] of(int count, Map<Integer, double[]> places) {
    double[] mean = new double[2];
    places.values().forEach(place -> Arrays.setAll(mean, a -> mean[a] + place[a] / places.size()));
    double[][] course = new double[count][];
    double signal = 0;
    double noise = 0;
    double freedom = -1;
    for (int i = 0; i < count; i++) {
      double[] fitted = line(i, count, places);
      course[i] = fitted;
      double[] place = places.get(i);
      if (place != null) {
        signal += Math.pow(Math.hypot(fitted[0] - mean[0], fitted[1] - mean[1]), 2);
        noise += Math.pow(Math.hypot(fitted[0] - place[0], fitted[1] - place[1]), 2);
        freedom += fitted[2];
      }
    }
    double chance = noise / (places.size() - 1 - freedom) * freedom;
    double kept = places.size() > 3 && signal > 0 ? Math.max(0, 1 - DOUBT * chance / signal) : 0;
    Arrays.setAll(
        course,
        i ->
            new double[] {
              mean[0] + kept * (course[i][0] - mean[0]), mean[1] + kept * (course[i][1] - mean[1])
            });
    return course;
  }

  /**
   * The local straight line's x and y at a section, and the weight that the section itself has in
   * them.
   */
  private static double[] line(int at, int count, Map<Integer, double[]> places) {
    double[][] sums = new double[3][3];
    for (int i = Math.max(0, at - (int) (4 * WINDOW));
        i < Math.min(count, at + (int) (4 * WINDOW));
        i++) {
      double[] place = places.get(i);
      double moment = Math.exp(-Math.pow((i - at) / WINDOW, 2) / 2);
      for (int power = 0; power < 3 && place != null; power++, moment *= i - at) {
        sums[power][0] += moment * place[0];
        sums[power][1] += moment * place[1];
        sums[power][2] += moment;
      }
    }
    double curvature = sums[2][2] + 1e-9;
    double determinant = sums[0][2] * curvature - sums[1][2] * sums[1][2] + 1e-18;
    return new double[] {
      (curvature * sums[0][0] - sums[1][2] * sums[1][0]) / determinant,
      (curvature * sums[0][1] - sums[1][2] * sums[1][1]) / determinant,
      curvature / determinant
    };
  }
}
