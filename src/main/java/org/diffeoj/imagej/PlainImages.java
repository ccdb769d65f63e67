package org.diffeoj.imagej;

import ij.ImagePlus;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.transform.Image;

/** ImgLib2 images of one channel and without axes of their own, as ImageJ's. */
public final class PlainImages {
  private PlainImages() {}

  public static boolean isPlain(RandomAccessibleInterval<?> pixels) {
    int d = pixels.numDimensions();
    return (d == 2 || d == 3) && pixels.getType() instanceof RealType;
  }

  /** Of an image that {@link #isPlain}. Types other than unsigned 8 and 16 bits become floats. */
  @SuppressWarnings("unchecked") // isPlain has looked at the type.
  public static ImagePlus copy(RandomAccessibleInterval<?> pixels) {
    Image image = Image.of((RandomAccessibleInterval<? extends RealType<?>>) pixels);
    SampleType type =
        pixels.getType() instanceof UnsignedByteType
            ? SampleType.UINT8
            : pixels.getType() instanceof UnsignedShortType
                ? SampleType.UINT16
                : SampleType.FLOAT32;
    Layout layout = Layout.plain(image.geometry(), 1, type, List.of());
    return layout.wrap("image", layout.planes(new float[][] {Pixels.toFloats(image, 0)}));
  }
}
