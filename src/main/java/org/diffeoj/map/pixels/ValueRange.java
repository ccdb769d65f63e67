package org.diffeoj.map.pixels;

import java.io.Serializable;
import org.diffeoj.parallel.Parallel;

/** The least and the greatest of some finite values. */
public record ValueRange(float min, float max) implements Serializable {
  /** The range of no values. */
  public static final ValueRange EMPTY =
      new ValueRange(Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY);

  private static final int CHUNK = 1 << 14;

  /** Passes over NaN and infinite values. */
  public static ValueRange of(float[] values) {
    ValueRange[] parts = new ValueRange[values.length / CHUNK + 1];
    Parallel.tasks(
        parts.length,
        c -> parts[c] = of(values, c * CHUNK, Math.min(values.length, (c + 1) * CHUNK)));
    ValueRange range = EMPTY;
    for (ValueRange part : parts) {
      range = range.union(part);
    }
    return range;
  }

  public static ValueRange of(float[] values, int from, int to) {
    float least = EMPTY.min;
    float greatest = EMPTY.max;
    for (int i = from; i < to; i++) {
      float value = values[i];
      if (value < least && value >= -Float.MAX_VALUE) {
        least = value;
      }
      if (value > greatest && value <= Float.MAX_VALUE) {
        greatest = value;
      }
    }
    return new ValueRange(least, greatest);
  }

  public float width() {
    return max - min;
  }

  public ValueRange union(ValueRange other) {
    return new ValueRange(Math.min(min, other.min), Math.max(max, other.max));
  }
}
