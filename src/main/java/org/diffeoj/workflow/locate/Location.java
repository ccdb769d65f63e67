package org.diffeoj.workflow.locate;

import ij.ImagePlus;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.table.Results;
import org.diffeoj.job.Amendments;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Corrections;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Settings;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Units;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.diffeoj.workflow.review.Picture;
import org.diffeoj.workflow.review.Subject;
import org.jspecify.annotations.Nullable;

/** The whole job: it finds each section's plane, and bends the plane's cut onto the section. */
public final class Location {
  private final List<Slide> slides;
  private final ScaledVolume volume;
  private final List<Section> sections = new ArrayList<>();
  private final Settings settings;
  private final Checkpoints work;

  /** What became of one section. */
  public record Outcome(
      PlacedSection located, Verdict verdict, double agreement, double error, String note) {}

  /** {@code channel} is the option: the sections', and then the volume's. */
  public Location(
      List<Slide> slides,
      ImagePlus volume,
      @Nullable String channel,
      Settings settings,
      Checkpoints work) {
    this.slides = slides;
    this.settings = settings;
    this.work = work;
    Layout layout = Layout.of(volume);
    this.volume = scaled(volume, channel);
    for (Slide slide : slides) {
      work.host().progress(0.05 * sections.size() / slides.size(), "Reading " + slide.name());
      sections.add(Section.of(slide.read(ofSections(channel), work), this.volume));
    }
    String unit = slides.get(0).geometry().unit();
    if (!unit.equals(Geometry.PIXEL)
        && Units.comparable(unit, layout.geometry().unit())
        && sections.stream().noneMatch(section -> section.scale() > 0)) {
      work.host()
          .warn(
              "By their calibrations, the sections cannot be of this volume, so their size was searched for. Check the pixel sizes.");
    }
  }

  /** A section beside the cut that it was placed on. */
  public static Subject subject(
      Slide slide,
      PlacedSection placed,
      ImagePlus image,
      @Nullable String channel,
      Settings settings) {
    ScaledVolume volume = scaled(image, channel);
    Layout layout = slide.source().layout();
    Lazy<Picture> section =
        new Lazy<>(
            () ->
                Picture.of(
                    slide.source(),
                    slide.slice(),
                    slide.frame(),
                    ChannelChoice.of(ofSections(channel), layout, layout).reference()));
    Map<List<Double>, Picture> cuts = new ConcurrentHashMap<>();
    Function<Corrections, Picture> cut =
        made ->
            cuts.computeIfAbsent(
                made.plane(),
                numbers ->
                    Picture.of(cut(volume, placed.plane().movedTo(numbers, volume.geometry))));
    return new Subject(
        section,
        cut,
        settings,
        made -> {
          Image fixed = ChannelChoice.mean(section.get().coarse());
          DeformationMap start =
              placed.transform().linear().between(fixed.geometry(), placed.transform().template());
          return started(Registration.of(fixed, cut.apply(made).coarse()), start, made);
        },
        -1,
        placed.cells(volume.geometry).subList(1, 4).stream()
            .map(number -> Math.round(100 * (Double) number) / 100.0)
            .toList());
  }

  private static ScaledVolume scaled(ImagePlus volume, @Nullable String channel) {
    Layout layout = Layout.of(volume);
    if (layout.geometry().dimensions() != 3) {
      throw new InputException(
          "The volume '"
              + volume.getTitle()
              + "' has one slice. Give the sections first, and then a stack.");
    }
    String[] sides = channel == null ? new String[0] : channel.split(",", -1);
    return new ScaledVolume(
        ChannelChoice.mean(
            ChannelChoice.of(sides.length == 2 ? sides[1] : "mean", layout, layout)
                .ofTemplate(Images.forMatching(volume, 0))));
  }

  private static String ofSections(@Nullable String channel) {
    return channel == null ? "mean" : channel.replaceFirst("^([^,]*),[^,]*$", "$1");
  }

  private static Image cut(ScaledVolume volume, Plane plane) {
    Geometry pixels = plane.pixels(volume.geometry);
    return Pixels.wrap(pixels, List.of(volume.cut(plane, pixels).values()));
  }

  /** Corrections may call for another pose than the search found. */
  private static Registration started(
      Registration registration, DeformationMap start, Corrections made) {
    return made.isEmpty()
        ? registration.refine(start)
        : made.isPosed() ? registration : registration.startFrom(start);
  }

  public List<Outcome> run(Cutting cutting, Amendments amendments) {
    List<Locator.Place> places =
        new ArrayList<>(new Locator(volume, sections, cutting, work.host()).locate());
    amendments
        .byMember()
        .forEach(
            (index, made) -> {
              Fit fit = places.get(index).fit();
              if (!made.plane().isEmpty()) {
                places.set(
                    index,
                    new Locator.Place(
                        fit.on(fit.plane().movedTo(made.plane(), volume.geometry)), List.of()));
              }
            });
    work.host().progress(0.7, "Bending the sections");
    List<Integer> all = IntStream.range(0, places.size()).boxed().toList();
    List<Result> results =
        Parallel.map(all, index -> bent(index, places.get(index).fit(), amendments.of(index)));
    // A section that shows too little to be sure of stands with a sound series, if it fits its
    // plane about as well.
    int[] sound =
        all.stream()
            .filter(index -> results.get(index).verdict() == Verdict.GOOD)
            .mapToInt(index -> index)
            .toArray();
    double enough =
        2 * sound.length < all.size()
            ? 1
            : Tuning.MAJORITY
                * Locator.median(
                    IntStream.of(sound).mapToDouble(index -> places.get(index).fit().score()));
    return all.stream()
        .map(
            index ->
                outcome(
                    index,
                    places.get(index),
                    results.get(index),
                    amendments.of(index).isEmpty() && places.get(index).fit().score() > enough))
        .toList();
  }

  /** The section, small and from 0 to 1. */
  public Image picture(int index, int side) {
    Section section = sections.get(index);
    Lattice own = section.pyramid().lattice();
    return section.on(
        own.withSize(
            IntStream.range(0, 2)
                .map(a -> (int) Math.max(1, side * own.grid().length(a) / own.longestSide()))
                .toArray()));
  }

  public Results table(List<Outcome> outcomes) {
    Results table =
        new Results(
            Stream.of(
                    List.of("frame", "name", "verdict", "agreement", "uncertainty", "mirrored"),
                    PlacedSection.COLUMNS,
                    List.of("unit", "note"))
                .flatMap(List::stream)
                .toList());
    for (Outcome outcome : outcomes) {
      int index = table.rows().size();
      List<Object> row =
          new ArrayList<>(
              List.of(
                  index + 1,
                  slides.get(index).name(),
                  Names.of(outcome.verdict),
                  (float) outcome.agreement,
                  (float) outcome.error,
                  outcome.located.transform().prealignment().determinant() < 0));
      row.addAll(outcome.located.cells(volume.geometry));
      row.addAll(List.of(volume.geometry.unit(), outcome.note));
      table.rows().add(row);
    }
    return table;
  }

  private Result bent(int index, Fit fit, Corrections made) {
    Section section = sections.get(index);
    Plane plane = fit.plane();
    Geometry pixels = plane.pixels(volume.geometry);
    Affine pose = fit.pose(section);
    Image fixed =
        section.on(
            section
                .pyramid()
                .lattice()
                .coarsened(pixels.spacing()[0] / ImagePair.scale(pose) / Math.sqrt(2)));
    DeformationMap start =
        new DeformationMap(
            fixed.geometry(),
            pixels,
            section.image().geometry().axesToWorld().inverse().then(pose),
            Velocity.zero(fixed.geometry()));
    return made.guide(
            started(Registration.of(fixed, cut(volume, plane)), start, made),
            slides.get(index).geometry(),
            pixels)
        .settings(
            made.appliedTo(settings).toBuilder()
                .threads(sections.size() > 1 ? 1 : settings.threads())
                .build())
        .run();
  }

  private Outcome outcome(int index, Locator.Place place, Result result, boolean held) {
    boolean lost = result.verdict() == Verdict.FAILED;
    Verdict verdict =
        lost && !held
            ? Verdict.FAILED
            : lost || !place.doubts().isEmpty() ? Verdict.CHECK : result.verdict();
    List<String> doubts =
        new ArrayList<>(
            !lost
                ? result.warnings()
                : List.of(
                    held
                        ? "It shows too little to place itself, and lies where its neighbours put it."
                        : "It matches no plane of the volume. Check that it is of this volume, and the calibrations and the channel."));
    doubts.addAll(verdict == Verdict.FAILED ? List.of() : place.doubts());
    DeformationMap map = verdict == Verdict.FAILED ? result.map().linear() : result.map();
    return new Outcome(
        new PlacedSection(
            place.fit().plane(),
            volume.geometry,
            map.between(slides.get(index).geometry(), map.template())),
        verdict,
        result.agreement(),
        result.error(),
        String.join(" ", doubts));
  }
}
