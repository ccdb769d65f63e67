package org.diffeoj.register;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.function.UnaryOperator;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Taps;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.settings.Model;
import org.diffeoj.settings.Settings;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.accuracy.Kind;
import org.diffeoj.tools.samples.Brain;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Tissue;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How far, and where, a map may bend. */
class BendingTest {
  private static final Geometry SQUARE = Geometry.of(240, 240);

  @Test
  void aLargeLocalShiftInFineTextureIsFound() {
    Scene texture = Scene.clouds(1, 3);
    UnaryOperator<double[]> truth =
        x ->
            new double[] {
              x[0] + 16 * Math.exp(-Math.pow(Math.hypot(x[0] - 120, x[1] - 120) / 70, 2)), x[1]
            };
    Image reference = Pair.photograph(SQUARE, 0.1, 1, x -> texture.at(truth.apply(x)));

    Result result = Registration.of(reference, Pair.photograph(SQUARE, 0.1, 2, texture)).run();

    assertThat(result.transform().applyInverse(120, 120))
        .containsExactly(new double[] {136, 120}, within(1.0));
  }

  /** The search finds the pose of one region, which is far off elsewhere. */
  @Test
  void aMatchGrowsUnderAStrongBend() {
    int right = 0;
    for (long seed = 1; seed <= 8; seed++) {
      Pair pair = Kind.STRONG_BEND.draw(seed);

      Result result = Trials.of(pair).run();

      double error = Trials.error(pair, result);
      assertThat(error < 2 || result.verdict() != Verdict.GOOD).as("seed " + seed).isTrue();
      right += error < 0.4 && result.warnings().isEmpty() ? 1 : 0;
    }
    assertThat(right).isGreaterThanOrEqualTo(7);
  }

  @Test
  void cellsThatHaveNoCounterpartKeepTheirShape() {
    Pair pair = neighbouringSections(SQUARE);

    Result result = Trials.of(pair).run();

    Result loose = Trials.run(pair, Settings.builder().smoothness(0.03));
    assertThat(ripple(result)).isLessThan(0.04).isLessThan(ripple(loose) / 3);
    assertThat(Trials.error(pair, result)).isLessThan(0.85 * Trials.error(pair, loose));
  }

  @Test
  void theShortcutsOfALargeImageLeaveNoRippleOfTheLooserLevels() {
    Pair large = neighbouringSections(Geometry.of(720, 640));
    Result result = Trials.run(large, Settings.builder().beta(20));

    assertThat(ripple(result)).isLessThan(0.02);
  }

  @Test
  void twoBrainsStillGetARoughMap() {
    Result result =
        Trials.of(
                Scenes.of(
                    SQUARE, new Brain(SQUARE, 1), new Brain(SQUARE, 2), Warp.bending(SQUARE, 3, 1)))
            .run();

    assertThat(result.settings().beta().orElseThrow()).isLessThan(2);
    assertThat(result.mismatch()).isLessThan(0.6);
  }

  @Test
  void nothingJumpsAtThePixelCountWhereShortcutsBegin() {
    Pair below = Pair.tissue(Geometry.of(640, 624), 6, 1);
    Pair above = Pair.tissue(Geometry.of(640, 626), 6, 1);

    Result first = Trials.of(below).run();
    Result second = Trials.of(above).run();

    assertThat(Trials.error(above, second)).isCloseTo(Trials.error(below, first), within(0.03));
    assertThat(second.settings().beta().orElseThrow() / first.settings().beta().orElseThrow())
        .isBetween(0.6, 1.6);
  }

  @ParameterizedTest
  @CsvSource({
    "TRANSLATION, 0, 1, 0",
    "RIGID, 2.5, 1, 0",
    "SIMILARITY, 0.6, 0.8, 0",
    "AFFINE, 0.3, 1.1, 0.12"
  })
  void eachLinearModelFindsItsOwnKindOfMap(Model model, double angle, double scale, double shear) {
    Affine linear =
        Affine.of(new double[] {scale, shear, 0, scale}, new double[2])
            .then(Affine.rotation(2, 0, 1, angle));
    Warp warp = Warp.of(Scenes.centred(linear, SQUARE, SQUARE).then(Affine.translation(7.3, -4.6)));
    Pair pair = Pair.of(SQUARE, SQUARE, warp, 1, new Tissue(SQUARE, 1));

    Result result = Trials.run(pair, Settings.builder().model(model));

    assertThat(Trials.error(pair, result)).isLessThan(0.05);
    assertThat(result.warnings()).isEmpty();
    assertThat(result.map().jacobianRange().width()).isZero();
  }

  @Test
  void aModelKeepsToItsMotionsWhateverTheImagesAskFor() {
    Warp warp =
        Warp.bending(SQUARE, 2, 1)
            .then(Scenes.centred(Affine.scaling(2, 1.03), SQUARE, SQUARE))
            .turned(2, SQUARE, SQUARE);
    Pair pair = Pair.of(SQUARE, SQUARE, warp, 1, new Tissue(SQUARE, 1));

    assertThat(matrix(pair, Model.TRANSLATION))
        .containsExactly(new double[] {1, 0, 0, 1}, within(1e-12));
    double[] rigid = matrix(pair, Model.RIGID);
    assertThat(Math.hypot(rigid[0], rigid[1])).isCloseTo(1, within(1e-9));
    double[] similar = matrix(pair, Model.SIMILARITY);
    assertThat(similar)
        .containsExactly(
            new double[] {similar[3], -similar[2], -similar[1], similar[0]}, within(1e-9));
    assertThat(Math.hypot(similar[0], similar[1])).isCloseTo(1.03, within(0.02));
  }

  @Test
  void theOptionsOfTheFlowAreRefusedWithoutOne() {
    assertThatThrownBy(() -> Settings.builder().model(Model.RIGID).smoothness(2).build())
        .hasMessageContaining("smoothness applies only with model deformable");
  }

  private static double[] matrix(Pair pair, Model model) {
    return Trials.run(pair, Settings.builder().model(model)).map().prealignment().matrix();
  }

  private static Pair neighbouringSections(Geometry geometry) {
    Scene anatomy = Scene.clouds(1, 22);
    Scene cells = Scene.grain(2, 4);
    Scene others = Scene.grain(3, 4);
    return Scenes.of(
        geometry,
        x -> anatomy.at(x) + 0.5 * cells.at(x),
        x -> anatomy.at(x) + 0.5 * others.at(x),
        Warp.bending(geometry, 3, 1));
  }

  private static double ripple(Result result) {
    float[] jacobian = Pixels.toFloats(result.transform().jacobian(), 0);
    float[] ripple =
        Separable.gaussian(result.transform().reference().grid(), Taps.Ends.REPEATED, 6)
            .apply(jacobian);
    Fields.combine(1, jacobian, -1, ripple, ripple);
    return Fields.norm(ripple) / Math.sqrt(ripple.length);
  }
}
