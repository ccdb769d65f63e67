package org.diffeoj.python;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.diffeoj.map.Quantity;
import org.diffeoj.transform.Chain;
import org.diffeoj.transform.Transform;
import org.diffeoj.view.Maps;

/** What Python asks of a transform, in bulk. */
public final class Transforms {
  private Transforms() {}

  public static Task<Transform> load(String file) {
    return Task.startOnAllCores(host -> Transform.load(Path.of(file)));
  }

  public static Task<Transform> save(Transform transform, String file) {
    return Task.startOnAllCores(
        host -> {
          transform.save(Path.of(file));
          return transform;
        });
  }

  public static Task<NumpyImage> displacement(Transform transform) {
    return image(() -> Quantity.displacement(transform));
  }

  public static Task<NumpyImage> velocity(Transform transform) {
    return image(() -> Quantity.velocity(transform));
  }

  public static Task<NumpyImage> jacobian(Transform transform) {
    return image(() -> Quantity.jacobian(transform));
  }

  /** The coordinates of one point follow those of the other. */
  public static Task<double[]> carry(Transform transform, double[] coordinates, boolean inverse) {
    Chain chain = inverse ? Chain.of(transform).inverse() : Chain.of(transform);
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
