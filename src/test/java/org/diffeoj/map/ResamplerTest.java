package org.diffeoj.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.diffeoj.transform.TestTransforms.bend;
import static org.diffeoj.transform.TestTransforms.distance;
import static org.diffeoj.transform.TestTransforms.draw;
import static org.diffeoj.transform.TestTransforms.drift;
import static org.diffeoj.transform.TestTransforms.position;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.transform.TestTransforms;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ResamplerTest {
  private static final Geometry PLANE = Geometry.of(40, 30);
  private static final Geometry VOLUME = Geometry.of(20, 18, 22);

  @Property(seed = "3")
  void theIdentityChangesNoPixel(
      @ForAll @IntRange(min = 1, max = 9) int width,
      @ForAll @IntRange(min = 1, max = 9) int height,
      @ForAll @IntRange(min = 0, max = 5) int depth,
      @ForAll Interpolation interpolation) {
    Geometry geometry = depth == 0 ? Geometry.of(width, height) : Geometry.of(width, height, depth);
    Image image = noise(geometry);

    assertThat(deform(DeformationMap.identity(geometry), image, interpolation, -1))
        .isEqualTo(Pixels.toFloats(image, 0));
  }

  @Property(seed = "4")
  void anEdgeFrom0To255NeverOvershoots(
      @ForAll @DoubleRange(max = 6) double angle, @ForAll Interpolation interpolation) {
    Image edge = draw(PLANE, p -> p[0] < 20 ? 0 : 255);

    float[] deformed = deform(bend(PLANE, PLANE, angle), edge, interpolation, 0);

    assertThat(ValueRange.of(deformed)).isEqualTo(new ValueRange(0, 255));
  }

  @ParameterizedTest
  @EnumSource(names = {"CUBIC", "LINEAR"})
  void reproducesPolynomialsOfItsOrder(Interpolation interpolation) {
    double curvature = interpolation == Interpolation.CUBIC ? 0.5 : 0;
    Image image = draw(VOLUME, p -> polynomial(p, curvature));
    DeformationMap transform = bend(VOLUME, VOLUME, 0.4);

    float[] deformed = deform(transform, image, interpolation, 0);

    for (int i = 0; i < deformed.length; i++) {
      double[] origin = transform.applyInverse(position(VOLUME, i));
      if (distance(origin, TestTransforms.centre(VOLUME)) < 7) {
        assertThat((double) deformed[i]).isCloseTo(polynomial(origin, curvature), within(1e-3));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void theImageEndsHalfAPixelBeyondItsBorder(Interpolation interpolation) {
    Image flat = draw(PLANE, p -> 7);

    assertThat(deform(drift(PLANE, 0.49, 0), flat, interpolation, -1)).containsOnly(7);
    assertThat(deform(drift(PLANE, 0.51, 0), flat, interpolation, -1)).startsWith(-1, 7);
  }

  @ParameterizedTest
  @EnumSource
  void aGapMovesWithoutGrowing(Interpolation interpolation) {
    Image image = draw(PLANE, p -> p[0] == 10 && p[1] == 10 ? Double.NaN : p[0]);

    float[] deformed = deform(drift(PLANE, 2.3, 0.4), image, interpolation, 0);

    for (int i = 0; i < deformed.length; i++) {
      assertThat(Float.isNaN(deformed[i])).isEqualTo(i == 10 * 40 + 12);
    }
  }

  @Property(seed = "5")
  void cubicConvolutionRepeatsTheBorderPixels(
      @ForAll @DoubleRange(min = -0.5, max = 4.5) double x,
      @ForAll @DoubleRange(min = -0.5, max = 3.5) double y,
      @ForAll @DoubleRange(min = -0.5, max = 2.5) double z) {
    Image image = noise(Geometry.of(5, 4, 3));
    float[][] planes = new float[3][];
    float[][] padded = new float[3 + 6][11 * 10];
    for (int k = 0; k < padded.length; k++) {
      int source = Math.max(0, Math.min(2, k - 3));
      planes[source] = Pixels.plane(image, 0, source);
      for (int i = 0; i < padded[k].length; i++) {
        int row = Math.max(0, Math.min(3, i / 11 - 3));
        padded[k][i] = planes[source][5 * row + Math.max(0, Math.min(4, i % 11 - 3))];
      }
    }

    float atBorder = new CubicConvolution(5, 4, planes).anywhere((float) x, (float) y, (float) z);

    CubicConvolution inside = new CubicConvolution(11, 10, padded);
    float farInside = inside.anywhere((float) x + 3, (float) y + 3, (float) z + 3);
    assertThat(atBorder).isCloseTo(farInside, within(1e-4f * ValueRange.of(planes[0]).width()));
    int[] size = {11, 10, padded.length};
    RowSampler byKernel = new RowSampler(size, 1, Interpolation.CUBIC);
    float[] value = new float[1];
    byKernel.moveTo(
        new double[][] {{x + 3}, {y + 3}, {z + 3}},
        Float.NEGATIVE_INFINITY,
        Float.POSITIVE_INFINITY);
    byKernel.sample(new Sampler(size, padded, Interpolation.CUBIC), padded, 0, value, 0);
    assertThat(value[0])
        .isCloseTo(
            new Sampler(new int[] {5, 4, 3}, planes, Interpolation.CUBIC)
                .valueOr(0, (float) x, (float) y, (float) z),
            within(1e-4f * ValueRange.of(planes[0]).width()));
  }

  @Property(tries = 30, seed = "1")
  void aShiftedPlaneIsInterpolatedLikeAnyOther(
      @ForAll @DoubleRange(min = -9, max = 9) double dx,
      @ForAll @DoubleRange(min = -6, max = 6) double dy) {
    int[] size = {14, 9};
    float[] plane = Pixels.plane(noise(Geometry.of(size)), 0, 0);
    float tolerance = 1e-4f * ValueRange.of(plane).width();
    plane[60] = Float.NaN;
    Sampler sampler = new Sampler(size, new float[][] {plane}, Interpolation.CUBIC);
    ShiftedPlane shifted = new ShiftedPlane(plane, size, new double[] {dx, dy});
    float[] out = new float[17 * 8];

    for (int y = 0; y < 8; y++) {
      shifted.sampleRow(y, 17, sampler, -1, out);
      for (int x = 0; x < 17; x++) {
        assertThat(out[17 * y + x])
            .isCloseTo(
                sampler.valueOr(-1, (float) (x + dx), (float) (y + dy), 0), within(tolerance));
      }
    }
  }

  @Test
  void integersAreRoundedAndKeepTheirType() {
    Image ramp =
        Image.of(ArrayImgs.unsignedBytes(new byte[] {0, 10, (byte) 250, 0, 10, (byte) 250}, 3, 2));

    Image deformed =
        Composition.of(drift(ramp.geometry(), 0.72, 0)).apply(ramp, Interpolation.LINEAR, 300);

    assertThat((Object) deformed.channels().get(0).getType()).isInstanceOf(UnsignedByteType.class);
    assertThat(Pixels.toFloats(deformed, 0)).startsWith(255, 3, 77);
  }

  @Test
  void labelsTooWideForFloatsKeepTheirValues() {
    int[] labels = new int[40 * 30];
    Arrays.setAll(labels, i -> 614_454_277 + i % 40 / 15);

    Image deformed =
        Composition.of(bend(PLANE, PLANE, 0.5))
            .apply(Image.of(ArrayImgs.ints(labels, 40, 30)), Interpolation.LABELS, 0);

    Set<Double> values = new HashSet<>();
    deformed.channels().get(0).forEach(pixel -> values.add(pixel.getRealDouble()));
    assertThat(values).containsExactlyInAnyOrder(0.0, 614_454_277.0, 614_454_278.0, 614_454_279.0);
  }

  @Test
  void labelBordersAreSmootherThanTheNearestPixels() {
    Geometry fine = Geometry.of(200, 150);
    Affine enlarge = Placement.covering(fine, PLANE);
    DeformationMap transform = new DeformationMap(fine, PLANE, enlarge, Velocity.zero(fine));
    Image disc = draw(PLANE, p -> distance(p, new double[] {19.3, 14.6}) < 11 ? 9 : 2);

    float[] smooth = deform(transform, disc, Interpolation.LABELS, 2);
    float[] blocky = deform(transform, disc, Interpolation.NEAREST, 2);

    float[] truth =
        Pixels.toFloats(
            draw(fine, p -> distance(enlarge.apply(p), new double[] {19.3, 14.6}) < 11 ? 9 : 2), 0);
    assertThat(smooth).containsOnly(2, 9);
    assertThat(differences(smooth, truth)).isLessThan(9 * differences(blocky, truth) / 10);
  }

  @ParameterizedTest
  @EnumSource
  void fourPlanesAtATimeGiveTheSamePixels(Interpolation interpolation) {
    Image image = noise(VOLUME);
    Warp warp = Composition.of(bend(VOLUME, VOLUME, 0.7)).warp(VOLUME);
    Resampler.Source source = z -> new float[][] {Pixels.plane(image, 0, z)};
    Resampler roomy = new Resampler(warp, source, 1, interpolation, -1, Long.MAX_VALUE);
    Resampler tight = new Resampler(warp, source, 1, interpolation, -1, 0);

    for (int z = 0; z < 22; z++) {
      float[][] expected = new float[1][20 * 18];
      float[][] actual = new float[1][20 * 18];
      roomy.plane(z, expected);
      tight.plane(z, actual);
      assertThat(actual).isDeepEqualTo(expected);
    }
  }

  private static double polynomial(double[] p, double curvature) {
    return p[0] - 2 * p[1] + 3 * p[2] + curvature * (p[0] * p[0] + p[1] * p[2]);
  }

  private static int differences(float[] first, float[] second) {
    int count = 0;
    for (int i = 0; i < first.length; i++) {
      count += first[i] == second[i] ? 0 : 1;
    }
    return count;
  }

  private static Image noise(Geometry geometry) {
    Random random = new Random(5);
    return draw(geometry, p -> random.nextDouble());
  }

  private static float[] deform(
      DeformationMap transform, Image image, Interpolation interpolation, double fill) {
    return Pixels.toFloats(Composition.of(transform).apply(image, interpolation, fill), 0);
  }
}
