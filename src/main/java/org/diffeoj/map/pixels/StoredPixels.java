package org.diffeoj.map.pixels;

import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.basictypeaccess.array.ArrayDataAccess;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.FloatType;

/**
 * Reads ImageJ's three pixel types straight from the arrays that hold them. ImgLib2's accessors are
 * as fast only once they are compiled, which takes longer than the reading.
 */
final class StoredPixels {
  private StoredPixels() {}

  /**
   * Copies {@code count} pixels of plane z, from entry {@code first} on.
   *
   * @return false, with nothing copied, if the image is stored in some other way
   */
  static boolean copy(
      RandomAccessibleInterval<? extends RealType<?>> pixels,
      int z,
      int first,
      int count,
      float[] out,
      int at) {
    Object storage = pixels;
    int from = first;
    if (pixels.getClass() == PlanarImg.class) {
      storage = ((PlanarImg<?, ?>) pixels).getPlane(z);
    } else if (pixels.getClass() == ArrayImg.class) {
      storage = ((ArrayImg<?, ?>) pixels).update(null);
      from += (int) (z * pixels.dimension(0) * pixels.dimension(1));
    }
    if (!(storage instanceof ArrayDataAccess<?> access)) {
      return false;
    }
    Object array = access.getCurrentStorageArray();
    Class<?> type = pixels.getType().getClass();
    if (type == FloatType.class && array instanceof float[] floats) {
      System.arraycopy(floats, from, out, at, count);
    } else if (type == UnsignedByteType.class && array instanceof byte[] bytes) {
      widen(bytes, from, count, out, at);
    } else if (type == UnsignedShortType.class && array instanceof short[] shorts) {
      widen(shorts, from, count, out, at);
    } else {
      return false;
    }
    return true;
  }

  private static void widen(byte[] values, int from, int count, float[] out, int at) {
    for (int i = 0; i < count; i++) {
      out[at + i] = values[from + i] & 0xff;
    }
  }

  private static void widen(short[] values, int from, int count, float[] out, int at) {
    for (int i = 0; i < count; i++) {
      out[at + i] = values[from + i] & 0xffff;
    }
  }
}
