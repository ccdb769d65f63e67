package org.diffeoj.workflow.review;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleToIntFunction;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Quantity;
import org.diffeoj.map.Warp;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.register.Result;
import org.diffeoj.transform.Geometry;
import org.diffeoj.view.Brightness;
import org.diffeoj.view.Colours;
import org.diffeoj.view.ErrorScale;
import org.diffeoj.view.GridLines;
import org.diffeoj.view.JacobianScale;
import org.jspecify.annotations.Nullable;

/** Draws the views of a review, for any part of any slice. One thread uses it. */
public final class Scenery {
  private static final int OPAQUE = 0xFF000000;
  private static final int WHITE = 0xFFFFFF;
  private static final int GRID_COLOUR = 0xFFD21E;
  private static final int GRID_CELLS = 24;

  private final Review review;
  private List<Object> pairedFor = List.of();
  private Brightness.@Nullable Pair pair;
  private @Nullable Layers maps;

  /** What is shown. */
  public enum View {
    OVERLAY,
    BLEND,
    WIPE,
    SIDE_BY_SIDE,
    FLICKER,
    CHECKERBOARD,
    GRID,
    JACOBIAN,
    AGREEMENT,
    ERROR
  }

  /** Those of one outcome, each made when it is first shown. */
  private record Layers(
      Review.Outcome outcome,
      Lazy<Result> assessed,
      Lazy<Picture> jacobian,
      Lazy<Picture> agreement,
      Lazy<Picture> error) {}

  public Scenery(Review review) {
    this.review = review;
  }

  /**
   * The viewport's dots as 0xAARRGGBB: one picture, or those of the reference and of the template.
   */
  public List<int[]> draw(View view, DeformationMap transform, Viewport port) {
    Picture fixed = review.reference();
    Picture moving = review.template();
    float[][] reference = onReference(fixed, port);
    DeformationMap seen = visiblePart(transform, port);
    Function<Geometry, Warp> way = grid -> warp(seen, grid, port);
    Supplier<float[][]> template =
        () -> moving.at(way, dot(port) * ImagePair.scale(transform.prealignment()));
    return switch (view) {
      case OVERLAY -> {
        float[] still = fixed.matched(reference);
        float[] moved = moving.matched(template.get());
        int[] rgb = pair(fixed, moving, transform).overlayOfSums(still, moved);
        yield picture(
            rgb.length, i -> Float.isNaN(still[i]) && Float.isNaN(moved[i]) ? 0 : rgb[i] | OPAQUE);
      }
      case BLEND, WIPE, SIDE_BY_SIDE, FLICKER, CHECKERBOARD ->
          List.of(fixed.colours(reference), moving.colours(template.get()));
      case GRID -> {
        int[] inside = moving.colours(template.get());
        int[] rgb = inside.clone();
        GridLines.draw(
            way.apply(transform.template()).origins(0),
            transform.template(),
            GRID_CELLS,
            GRID_COLOUR,
            port.dots().size(0),
            rgb);
        yield picture(rgb.length, i -> inside[i] == 0 ? 0 : rgb[i] | OPAQUE);
      }
      case JACOBIAN ->
          tinted(
              Layers::jacobian,
              port,
              value -> JacobianScale.colourAt(JacobianScale.place((float) value)),
              fixed.colours(reference),
              0);
      case AGREEMENT ->
          tinted(Layers::agreement, port, Scenery::agreementColour, fixed.colours(reference), 0.3f);
      case ERROR -> {
        double top = greatestError();
        yield tinted(
            Layers::error,
            port,
            value -> ErrorScale.colourAt(Math.min(1, value / top)),
            fixed.colours(reference),
            0.3f);
      }
    };
  }

  /** The expected error that gets the brightest colour. */
  public double greatestError() {
    return maps().map(own -> own.error.get().channels().get(0).white()).orElse(1.0);
  }

  /** The reference's pixels around which the match is poor, the worst first. */
  public List<double[]> doubtfulPlaces() {
    return maps()
        .map(own -> own.assessed.get())
        .map(
            result ->
                result.doubtfulPlaces().stream()
                    .map(
                        result
                                .transform()
                                .reference()
                                .indexToWorld()
                                .then(review.reference().geometry().indexToWorld().inverse())
                            ::apply)
                    .toList())
        .orElse(List.of());
  }

  /** From dark purple at 0 to yellow at 1. */
  public static int agreementColour(double agreement) {
    float share = agreement > 0 ? (float) Math.min(1, agreement) : 0;
    return share < 0.5f
        ? Colours.blend(0x300848, 0x20908C, 2 * share)
        : Colours.blend(0x20908C, 0xFCE624, 2 * share - 1);
  }

  private List<int[]> tinted(
      Function<Layers, Lazy<Picture>> which,
      Viewport port,
      DoubleToIntFunction colour,
      int[] beneath,
      float shining) {
    float[] values =
        maps()
            .map(own -> onReference(which.apply(own).get(), port)[0])
            .orElse(new float[beneath.length]);
    return picture(
        values.length,
        i ->
            Float.isNaN(values[i])
                ? beneath[i]
                : OPAQUE
                    | Colours.blend(
                        colour.applyAsInt(values[i]),
                        Colours.shade(WHITE, (beneath[i] >> 8 & 0xFF) / 255f),
                        shining));
  }

  private Optional<Layers> maps() {
    review
        .outcome()
        .filter(outcome -> maps == null || !maps.outcome.equals(outcome))
        .ifPresent(
            outcome -> {
              Lazy<Result> assessed = new Lazy<>(() -> review.assessed(outcome));
              DeformationMap map = outcome.transform().withDetails(List.of());
              Geometry grid = review.reference().coarse().geometry();
              maps =
                  new Layers(
                      outcome,
                      assessed,
                      new Lazy<>(() -> Picture.of(Quantity.jacobian(map, grid).toImage())),
                      new Lazy<>(() -> Picture.of(assessed.get().agreementMap())),
                      new Lazy<>(() -> Picture.of(review.errorMap(outcome, assessed))));
            });
    return Optional.ofNullable(maps);
  }

  private Brightness.Pair pair(Picture fixed, Picture moving, DeformationMap transform) {
    List<Object> wanted = List.of(moving, transform.prealignment().toString());
    if (pair == null || !wanted.equals(pairedFor)) {
      pair =
          Brightness.of(
              fixed.coarse(),
              moving.coarse(),
              transform
                  .withDetails(List.of())
                  .between(fixed.coarse().geometry(), moving.coarse().geometry()));
      pairedFor = wanted;
    }
    return pair;
  }

  /**
   * Each level of detail is four times as fine as the one before. Those within a dot are not read.
   */
  private static DeformationMap visiblePart(DeformationMap map, Viewport port) {
    int hidden = (int) Math.max(0, Math.ceil(Math.log(0.5 / port.zoom()) / Math.log(4)));
    return hidden == 0 || map.details().isEmpty()
        ? map
        : map.withDetails(map.details().subList(0, Math.max(0, map.details().size() - hidden)));
  }

  private static float[][] onReference(Picture picture, Viewport port) {
    return picture.at(grid -> warp(DeformationMap.identity(port.image()), grid, port), dot(port));
  }

  private static double dot(Viewport port) {
    return port.image().spacing()[0] / port.zoom();
  }

  private static Warp warp(DeformationMap transform, Geometry input, Viewport port) {
    Geometry dots =
        Geometry.of(
            Arrays.copyOf(
                new int[] {port.dots().size(0), port.dots().size(1), 1}, input.dimensions()));
    return Composition.of(transform)
        .warp(
            input,
            input.indexToWorld(),
            dots,
            port.dotsToPixels().then(port.image().indexToWorld()));
  }

  private static List<int[]> picture(int length, IntUnaryOperator colour) {
    return List.of(IntStream.range(0, length).map(colour).toArray());
  }
}
