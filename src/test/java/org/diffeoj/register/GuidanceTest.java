package org.diffeoj.register;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.diffeoj.register.Trials.SECTION;

import java.util.List;
import java.util.function.Predicate;
import org.diffeoj.InputException;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Tear;
import org.diffeoj.tools.samples.Tissue;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.junit.jupiter.api.Test;

/** Masks, landmarks and further channels: what a user adds when the images alone mislead. */
class GuidanceTest {
  private static final Tissue TISSUE = new Tissue(SECTION, 1);
  private static final Warp BENDING = Warp.bending(SECTION, 4, 1);

  @Test
  void aMaskedTearCostsLittleOutsideIt() {
    Geometry section = Geometry.of(240, 200);
    Tissue tissue = new Tissue(section, 1);
    Warp warp = Warp.bending(section, 5, 1);
    Tear tear = new Tear(section);
    Pair clean = Pair.of(section, section, warp, 1, tissue);
    Image torn = Pair.photograph(section, Pair.NOISE, 3, tear.through(tissue.movedBy(warp)));
    Image mask = Pair.image(section, tear.mask().draw(section));
    Predicate<double[]> outside = x -> tear.mask().at(warp.apply(x)) > 0;

    Result masked =
        Registration.of(clean.reference(), torn).templateMask(mask.channels().get(0)).run();
    Result unmasked = Registration.of(clean.reference(), torn).run();

    double best = error(clean, Trials.of(clean).run(), outside);
    assertThat(error(clean, masked, outside)).isLessThan(1.2 * best);
    assertThat(error(clean, unmasked, outside)).isGreaterThan(error(clean, masked, outside));
  }

  @Test
  void nanIsTheSameAsAMask() {
    Pair pair = Pair.tissue(SECTION, 3, 1);
    float[] mask = ((Scene) x -> x[0] < 20 || x[1] > 100 ? 0 : 1).draw(SECTION);
    float[] holed = Pixels.toFloats(pair.reference(), 0);
    for (int i = 0; i < holed.length; i++) {
      holed[i] = mask[i] == 0 ? Float.NaN : holed[i];
    }

    Result masked =
        Trials.of(pair).referenceMask(Pair.image(SECTION, mask).channels().get(0)).run();
    Result withNan = Registration.of(Pair.image(SECTION, holed), pair.template()).run();

    assertThat(withNan.log()).isEqualTo(masked.log()).isNotEqualTo(Trials.of(pair).run().log());
    assertThat(error(pair, withNan, x -> x[0] > 25 && x[1] < 95)).isLessThan(0.3);
  }

  @Test
  void landmarksAreMetWhereARepeatingPatternMisleads() {
    Scene lattice = x -> 0.5 + 0.25 * (Math.sin(x[0] / 2.5) + Math.sin(x[1] / 2.5));
    Warp warp = BENDING.turned(90, SECTION, SECTION).then(Affine.translation(12, 5));
    Pair pair = Pair.of(SECTION, SECTION, warp, 1, lattice);
    List<double[]> here =
        List.of(
            new double[] {40, 30},
            new double[] {120, 35},
            new double[] {115, 100},
            new double[] {45, 95},
            new double[] {80, 62});

    Result alone = Trials.of(pair).run();
    Result guided = Trials.of(pair).landmarks(here, here.stream().map(warp::apply).toList()).run();

    for (double[] point : here) {
      assertThat(miss(pair, alone, point)).isGreaterThan(5);
      assertThat(miss(pair, guided, point)).isLessThan(1);
    }
  }

  @Test
  void landmarksAloneBendABlankVolume() {
    Geometry volume = Geometry.of(40, 36, 16).withSpacing("µm", 1, 1, 2);
    Warp warp = Warp.bending(volume, 2, 1).turned(170, volume, volume);
    Pair pair = Pair.of(volume, volume, warp, 1, x -> 0.5);
    Image blank = Pair.image(volume, new float[40 * 36 * 16]);
    List<double[]> here =
        pair.referencePoints().stream().filter(x -> (int) (x[0] + x[1] + x[2]) % 7 == 0).toList();

    Result result =
        Registration.of(blank, blank)
            .landmarks(here, here.stream().map(warp::apply).toList())
            .run();

    assertThat(here).hasSizeGreaterThan(5).allMatch(point -> miss(pair, result, point) < 0.3);
  }

  @Test
  void landmarksThatCannotBeUsedAreRefused() {
    Pair pair = Pair.tissue(SECTION, 1, 1);
    List<double[]> one = List.of(new double[] {5, 5});

    assertThatThrownBy(() -> Trials.of(pair).landmarks(one, List.of()).run())
        .isInstanceOf(InputException.class)
        .hasMessageContaining("1 landmarks and the template has 0");
    assertThatThrownBy(() -> Trials.of(pair).landmarks(one, List.of(new double[] {500, 5})).run())
        .isInstanceOf(InputException.class)
        .hasMessageContaining("Landmark 1, [500.0, 5.0], is not in the template");
  }

  @Test
  void twoChannelsThatEachShowHalfBeatEitherAlone() {
    Scene left = x -> x[0] < 80 ? TISSUE.at(x) : 0;
    Scene right = x -> x[0] < 80 ? 0 : TISSUE.at(x);

    double together = Trials.error(Pair.of(SECTION, SECTION, BENDING, 1, left, right));

    assertThat(together).isLessThan(0.4);
    assertThat(Trials.error(Pair.of(SECTION, SECTION, BENDING, 1, left)))
        .isGreaterThan(2 * together);
    assertThat(Trials.error(Pair.of(SECTION, SECTION, BENDING, 1, right)))
        .isGreaterThan(2 * together);
  }

  private static double error(Pair pair, Result result, Predicate<double[]> where) {
    return pair.referencePoints().stream()
        .filter(where)
        .mapToDouble(point -> miss(pair, result, point))
        .average()
        .orElseThrow();
  }

  private static double miss(Pair pair, Result result, double[] point) {
    return Pair.distance(result.transform().applyInverse(point), pair.warp().apply(point));
  }
}
