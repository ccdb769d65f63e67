package org.diffeoj.imagej;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.diffeoj.InputException;

/**
 * Lets 32- and 64-bit labels pass through ImageJ's float pixels unharmed.
 *
 * <p>Above 2²⁴, neighbouring integers round to the same float, and atlases do use such labels. Each
 * one is given a float of its own, at or just past its rounded value, and is restored on writing.
 */
public final class WideIntegers {
  private static final long EXACT = 1 << 24;
  private static final int CAPACITY = 1 << 18;

  private final Map<Long, Float> standIns = new HashMap<>();
  private final Map<Float, Long> values = new HashMap<>();

  /** For a float that is taken, the end of the run of taken ones that it was last found in. */
  private final Map<Float, Float> endOfRun = new HashMap<>();

  public float toFloat(long value) {
    return -EXACT <= value && value <= EXACT ? (float) value : standIn(value);
  }

  public long toLong(float pixel) {
    return Math.abs(pixel) > (float) EXACT ? restore(pixel) : Math.round(pixel);
  }

  private synchronized float standIn(long value) {
    Float known = standIns.get(value);
    if (known != null) {
      return known;
    }
    if (standIns.size() == CAPACITY) {
      throw new InputException(
          "An integer image has more than "
              + CAPACITY
              + " different values above "
              + EXACT
              + ", which DiffeoJ cannot keep exactly. Renumber the labels from 1, or save"
              + " intensities as 32-bit floats.");
    }
    float free = (float) value;
    List<Float> passed = new ArrayList<>();
    while (Math.abs(free) <= (float) EXACT || values.containsKey(free)) {
      passed.add(free);
      float end = endOfRun.getOrDefault(free, free);
      free = value > 0 ? Math.nextUp(end) : Math.nextDown(end);
    }
    for (Float taken : passed) {
      endOfRun.put(taken, free);
    }
    standIns.put(value, free);
    values.put(free, value);
    return free;
  }

  private synchronized long restore(float pixel) {
    return values.getOrDefault(pixel, (long) pixel);
  }
}
