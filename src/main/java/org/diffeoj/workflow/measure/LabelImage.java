package org.diffeoj.workflow.measure;

import ij.ImagePlus;
import java.util.Arrays;
import net.imglib2.img.array.ArrayImgs;
import org.diffeoj.InputException;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.Unread;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Resampler;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;

/** An image whose whole numbers name regions, read on a given grid. 0 and NaN are background. */
public final class LabelImage {
  private final String title;
  private final Geometry grid;
  private final Layout layout;
  private final Resampler resampler;
  private final float[][] values;

  /**
   * @param remedy what to do if the labels do not cover the grid
   */
  public LabelImage(ImagePlus image, Geometry grid, String remedy) {
    title = image.getTitle();
    layout = Layout.of(image);
    this.grid = grid;
    check(image, grid, remedy);
    resampler =
        new Resampler(
            Composition.of(DeformationMap.identity(grid)).warp(layout.geometry(), grid),
            z -> new float[][] {Pixels.plane(Images.section(image, z, 0), 0, 0)},
            1,
            Interpolation.NEAREST,
            0,
            0);
    values = new float[1][grid.grid().stride(2)];
  }

  /** Refuses an image that cannot be labels on this grid. */
  public static void check(ImagePlus image, Geometry grid, String remedy) {
    String title = image.getTitle();
    Layout layout = Unread.layout(image);
    if (layout.valueChannels() > 1 || layout.frames() > 1) {
      throw new InputException(
          "'"
              + title
              + "' has several colours, channels or frames, so it is not a label image. Use a single channel of whole numbers.");
    }
    if (!Placement.fits(layout.geometry(), grid)) {
      throw new InputException(
          "The labels '"
              + title
              + "' of "
              + Placement.describe(layout.geometry())
              + " do not cover an image of "
              + Placement.describe(grid)
              + ". "
              + remedy);
    }
  }

  public long[] plane(int z) {
    resampler.plane(z, values);
    return whole(values[0], layout, title);
  }

  /** With each number exact, as floats would not keep it. */
  public Image toImage() {
    long[] all = new long[grid.grid().points()];
    for (int z = 0; z < grid.grid().size(2); z++) {
      System.arraycopy(plane(z), 0, all, z * values[0].length, values[0].length);
    }
    return Image.of(
        grid, ArrayImgs.longs(all, Arrays.stream(grid.size()).asLongStream().toArray()));
  }

  public static long[] whole(float[] values, Layout layout, String title) {
    long[] labels = new long[values.length];
    for (int i = 0; i < labels.length; i++) {
      float value = values[i];
      if (Math.abs(value - Math.rint(value)) > 0) {
        throw new InputException(
            "'"
                + title
                + "' has the value "
                + value
                + ", so it is not a label image. Labels are whole numbers;"
                + " carry them with the interpolation 'labels'.");
      }
      labels[i] = Float.isFinite(value) ? layout.label(value) : 0;
    }
    return labels;
  }
}
