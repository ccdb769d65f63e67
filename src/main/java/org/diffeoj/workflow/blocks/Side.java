package org.diffeoj.workflow.blocks;

import java.nio.file.Path;
import java.util.List;
import org.diffeoj.io.format.Source;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Phase;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.jspecify.annotations.Nullable;

/**
 * One frame of an image of any size, as it is matched.
 *
 * @param channels they count as in {@link ChannelChoice}
 * @param geometry the image's own, unless its file cannot state that exactly
 */
public record Side(
    Source image, int frame, List<Integer> channels, @Nullable Path mask, Geometry geometry) {
  public Side(Source image, int frame, List<Integer> channels, @Nullable Path mask) {
    this(image, frame, channels, mask, image.layout().geometry());
  }

  /** With every channel and every pixel. */
  public static Side whole(Source image, int frame) {
    return new Side(image, frame, List.of(0), null);
  }

  /** The copy that is small enough to be matched whole. */
  public Image coarsest(Checkpoints work, Phase phase) {
    List<Scale> scales = Scales.of(Scale.of(this), work, phase);
    return scales.get(scales.size() - 1).load();
  }
}
