package org.diffeoj.register;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.settings.Model;
import org.diffeoj.settings.Settings;
import org.diffeoj.tools.accuracy.Kind;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The expected error, against the true one. */
class ErrorMapTest {
  @ParameterizedTest
  @EnumSource(names = {"TISSUE", "DIM", "VOLUME", "OTHER_STAIN"})
  void itHasTheSizeOfTheTrueError(Kind kind) {
    for (long seed = 1; seed <= 2; seed++) {
      Pair pair = kind.draw(seed);

      Result result = Trials.of(pair).run();

      assertThat(result.error() / Trials.error(pair, result)).isBetween(1 / 3.0, 3.0);
    }
  }

  @Property(seed = "1", tries = 3)
  void itIsLargestWhereThereIsNothingToMatch(@ForAll long seed) {
    Geometry field = Geometry.of(200, 200);
    Scene texture = Scene.clouds(seed, 5);
    Scene holed = x -> Math.hypot(x[0] - 70, x[1] - 100) < 35 ? 0.5 : texture.at(x);

    Result result = Trials.of(Scenes.of(field, holed, holed, Warp.bending(field, 3, seed))).run();

    float[] map = Pixels.toFloats(result.uncertainty(), 0);
    assertThat(map[100 * 200 + 70]).isGreaterThan(2 * map[100 * 200 + 150]);
  }

  @Test
  void itIsInTheImagesUnit() {
    Pair pair = Kind.TISSUE.draw(1);
    Geometry fine = pair.reference().geometry().withSpacing("µm", 0.25, 0.25);

    Result calibrated =
        Registration.of(
                Pair.image(fine, Pixels.toFloats(pair.reference(), 0)),
                Pair.image(fine, Pixels.toFloats(pair.template(), 0)))
            .run();

    assertThat(calibrated.error())
        .isCloseTo(Trials.of(pair).run().error() / 4, withinPercentage(2));
  }

  @Test
  void aLinearModelIsSurerThanAFlow() {
    Pair pair = Kind.AFFINE.draw(1);

    Result linear = Trials.run(pair, Settings.builder().model(Model.AFFINE));
    Result supple = Trials.run(pair, Settings.builder().beta(1));

    assertThat(linear.error()).isPositive().isLessThan(supple.error() / 3);
  }

  @Test
  void aFailedMatchClaimsNoError() {
    Geometry field = Geometry.of(64, 64);
    Image blank = Pair.image(field, new float[64 * 64]);

    Result result = Registration.of(blank, Pair.tissue(field, 1, 1).template()).run();

    assertThat(result.verdict()).isEqualTo(Verdict.FAILED);
    assertThat(result.error()).isNaN();
  }
}
