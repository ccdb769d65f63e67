package org.diffeoj.workflow.series;

import java.util.function.IntFunction;
import org.diffeoj.InputException;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.transform.Image;

/** Finds the frame that stays still. Frames count from 0. */
public record Anchors(int count, IntFunction<Image> frames) {
  /** The first that is not blank. */
  public int first() {
    return from(0);
  }

  /**
   * The same from the middle on. The first mean lies there, since that of drifting frames is a
   * blur.
   */
  public int middle() {
    return from(count / 2);
  }

  /** Refuses a blank one. */
  int chosen(int index) {
    if (isBlank(frames.apply(index))) {
      throw new InputException(
          "Frame " + (index + 1) + " is blank. Choose another frame as the reference.");
    }
    return index;
  }

  /** Whether no channel has two different values. */
  public static boolean isBlank(Image frame) {
    for (int c = 0; c < frame.channels().size(); c++) {
      ValueRange range = ValueRange.of(Pixels.toFloats(frame, c));
      if (range.max() > range.min()) {
        return false;
      }
    }
    return true;
  }

  private int from(int start) {
    for (int offset = 0; offset < count; offset++) {
      int index = (start + offset) % count;
      if (!isBlank(frames.apply(index))) {
        return index;
      }
    }
    throw new InputException(
        "All " + count + " frames are blank. Check the stack and the choice of channel.");
  }
}
