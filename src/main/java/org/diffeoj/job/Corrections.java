package org.diffeoj.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.engine.prepare.Inputs;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.options.Values;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.settings.Settings;
import org.diffeoj.space.Affine;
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
 * @param turn the degrees by which the template is laid clockwise at the start, after the flip
 * @param flip whether its left and right are exchanged
 * @param plane a located section's depth and two tilts, or nothing
 * @param partner the member, counted from 1, that serves as the reference; 0 if that is the job's
 */
public record Corrections(
    List<double[]> landmarks,
    List<double[]> ignored,
    @Nullable Double smoothness,
    double turn,
    boolean flip,
    List<Double> plane,
    int partner) {
  public static final Corrections NONE =
      new Corrections(List.of(), List.of(), null, 0, false, List.of(), 0);

  private static final List<String> KEYS =
      List.of("landmarks", "ignore", "smoothness", "turn", "flip", "plane", "partner");

  /** The reverse of {@link #options}. */
  public static Corrections parse(int dimensions, Map<String, String> options) {
    for (String key : options.keySet()) {
      if (!KEYS.contains(key)) {
        throw new InputException(
            "There is no correction \"" + key + "\". Choose from " + String.join(", ", KEYS) + ".");
      }
    }
    String place = dimensions == 2 ? "x,y" : "x,y,z";
    Function<String, OptionalDouble> number =
        key ->
            rows(key, options.get(key), 1, "a number").stream()
                .mapToDouble(row -> row[0])
                .findFirst();
    return new Corrections(
        rows(
            "landmarks",
            options.get("landmarks"),
            2 * dimensions,
            place
                + " in the reference and "
                + place
                + " in the template, with a semicolon before the next"),
        rows(
            "ignore",
            options.get("ignore"),
            dimensions + 1,
            place + ",radius, with a semicolon before the next"),
        number.apply("smoothness").stream().boxed().findFirst().orElse(null),
        number.apply("turn").orElse(0),
        Values.flag("flip", options.getOrDefault("flip", "false")),
        rows("plane", options.get("plane"), 3, "depth,tilt,tilt").stream()
            .limit(1)
            .flatMapToDouble(Arrays::stream)
            .boxed()
            .toList(),
        (int) number.apply("partner").orElse(0));
  }

  /** As a manifest and a macro hold them. */
  public Map<String, String> options() {
    Map<String, String> options = new LinkedHashMap<>();
    options.put("landmarks", text(landmarks));
    options.put("ignore", text(ignored));
    options.put("smoothness", smoothness == null ? "" : Values.text(smoothness));
    options.put("turn", turn == 0 ? "" : Values.text(turn));
    options.put("flip", flip ? "true" : "");
    options.put("plane", plane.stream().map(Values::text).collect(Collectors.joining(",")));
    options.put("partner", partner == 0 ? "" : Integer.toString(partner));
    options.values().removeIf(String::isEmpty);
    return options;
  }

  /** Sets a landmark, or adds one after the last. */
  public Corrections withLandmark(int index, double[] inReference, double[] inTemplate) {
    List<double[]> all = new ArrayList<>(withoutLandmark(index).landmarks);
    all.add(index, joined(inReference, inTemplate));
    return marked(all, ignored);
  }

  public Corrections withoutLandmark(int index) {
    return marked(
        IntStream.range(0, landmarks.size())
            .filter(i -> i != index)
            .mapToObj(landmarks::get)
            .toList(),
        ignored);
  }

  public Corrections ignoring(double[] centre, double radius) {
    return marked(
        landmarks, Stream.concat(ignored.stream(), Stream.of(joined(centre, radius))).toList());
  }

  public Corrections withSmoothness(double factor) {
    return new Corrections(landmarks, ignored, factor, turn, flip, plane, partner);
  }

  public Corrections withPose(double degrees, boolean flipped) {
    return new Corrections(
        landmarks,
        ignored,
        smoothness,
        Math.round(Math.IEEEremainder(degrees, 360)),
        flipped,
        plane,
        partner);
  }

  public Corrections withPlane(List<Double> other) {
    return new Corrections(landmarks, ignored, smoothness, turn, flip, other, partner);
  }

  public Corrections withPartner(int number) {
    return new Corrections(landmarks, ignored, smoothness, turn, flip, plane, number);
  }

  private Corrections marked(List<double[]> newLandmarks, List<double[]> newIgnored) {
    return new Corrections(newLandmarks, newIgnored, smoothness, turn, flip, plane, partner);
  }

  public boolean isEmpty() {
    return withPartner(0).options().isEmpty();
  }

  public boolean isPosed() {
    return turn != 0 || flip;
  }

  /** From the reference's positions to the template's, as the template is laid at the start. */
  public Affine placement(Geometry reference, Geometry template) {
    Affine plain = Placement.unregistered(reference, template);
    if (!isPosed()) {
      return plain;
    }
    int d = reference.dimensions();
    Affine mirror =
        Affine.diagonal(Arrays.copyOf(new double[] {flip ? -1 : 1, 1, 1}, d), new double[d]);
    Affine axes = reference.axesToWorld().linear();
    return Affine.translation(Placement.centre(reference))
        .inverse()
        .then(axes.inverse())
        .then(Affine.rotation(d, 0, 1, -Math.toRadians(turn)))
        .then(mirror)
        .then(axes)
        .then(plain.linear())
        .then(Affine.translation(Placement.centre(template)));
  }

  public double[] inReference(int index) {
    return Arrays.copyOf(landmarks.get(index), landmarks.get(index).length / 2);
  }

  public double[] inTemplate(int index) {
    double[] both = landmarks.get(index);
    return Arrays.copyOfRange(both, both.length / 2, both.length);
  }

  public Settings appliedTo(Settings given) {
    return smoothness == null || smoothness == given.smoothness()
        ? given
        : given.toBuilder().smoothness(smoothness).build();
  }

  /** For images that are registered at their full size. */
  public Result run(Registration registration, Settings settings) {
    Inputs given = registration.inputs();
    return guide(registration, given.reference().geometry(), given.template().geometry())
        .settings(appliedTo(settings))
        .run();
  }

  /**
   * Adds all but the smoothness. The registration may have copies of the images whose pixels are
   * meant. The landmarks come first, so that a warning names them as they are numbered on the
   * screen.
   */
  public Registration guide(Registration registration, Geometry reference, Geometry template) {
    Inputs given = registration.inputs();
    return isEmpty()
        ? registration
        : registration.guidedBy(
            new Inputs(
                given.reference(),
                given.template(),
                ignored.isEmpty() ? given.referenceMask() : mask(given, reference),
                given.templateMask(),
                points(this::inReference, reference, given.referencePoints()),
                points(this::inTemplate, template, given.templatePoints()),
                given.labels(),
                isPosed() ? placement(reference, template) : null));
  }

  private List<double[]> points(
      IntFunction<double[]> pixel, Geometry image, List<double[]> others) {
    return Stream.concat(
            IntStream.range(0, landmarks.size()).mapToObj(pixel).map(image.indexToWorld()::apply),
            others.stream())
        .toList();
  }

  private Image mask(Inputs given, Geometry whole) {
    Geometry geometry = given.reference().geometry();
    Grid grid = geometry.grid();
    float[] counts =
        given.referenceMask() == null ? grid.newField() : Pixels.toFloats(given.referenceMask(), 0);
    if (given.referenceMask() == null) {
      Arrays.fill(counts, 1);
    }
    Affine toCopy = whole.indexToWorld().then(geometry.indexToWorld().inverse());
    int d = geometry.dimensions();
    for (double[] drawn : ignored) {
      double[] ball =
          joined(
              toCopy.apply(Arrays.copyOf(drawn, d)),
              drawn[d] * whole.spacing()[0] / grid.spacing(0));
      for (int row = 0; row < grid.rows(); row++) {
        int z = row / grid.size(1);
        double radius = radiusInSlice(ball, 2, z, geometry);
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
  public static double radiusInSlice(double[] ball, int axis, int slice, Geometry reference) {
    double radius = Math.max(0, ball[ball.length - 1]);
    double dz =
        ball.length == 3
            ? 0
            : (slice - ball[axis]) * reference.spacing()[axis] / reference.spacing()[0];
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
      String option, @Nullable String text, int length, String expected) {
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
