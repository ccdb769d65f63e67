package org.diffeoj.register;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Taps;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.settings.Prealignment;
import org.diffeoj.settings.Settings;
import org.diffeoj.settings.Similarity;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.accuracy.Kind;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Tissue;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.TestTransforms;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What is chosen by prediction: β, the similarity, and whether the pose stands. */
class SelectionTest {
  private static final Geometry FIELD = Geometry.of(256, 256);

  @ParameterizedTest
  @EnumSource(names = {"DIM", "TISSUE"})
  void theAutomaticBetaComesCloseToTheBestInHindsight(Kind kind) {
    double automatic = 0;
    double best = 0;
    for (long seed = 1; seed <= 2; seed++) {
      Pair pair = kind.draw(seed);
      automatic += Trials.error(pair);
      best +=
          DoubleStream.of(0.3, 3, 30, 300, 3000)
              .map(beta -> Trials.error(pair, Trials.run(pair, Settings.builder().beta(beta))))
              .min()
              .orElseThrow();
    }

    assertThat(automatic).isLessThan(1.35 * best);
  }

  @Property(seed = "1", tries = 3)
  void otherCellsAreNoReasonToBend(@ForAll long seed) {
    Pair pair = Kind.OTHER_CELLS.draw(seed);

    Result result = Trials.of(pair).run();

    assertThat(result.settings().beta().orElseThrow()).isGreaterThan(20);
    assertThat(Trials.error(pair, result))
        .isLessThan(Trials.error(pair, Trials.run(pair, Settings.builder().beta(0.3))));
  }

  @Property(seed = "1", tries = 3)
  void whatDoesNotBendGetsAStiffMap(@ForAll long seed) {
    Pair pair = Kind.AFFINE.draw(seed);

    Result result = Trials.of(pair).run();

    assertThat(result.settings().beta().orElseThrow()).isGreaterThan(30);
    assertThat(Trials.error(pair, result)).isLessThan(0.4);
  }

  @Property(seed = "1", tries = 3)
  void anotherStainGetsMutualInformation(@ForAll long seed) {
    Pair pair = Kind.OTHER_STAIN.draw(seed);

    Result result = Trials.of(pair).run();

    assertThat(result.settings().similarity()).isEqualTo(Similarity.MUTUAL_INFORMATION);
    assertThat(Trials.error(pair, result)).isLessThan(0.3);
  }

  @ParameterizedTest
  @EnumSource(names = {"STRONG_BEND", "DIM", "AFFINE", "OTHER_STAIN"})
  void theReportedSettingsRepeatTheRunBitForBit(Kind kind) {
    Pair pair = kind.draw(1);
    Result first = Trials.of(pair).run();
    double beta = first.settings().beta().orElseThrow();

    for (Settings.Builder given :
        List.of(Settings.builder().beta(beta), first.settings().toBuilder())) {
      DeformationMap again = Trials.run(pair, given).map();

      assertThat(again.prealignment().matrix()).isEqualTo(first.map().prealignment().matrix());
      assertThat(again.velocity().components()).isDeepEqualTo(first.map().velocity().components());
    }
  }

  @Property(seed = "1", tries = 2)
  void theStiffestFlowStillFindsAShift(@ForAll long seed) {
    Warp shift = Warp.of(Affine.diagonal(new double[] {1, 1}, new double[] {0.6, -0.8}));
    Pair pair = Pair.of(FIELD, FIELD, shift, seed, new Tissue(FIELD, seed));

    Result result =
        Trials.run(pair, Settings.builder().prealignment(Prealignment.NONE).beta(250_000));

    assertThat(Trials.error(pair, result)).isLessThan(0.05);
  }

  @ParameterizedTest
  @CsvSource({"2, 0", "-2, 1", "1, 2"})
  void twoRoundBlobsThatLieWellAreNotTurnedOntoEachOther(double dx, double dy) {
    Geometry field = Geometry.of(64, 64);
    Scene blobs =
        x ->
            Math.exp(-(Math.pow(x[0] - 30, 2) + Math.pow(x[1] - 28, 2)) / 60)
                + 0.5 * Math.exp(-(Math.pow(x[0] - 42, 2) + Math.pow(x[1] - 44, 2)) / 20);

    Result result =
        Registration.of(
                TestTransforms.draw(field, blobs::at),
                TestTransforms.draw(field, x -> blobs.at(new double[] {x[0] - dx, x[1] - dy})))
            .run();

    assertThat(result.transform().applyInverse(30, 28))
        .containsExactly(new double[] {30 + dx, 28 + dy}, within(0.2));
  }

  @Property(seed = "1", tries = 3)
  void withoutAFlowThePoseIsFittedOnAllPixels(@ForAll long seed) {
    Geometry field = Geometry.of(700, 600);
    Warp shift = Warp.of(Affine.diagonal(new double[] {1, 1}, new double[] {0.12, -0.16}));
    Pair pair = Pair.of(field, field, shift, seed, new Tissue(field, seed));

    Result result = Trials.run(pair, Settings.builder().beta(1e6));

    assertThat(Trials.error(pair, result)).isLessThan(0.03);
  }

  @Property(seed = "1", tries = 3)
  void thePoseDependsOnNeitherBetaNorWhichImageIsTheReference(@ForAll long seed) {
    Warp warp = Warp.bending(FIELD, 2, seed).turned(130, FIELD, FIELD);
    Pair pair = Pair.of(FIELD, FIELD, warp, seed, new Tissue(FIELD, seed));

    Affine there = Trials.run(pair, Settings.builder().beta(0.1)).map().prealignment();
    Affine stiff = Trials.run(pair, Settings.builder().beta(500)).map().prealignment();
    Affine back = Trials.exchanged(pair).run().map().prealignment();

    assertThat(stiff.matrix()).isEqualTo(there.matrix());
    assertThat(there.then(back).apply(20, 230))
        .containsExactly(new double[] {20, 230}, within(1e-6));
  }

  @Property(seed = "1", tries = 3)
  void whereNoPoseConvincesTheImagesStayWhereTheyLie(@ForAll long seed) {
    Result result = Registration.of(speckle(seed), speckle(seed + 1)).run();

    assertThat(result.verdict()).isNotEqualTo(Verdict.GOOD);
    assertThat(result.map().prealignment().apply(128, 128))
        .containsExactly(new double[] {128, 128}, within(5.0));
  }

  @ParameterizedTest
  @EnumSource(names = {"GLOW", "CAMERA_PATTERN"})
  void whatStaysStillInBothImagesDoesNotHoldTheMapBack(Kind kind) {
    for (long seed = 1; seed <= 3; seed++) {
      assertThat(Trials.error(kind.draw(seed))).isLessThan(0.5);
    }
  }

  private static Image speckle(long seed) {
    Scene grey = x -> 0.5;
    Separable blur = Separable.gaussian(FIELD.grid(), Taps.Ends.PERIODIC, 1.5);
    return Pair.image(FIELD, blur.apply(grey.photograph(FIELD, 1, seed)));
  }
}
