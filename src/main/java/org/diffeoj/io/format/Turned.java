package org.diffeoj.io.format;

import java.util.List;
import org.diffeoj.imagej.Layout;
import org.diffeoj.transform.Geometry;

/**
 * Honours the orientation tag of TIFF and Exif, by which a camera says how its rows are to be
 * shown.
 */
public final class Turned {
  private Turned() {}

  /** The image as it is meant to be shown. */
  public static Source of(Source stored, long orientation) {
    if (orientation < 2 || orientation > 8) {
      return stored;
    }
    boolean swapped = orientation > 4;
    boolean rightToLeft =
        orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
    boolean bottomUp = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    Layout from = stored.layout();
    Layout to = swapped ? from.on(transposed(from.geometry())) : from;
    Source.Planes planes =
        index -> {
          Object plane = stored.plane(index);
          Object shown = from.samples.type().newPlane(from.planePixels());
          for (int i = 0; i < from.planePixels(); i++) {
            int x = swapped ? i / to.width() : i % to.width();
            int y = swapped ? i % to.width() : i / to.width();
            int at =
                (bottomUp ? from.height() - 1 - y : y) * from.width()
                    + (rightToLeft ? from.width() - 1 - x : x);
            System.arraycopy(plane, at, shown, i, 1);
          }
          return shown;
        };
    return new Source(stored.path(), to, planes, stored.notes(), List.of(), stored.companions());
  }

  private static Geometry transposed(Geometry geometry) {
    int[] size = geometry.size();
    double[] spacing = geometry.spacing();
    for (int a = 0; a < 2; a++) {
      size[a] = geometry.size()[1 - a];
      spacing[a] = geometry.spacing()[1 - a];
    }
    return Geometry.of(size).withSpacing(geometry.unit(), spacing);
  }
}
