package org.diffeoj.workflow.pair;

import ij.ImagePlus;
import java.util.function.Consumer;
import org.diffeoj.imagej.Images;
import org.diffeoj.transform.Image;
import org.jspecify.annotations.Nullable;

/** Two images as the solver is to compare them: one frame of each, and the chosen channels. */
public record MatchedPair(Image reference, Image template, ChannelChoice channels) {
  /** {@code channel} is the option of that name. */
  public static MatchedPair of(
      ImagePlus reference, ImagePlus template, @Nullable String channel, Consumer<String> warn) {
    Image still = currentFrame(reference, warn);
    Image moving = currentFrame(template, warn);
    ChannelChoice channels =
        ChannelChoice.of(
            channel,
            still.channels().size(),
            moving.channels().size(),
            isColour(reference, still) || isColour(template, moving));
    return new MatchedPair(channels.ofReference(still), channels.ofTemplate(moving), channels);
  }

  /** RGB and indexed colour are read as more channels than ImageJ counts. */
  private static boolean isColour(ImagePlus image, Image read) {
    return read.channels().size() > image.getNChannels();
  }

  private static Image currentFrame(ImagePlus image, Consumer<String> warn) {
    if (image.getNFrames() > 1) {
      warn.accept(
          "\""
              + image.getTitle()
              + "\" has "
              + image.getNFrames()
              + " frames, and only frame "
              + image.getT()
              + " is matched. To register each frame, use the series command; if they are slices,"
              + " correct Image > Properties.");
    }
    return Images.forMatching(image, image.getT() - 1);
  }
}
