package org.diffeoj.io.dicom;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.transform.Geometry;

/**
 * A volume that is stored as one DICOM file per slice.
 *
 * @param files in their order in space, which their names need not follow
 * @param rescaled whether any slice scales its pixels
 */
public record DicomSeries(List<Path> files, Geometry geometry, boolean rescaled) {
  /** Slices that give no position go by their instance numbers, or else stay in the given order. */
  public static DicomSeries of(Path folder, List<Path> files, Geometry slice) {
    List<Dicom> slices = new ArrayList<>(files.stream().map(Dicom::new).toList());
    if (slices.stream().map(Dicom::series).distinct().count() > 1) {
      throw new InputException(
          "'" + folder + "' holds several DICOM series. Give each a folder of its own.");
    }
    int[] size = {slice.size()[0], slice.size()[1], files.size()};
    boolean rescaled = slices.stream().anyMatch(Dicom::isRescaled);
    if (!slices.stream().allMatch(slices.get(0)::isParallelTo)) {
      throw new InputException(
          "The DICOM slices in '"
              + folder
              + "' differ in orientation or pixel size. Take out the localisers.");
    }
    slices.sort(Comparator.comparingDouble(Dicom::instance));
    if (!slices.stream().allMatch(Dicom::isPlaced)) {
      return new DicomSeries(
          slices.stream().map(dicom -> dicom.path).toList(),
          slices.get(0).geometry(size),
          rescaled);
    }
    double[] normal = slices.get(0).normal();
    slices.sort(Comparator.comparingDouble(dicom -> dot(normal, dicom.position())));
    double[] step = step(slices, 0, size[2] - 1);
    double gap = dot(normal, step);
    for (int z = 1; z < size[2]; z++) {
      if (!(Math.abs(dot(normal, step(slices, z - 1, z)) - gap) < 0.1 * gap)) {
        throw new InputException(
            ("The DICOM slices in '" + folder + "' are unevenly spaced. Check for missing")
                + " slices, or for several volumes in one folder.");
      }
    }
    List<Path> sorted = slices.stream().map(dicom -> dicom.path).toList();
    return new DicomSeries(sorted, slices.get(0).geometry(size, step), rescaled);
  }

  /** The mean step between the slices from one to another. */
  private static double[] step(List<Dicom> slices, int from, int to) {
    double[] start = slices.get(from).position();
    double[] step = slices.get(to).position();
    for (int a = 0; a < 3; a++) {
      step[a] = (step[a] - start[a]) / (to - from);
    }
    return step;
  }

  private static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }
}
