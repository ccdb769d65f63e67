package org.diffeoj.view;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.diffeoj.map.Pixels;
import org.diffeoj.map.Quantity;
import org.diffeoj.map.Resampler;
import org.diffeoj.map.Warp;
import org.diffeoj.transform.Chain;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.transform.Transform;
import org.jspecify.annotations.Nullable;

/** Draws the views of a registration, for any part of any slice. One thread uses it. */
public final class Scenery {
  private static final int WHITE = 0xFFFFFF;
  private static final int GRID_COLOUR = 0xFFD21E;
  private static final int GRID_CELLS = 24;
  private static final int SQUARE = 64;

  private final Image referenceImage;
  private final Image templateImage;
  private Brightness.@Nullable Pair both;
  private @Nullable Transform pairedBy;

  /** What is shown. */
  public enum View {
    BEFORE,
    AFTER,
    FLICKER,
    CHECKERBOARD,
    GRID,
    JACOBIAN,
    AGREEMENT
  }

  public Scenery(Image reference, Image template) {
    referenceImage = reference;
    templateImage = template;
  }

  /**
   * The colours of the viewport's dots: two pictures to flicker between, or else one.
   *
   * @param agreement null while there is no result
   */
  public List<int[]> draw(
      View view, Transform transform, @Nullable Image agreement, Viewport port) {
    Brightness.Pair pair = pair(transform);
    Warp still = warp(Transform.identity(transform.reference()), port);
    Warp moving = warp(view == View.BEFORE ? transform.unregistered() : transform, port);
    float[] reference = pair.reference().through(still).plane(0);
    float[] template = pair.template().through(moving).plane(0);
    int width = port.dots().size(0);
    IntFunction<int[]> grey =
        which ->
            picture(
                reference.length,
                i -> Colours.shade(WHITE, which == 0 ? reference[i] : template[i]));
    return switch (view) {
      case BEFORE, AFTER -> List.of(Colours.overlay(reference, template));
      case FLICKER -> List.of(grey.apply(0), grey.apply(1));
      case CHECKERBOARD ->
          List.of(
              picture(
                  reference.length,
                  i ->
                      Colours.shade(
                          WHITE,
                          (i % width / SQUARE + i / width / SQUARE) % 2 == 0
                              ? reference[i]
                              : template[i])));
      case GRID -> {
        int[] rgb = grey.apply(1);
        GridLines.draw(
            moving.origins(0), transform.template(), GRID_CELLS, GRID_COLOUR, width, rgb);
        yield List.of(rgb);
      }
      case JACOBIAN -> {
        float[][] plane = {new float[transform.reference().grid().stride(2)]};
        Quantity.jacobian(transform).plane(port.z(), plane);
        float[] jacobian = seen(plane[0], still);
        yield List.of(picture(jacobian.length, i -> JacobianScale.colour(jacobian[i])));
      }
      case AGREEMENT -> {
        float[] local =
            agreement == null
                ? new float[reference.length]
                : seen(Pixels.plane(agreement, 0, port.z()), still);
        yield List.of(
            picture(
                local.length,
                i ->
                    Colours.blend(
                        agreementColour(local[i]), Colours.shade(WHITE, reference[i]), 0.3f)));
      }
    };
  }

  /** From dark purple at 0 to yellow at 1. */
  public static int agreementColour(float agreement) {
    float share = agreement > 0 ? Math.min(1, agreement) : 0;
    return share < 0.5f
        ? Colours.blend(0x300848, 0x20908C, 2 * share)
        : Colours.blend(0x20908C, 0xFCE624, 2 * share - 1);
  }

  private Brightness.Pair pair(Transform transform) {
    if (both == null) {
      both = Brightness.of(referenceImage, templateImage, transform);
    } else if (!transform.equals(pairedBy)) {
      both = Brightness.paired(both.reference(), both.template(), transform);
    }
    pairedBy = transform;
    return both;
  }

  private static Warp warp(Transform transform, Viewport port) {
    Geometry dots =
        Geometry.of(
            Arrays.copyOf(
                new int[] {port.dots().size(0), port.dots().size(1), 1},
                port.image().dimensions()));
    return Chain.of(transform)
        .warp(
            transform.template(),
            transform.template().indexToWorld(),
            dots,
            port.dotsToPixels().then(port.image().indexToWorld()));
  }

  /** A plane of the reference's size, at the dots. */
  private static float[] seen(float[] plane, Warp still) {
    float[][] out = {new float[still.output().grid().points()]};
    new Resampler(still, z -> new float[][] {plane}, 1, Interpolation.NEAREST, 0, Long.MAX_VALUE)
        .plane(0, out);
    return out[0];
  }

  private static int[] picture(int length, IntUnaryOperator colour) {
    return IntStream.range(0, length).map(colour).toArray();
  }
}
