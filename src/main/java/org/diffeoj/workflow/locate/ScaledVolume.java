package org.diffeoj.workflow.locate;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.engine.prepare.Background;
import org.diffeoj.engine.prepare.Intensities;
import org.diffeoj.engine.prepare.PreparedImage;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Pyramid;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Grid;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/**
 * The volume as sections are matched to it: from 0 to 1, at any resolution, and with its background
 * beyond its ends.
 */
final class ScaledVolume {
  final Geometry geometry;
  private final Pyramid pyramid;
  private final Box content;
  private final float background;
  private final Map<Long, Lazy<Raster>> levels = new ConcurrentHashMap<>();

  ScaledVolume(Image image) {
    geometry = image.geometry();
    PreparedImage prepared =
        PreparedImage.of(geometry, Background.filled(Intensities.scaled(image, "volume")));
    pyramid = prepared.channels().get(0);
    if (Intensities.isConstant(pyramid.finest())) {
      throw new InputException(
          "The volume has the same value everywhere. Choose another image or channel.");
    }
    content = prepared.specimen().get().content();
    background = Background.value(pyramid.finest());
  }

  /** That of a cube as large as the content's box. */
  double side() {
    return content.meanSide();
  }

  double pixel() {
    return pyramid.lattice().finestSpacing();
  }

  /** Planes like this one, about so far apart, through all of the content. */
  List<Plane> stack(Plane like, double step) {
    double[] middle = Lattice.of(geometry.grid()).centre();
    double[] off =
        IntStream.range(0, 3).mapToDouble(a -> content.centre()[a] - middle[a]).toArray();
    double depth = off[like.axis()] - like.slopeU() * off[like.u()] - like.slopeV() * off[like.v()];
    int half = (int) Math.ceil(content.length(like.axis()) / step / 2);
    return IntStream.rangeClosed(-half, half).mapToObj(i -> like.at(depth + i * step)).toList();
  }

  /** With cells of about this size. */
  Raster level(double cell) {
    long halfOctaves = Math.max(0, Math.round(2 * Math.log(cell / pixel()) / Math.log(2)));
    return levels
        .computeIfAbsent(
            halfOctaves, key -> new Lazy<>(() -> pyramid.at(pixel() * Math.pow(2, key / 2.0))))
        .get();
  }

  Raster cut(Plane plane, Geometry pixels) {
    Raster level = level(pixels.spacing()[0]);
    Lattice flat = Lattice.of(pixels.grid());
    Affine toIndex = toIndex(plane, level);
    float[] values = flat.grid().newField();
    float[] gradient = new float[3];
    for (int i = 0; i < values.length; i++) {
      double[] at = flat.position(i);
      values[i] =
          sample(level, toIndex, at[0] + pixels.origin()[0], at[1] + pixels.origin()[1], gradient);
    }
    return new Raster(flat, values, false);
  }

  Affine toIndex(Plane plane, Raster level) {
    return plane.toAxes(geometry).then(level.lattice().toPosition().inverse());
  }

  /**
   * By linear interpolation. It leaves the derivatives by the level's indices in {@code gradient}.
   */
  float sample(Raster level, Affine toIndex, double u, double v, float[] gradient) {
    Grid grid = level.grid();
    int corner = 0;
    for (int a = 0; a < 3; a++) {
      double at = toIndex.get(a, 0) * u + toIndex.get(a, 1) * v + toIndex.shift(a);
      if (!(at > -1 && at < grid.size(a))) {
        Arrays.fill(gradient, 0);
        return background;
      }
      int below = Math.min(grid.size(a) - 2, (int) at);
      gradient[a] = (float) Math.max(0, Math.min(1, at - below));
      corner += below * grid.stride(a);
    }
    float x = gradient[0];
    float y = gradient[1];
    float z = gradient[2];
    Arrays.fill(gradient, 0);
    float value = 0;
    float[] m = level.values();
    for (int edge = 0; edge < 4; edge++) {
      int i = corner + (edge & 1) * grid.stride(1) + (edge >> 1) * grid.stride(2);
      float ofY = (edge & 1) == 0 ? 1 - y : y;
      float ofZ = edge < 2 ? 1 - z : z;
      float along = m[i] + x * (m[i + 1] - m[i]);
      value += ofY * ofZ * along;
      gradient[0] += ofY * ofZ * (m[i + 1] - m[i]);
      gradient[1] += ((edge & 1) == 0 ? -ofZ : ofZ) * along;
      gradient[2] += (edge < 2 ? -ofY : ofY) * along;
    }
    return value;
  }
}
