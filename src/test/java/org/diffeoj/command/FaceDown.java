package org.diffeoj.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.diffeoj.io.TestImages;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.SerialSections;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Transform;

/** Five images of one specimen, of which one lies face down and turned. */
public record FaceDown(Path folder, int odd) {
  public static final Geometry FIELD = Geometry.of(112, 112);
  private static final SerialSections BLOCK = new SerialSections(FIELD, 3);

  /** Writes them into the folder, as 1.tif to 5.tif. */
  public static FaceDown in(Path folder, int odd) throws IOException {
    FaceDown images = new FaceDown(Files.createDirectories(folder), odd);
    IntStream.range(0, 5)
        .forEach(
            i ->
                TestImages.save(
                    Pair.photograph(FIELD, 0.02, i, BLOCK.cut(0).movedBy(images.mounting(i))),
                    images.file(i)));
    return images;
  }

  public Path file(int index) {
    return folder.resolve((index + 1) + ".tif");
  }

  /** How far apart two transforms put the same places of the specimen, on average. */
  public double apart(int first, Transform one, int second, Transform other) {
    return Pair.tissue(FIELD, 0, 1).referencePoints().stream()
        .mapToDouble(
            x ->
                Pair.distance(
                    one.apply(mounting(first).apply(x)), other.apply(mounting(second).apply(x))))
        .average()
        .orElseThrow();
  }

  private Warp mounting(int index) {
    Warp shifted = Warp.of(Affine.translation(index % 2 * 4, index % 2 * -3));
    return index == odd
        ? shifted
            .turned(-60, FIELD, FIELD)
            .then(Affine.diagonal(new double[] {-1, 1}, new double[] {111, 0}))
        : shifted;
  }
}
