package org.diffeoj.workflow.blocks;

import java.util.stream.IntStream;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.format.Source;
import org.diffeoj.transform.Geometry;
import org.diffeoj.view.LabelGuess;
import org.diffeoj.view.LazyImage;

/** A level of a large image that fits in a window. */
public final class Previews {
  private static final int PIECE = 512;

  private Previews() {}

  /**
   * The first frame of the finest level that has at most so many pixels, or else of the coarsest.
   */
  public static LazyImage of(Source image, double pixels) {
    Geometry whole = image.layout().geometry();
    Chunked level =
        IntStream.range(0, image.levels().size())
            .mapToObj(index -> Chunked.of(image, index))
            .reduce(
                (finer, coarser) -> Geometry.of(finer.size()).pixels() <= pixels ? finer : coarser)
            .orElseThrow();
    Layout layout = image.layout().withFrames(1).on(Binning.stored(whole, level.chunks()));
    return new LazyImage(
        layout,
        sink ->
            layout
                .planes(
                    level.read(
                        Region.of(level.size()),
                        0,
                        IntStream.range(0, layout.valueChannels()).toArray()))
                .forEach(sink));
  }

  /** Judged by pieces along the diagonal of the middle slice. */
  public static boolean looksLikeLabels(Source image) {
    Chunked finest = Chunked.of(image, 0);
    int[] size = finest.chunks().size();
    int[] piece = {Math.min(size[0], PIECE), Math.min(size[1], PIECE), 1};
    return image.layout().valueChannels() == 1
        && LabelGuess.isLabels(
            IntStream.rangeClosed(1, 3)
                .mapToObj(
                    i ->
                        finest
                            .read(
                                new Region(
                                    new int[] {
                                      (size[0] - piece[0]) / 4 * i,
                                      (size[1] - piece[1]) / 4 * i,
                                      size[2] / 2
                                    },
                                    piece),
                                0,
                                0)[0])
                .toList(),
            piece[0]);
  }
}
