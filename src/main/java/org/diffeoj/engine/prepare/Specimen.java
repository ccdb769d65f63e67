package org.diffeoj.engine.prepare;

import java.util.List;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Pyramid;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Fields;
import org.diffeoj.space.Affine;
import org.jspecify.annotations.Nullable;

/**
 * An image as the search for a pose sees it: the mean of its channels, and the flat background of
 * what it shows.
 *
 * <p>A background is either the background of a specimen, whose outline is then the best evidence
 * there is, or a field stop or a part that was not imaged, whose outline says nothing and outvotes
 * all else. Only a match can tell which.
 */
public final class Specimen {

  private final Pyramid image;
  private final Box content;
  private final double size;
  private final boolean black;

  /** 0 inside, and NaN in the background and its rim. */
  private final @Nullable Raster inside;

  Specimen(List<Pyramid> channels, double[] shares) {
    image = mean(channels, shares);
    Box whole = Box.of(image.lattice());
    Background background = new Background(reduced(whole));
    double share = background.shown();
    content = share > 0 ? background.bounds().intersection(whole) : whole;
    size = whole.meanSide() * Math.pow(share > 0 ? share : 1, 1.0 / whole.low().length);
    boolean small = content.meanSide() < whole.meanSide() / Math.sqrt(2);
    inside = (small ? new Background(reduced(content)) : background).inside();
    black = inside != null && background.brightness() < Tuning.EMPTY;
  }

  private Raster reduced(Box box) {
    double cell = box.meanSide() / Tuning.in(box.low().length).backgroundCells();
    return image.on(box.divided(Math.max(cell, image.lattice().finestSpacing()), 2));
  }

  public Pyramid image() {
    return image;
  }

  /** The box around all but the background. */
  public Box content() {
    return content;
  }

  /** The side of a square or cube as large as the content, which no turn changes. */
  public double size() {
    return size;
  }

  boolean hasBackground() {
    return inside != null;
  }

  /** A field stop is black, and glass is not. */
  boolean hasBlackBackground() {
    return black;
  }

  /** Some rendering of this image, without the background and its edge. */
  public Raster inside(Raster rendering) {
    return inside == null
        ? rendering
        : rendering.maskedBy(
            inside.through(rendering.lattice(), Affine.identity(content.low().length)));
  }

  static Pyramid mean(List<Pyramid> channels, double[] shares) {
    Raster first = channels.get(0).finest();
    if (channels.size() == 1) {
      return channels.get(0);
    }
    float[] values = first.grid().newField();
    for (int c = 0; c < shares.length; c++) {
      Fields.add(shares[c], channels.get(c).finest().values(), values);
    }
    return new Pyramid(
        new Raster(first.lattice(), values, channels.stream().anyMatch(c -> c.finest().gaps())));
  }
}
