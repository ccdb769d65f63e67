package org.diffeoj.io.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.diffeoj.imagej.SampleType;

/**
 * One resolution of an image, of which any chunk can be read on any thread. Sizes are along x, y
 * and z.
 */
public interface Chunks {
  int[] size();

  int[] chunkSize();

  /** Where the first pixel lies, in pixels of the finest level. Empty if the file does not say. */
  default double[] first() {
    return new double[0];
  }

  /** The value of the pixels in a chunk that is not stored. */
  default double fill() {
    return 0;
  }

  /** Whether {@link #read} would give nothing. It is quick, and may say no when in doubt. */
  default boolean isAbsent(int[] index, int frame, int[] channels) {
    return false;
  }

  /**
   * Some channels of the chunk at an index; none for a channel whose chunk is not stored. Colours
   * count as channels.
   */
  List<Optional<Strided>> read(int[] index, int frame, int[] channels) throws IOException;

  /** The pixels of one channel, among others perhaps. The offset and the strides count samples. */
  record Strided(ByteBuffer bytes, SampleType type, int offset, int[] strides) {}
}
