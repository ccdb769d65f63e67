package org.diffeoj.engine.prealign;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.diffeoj.engine.similarity.Correlation;
import org.diffeoj.grid.Fields;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.register.Scenes;
import org.diffeoj.register.Trials;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Settings;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Brain;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Tissue;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Poses that must be found with no options. */
class PoseTest {
  private static final Geometry SQUARE = Geometry.of(200, 200);
  private static final Tissue TISSUE = new Tissue(SQUARE, 1);
  private static final Warp BENDING = Warp.bending(SQUARE, 1.5, 1);

  @Property(seed = "1", tries = 4)
  void findsAnyMagnificationAtAnyTurn(
      @ForAll @IntRange(min = 50, max = 200) int percent,
      @ForAll @IntRange(max = 359) int degrees) {
    Geometry canvas = Geometry.of(260, 260);
    Affine linear =
        Affine.rotation(2, 0, 1, Math.toRadians(degrees)).then(Affine.scaling(2, percent / 100.0));
    Pair pair =
        Pair.of(SQUARE, canvas, BENDING.then(Scenes.centred(linear, SQUARE, canvas)), 1, TISSUE);

    assertRight(pair, 0.7);
  }

  @Property(seed = "2", tries = 2)
  void findsAnyTurnOfAVolume(@ForAll long seed) {
    Geometry volume = Geometry.of(44, 52, 40);
    Geometry canvas = Geometry.of(56, 56, 56);
    Affine turn = Turns.spread(997).get(new Random(seed).nextInt(997));

    assertRight(
        Pair.of(
            volume, canvas, Warp.of(Scenes.centred(turn, volume, canvas)), 1, new Brain(volume, 1)),
        0.5);
  }

  @Test
  void theSpreadOfTurnsLeavesNoRotationFarFromAll() {
    List<Affine> turns = Turns.spread(600);
    Random random = new Random(1);
    for (int i = 0; i < 100; i++) {
      Affine any =
          Affine.rotation(3, 0, 1, 7 * random.nextDouble())
              .then(Affine.rotation(3, 1, 2, 7 * random.nextDouble()))
              .then(Affine.rotation(3, 0, 2, 7 * random.nextDouble()));
      double trace =
          turns.stream()
              .map(turn -> turn.then(any))
              .mapToDouble(m -> m.get(0, 0) + m.get(1, 1) + m.get(2, 2))
              .max()
              .orElseThrow();

      assertThat(Math.toDegrees(Math.acos((trace - 1) / 2))).isLessThan(25);
    }
  }

  @Test
  void findsASmallSharpFieldInAnOverviewEitherWayRound() {
    Geometry overview = Geometry.of(300, 260).withSpacing("µm", 3, 3);
    Geometry field = Geometry.of(150, 150).withSpacing("µm", 1, 1);
    Warp warp =
        Warp.of(
            Scenes.centred(Affine.rotation(2, 0, 1, 2), field, overview)
                .then(Affine.translation(130, -90)));
    Tissue tissue = new Tissue(overview, 2);
    Image small = Pair.photograph(field, 0.02, 1, x -> tissue.at(warp.apply(x)));
    Image large = Pair.photograph(overview, 0.02, 2, tissue);

    assertRight(new Pair(small, large, warp), 1.5);
    assertThat(
            new Pair(small, large, warp)
                .meanError(Registration.of(large, small).run().transform()::apply))
        .isLessThan(1.5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFieldStopThatStaysStillHoldsNothingInPlace(boolean inverted) {
    Scene texture = Scene.clouds(1, 5);
    Warp warp = BENDING.then(Affine.translation(15, -11));
    Scene moved = texture.movedBy(warp);
    Pair pair =
        new Pair(
            stopped(texture, 1), stopped(x -> inverted ? 1 - moved.at(x) : moved.at(x), 2), warp);

    assertRight(pair, 0.5);
  }

  @Test
  void aPartThatWasNotImagedPullsOnNothing() {
    Pair whole = Pair.of(SQUARE, SQUARE, BENDING.then(Affine.translation(6, 4)), 1, TISSUE);
    float[] pixels = Pixels.toFloats(whole.reference(), 0);
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = i > 200 * (168 + 9 * Math.sin(i % 200 / 15.0)) ? 0 : pixels[i];
    }

    assertRight(new Pair(Pair.image(SQUARE, pixels), whole.template(), whole.warp()), 0.4);
  }

  @ParameterizedTest
  @ValueSource(doubles = {9, 11.3, 14})
  void aPeriodicPatternStaysNear(double period) {
    double k = 2 * Math.PI / period;
    Scene comb =
        x ->
            0.5
                + 0.1
                    * (Math.cos(k * x[0])
                        + Math.cos(k * (x[0] / 2 + 0.866 * x[1]))
                        + Math.cos(k * (x[0] / 2 - 0.866 * x[1])));

    assertThat(
            Trials.error(
                Pair.of(
                    SQUARE,
                    SQUARE,
                    Warp.bending(SQUARE, 0.5, 1).then(Affine.translation(1, 2)),
                    1,
                    comb)))
        .isLessThan(0.3);
  }

  @Test
  void noiseAsStrongAsTheSignalStaysNear() {
    Warp warp = BENDING.then(Affine.translation(3, -5));

    assertThat(
            Trials.error(
                new Pair(
                    Pair.photograph(SQUARE, 0.35, 1, TISSUE),
                    Pair.photograph(SQUARE, 0.35, 2, TISSUE.movedBy(warp)),
                    warp)))
        .isLessThan(1);
  }

  @Test
  void anImageOnItselfGivesTheIdentity() {
    Geometry odd = Geometry.of(331, 247);
    Image image = Pair.photograph(odd, 0, 1, new Tissue(odd, 1));

    assertRight(new Pair(image, image, Warp.of(Affine.identity(2))), 0.001);
  }

  @Test
  void aDiscIsNotLaidInTheHoleOfAC() {
    Scene letter =
        x -> radius(x) < 70 && radius(x) > 35 && !(x[0] > 100 && Math.abs(x[1] - 100) < 15) ? 1 : 0;
    Scene disc = x -> radius(x) < 55 ? 1 : 0;
    Image template = Pair.image(SQUARE, disc.draw(SQUARE));

    Result result = Registration.of(Pair.image(SQUARE, letter.draw(SQUARE)), template).run();

    assertThat(
            Correlation.of(
                    letter.draw(SQUARE), Pixels.toFloats(result.transform().apply(template), 0))
                .coefficient())
        .isGreaterThan(0.6);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aMirrorImageIsNamedOrOnRequestSolved(int d) {
    Geometry geometry = d == 2 ? SQUARE : Geometry.of(56, 48, 32);
    Affine flip =
        Affine.diagonal(d == 2 ? new double[] {-1, 1} : new double[] {1, 1, -1}, new double[d]);
    Pair pair =
        Pair.of(
            geometry,
            geometry,
            Warp.of(Scenes.centred(flip, geometry, geometry)),
            1,
            new Tissue(geometry, 1));

    Result refused = Trials.of(pair).run();
    Result allowed = Trials.run(pair, Settings.builder().allowMirror(true));

    assertThat(refused.verdict()).isEqualTo(Verdict.FAILED);
    assertThat(refused.warnings()).singleElement().asString().contains("mirror", "allow-mirror");
    assertThat(Trials.error(pair, allowed)).isLessThan(0.3);
    assertThat(allowed.warnings()).isEmpty();
    assertThat(allowed.map().jacobianRange().min()).isGreaterThan(0.5f);
  }

  private static Image stopped(Scene scene, long seed) {
    float[] pixels = ((Scene) x -> 0.5 + 0.3 * scene.at(x)).photograph(SQUARE, 0.01, seed);
    Fields.multiply(((Scene) x -> radius(x) < 96 ? 1 : 0).draw(SQUARE), pixels, pixels);
    return Pair.image(SQUARE, pixels);
  }

  private static double radius(double[] x) {
    return Math.hypot(x[0] - 99.5, x[1] - 99.5);
  }

  private static void assertRight(Pair pair, double error) {
    Result result = Trials.of(pair).run();

    assertThat(Trials.error(pair, result)).isLessThan(error);
    assertThat(result.warnings()).isEmpty();
    assertThat(result.verdict()).isEqualTo(Verdict.GOOD);
  }
}
