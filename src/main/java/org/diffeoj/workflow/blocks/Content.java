package org.diffeoj.workflow.blocks;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.engine.prepare.Background;
import org.diffeoj.engine.prepare.Intensities;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Region;
import org.diffeoj.transform.Image;

/** Tells, from the coarse reference, where there is nothing but background. */
final class Content {

  private final List<float[]> channels = new ArrayList<>();
  private final Region whole;

  Content(Image coarse) {
    whole = Region.of(coarse.geometry().size());
    for (int c = 0; c < coarse.channels().size(); c++) {
      channels.add(Background.content(Intensities.read(coarse, c, null, "reference")));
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
