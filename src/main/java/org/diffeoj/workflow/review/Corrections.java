package org.diffeoj.workflow.review;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.engine.prepare.Inputs;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.Pixels;
import org.diffeoj.options.Values;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.jspecify.annotations.Nullable;

/**
 * What the user adds to a registration. Places are pixels, counted from 0. Their text is exact, so
 * that a recorded macro repeats the result.
 *
 * @param landmarks each a place in the reference, followed by its place in the template
 * @param ignored each the centre of a disc or ball in the reference, followed by its radius in
 *     pixel widths
 * @param smoothness in place of the registration's own
 */
public record Corrections(
    List<double[]> landmarks, List<double[]> ignored, @Nullable Double smoothness) {
  public static final Corrections NONE = new Corrections(List.of(), List.of(), null);

  /** From the options of the command that refines. */
  public static Corrections parse(
      int dimensions,
      @Nullable String landmarks,
      @Nullable String ignored,
      @Nullable Double smoothness) {
    String place = dimensions == 2 ? "x,y" : "x,y,z";
    return new Corrections(
        rows(
            "landmarks",
            landmarks,
            2 * dimensions,
            place + " in the reference and " + place + " in the template"),
        rows("ignore", ignored, dimensions + 1, place + ",radius"),
        smoothness);
  }

  /** The same options, by their macro keys. */
  public Map<String, String> options() {
    Map<String, String> options = new LinkedHashMap<>();
    options.put("landmarks", text(landmarks));
    options.put("ignore", text(ignored));
    options.put("smoothness", smoothness == null ? "" : Values.text(smoothness));
    options.values().removeIf(String::isEmpty);
    return options;
  }

  /** Sets a landmark, or adds one after the last. */
  public Corrections withLandmark(int index, double[] inReference, double[] inTemplate) {
    List<double[]> all = new ArrayList<>(withoutLandmark(index).landmarks);
    all.add(index, joined(inReference, inTemplate));
    return new Corrections(all, ignored, smoothness);
  }

  public Corrections withoutLandmark(int index) {
    return new Corrections(
        IntStream.range(0, landmarks.size())
            .filter(i -> i != index)
            .mapToObj(landmarks::get)
            .toList(),
        ignored,
        smoothness);
  }

  public Corrections ignoring(double[] centre, double radius) {
    return new Corrections(
        landmarks,
        Stream.concat(ignored.stream(), Stream.of(joined(centre, radius))).toList(),
        smoothness);
  }

  public Corrections withSmoothness(double factor) {
    return new Corrections(landmarks, ignored, factor);
  }

  public double[] inReference(int index) {
    return Arrays.copyOf(landmarks.get(index), landmarks.get(index).length / 2);
  }

  public double[] inTemplate(int index) {
    double[] both = landmarks.get(index);
    return Arrays.copyOfRange(both, both.length / 2, both.length);
  }

  /** The landmarks come first, so that a warning names them as they are numbered on the screen. */
  Inputs addedTo(Inputs given) {
    return new Inputs(
        given.reference(),
        given.template(),
        ignored.isEmpty() ? given.referenceMask() : mask(given),
        given.templateMask(),
        points(this::inReference, given.reference(), given.referencePoints()),
        points(this::inTemplate, given.template(), given.templatePoints()),
        given.labels());
  }

  private List<double[]> points(IntFunction<double[]> pixel, Image image, List<double[]> others) {
    return Stream.concat(
            IntStream.range(0, landmarks.size())
                .mapToObj(pixel)
                .map(image.geometry().indexToWorld()::apply),
            others.stream())
        .toList();
  }

  private Image mask(Inputs given) {
    Geometry geometry = given.reference().geometry();
    Grid grid = geometry.grid();
    float[] counts =
        given.referenceMask() == null ? grid.newField() : Pixels.toFloats(given.referenceMask(), 0);
    if (given.referenceMask() == null) {
      Arrays.fill(counts, 1);
    }
    for (double[] ball : ignored) {
      for (int row = 0; row < grid.rows(); row++) {
        int z = row / grid.size(1);
        double radius = radiusInSlice(ball, z, geometry);
        double dy = (row % grid.size(1) - ball[1]) * grid.spacing(1) / grid.spacing(0);
        if (Math.abs(dy) < radius) {
          double half = Math.sqrt(radius * radius - dy * dy);
          int to = (int) Math.max(0, Math.min(grid.size(0), Math.floor(ball[0] + half) + 1));
          int from = (int) Math.max(0, Math.min(to, Math.ceil(ball[0] - half)));
          Arrays.fill(counts, row * grid.size(0) + from, row * grid.size(0) + to, 0);
        }
      }
    }
    return Pixels.wrap(geometry, List.of(counts));
  }

  /** Of one of {@link #ignored}, in pixel widths; 0 in a slice that it does not reach. */
  public static double radiusInSlice(double[] ball, int z, Geometry reference) {
    double radius = Math.max(0, ball[ball.length - 1]);
    double dz =
        ball.length == 3
            ? 0
            : (z - ball[2]) * reference.grid().spacing(2) / reference.grid().spacing(0);
    return Math.sqrt(Math.max(0, radius * radius - dz * dz));
  }

  /** To a hundredth of a pixel, which keeps the macro short. */
  private static double[] joined(double[] first, double... second) {
    return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second))
        .map(value -> Math.round(100 * value) / 100.0)
        .toArray();
  }

  private static String text(List<double[]> rows) {
    return rows.stream()
        .map(row -> Arrays.stream(row).mapToObj(Values::text).collect(Collectors.joining(",")))
        .collect(Collectors.joining(";"));
  }

  private static List<double[]> rows(
      String option, @Nullable String text, int length, String form) {
    String expected = form + ", with a semicolon before the next";
    List<double[]> rows = new ArrayList<>();
    for (String row : text == null ? new String[0] : text.split(";", -1)) {
      if (!row.isBlank()) {
        double[] values =
            Arrays.stream(row.split(",", -1))
                .mapToDouble(value -> Values.number(option, value, expected))
                .toArray();
        if (values.length != length || !Arrays.stream(values).allMatch(Double::isFinite)) {
          throw Values.refusal(option, expected, row);
        }
        rows.add(values);
      }
    }
    return rows;
  }
}
