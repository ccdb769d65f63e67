package org.diffeoj.workflow.review;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.io.exchange.Exports;
import org.diffeoj.io.table.PointTable;
import org.diffeoj.job.Corrections;
import org.diffeoj.transform.Geometry;

/** A review's landmarks in BigWarp's file. */
public final class LandmarkFiles {
  private LandmarkFiles() {}

  /** The review's corrections, with the file's landmarks after its own. */
  public static Corrections read(Path file, Review review) {
    List<double[]> inReference =
        pixels(file, review.reference().geometry(), PointTable.Side.REFERENCE);
    List<double[]> inTemplate =
        pixels(file, review.template().geometry(), PointTable.Side.TEMPLATE);
    if (Arrays.deepEquals(
        PointTable.read(file, review.reference().geometry(), PointTable.Side.REFERENCE)
            .points()
            .toArray(),
        PointTable.read(file, review.reference().geometry(), PointTable.Side.TEMPLATE)
            .points()
            .toArray())) {
      throw new InputException(
          "'"
              + file
              + "' names no two different places. Give a file of BigWarp's, which has both.");
    }
    Corrections all = review.corrections();
    for (int p = 0; p < inReference.size(); p++) {
      all = all.withLandmark(all.landmarks().size(), inReference.get(p), inTemplate.get(p));
    }
    return all;
  }

  public static void write(Review review, Path file) {
    Corrections made = review.corrections();
    Exports.bigwarp(
        IntStream.range(0, made.landmarks().size())
            .mapToObj(p -> List.of(made.inTemplate(p), made.inReference(p)))
            .toList(),
        review.template().geometry(),
        review.reference().geometry(),
        file);
  }

  private static List<double[]> pixels(Path file, Geometry image, PointTable.Side side) {
    return PointTable.read(file, image, side).points().stream()
        .map(image.indexToWorld().inverse()::apply)
        .toList();
  }
}
