package org.diffeoj.tools.samples;

import java.util.Random;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/** Sections of a block of tissue, each turned, shifted and bent on its own, as by mounting. */
public record SerialSections(Geometry geometry, long seed) {
  /** The distance between sections, in pixels. */
  private static final double THICKNESS = 1;

  /** From the block to a section, counted from 0. */
  public Warp mounting(int section) {
    Random random = new Random(new Random(seed + section).nextLong());
    double side = Frame.of(geometry).longestSide();
    return Warp.bending(geometry, 0.008 * side, random.nextLong())
        .turned(6 * random.nextGaussian(), geometry, geometry)
        .then(
            Affine.translation(
                0.025 * side * random.nextGaussian(), 0.025 * side * random.nextGaussian()));
  }

  /** A section as it lay in the block. */
  public Scene cut(int section) {
    int[] size = geometry.size();
    double pixel = Frame.of(geometry).pixel();
    Scene block =
        new Tissue(
            Geometry.of(size[0], size[1], size[0])
                .withSpacing(geometry.unit(), pixel, pixel, pixel),
            seed);
    return x -> block.at(new double[] {x[0], x[1], pixel * (0.45 * size[0] + THICKNESS * section)});
  }

  public Image section(int section) {
    return Pair.photograph(
        geometry, Pair.NOISE, 1000 * seed + section, cut(section).movedBy(mounting(section)));
  }
}
