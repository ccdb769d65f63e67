package org.diffeoj.view;

import ij.ImagePlus;
import ij.process.ColorProcessor;
import java.util.List;
import java.util.function.BiFunction;
import org.diffeoj.imagej.Layout;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/** Full-size pictures of a registration, all on the reference's grid. */
public final class Checks {
  private static final int GRID_CELLS = 24;
  private static final int GRID_COLOUR = 0xFFD21E;
  private static final int WHITE = 0xFFFFFF;
  private static final double STRONGEST_RESIDUAL = 0.5;

  private final Brightness reference;
  private final Brightness template;
  private final Brightness.Pair both;
  private final DeformationMap transform;
  private final Geometry geometry;
  private final int depth;

  /** The images are the registered ones, at any resolution. */
  public Checks(Image reference, Image template, DeformationMap transform) {
    both = Brightness.of(reference, template, transform);
    this.reference = both.reference();
    this.template = both.template();
    this.transform = transform;
    geometry = transform.reference();
    depth = geometry.grid().size(2);
  }

  /** The reference in magenta and the template in green: frame 1 before, frame 2 after. */
  public LazyImage overlay() {
    return beforeAndAfter(rgb(), both::overlay);
  }

  /** The template's brightness less the reference's, each from 0 to 1: frame 1 before, 2 after. */
  public LazyImage residual() {
    Layout layout = Layout.floats(geometry).withLut(Diverging.lut(0, STRONGEST_RESIDUAL));
    return beforeAndAfter(
        layout,
        (still, moved) -> {
          for (int i = 0; i < moved.length; i++) {
            float difference = moved[i] - still[i];
            // ImageJ would show NaN as the deepest blue.
            moved[i] = Float.isNaN(difference) ? 0 : difference;
          }
          return moved;
        });
  }

  /** The deformed template, under a grid that was square before. */
  public LazyImage grid() {
    return new LazyImage(
        rgb(),
        sink -> {
          Planes deformed = template.through(transform, geometry);
          Warp warp = Composition.of(transform).warp(transform.template());
          int width = geometry.size()[0];
          // Closer lines would hide the image.
          int cells = Math.max(4, Math.min(GRID_CELLS, Math.max(width, geometry.size()[1]) / 8));
          for (int z = 0; z < depth; z++) {
            int[] picture = grey(deformed.plane(z));
            GridLines.draw(
                warp.origins(z), transform.template(), cells, GRID_COLOUR, width, picture);
            sink.accept(picture);
          }
        });
  }

  /** The reference, with the velocity as an overlay of arrows. */
  public ImagePlus arrows(String title) {
    Planes still = reference.on(geometry);
    LazyImage background =
        new LazyImage(
            rgb(),
            sink -> {
              for (int z = 0; z < depth; z++) {
                sink.accept(grey(still.plane(z)));
              }
            });
    ImagePlus image = background.toImage(title);
    image.setOverlay(VelocityArrows.of(transform));
    return image;
  }

  private LazyImage beforeAndAfter(Layout layout, BiFunction<float[], float[], Object> combine) {
    return new LazyImage(
        layout.withFrames(2),
        sink -> {
          Planes still = reference.on(geometry);
          for (DeformationMap stage : List.of(transform.unregistered(), transform)) {
            Planes moved = template.through(stage, geometry);
            for (int z = 0; z < depth; z++) {
              sink.accept(combine.apply(still.plane(z), moved.plane(z)));
            }
          }
        });
  }

  private Layout rgb() {
    return Layout.of(new ImagePlus("", new ColorProcessor(1, 1))).on(geometry);
  }

  private static int[] grey(float[] brightness) {
    int[] picture = new int[brightness.length];
    for (int i = 0; i < picture.length; i++) {
      picture[i] = Colours.shade(WHITE, brightness[i]);
    }
    return picture;
  }
}
