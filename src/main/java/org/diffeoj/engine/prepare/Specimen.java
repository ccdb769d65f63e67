package org.diffeoj.engine.prepare;

import java.util.List;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Pyramid;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Fields;
import org.diffeoj.map.Affine;
import org.jspecify.annotations.Nullable;

/**
 * An image as the search for a pose sees it: the mean of its channels, and the flat surround of
 * what it shows.
 *
 * <p>A surround is either the background of a specimen, whose outline is then the best evidence
 * there is, or a field stop or a part that was not imaged, whose outline says nothing and outvotes
 * all else. Only a match can tell which.
 */
public final class Specimen {
  private static final int CELLS_2D = 160;
  private static final int CELLS_3D = 40;

  private static final double WORTH_CROPPING = 0.8;

  private final Pyramid image;
  private final Box content;
  private final double size;

  /** 0 inside, and NaN in the surround and its rim. */
  private final @Nullable Raster inside;

  Specimen(List<Pyramid> channels) {
    image = mean(channels);
    Box whole = Box.of(image.lattice());
    Surround surround = new Surround(reduced(whole));
    double share = surround.shown();
    content = share > 0 ? surround.bounds().intersection(whole) : whole;
    size = whole.meanSide() * Math.pow(share > 0 ? share : 1, 1.0 / whole.low().length);
    boolean small = content.meanSide() < WORTH_CROPPING * whole.meanSide();
    inside = (small ? new Surround(reduced(content)) : surround).inside();
  }

  private Raster reduced(Box box) {
    double cell = box.meanSide() / (box.low().length == 2 ? CELLS_2D : CELLS_3D);
    return image.on(box.divided(Math.max(cell, image.lattice().finestSpacing()), 2));
  }

  public Pyramid image() {
    return image;
  }

  /** The box around all but the surround. */
  public Box content() {
    return content;
  }

  /** The side of a square or cube as large as the content, which no turn changes. */
  public double size() {
    return size;
  }

  /** Some rendering of this image, without the surround and its edge. */
  public Raster inside(Raster rendering) {
    return inside == null
        ? rendering
        : rendering.maskedBy(
            inside.through(rendering.lattice(), Affine.identity(content.low().length)));
  }

  private static Pyramid mean(List<Pyramid> channels) {
    Raster first = channels.get(0).finest();
    if (channels.size() == 1) {
      return channels.get(0);
    }
    float[] values = first.grid().newField();
    for (Pyramid channel : channels) {
      Fields.add(1.0 / channels.size(), channel.finest().values(), values);
    }
    return new Pyramid(
        new Raster(first.lattice(), values, channels.stream().anyMatch(c -> c.finest().gaps())));
  }
}
