package org.diffeoj.register;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.diffeoj.register.Trials.SECTION;

import java.util.ArrayList;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.engine.prepare.Footprint;
import org.diffeoj.engine.prepare.Inputs;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.settings.BetaChoice;
import org.diffeoj.settings.Hessian;
import org.diffeoj.settings.Prealignment;
import org.diffeoj.settings.Settings;
import org.diffeoj.settings.Similarity;
import org.diffeoj.tools.samples.Brain;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Tissue;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The standard preset, on generated pairs whose deformation is known. */
class RegistrationTest {
  private static final Pair TISSUE = Pair.tissue(SECTION, 4, 1);

  @Test
  void recoversABendingToAFractionOfAPixel() {
    Result result = Trials.of(TISSUE).run();

    assertThat(TISSUE.meanError(x -> x)).isGreaterThan(3);
    assertThat(Trials.error(TISSUE, result)).isLessThan(0.3);
    assertThat(result.settings().similarity()).isEqualTo(Similarity.LOCAL_CONTRAST);
    assertThat(result.mismatch()).isLessThan(0.3);
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void recoversABendingOfVoxelsFiveTimesAsDeepAsWide() {
    Pair pair = Pair.brain(Geometry.of(72, 80, 14).withSpacing("µm", 1, 1, 5), 3, 1);

    assertThat(pair.meanError(x -> x)).isGreaterThan(2);
    assertThat(Trials.error(pair)).isLessThan(0.9);
  }

  @ParameterizedTest
  @EnumSource
  void everyHessianWorksOnPaddedAndWeightedImages(Hessian hessian) {
    Result result = Trials.run(TISSUE, Settings.builder().hessian(hessian).maxIterations(3));

    assertThat(Trials.error(TISSUE, result)).isLessThan(0.35);
  }

  @ParameterizedTest
  @EnumSource(names = {"POINTWISE", "GAUSS_NEWTON"})
  void choosesMutualInformationWhenTheContrastsDiffer(Hessian hessian) {
    Tissue tissue = new Tissue(SECTION, 2);
    Scene folded = x -> Math.abs(2 * tissue.at(x) - 0.7);
    Warp warp = Warp.bending(SECTION, 3, 2);
    Pair pair =
        new Pair(
            Pair.photograph(SECTION, 0.02, 1, tissue),
            Pair.photograph(SECTION, 0.02, 2, folded.movedBy(warp)),
            warp);

    Result result = Trials.run(pair, Settings.builder().hessian(hessian).maxIterations(4));

    assertThat(result.settings().similarity()).isEqualTo(Similarity.MUTUAL_INFORMATION);
    assertThat(Trials.error(pair, result)).isLessThan(0.5);
    assertThat(result.mismatch()).isBetween(0.1, 0.99);
  }

  @Test
  void neitherTheUnitNorTheIntensityScaleMatters() {
    float[] brighter = Pixels.toFloats(TISSUE.template(), 0);
    for (int i = 0; i < brighter.length; i++) {
      brighter[i] = 4000 * brighter[i] - 100;
    }
    Image inMillimetres =
        Image.of(SECTION.withSpacing("mm", 0.002, 0.002), TISSUE.reference().channels());
    Image inMicrons = Pair.image(SECTION.withSpacing("µm", 2, 2), brighter);

    double[] plain = Trials.of(TISSUE).run().transform().applyInverse(50, 70);
    Result scaled = Registration.of(inMillimetres, inMicrons).run();

    assertThat(scaled.transform().applyInverse(0.1, 0.14))
        .containsExactly(new double[] {2 * plain[0], 2 * plain[1]}, within(0.05));
  }

  @Test
  void givesTheSameBitsOnAnyNumberOfThreadsAndWithTheReportedSettings() {
    Pair pair = Pair.brain(Geometry.of(40, 44, 36), 1.5, 1);
    Result first = Trials.run(pair, Settings.builder().threads(1));

    Result again = Trials.run(pair, first.settings().toBuilder().threads(3));

    assertThat(first.settings().beta()).isPresent();
    assertThat(again.map().velocity().components())
        .isDeepEqualTo(first.map().velocity().components());
  }

  @Test
  void smoothnessNarrowsTheJacobianAtAnySize() {
    for (Geometry size : List.of(Geometry.of(96, 80), Geometry.of(288, 240))) {
      Pair pair = Pair.brain(size, size.size()[0] / 30.0, 1);

      Result usual = Trials.run(pair, Settings.builder());
      Result stiff = Trials.run(pair, Settings.builder().smoothness(100));

      assertThat(stiff.settings().beta().orElseThrow())
          .isCloseTo(100 * usual.settings().beta().orElseThrow(), within(1e-9));
      assertThat(spread(stiff)).isLessThan(0.9 * spread(usual));
    }
  }

  @Test
  void stiffensAMapThatWouldFoldAndSaysSo() {
    Image other = Pair.photograph(SECTION, 0.05, 3, new Tissue(SECTION, 9));
    Settings loose = Settings.builder().beta(1e-7).prealignment(Prealignment.NONE).build();

    Result result = Registration.of(TISSUE.reference(), other).settings(loose).run();

    assertThat(result.map().jacobianRange().min()).isGreaterThan(0.03f);
    assertThat(result.settings().beta().orElseThrow()).isGreaterThan(1e-7);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("close to folding"));
  }

  @Test
  void theSearchKeepsTheFlowWithinItsBound() {
    Result result =
        Trials.run(
            TISSUE,
            Settings.builder()
                .prealignment(Prealignment.NONE)
                .beta(BetaChoice.SEARCH)
                .jacobianBound(0.5));

    ValueRange range = result.map().jacobianRange();
    assertThat(Math.min(range.min(), 1 / range.max())).isBetween(0.5f, 0.6f);
  }

  @Test
  void warnsOfUnrelatedImages() {
    Image brain = Pair.photograph(SECTION, 0.03, 1, new Brain(SECTION, 1));

    Result result = Registration.of(TISSUE.reference(), brain).run();

    assertThat(result.warnings()).anyMatch(warning -> warning.contains("match poorly"));
  }

  @Test
  void warnsOfLittleOverlap() {
    Image aside = Image.of(SECTION.withOrigin(135, 0), TISSUE.template().channels());
    Settings asPlaced = Settings.builder().prealignment(Prealignment.NONE).build();

    Result result = Registration.of(TISSUE.reference(), aside).settings(asPlaced).run();

    assertThat(result.warnings()).anyMatch(warning -> warning.contains("overlap by only"));
  }

  @Test
  void leavesABlankImageWhereItIs() {
    Result result =
        Registration.of(TISSUE.reference(), Pair.image(SECTION, new float[160 * 128])).run();

    assertThat(result.transform().applyInverse(30, 40)).containsExactly(30, 40);
    assertThat(result.warnings()).singleElement().asString().contains("same value everywhere");
  }

  @Test
  void aGoodStartIsUsedAndABadOneIsDropped() {
    Result cold = Trials.of(TISSUE).run();
    Warp turned = TISSUE.warp().turned(120, SECTION, SECTION);
    Result wrong = Trials.of(Pair.of(SECTION, SECTION, turned, 1, new Tissue(SECTION, 1))).run();

    Result warm = Trials.of(TISSUE).startFrom(cold.transform()).run();
    Result misled = Trials.of(TISSUE).startFrom(wrong.transform()).run();

    assertThat(warm.log()).isNotEqualTo(cold.log());
    assertThat(Trials.error(TISSUE, warm)).isLessThan(0.3);
    assertThat(misled.log()).isEqualTo(cold.log());
  }

  @Test
  void progressOnlyGrows() {
    List<Double> fractions = new ArrayList<>();

    Trials.of(TISSUE).monitor((fraction, status) -> fractions.add(fraction)).run();

    assertThat(fractions).hasSizeGreaterThan(10).isSorted().allMatch(f -> f >= 0 && f <= 1);
  }

  @Test
  void aSmallHeapMeansAReducedGridOrARefusalWithTheAmount() {
    Image image = Pair.image(Geometry.of(2000, 2000), new float[2000 * 2000]);
    Inputs job = new Inputs(image, image);

    assertThat(Footprint.fitted(job, Settings.defaults(), 2000L << 20).reduction()).isEqualTo(1);
    assertThat(Footprint.fitted(job, Settings.defaults(), 250L << 20).reduction()).isEqualTo(2);
    assertThatThrownBy(() -> Footprint.fitted(job, Settings.defaults(), 50L << 20))
        .isInstanceOf(InputException.class)
        .hasMessageMatching("These images need about \\d+ MB .* only 50 MB.*");
  }

  private static double spread(Result result) {
    ValueRange range = result.map().jacobianRange();
    return Math.log(range.max() / range.min());
  }
}
