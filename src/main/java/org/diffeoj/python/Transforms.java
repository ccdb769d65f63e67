package org.diffeoj.python;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Quantity;
import org.diffeoj.map.TransformFile;
import org.diffeoj.view.Maps;

/** What Python asks of a transform, in bulk. */
public final class Transforms {
  private Transforms() {}

  public static Task<DeformationMap> load(String file) {
    return Task.startOnAllCores(host -> TransformFile.read(Path.of(file)));
  }

  public static Task<DeformationMap> save(DeformationMap transform, String file) {
    return Task.startOnAllCores(
        host -> {
          transform.save(Path.of(file));
          return transform;
        });
  }

  public static Task<NumpyImage> displacement(DeformationMap transform) {
    return image(() -> Quantity.displacement(transform));
  }

  public static Task<NumpyImage> velocity(DeformationMap transform) {
    return image(() -> Quantity.velocity(transform));
  }

  public static Task<NumpyImage> jacobian(DeformationMap transform) {
    return image(() -> Quantity.jacobian(transform));
  }

  /** The coordinates of one point follow those of the other. */
  public static Task<double[]> carry(
      DeformationMap transform, double[] coordinates, boolean inverse) {
    Composition chain = inverse ? Composition.of(transform).inverse() : Composition.of(transform);
    int dimensions = chain.source().dimensions();
    return Task.startOnAllCores(
        host -> {
          List<double[]> points = new ArrayList<>();
          for (int at = 0; at < coordinates.length; at += dimensions) {
            points.add(Arrays.copyOfRange(coordinates, at, at + dimensions));
          }
          return chain.warpOnto(chain.source(), chain.target()).carryPositions(points).stream()
              .flatMapToDouble(Arrays::stream)
              .toArray();
        });
  }

  private static Task<NumpyImage> image(Supplier<Quantity> quantity) {
    return Task.startOnAllCores(host -> NumpyImage.of(Maps.image("map", quantity.get())));
  }
}
