package org.diffeoj.view;

import ij.ImagePlus;
import ij.process.LUT;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.diffeoj.engine.quality.ErrorMap;
import org.diffeoj.imagej.Appearance;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.map.Quantity;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/** A transform's quantities as calibrated float images, white where nothing changes. */
public final class Maps {
  private Maps() {}

  private static Layout layout(Quantity quantity) {
    return coloured(
        Layout.floats(quantity.geometry(), quantity.names().toArray(new String[0])), quantity);
  }

  /** The display ranges are fixed, so that colours mean the same in every result. */
  public static Layout coloured(Layout layout, Quantity quantity) {
    return switch (quantity.kind()) {
      case VECTOR -> layout;
      case JACOBIAN -> layout.withLut(Diverging.lut(1, 1));
      case LOG_JACOBIAN -> layout.withLut(Diverging.lut(0, 1));
      case STRAIN -> layout.withLut(Diverging.lut(0, 0.5));
    };
  }

  public static ImagePlus image(String title, Quantity quantity) {
    List<Object> planes = new ArrayList<>();
    for (float[][] channels : quantity.planes()) {
      Collections.addAll(planes, (Object[]) channels);
    }
    Layout layout = layout(quantity);
    if (quantity.kind() == Quantity.Kind.VECTOR) {
      float reach = 0;
      for (Object plane : planes) {
        ValueRange range = ValueRange.of((float[]) plane);
        reach = Math.max(reach, Math.max(-range.min(), range.max()));
      }
      layout = layout.withLut(Diverging.lut(0, reach > 0 ? reach : 1));
    }
    return layout.wrap(title, planes);
  }

  public static void write(Quantity quantity, Path file) {
    try (PlaneWriter writer = ImageFiles.writer(layout(quantity), file)) {
      quantity.forEachPlane(writer::write);
    }
  }

  /** Hands on each plane as a new array, in ImageJ's order. */
  public static void planes(Quantity quantity, Consumer<Object> sink) {
    quantity.forEachPlane(plane -> sink.accept(plane.clone()));
  }

  /** Where a result's match holds: grey from 0 to 1. */
  public static LazyImage agreement(Image map) {
    return grey(map, "agreement", 1);
  }

  /** How far off a result may be: grey from 0 to a few times the mean. */
  public static LazyImage uncertainty(Geometry reference, ErrorMap error) {
    Image map = Pixels.wrap(reference, List.of(error.on(reference.size())));
    return grey(map, "uncertainty", ErrorScale.top(error));
  }

  private static LazyImage grey(Image map, String name, double white) {
    Geometry geometry = map.geometry();
    LUT greys = Appearance.lut(Appearance.greys(false));
    greys.max = white;
    return new LazyImage(
        Layout.floats(geometry, name).withLut(greys),
        sink -> {
          for (int z = 0; z < geometry.grid().size(2); z++) {
            sink.accept(Pixels.plane(map, 0, z));
          }
        });
  }

  /** Any image as 32-bit channels, with 0 where it has no data. */
  public static LazyImage floats(Image image) {
    String[] names = new String[image.channels().size()];
    Arrays.fill(names, "");
    return new LazyImage(
        Layout.floats(image.geometry(), names),
        sink -> {
          for (int p = 0; p < image.geometry().grid().size(2) * names.length; p++) {
            float[] plane = Pixels.plane(image, p % names.length, p / names.length);
            for (int i = 0; i < plane.length; i++) {
              plane[i] = Float.isNaN(plane[i]) ? 0 : plane[i];
            }
            sink.accept(plane);
          }
        });
  }
}
