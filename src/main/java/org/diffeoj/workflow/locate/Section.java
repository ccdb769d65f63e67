package org.diffeoj.workflow.locate;

import java.util.List;
import org.diffeoj.engine.prepare.Background;
import org.diffeoj.engine.prepare.Intensities;
import org.diffeoj.engine.prepare.PreparedImage;
import org.diffeoj.engine.prepare.Specimen;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Pyramid;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.workflow.pair.ChannelChoice;

/**
 * A section as it is matched: small, from 0 to 1, and at positions along its own axes.
 *
 * @param scale how many of the volume's units one of its own is; NaN if the calibrations do not
 *     tell
 */
record Section(PreparedImage image, double scale) {
  /**
   * A calibration is not believed if it makes the section this many times larger than the volume,
   * or that squared smaller.
   */
  private static final double ABSURD = 4;

  static Section of(Image read, ScaledVolume volume) {
    Geometry whole = read.geometry();
    Pyramid pyramid =
        new Pyramid(Background.filled(Intensities.scaled(ChannelChoice.mean(read), "section")));
    double most =
        Math.min(1024, 2 * Lattice.of(volume.geometry.grid()).longestSide() / volume.pixel());
    Raster small = pyramid.at(pyramid.lattice().longestSide() / Math.max(256, most));
    Geometry geometry = geometryOf(small.lattice(), whole);
    PreparedImage image =
        PreparedImage.of(geometry, new Raster(Lattice.of(small.grid()), small.values(), false));
    boolean calibrated =
        !whole.unit().equals(Geometry.PIXEL)
            && Units.comparable(whole.unit(), volume.geometry.unit());
    double scale = Units.factor(whole.unit(), volume.geometry.unit());
    double ratio = scale * image.specimen().get().content().meanSide() / volume.side();
    return new Section(
        image, calibrated && ratio < ABSURD && ratio > 1 / (ABSURD * ABSURD) ? scale : Double.NaN);
  }

  Specimen specimen() {
    return image.specimen().get();
  }

  Pyramid pyramid() {
    return image.channels().get(0);
  }

  boolean isBlank() {
    return Intensities.isConstant(pyramid().finest());
  }

  /** On other cells, at its calibrated place. */
  Image on(Lattice lattice) {
    Raster raster = pyramid().on(lattice);
    return Pixels.wrap(geometryOf(raster.lattice(), image.geometry()), List.of(raster.values()));
  }

  private static Geometry geometryOf(Lattice lattice, Geometry whole) {
    Grid grid = lattice.grid();
    return Geometry.of(grid.size())
        .withSpacing(whole.unit(), grid.spacing(0), grid.spacing(1))
        .withDirection(whole.direction())
        .withOrigin(whole.axesToWorld().apply(lattice.first()));
  }
}
