package org.diffeoj.view;

import java.util.Arrays;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.transform.Geometry;

/** Draws a square grid on the template as it comes to lie on the reference. */
public final class GridLines {
  private GridLines() {}

  /**
   * Draws on a picture.
   *
   * @param origins for each pixel of the picture, its index in the template, one array per axis
   * @param cells the number of cells along the template's longest side
   * @param rgb the picture, which is drawn on
   */
  public static void draw(
      float[][] origins, Geometry template, int cells, int colour, int width, int[] rgb) {
    double[] spacing = template.spacing();
    double longest = 0;
    for (int a = 0; a < spacing.length; a++) {
      longest = Math.max(longest, template.grid().length(a));
    }
    int across = origins.length == 3 ? axisAcrossPicture(origins, spacing) : -1;
    for (int a = 0; a < origins.length; a++) {
      for (int y = 0; a != across && y < rgb.length / width; y++) {
        drawRow(origins[a], (float) (cells * spacing[a] / longest), colour, width, y, rgb);
      }
    }
  }

  /** The template's axis that changes least over the picture; its lines would be blotches. */
  private static int axisAcrossPicture(float[][] origins, double[] spacing) {
    double[] spread = new double[origins.length];
    Arrays.setAll(spread, a -> spacing[a] * ValueRange.of(origins[a]).width());
    int least = 0;
    for (int a = 1; a < spread.length; a++) {
      least = spread[a] <= spread[least] ? a : least;
    }
    return least;
  }

  /** A line is one pixel wide, so it fades with the distance to a whole number of cells. */
  private static void drawRow(
      float[] position, float cellsPerPixel, int colour, int width, int y, int[] rgb) {
    int vertical = y > 0 ? -width : rgb.length > width ? width : 0;
    for (int x = 0, i = y * width; x < width; x++, i++) {
      float dx = position[x > 0 ? i - 1 : width > 1 ? i + 1 : i] - position[i];
      float dy = position[i + vertical] - position[i];
      float cell = cellsPerPixel * position[i];
      float distance = (cell - Math.round(cell)) / cellsPerPixel;
      float squaredSlope = dx * dx + dy * dy;
      if (distance * distance < squaredSlope) {
        rgb[i] =
            Colours.blend(
                rgb[i], colour, 1 - (float) Math.sqrt(distance * distance / squaredSlope));
      }
    }
  }
}
