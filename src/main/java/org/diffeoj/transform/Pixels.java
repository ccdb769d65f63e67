package org.diffeoj.transform;

import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.diffeoj.Internal;
import org.diffeoj.grid.Parallel;

/** Reads ImgLib2 images into the flat arrays that the kernels work on. */
@Internal
public final class Pixels {
  private Pixels() {}

  /** A copy of one channel, with x running fastest. */
  public static float[] toFloats(Image image, int channel) {
    RandomAccessibleInterval<? extends RealType<?>> pixels = image.channels().get(channel);
    float[] values = image.geometry().grid().newField();
    int width = (int) pixels.dimension(0);
    Parallel.rows(
        values.length / width,
        width,
        (from, to) -> {
          RandomAccess<? extends RealType<?>> access = pixels.randomAccess();
          for (int row = from; row < to; row++) {
            access.setPosition(pixels.minAsLongArray());
            access.move(row % pixels.dimension(1), 1);
            if (pixels.numDimensions() == 3) {
              access.move(row / pixels.dimension(1), 2);
            }
            readRow(access, row * width, width, values);
          }
        });
    return values;
  }

  private static void readRow(
      RandomAccess<? extends RealType<?>> access, int start, int width, float[] values) {
    values[start] = access.get().getRealFloat();
    for (int x = 1; x < width; x++) {
      access.fwd(0);
      values[start + x] = access.get().getRealFloat();
    }
  }
}
