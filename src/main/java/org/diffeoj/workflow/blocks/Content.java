package org.diffeoj.workflow.blocks;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.engine.prepare.Intensities;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Region;
import org.diffeoj.map.Fill;
import org.diffeoj.map.Pixels;
import org.diffeoj.transform.Image;

/** Tells, from the coarse reference, where there is nothing but background. */
final class Content {
  /** What differs from the background by less than this share of the range is background. */
  private static final float FAINT = 0.02f;

  private final List<float[]> channels = new ArrayList<>();
  private final Region whole;

  Content(Image coarse) {
    whole = Region.of(coarse.geometry().size());
    for (int c = 0; c < coarse.channels().size(); c++) {
      Raster raster = Intensities.read(coarse, c, null, "reference");
      float[] values = raster.values();
      float faint = FAINT * Intensities.clippedRange(raster).width();
      float background = Fill.background(Pixels.plane(coarse, c, whole.size(2) / 2), whole.size(0));
      for (int i = 0; i < values.length; i++) {
        values[i] = Math.abs(values[i] - background) > faint ? 1 : 0;
      }
      channels.add(values);
    }
  }

  /** The share of a region of the coarse pixels, and of those around it, that is not background. */
  double share(Region region) {
    Region around = region.grown(a -> 1).intersection(whole);
    float[] part = new float[(int) around.points()];
    double most = 0;
    for (float[] channel : channels) {
      whole.copy(channel, around, part);
      most = Math.max(most, Fields.mean(part));
    }
    return most;
  }
}
