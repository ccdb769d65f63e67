package org.diffeoj.register;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.settings.BetaChoice;
import org.diffeoj.settings.Norm;
import org.diffeoj.settings.Preset;
import org.diffeoj.settings.Scheme;
import org.diffeoj.settings.Settings;
import org.diffeoj.settings.Volume;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Brain;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the paper's options promise about a whole registration. */
class PaperPresetTest {
  private final Pair slice = Pair.brain(Geometry.of(56, 49), 2.5, 1);
  private final Settings.Builder paper = Settings.builder().preset(Preset.PAPER);

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void preservedVolumeKeepsTheJacobianAtOneWhereAFreeFlowDoesNot(int dimensions) {
    Pair pair = dimensions == 2 ? slice : Pair.brain(Geometry.of(24, 21, 18), 1.1, 1);

    Result free = register(pair, paper);
    Result preserved = register(pair, paper.volume(Volume.PRESERVED));

    assertThat(isWithin(0.98, free)).isFalse();
    assertThat(isWithin(0.98, preserved)).isTrue();
    assertThat(preserved.mismatch()).isLessThan(0.8);
  }

  @Test
  void aHeavierDivergencePenaltyNarrowsTheJacobiansRange() {
    paper.norm(Norm.H1).volume(Volume.PENALIZED);

    ValueRange light = register(slice, paper.betaW(1e-4)).map().jacobianRange();
    ValueRange heavy = register(slice, paper.betaW(1e-1)).map().jacobianRange();

    assertThat(heavy.max() - heavy.min()).isLessThan((light.max() - light.min()) / 2);
  }

  @Test
  void theSearchEndsWithinItsBoundAndHalfItsBetaDoesNot() {
    Result found = register(slice, paper.beta(BetaChoice.SEARCH).jacobianBound(0.75));
    double beta = found.settings().beta().orElseThrow();

    Result looser = register(slice, found.settings().toBuilder().beta(beta / 2));

    assertThat(isWithin(0.75, found)).isTrue();
    assertThat(isWithin(0.75, looser)).isFalse();
  }

  @Test
  void aRunWhoseTimeSteppingBlowsUpStopsAndSaysSo() {
    Geometry frame = Geometry.of(64, 64);
    Pair far = Pair.of(frame, frame, Warp.of(Affine.translation(7, 7)), 1, new Brain(frame, 1));

    assertThatThrownBy(() -> register(far, paper.scheme(Scheme.RK2).cfl(1.5)))
        .hasMessageContainingAll("blew up", "scheme sl");
  }

  private static Result register(Pair pair, Settings.Builder settings) {
    return Registration.of(pair.reference(), pair.template()).settings(settings.build()).run();
  }

  private static boolean isWithin(double bound, Result result) {
    ValueRange jacobian = result.map().jacobianRange();
    return jacobian.min() >= bound && jacobian.max() <= 1 / bound;
  }
}
