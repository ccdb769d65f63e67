package org.diffeoj.register;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.diffeoj.engine.prepare.Inputs;
import org.diffeoj.engine.prepare.Preparation;
import org.diffeoj.engine.solve.Problem;
import org.diffeoj.grid.Fields;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.settings.Model;
import org.diffeoj.settings.Settings;
import org.diffeoj.settings.Similarity;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Brain;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LabelsAndChannelsTest {
  private static final Geometry PLANE = Geometry.of(128, 112);
  private static final Geometry VOLUME = Geometry.of(44, 48, 40);

  /** The images show nothing, so that the labels alone can tell. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void labelsGuideTheMatch(int d) {
    Geometry geometry = d == 2 ? PLANE : VOLUME;
    Warp warp = Warp.bending(geometry, 2, 1);
    Pair blank = Scenes.of(geometry, x -> 0.5, x -> 0.5, warp);
    Scene labels = new Brain(geometry, 1).labels();

    Result result =
        Trials.of(blank)
            .labels(
                drawn(labels, geometry).channels().get(0),
                drawn(labels.movedBy(warp), geometry).channels().get(0))
            .run();

    assertThat(Trials.error(blank, result)).isLessThan(blank.meanError(x -> x) / 3);
  }

  @Property(tries = 3, seed = "1")
  void aThousandIdsAreNamesAndNotIntensities(@ForAll @IntRange(min = 2, max = 1008) int factor) {
    Geometry geometry = Geometry.of(192, 192);
    Warp warp = Warp.bending(geometry, 2, 2);
    Scene tiles =
        x ->
            Math.floorMod((int) Math.floor((x[0] + 0.5) / 6), 32)
                + 32 * Math.floorMod((int) Math.floor((x[1] + 0.5) / 6), 32)
                + 1;
    Result plain = ofLabels(tiles, tiles.movedBy(warp), geometry);
    Scene renamed = x -> tiles.at(x) * factor % 1031;

    assertThat(
            new Pair(drawn(tiles, geometry), drawn(tiles, geometry), warp)
                .meanError(plain.transform()::applyInverse))
        .as("borders are drawn to the nearest pixel")
        .isLessThan(0.5);
    assertThat(ofLabels(renamed, renamed.movedBy(warp), geometry).transform().applyInverse(50, 60))
        .isEqualTo(plain.transform().applyInverse(50, 60));
  }

  @Test
  void labelsThatNameOtherRegionsAreDoubtedOrRefused() {
    Pair pair = Pair.brain(PLANE, 2, 1);
    Scene labels = new Brain(PLANE, 1).labels();
    Scene mixed = x -> labels.at(x) == 0 ? 0 : (labels.at(x) + 10) % 20;
    Result result =
        Trials.of(pair)
            .labels(
                drawn(labels, PLANE).channels().get(0),
                drawn(x -> x[1] < 56 ? labels.at(x) : mixed.at(x), PLANE).channels().get(0))
            .run();

    assertThat(result.verdict()).isNotEqualTo(Verdict.GOOD);
    assertThatThrownBy(() -> ofLabels(labels, x -> 100 * labels.at(x), PLANE))
        .hasMessageContaining("no label in common");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aChannelOfOtherThingsGetsNoWeight(int d) {
    Geometry geometry = d == 2 ? PLANE : VOLUME;
    Warp warp = Warp.bending(geometry, 2, 3);
    Scene shared = Scene.grain(1, 7);
    Pair pair =
        new Pair(
            Pair.photograph(geometry, 0.02, 1, shared, Scene.clouds(2, 6)),
            Pair.photograph(geometry, 0.02, 2, shared.movedBy(warp), Scene.clouds(3, 6)),
            warp);

    Result result = Trials.of(pair).run();

    assertThat(result.settings().weights()).containsExactly(1, 0);
    assertThat(Trials.error(pair, result)).isLessThan(0.3);
    assertThat(Trials.of(pair).settings(result.settings()).run().agreement())
        .isEqualTo(result.agreement());
  }

  @Test
  void eachChannelHasItsOwnSimilarity() {
    Warp warp = Warp.bending(PLANE, 2, 4);
    Scene first = Scene.grain(1, 7);
    Scene second = Scene.grain(2, 7);
    Pair pair =
        new Pair(
            Pair.photograph(PLANE, 0.02, 1, first, second),
            Pair.photograph(
                PLANE, 0.02, 2, first.movedBy(warp), x -> 1 - second.movedBy(warp).at(x)),
            warp);
    Preparation prepared =
        Preparation.prepare(
            new Inputs(pair.reference(), pair.template()), Settings.defaults(), Long.MAX_VALUE);

    assertThat(
            Problem.of(prepared.plan(), prepared.images(), Affine.identity(2))
                .plan()
                .similarities())
        .containsExactly(Similarity.LOCAL_CONTRAST, Similarity.MUTUAL_INFORMATION);
    assertThat(Trials.error(pair)).isLessThan(0.2);
  }

  /** Least squares end at the weighted mean of two small shifts. */
  @Test
  void weightsShareOutADisagreement() {
    Scene first = Scene.clouds(1, 12);
    Scene second = Scene.clouds(2, 12);
    Registration pair =
        Registration.of(
            Pair.photograph(PLANE, 0, 1, first, second),
            Pair.photograph(
                PLANE,
                0,
                1,
                first.movedBy(Warp.of(Affine.translation(0.5, 0))),
                second.movedBy(Warp.of(Affine.translation(-0.5, 0)))));

    assertThat(
            pair.settings(Settings.builder().model(Model.TRANSLATION).weights(3, 1).build())
                .run()
                .transform()
                .applyInverse(0, 0)[0])
        .isCloseTo(0.25, within(0.07));
    assertThatThrownBy(() -> pair.settings(Settings.builder().weights(1, 2, 3).build()).run())
        .hasMessageContaining("3 weights, but 2");
  }

  @ParameterizedTest
  @CsvSource({"2, y, DEFORMABLE", "2, x, SIMILARITY", "3, xy, RIGID", "3, y, DEFORMABLE"})
  void nothingMovesAlongTheOtherAxes(int d, String axes, Model model) {
    Pair pair = Pair.brain(d == 2 ? PLANE : VOLUME, 2, 5);

    Image displacement =
        Trials.run(pair, Settings.builder().axes(axes).model(model)).transform().displacement();

    for (int a = 0; a < d; a++) {
      double most = Fields.maxAbs(new float[][] {Pixels.toFloats(displacement, a)});
      assertThat(most > 1e-4)
          .as("axis %d moves by %s", a, most)
          .isEqualTo(axes.contains("xyz".substring(a, a + 1)));
    }
  }

  private static Result ofLabels(Scene reference, Scene template, Geometry geometry) {
    return Registration.of(drawn(reference, geometry), drawn(template, geometry))
        .settings(Settings.builder().similarity(Similarity.LABELS).build())
        .run();
  }

  private static Image drawn(Scene labels, Geometry geometry) {
    return Pair.image(geometry, labels.draw(geometry));
  }
}
