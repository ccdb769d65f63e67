package org.diffeoj.map;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import net.imglib2.Cursor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.planar.PlanarImgFactory;
import net.imglib2.type.NativeType;
import net.imglib2.type.numeric.IntegerType;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.diffeoj.InputException;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;

/** Deforms ImgLib2 images into new ones of the same pixel type. */
public final class TypedImages {
  /** Floats hold every integer up to this many bits. */
  private static final int FLOAT_BITS = 24;

  private TypedImages() {}

  public static Image deform(Warp warp, Image image, Interpolation interpolation, double fill) {
    List<RandomAccessibleInterval<? extends RealType<?>>> channels = new ArrayList<>();
    for (RandomAccessibleInterval<? extends RealType<?>> channel : image.channels()) {
      channels.add(deform(warp, channel, interpolation, fill));
    }
    return Image.of(warp.output(), channels);
  }

  private static Img<? extends RealType<?>> deform(
      Warp warp,
      RandomAccessibleInterval<? extends RealType<?>> in,
      Interpolation interpolation,
      double fill) {
    RealType<?> type = in.getType();
    boolean copiesValues =
        interpolation == Interpolation.NEAREST || interpolation == Interpolation.LABELS;
    // Wide labels would not survive as floats, so their numbers in a palette travel instead.
    boolean numbered = copiesValues && type.getBitsPerPixel() > FLOAT_BITS;
    Map<RealType<?>, Integer> numbers = new LinkedHashMap<>();
    float[][] planes = newPlanes(warp.input());
    Cursor<? extends RealType<?>> reader = Views.flatIterable(in).cursor();
    for (float[] plane : planes) {
      for (int i = 0; i < plane.length; i++) {
        RealType<?> pixel = reader.next();
        plane[i] = numbered ? number(pixel, numbers) : pixel.getRealFloat();
      }
    }
    List<RealType<?>> palette = new ArrayList<>(numbers.keySet());
    Resampler resampler =
        new Resampler(
            warp,
            z -> new float[][] {planes[z]},
            1,
            interpolation,
            numbered ? -1 : fill,
            Long.MAX_VALUE);
    Img<? extends RealType<?>> out = create(type, warp.output());
    Cursor<? extends RealType<?>> writer = Views.flatIterable(out).cursor();
    float[][] plane = {new float[warp.output().grid().stride(2)]};
    for (int z = 0; writer.hasNext(); z++) {
      resampler.plane(z, plane);
      for (float value : plane[0]) {
        if (numbered && value >= 0) {
          copy(palette.get((int) value), writer.next());
        } else {
          store(numbered ? fill : value, writer.next());
        }
      }
    }
    return out;
  }

  private static float[][] newPlanes(Geometry geometry) {
    return new float[geometry.grid().size(2)][geometry.grid().stride(2)];
  }

  private static int number(RealType<?> pixel, Map<RealType<?>, Integer> numbers) {
    Integer number = numbers.get(pixel);
    if (number == null) {
      number = numbers.size();
      numbers.put(pixel.copy(), number);
    }
    return number;
  }

  private static void copy(RealType<?> from, RealType<?> to) {
    if (from instanceof IntegerType<?> whole && to instanceof IntegerType<?> target) {
      target.setInteger(whole.getIntegerLong());
    } else {
      to.setReal(from.getRealDouble());
    }
  }

  private static void store(double value, RealType<?> pixel) {
    if (pixel instanceof IntegerType<?>) {
      pixel.setReal(
          Math.max(pixel.getMinValue(), Math.min(pixel.getMaxValue(), Math.floor(value + 0.5))));
    } else {
      pixel.setReal(value);
    }
  }

  @SuppressWarnings("unchecked") // A native type is a NativeType of itself.
  private static <T extends NativeType<T>> Img<? extends RealType<?>> create(
      RealType<?> type, Geometry geometry) {
    if (!(type instanceof NativeType<?>)) {
      throw new InputException(
          "Pixels of "
              + type.getClass().getSimpleName()
              + " cannot be stored. Convert them to a native type.");
    }
    long[] size = Arrays.stream(geometry.size()).asLongStream().toArray();
    Img<?> image = new PlanarImgFactory<T>(((T) type).createVariable()).create(size);
    return (Img<? extends RealType<?>>) image;
  }
}
