package org.diffeoj.workflow.locate;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prealign.PoseSearch;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Intensities;
import org.diffeoj.engine.prepare.Landmarks;
import org.diffeoj.engine.prepare.PreparedImage;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.parallel.ScratchPool;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;

/**
 * Proposes where a section lies: the search for a pose is run on many small cuts, and the best are
 * refined.
 */
final class PlaneSearch {
  /** The steps in depth across a cube of the volume's size. */
  private static final int DEPTHS = 32;

  /** Six tilts of this slope and none come near enough to all. */
  private static final double TILT = 0.25;

  private final ScaledVolume volume;
  private final Map<Plane, Lazy<PreparedImage>> cuts = new ConcurrentHashMap<>();

  PlaneSearch(ScaledVolume volume) {
    this.volume = volume;
  }

  double step() {
    return volume.side() / DEPTHS;
  }

  /** At any tilt across these axes. The best comes first, and they differ from each other. */
  List<Fit> anywhere(Section section, List<Integer> axes, Predicate<Fit> allowed) {
    List<Plane> planes = new ArrayList<>();
    for (int axis : axes) {
      for (int t = 0; t <= 6; t++) {
        double slope = t == 0 ? 0 : TILT;
        planes.addAll(
            volume.stack(
                new Plane(
                    axis, 0, slope * Math.cos(t * Math.PI / 3), slope * Math.sin(t * Math.PI / 3)),
                1.5 * step()));
      }
    }
    List<Fit> fits =
        Parallel.map(planes, plane -> proposals(section, plane)).stream()
            .flatMap(List::stream)
            .filter(allowed)
            .toList();
    for (PlaneFit.Scale scale : PlaneFit.Scale.values()) {
      ScratchPool<PlaneFit> fitters = new ScratchPool<>(() -> new PlaneFit(volume, section, scale));
      fits =
          Parallel.map(
              distinct(fits, scale.kept),
              fit -> {
                PlaneFit fitter = fitters.borrow();
                Fit refined = fitter.refined(fit, PlaneFit.Free.TILT);
                fitters.giveBack(fitter);
                return refined;
              });
    }
    return distinct(fits, fits.size());
  }

  /**
   * At each depth under one tilt, the best fit that is no mirror image and the best that is. Either
   * may be missing.
   */
  List<List<Fit>> along(Section section, Plane tilt) {
    PlaneFit coarse = new PlaneFit(volume, section, PlaneFit.Scale.COARSE);
    PlaneFit middle = new PlaneFit(volume, section, PlaneFit.Scale.MIDDLE);
    List<List<Fit>> profile = new ArrayList<>();
    List<Fit> before = List.of();
    for (Plane plane : volume.stack(tilt, step())) {
      // The pose at one depth is a good start at the next.
      List<Fit> fits =
          Stream.concat(
                  proposals(section, plane).stream(), before.stream().map(fit -> fit.on(plane)))
              .map(fit -> coarse.refined(fit, PlaneFit.Free.NOTHING))
              .sorted(Fit.BEST_FIRST)
              .toList();
      before =
          Stream.of(false, true)
              .flatMap(
                  mirrored -> fits.stream().filter(fit -> fit.isMirrored() == mirrored).limit(1))
              .toList();
      profile.add(before.stream().map(fit -> middle.refined(fit, PlaneFit.Free.NOTHING)).toList());
    }
    return profile;
  }

  /** The two best poses of each handedness, with their heights as scores. */
  private List<Fit> proposals(Section section, Plane plane) {
    PreparedImage cut =
        cuts.computeIfAbsent(
                plane,
                key ->
                    new Lazy<>(
                        () -> {
                          Geometry pixels =
                              plane.pixels(volume.geometry, Math.max(volume.pixel(), step() / 2));
                          return PreparedImage.of(pixels, volume.cut(plane, pixels));
                        }))
            .get();
    double own = section.specimen().size();
    double size = cut.specimen().get().size();
    // Without a calibration, the section is taken to be whole, and no scrap: those fit anything.
    double scale = section.scale() > 0 ? section.scale() : size / own;
    if (section.isBlank()
        || Intensities.isConstant(cut.channels().get(0).finest())
        || size < Tuning.MAJORITY * scale * own
        || size < (section.scale() > 0 ? Tuning.DISTINCT : Tuning.UNMATCHED) * volume.side()) {
      return List.of();
    }
    ImagePair pair =
        new ImagePair(
            section.image(), cut, new Landmarks(List.of(), List.of()), Affine.scaling(2, scale));
    List<Fit> fits =
        PoseSearch.coarse(pair).stream()
            .map(
                peak ->
                    new Fit(
                        plane,
                        Fit.of(plane, peak.alignment().then(cut.geometry().axesToWorld()), section)
                            .terms(),
                        peak.height()))
            .toList();
    return Stream.of(false, true)
        .flatMap(
            mirrored ->
                distinct(
                    fits.stream().filter(fit -> fit.isMirrored() == mirrored).toList(),
                    2,
                    Tuning.DISTINCT)
                    .stream())
        .toList();
  }

  private static List<Fit> distinct(List<Fit> fits, int most) {
    return distinct(fits, most, Tuning.NEAR);
  }

  private static List<Fit> distinct(List<Fit> fits, int most, double share) {
    List<Fit> kept = new ArrayList<>();
    for (Fit fit : fits.stream().sorted(Fit.BEST_FIRST).toList()) {
      if (kept.size() < most && kept.stream().noneMatch(other -> other.isNear(fit, share))) {
        kept.add(fit);
      }
    }
    return kept;
  }
}
