package org.diffeoj.map.pixels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import net.imglib2.Cursor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgFactory;
import net.imglib2.img.cell.CellImgFactory;
import net.imglib2.img.planar.PlanarImgFactory;
import net.imglib2.type.NativeType;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.ByteType;
import net.imglib2.type.numeric.integer.ShortType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.DoubleType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.diffeoj.transform.Image;
import org.junit.jupiter.api.Test;

class PixelsTest {
  /** Large enough for several chunks, which begin and end in the middle of planes. */
  private static final long[] SIZE = {61, 47, 7};

  @Test
  void readsEveryTypeInEveryContainer() {
    assertReads(new UnsignedByteType(), 0, 255);
    assertReads(new ByteType(), -128, 127);
    assertReads(new UnsignedShortType(), 50_000, 65_535);
    assertReads(new ShortType(), -9000, 9000);
    assertReads(new FloatType(), -9000, 90_000);
    assertReads(new DoubleType(), -9000, 90_000);
  }

  private static <T extends RealType<T> & NativeType<T>> void assertReads(
      T type, int least, int greatest) {
    int area = (int) (SIZE[0] * SIZE[1]);
    float[] values = new float[(int) (area * SIZE[2])];
    for (int i = 0; i < values.length; i++) {
      values[i] = least + i % (greatest - least + 1);
    }
    Img<T> array = filled(new ArrayImgFactory<>(type).create(SIZE), values);
    List<RandomAccessibleInterval<T>> containers =
        List.of(
            array,
            Views.translate(array, 5, -3, 2),
            filled(new PlanarImgFactory<>(type).create(SIZE), values),
            filled(new CellImgFactory<>(type, 16).create(SIZE), values));

    for (RandomAccessibleInterval<T> pixels : containers) {
      assertThat(Pixels.toFloats(Image.of(pixels), 0)).isEqualTo(values);
      assertThat(Pixels.plane(Image.of(pixels), 0, 4))
          .isEqualTo(Arrays.copyOfRange(values, 4 * area, 5 * area));
    }
  }

  private static <T extends RealType<T>> Img<T> filled(Img<T> image, float[] values) {
    Cursor<T> cursor = Views.flatIterable(image).cursor();
    for (float value : values) {
      cursor.next().setReal(value);
    }
    return image;
  }
}
