package org.diffeoj.workflow.blocks;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.format.Source;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Interpolation;

/** Carries one image by blocks, onto a grid and into a file. */
public record LargeCarrier(Source image, Geometry grid, Path out) {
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

  /** The work beside the file, once it is known that the file can be written. */
  public Work begin(DiffeoCommand command, int threads) {
    Work work = new Work(out.toAbsolutePath().resolve("..").normalize(), command, threads);
    LargeImage.requireName(name());
    work.check(command, List.of(out));
    return work;
  }

  /** Through a chain of transform files. */
  public void carry(
      DiffeoCommand command,
      Work work,
      List<Path> chain,
      boolean inverse,
      Interpolation interpolation,
      double fill) {
    LargeImage result = new LargeImage(work, name(), image.layout().on(grid));
    Carrying carrying = Carrying.of(image, chain, inverse, interpolation, fill, result.store(), 0);
    carrying.run(name() + "-cells", work, new Work.Phase("Deforming", 0, 0.7));
    Path finished = result.finish(carrying.keepsValues(), new Work.Phase("", 0.7, 1));
    work.deliver(command, Map.of(out, work.moving(finished)));
  }

  private String name() {
    return String.valueOf(out.getFileName());
  }
}
