package org.diffeoj.workflow.blocks;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.diffeoj.imagej.Layout;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Phase;
import org.diffeoj.workflow.pair.Rendering;
import org.diffeoj.workflow.pair.Route;

/** Carries the frames of a series, or sections, by blocks into the frames of one image. */
public record LargeStack(Checkpoints work, Rendering rendering, Phase phase) {
  /**
   * Gives the writer of the result.
   *
   * @param layout the result's, on the reference's grid
   * @param transforms one file for each frame
   */
  public Consumer<Path> carry(
      String name, Layout layout, List<BlockRegistration.Side> frames, List<Path> transforms) {
    LargeImage image =
        new LargeImage(work, name, layout, rendering.region(transforms, work.host()));
    boolean labels = false;
    for (int t = 0; t < frames.size(); t++) {
      BlockRegistration.Side frame = frames.get(t);
      Carrying carrying =
          Carrying.of(
              frame.image(),
              Route.of(transforms.get(t)),
              rendering,
              image.slotOfFrame(frame.frame(), t));
      carrying.run(
          name + "-cells-" + t,
          work,
          phase.part("Deforming", 0.7 * t / frames.size(), 0.7 * (t + 1) / frames.size()));
      labels = carrying.keepsValues();
    }
    return image.finish(labels, phase.part("", 0.7, 1));
  }
}
