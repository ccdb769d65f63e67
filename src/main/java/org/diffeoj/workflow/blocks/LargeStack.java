package org.diffeoj.workflow.blocks;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Phase;
import org.diffeoj.transform.Geometry;
import org.diffeoj.workflow.pair.Rendering;
import org.diffeoj.workflow.pair.Route;

/** Carries the frames of a series, or sections, by blocks into the frames of one image. */
public record LargeStack(
    Checkpoints work, Rendering rendering, List<Side> frames, List<Route> routes) {
  public static LargeStack of(
      Checkpoints work, Rendering rendering, List<Side> frames, List<Path> transforms) {
    return new LargeStack(work, rendering, frames, transforms.stream().map(Route::of).toList());
  }

  /** The box of the result on the reference's grid. */
  public Region canvas(Geometry grid) {
    return rendering
        .canvas()
        .region(
            frames.size(),
            t -> routes.get(t).chain().warpOnto(frames.get(t).geometry(), grid),
            work.host()::warn);
  }

  /**
   * Gives the writer of the result.
   *
   * @param layout the result's, on the reference's grid
   */
  public Consumer<Path> carry(String name, Layout layout, Region canvas, Phase phase) {
    LargeImage image = new LargeImage(work, name, layout, canvas);
    boolean labels = false;
    for (int t = 0; t < frames.size(); t++) {
      Side frame = frames.get(t);
      Carrying carrying =
          Carrying.of(frame.image(), routes.get(t), rendering, image.slotOfFrame(frame.frame(), t));
      carrying.run(
          name + "-cells-" + t, work, phase.part("Deforming", 0, 0.7).step(t, frames.size()));
      labels = carrying.keepsValues();
    }
    return image.finish(labels, phase.part("", 0.7, 1));
  }
}
