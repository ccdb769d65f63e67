package org.diffeoj.view;

/** One channel of an image, computed plane by plane. */
@FunctionalInterface
interface Planes {
  /** A new array, with x running fastest. */
  float[] plane(int z);

  /** The first planes, one after another in one array. */
  default float[] joined(int count) {
    float[] first = plane(0);
    float[] all = new float[count * first.length];
    for (int z = 0; z < count; z++) {
      System.arraycopy(z == 0 ? first : plane(z), 0, all, z * first.length, first.length);
    }
    return all;
  }
}
