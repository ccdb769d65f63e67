package org.diffeoj.workflow.blocks;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.format.Source;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Phase;
import org.diffeoj.transform.Geometry;
import org.diffeoj.workflow.pair.Rendering;
import org.diffeoj.workflow.pair.Route;

/** Carries one image by blocks, onto a grid and into a file. */
public record LargeCarrier(Source image, Geometry grid, Region canvas, Path out) {
  /** False if the image can go plane by plane. */
  public boolean isNeeded() {
    Layout layout = image.layout();
    boolean large =
        Stream.of(layout.geometry(), grid)
            .anyMatch(geometry -> Sizes.isLarge(geometry, layout.valueChannels()));
    boolean chunked = Sizes.isStore(image) || image.levels().size() > 1;
    return LargeImage.isZarr(name())
        || (LargeImage.isNamed(name()) ? large || chunked : large && chunked);
  }

  /** Through a chain of transform files. Gives the writer of the result. */
  public Consumer<Path> carry(Checkpoints work, Route route, Rendering rendering) {
    LargeImage result = new LargeImage(work, name(), image.layout().on(grid), canvas);
    Carrying carrying = Carrying.of(image, route, rendering, result.slot(0));
    carrying.run(name() + "-cells", work, new Phase("Deforming", 0, 0.7));
    return result.finish(carrying.keepsValues(), new Phase("", 0.7, 1));
  }

  /** Each frame through a chain of its own, onto the canvas that the rendering finds for all. */
  public Consumer<Path> carryFrames(Checkpoints work, List<Route> routes, Rendering rendering) {
    List<Side> frames =
        IntStream.range(0, routes.size()).mapToObj(t -> Side.whole(image, t)).toList();
    LargeStack stack = new LargeStack(work, rendering, frames, routes);
    return stack.carry(name(), image.layout().on(grid), stack.canvas(grid), new Phase("", 0, 1));
  }

  private String name() {
    return String.valueOf(out.getFileName());
  }
}
