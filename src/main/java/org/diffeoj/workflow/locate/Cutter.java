package org.diffeoj.workflow.locate;

import ij.ImagePlus;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.files.FileErrors;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.map.Composition;
import org.diffeoj.map.Resampler;
import org.diffeoj.map.Warp;
import org.diffeoj.map.field.PointMap;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.workflow.blocks.Regions;
import org.diffeoj.workflow.measure.LabelImage;

/** Shows a volume, or its labels, on a section's pixels. It holds the volume as floats. */
public final class Cutter {
  private final Layout layout;
  private final Geometry volume;
  private final Interpolation interpolation;
  private final float[][][] planes;

  /** The image covers the volume that the sections were placed in, at any resolution. */
  public Cutter(ImagePlus image, Geometry volume, Interpolation interpolation) {
    layout = Layout.of(image);
    this.volume = volume;
    this.interpolation = interpolation;
    if (interpolation == Interpolation.LABELS) {
      LabelImage.check(image, volume, "Give the labels of the volume.");
    }
    FileErrors.requireMemory(
        image.getTitle(), Float.BYTES * layout.geometry().pixels() * layout.valueChannels());
    planes = new float[layout.slices()][][];
    Arrays.setAll(
        planes,
        z -> {
          Image section = Images.section(image, z, 0);
          return IntStream.range(0, layout.valueChannels())
              .mapToObj(c -> Pixels.plane(section, c, 0))
              .toArray(float[][]::new);
        });
  }

  public Layout layout() {
    return layout;
  }

  /** Reads regions of a grid over the section, one array for each channel. */
  public Function<Region, float[][]> on(PlacedSection section, Geometry grid) {
    Geometry own = layout.geometry();
    Geometry plain = section.transform().template();
    // Twice as fine, so that a second interpolation costs little.
    Geometry cut =
        section
            .plane()
            .pixels(
                volume,
                Math.min(
                        plain.spacing()[0],
                        Lattice.of(own.grid()).finestSpacing()
                            * Units.factor(own.unit(), volume.unit()))
                    / 2);
    Affine toIndex =
        Affine.diagonal(
                new double[] {cut.spacing()[0], cut.spacing()[1], 1},
                Arrays.copyOf(cut.origin(), 3))
            .then(section.plane().toAxes(volume))
            .then(volume.indexToAxes().inverse())
            .then(Placement.of(own, volume).inverse());
    Warp slicing =
        new Warp(
            own,
            Geometry.of(cut.size()[0], cut.size()[1], 1),
            () -> PointMap.of(toIndex),
            () -> PointMap.of(toIndex.inverse()));
    float[][] values = cut.grid().newFields(layout.valueChannels());
    new Resampler(slicing, z -> planes[z], values.length, interpolation, 0, Long.MAX_VALUE)
        .plane(0, values);
    Warp warp = Composition.of(section.transform()).warpInPlace(cut, grid);
    return region ->
        Regions.resample(
            warp.within(Placement.interval(region)),
            part -> {
              float[][] piece = new float[values.length][(int) part.points()];
              IntStream.range(0, piece.length)
                  .forEach(c -> Region.of(cut.size()).copy(values[c], part, piece[c]));
              return piece;
            },
            interpolation,
            new float[values.length]);
  }

  /** The same of labels, as their numbers. */
  public Function<Region, long[]> labelsOn(PlacedSection section, Geometry grid) {
    return on(section, grid).andThen(values -> LabelImage.whole(values[0], layout, "the labels"));
  }
}
