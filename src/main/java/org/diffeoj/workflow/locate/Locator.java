package org.diffeoj.workflow.locate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.solve.FlowSolver;
import org.diffeoj.options.Host;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.space.Affine;

/**
 * Finds the planes of a cutting series. A few sections find the tilt, each is scored at every
 * depth, their order settles the depths, and then all refine the tilt together.
 */
final class Locator {
  private static final int PROBES = 3;

  /** So many sections on each side have a say in an evenly spaced section's depth. */
  private static final int NEIGHBOURS = 3;

  private final ScaledVolume volume;
  private final List<Section> sections = new ArrayList<>();
  private final PlaneSearch search;
  private final Cutting cutting;
  private final Host host;

  /** A section's place, and what speaks against it. */
  record Place(Fit fit, List<String> doubts) {}

  Locator(ScaledVolume volume, List<Section> sections, Cutting cutting, Host host) {
    this.cutting = cutting;
    this.volume = volume;
    this.sections.addAll(sections);
    this.host = host;
    search = new PlaneSearch(volume);
  }

  List<Place> locate() {
    host.progress(0.05, "Searching the volume");
    List<Section> probes = probes();
    List<List<Fit>> found =
        probes.stream()
            .map(probe -> search.anywhere(probe, cutting.axes(), cutting::allows))
            .toList();
    if (found.stream().allMatch(List::isEmpty)) {
      throw new InputException(
          "No plane of the volume is as large as the sections, or they are blank. Check the calibrations and the channel.");
    }
    warnOfSymmetry(found);
    if (sections.size() == 1) {
      return List.of(alone(found.get(0)));
    }
    // Without a calibration, all sections have the size of pixel that the probes show.
    double scale =
        median(
            IntStream.range(0, probes.size())
                .filter(p -> !found.get(p).isEmpty())
                .mapToDouble(p -> ImagePair.scale(found.get(p).get(0).pose(probes.get(p)))));
    sections.replaceAll(
        section -> section.scale() > 0 ? section : new Section(section.image(), scale));
    Plane tilt = tilt(probes(), found);
    host.progress(0.25, "Scoring the sections at each depth");
    return inOrder(
        tilt,
        Parallel.map(sections, section -> search.along(section, tilt)),
        cutting.spacing() * sections.get(0).scale() * tilt.stretch());
  }

  static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }

  /** Spread over the larger half, since ends and scraps show little. */
  private List<Section> probes() {
    List<Section> shown = sections.stream().filter(section -> !section.isBlank()).toList();
    double usual =
        shown.isEmpty()
            ? 0
            : median(shown.stream().mapToDouble(section -> section.specimen().size()));
    List<Section> large =
        shown.stream()
            .filter(section -> section.specimen().size() >= Tuning.UNANIMOUS * usual)
            .toList();
    int count = Math.min(PROBES, large.size());
    return IntStream.range(0, count)
        .mapToObj(i -> large.get((2 * i + 1) * large.size() / (2 * count)))
        .toList();
  }

  private void warnOfSymmetry(List<List<Fit>> found) {
    double[] best =
        Stream.of(false, true)
            .mapToDouble(
                mirrored ->
                    found.stream()
                        .mapToDouble(
                            fits ->
                                fits.stream()
                                    .filter(fit -> fit.isMirrored() == mirrored)
                                    .mapToDouble(Fit::score)
                                    .max()
                                    .orElse(0))
                        .sum())
            .toArray();
    if (Math.max(best[0], best[1]) < Tuning.MARGIN * Math.min(best[0], best[1])
        && best[0] > Tuning.UNMATCHED * found.size()) {
      host.warn(
          "Mirror images of the sections fit about as well, so left and right cannot be told. They are taken to be no mirror images. Set the option mirrored to yes or no.");
    }
  }

  private Place alone(List<Fit> fits) {
    Fit best = fits.get(0);
    List<List<Fit>> profile = search.along(sections.get(0), best.plane());
    List<Plane> planes = volume.stack(best.plane(), search.step());
    double[] scores = scores(profile);
    double most = Arrays.stream(scores).max().orElseThrow();
    Stream<Plane> atOtherDepths =
        IntStream.range(0, scores.length)
            .filter(d -> scores[d] > Tuning.UNANIMOUS * most)
            .mapToObj(planes::get);
    return new Place(
        best,
        Stream.concat(
                fits.stream()
                    .filter(fit -> fit.score() > Tuning.UNANIMOUS * best.score())
                    .map(Fit::plane),
                atOtherDepths)
            .filter(
                other ->
                    other.axis() != best.plane().axis()
                        || Math.abs(other.depth() - best.plane().depth())
                            > Tuning.DISTINCT * volume.side())
            .limit(1)
            .map(this::ambiguity)
            .toList());
  }

  /** Of the probes' own tilts, the one that suits them all best. */
  private Plane tilt(List<Section> probes, List<List<Fit>> found) {
    List<Plane> tilts = new ArrayList<>();
    found.stream()
        .flatMap(fits -> fits.stream().limit(2))
        .map(Fit::plane)
        .forEach(
            plane -> {
              if (tilts.stream().noneMatch(other -> other.isParallelTo(plane, 2 * Tuning.NEAR))) {
                tilts.add(plane);
              }
            });
    List<Double> merits =
        Parallel.map(
            tilts,
            tilt ->
                probes.stream()
                    .mapToDouble(
                        probe ->
                            search.along(probe, tilt).stream()
                                .flatMap(List::stream)
                                .filter(cutting::allows)
                                .mapToDouble(Fit::merit)
                                .max()
                                .orElse(0))
                    .sum());
    return tilts.get(merits.indexOf(Collections.max(merits)));
  }

  private List<Place> inOrder(Plane tilt, List<List<List<Fit>>> profiles, double spacing) {
    List<Plane> planes = volume.stack(tilt, search.step());
    double[][] scores = profiles.stream().map(profile -> scores(profile)).toArray(double[][]::new);
    CuttingOrder order = order(scores, spacing);
    List<Integer> all = IntStream.range(0, sections.size()).boxed().toList();
    List<List<Fit>> nearest =
        all.stream().map(i -> profiles.get(i).get((int) Math.round(order.depth(i)))).toList();
    boolean mirrored =
        cutting.mirrored() != null
            ? cutting.mirrored()
            : nearest.stream()
                    .flatMap(List::stream)
                    .mapToDouble(fit -> fit.isMirrored() ? fit.merit() : -fit.merit())
                    .sum()
                > 0;
    List<Fit> starts =
        all.stream()
            .map(
                i ->
                    start(
                        sections.get(i),
                        nearest.get(i),
                        mirrored,
                        tilt.at(planes.get(0).depth() + order.depth(i) * search.step())))
            .toList();
    host.progress(0.6, "Refining the planes");
    List<Fit> fits =
        evenlySpaced(
            refined(
                sharingATilt(
                    refined(
                        sharingATilt(refined(starts, PlaneFit.Free.TILT), starts),
                        PlaneFit.Free.TILT),
                    starts),
                PlaneFit.Free.DEPTH),
            order);
    List<Place> places = new ArrayList<>();
    for (int i : all) {
      List<String> doubts = new ArrayList<>();
      double here = scores[i][(int) Math.round(order.depth(i))];
      int best =
          IntStream.range(0, planes.size())
              .boxed()
              .max(Comparator.comparingDouble(d -> scores[i][d]))
              .orElseThrow();
      double far = Tuning.DISTINCT * volume.side() / search.step();
      if (Math.abs(best - order.depth(i)) > far && scores[i][best] > Tuning.MIRROR_MARGIN * here) {
        doubts.add(
            "It fits much better at "
                + depthText(planes.get(best))
                + " than where its order puts it. Check the order of the sections.");
      }
      order
          .rival(i, far)
          .ifPresent(
              depth ->
                  doubts.add(ambiguity(tilt.at(planes.get(0).depth() + depth * search.step()))));
      if (fits.get(i).isMirrored() != mirrored && !sections.get(i).isBlank()) {
        doubts.add(
            "It is a mirror image of the others, and was placed so. Was it mounted face down?");
      }
      places.add(new Place(fits.get(i), doubts));
    }
    return places;
  }

  private CuttingOrder order(double[][] scores, double spacing) {
    CuttingOrder free = new CuttingOrder(scores, Double.NaN);
    CuttingOrder even = spacing > 0 ? new CuttingOrder(scores, spacing / search.step()) : free;
    if (even.cost() > free.cost() + 1 - Tuning.UNANIMOUS) {
      host.warn(
          "The sections do not fit the volume at their stated spacing, so only their order was used. Check the spacing.");
      return free;
    }
    return even;
  }

  /** With the handedness of the series, unless the other is clearly better. */
  private Fit start(Section section, List<Fit> fits, boolean mirrored, Plane plane) {
    double scale = section.scale();
    Affine centred =
        Affine.translation(section.specimen().content().centre())
            .inverse()
            .then(Affine.diagonal(new double[] {mirrored ? -scale : scale, scale}, new double[2]));
    return fits.stream()
        .max(
            Comparator.comparingDouble(
                fit -> fit.score() * (fit.isMirrored() == mirrored ? 1 : Tuning.UNANIMOUS)))
        .orElse(Fit.of(plane, centred, section))
        .on(plane);
  }

  private List<Fit> refined(List<Fit> fits, PlaneFit.Free free) {
    return Parallel.map(
        IntStream.range(0, fits.size()).boxed().toList(),
        i -> new PlaneFit(volume, sections.get(i), PlaneFit.Scale.FINE).refined(fits.get(i), free));
  }

  /**
   * With the median tilt. Each keeps the depth of its middle, within a step of where the order put
   * it.
   */
  private List<Fit> sharingATilt(List<Fit> fits, List<Fit> starts) {
    double usual = median(fits.stream().mapToDouble(Fit::score));
    List<Plane> sound =
        fits.stream()
            .filter(fit -> fit.score() >= Math.min(usual, Tuning.MAJORITY * usual))
            .map(Fit::plane)
            .toList();
    Plane tilt =
        new Plane(
            sound.get(0).axis(),
            0,
            median(sound.stream().mapToDouble(Plane::slopeU)),
            median(sound.stream().mapToDouble(Plane::slopeV)));
    return IntStream.range(0, fits.size())
        .mapToObj(
            i -> {
              double[][] terms = fits.get(i).terms();
              ToDoubleFunction<Plane> atMiddle =
                  plane ->
                      plane.depth() + plane.slopeU() * terms[0][0] + plane.slopeV() * terms[1][0];
              double ordered = atMiddle.applyAsDouble(starts.get(i).plane());
              double own =
                  Math.max(
                      ordered - search.step(),
                      Math.min(
                          ordered + search.step(), atMiddle.applyAsDouble(fits.get(i).plane())));
              return fits.get(i).on(tilt.at(own - atMiddle.applyAsDouble(tilt)));
            })
        .toList();
  }

  /**
   * Each depth becomes the median of what its neighbours say, with the spacing that the series
   * shows.
   */
  private List<Fit> evenlySpaced(List<Fit> fits, CuttingOrder order) {
    int count = fits.size();
    int[] numbers = new int[count];
    for (int i = 1; i < count; i++) {
      numbers[i] = numbers[i - 1] + order.steps(i);
    }
    if (count < 3 || numbers[count - 1] == 0) {
      return fits;
    }
    IntToDoubleFunction depth = i -> fits.get(i).plane().depth();
    int half = count / 2;
    double step =
        median(
            IntStream.range(half, count)
                .filter(i -> numbers[i] != numbers[i - half])
                .mapToDouble(
                    i ->
                        (depth.applyAsDouble(i) - depth.applyAsDouble(i - half))
                            / (numbers[i] - numbers[i - half])));
    return refined(
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    fits.get(i)
                        .on(
                            fits.get(i)
                                .plane()
                                .at(
                                    median(
                                        IntStream.range(
                                                Math.max(0, i - NEIGHBOURS),
                                                Math.min(count, i + NEIGHBOURS + 1))
                                            .mapToDouble(
                                                j ->
                                                    depth.applyAsDouble(j)
                                                        + (numbers[i] - numbers[j]) * step)))))
            .toList(),
        PlaneFit.Free.NOTHING);
  }

  private static double[] scores(List<List<Fit>> profile) {
    return profile.stream()
        .mapToDouble(fits -> Math.max(0, fits.stream().mapToDouble(Fit::score).max().orElse(0)))
        .toArray();
  }

  private String ambiguity(Plane other) {
    return "It fits about as well at "
        + depthText(other)
        + ". Give it with its neighbours, and their spacing.";
  }

  private String depthText(Plane plane) {
    return String.format(
        Locale.ROOT,
        "the %s depth %s %s",
        Plane.NAMES.get(plane.axis()),
        FlowSolver.rounded(plane.toAxes(volume.geometry).shift(plane.axis())),
        volume.geometry.unit());
  }
}
