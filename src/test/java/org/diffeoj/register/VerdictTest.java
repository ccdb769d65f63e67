package org.diffeoj.register;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.accuracy.Kind;
import org.diffeoj.tools.samples.Brain;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Tissue;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class VerdictTest {
  private static final Geometry SQUARE = Geometry.of(200, 200);
  private static final Tissue TISSUE = new Tissue(SQUARE, 1);
  private static final Warp STILL = Warp.of(Affine.identity(2));

  @Property(seed = "1", tries = 4)
  void unrelatedImagesAreNeverGood(
      @ForAll long seed, @ForAll @IntRange(min = 4, max = 30) int size) {
    Result result =
        Trials.of(Scenes.of(SQUARE, Scene.clouds(seed, size), Scene.clouds(seed + 1, size), STILL))
            .run();

    assertThat(result.verdict()).isNotEqualTo(Verdict.GOOD);
    assertThat(result.warnings()).singleElement().asString().contains("match poorly", "landmarks");
  }

  @Test
  void aBrainIsNoTissue() {
    assertThat(Trials.of(Scenes.of(SQUARE, new Brain(SQUARE, 1), TISSUE, STILL)).run().verdict())
        .isNotEqualTo(Verdict.GOOD);
  }

  @Test
  void theMapShowsWhereTheMatchHolds() {
    Tissue other = new Tissue(SQUARE, 2);
    Scene patched = x -> x[0] > 110 && x[1] > 90 ? other.at(x) : TISSUE.at(x);

    Result result = Trials.of(Scenes.of(SQUARE, TISSUE, patched, Warp.bending(SQUARE, 2, 1))).run();

    float[] map = Pixels.toFloats(result.agreementMap(), 0);
    assertThat(map[70 * 200 + 70]).isGreaterThan(0.8f);
    assertThat(map[135 * 200 + 145]).isLessThan(0.6f * map[70 * 200 + 70]);
    assertThat(result.verdict()).isEqualTo(Verdict.CHECK);
    assertThat(result.warnings()).singleElement().asString().contains("does not match");
  }

  @Test
  void aPartWithoutCounterpartIsNoticedAlsoWhereTheRestAgreesWeakly() {
    Geometry field = Geometry.of(320, 320);
    Scene anatomy = Scene.clouds(1, 6);
    Scene cells = Scene.clouds(2, 5);
    Scene otherCells = Scene.clouds(3, 5);
    Scene otherAnatomy = Scene.clouds(4, 6);
    Scene section = x -> anatomy.at(x) + 0.6 * cells.at(x);
    Scene next = x -> (x[0] < 110 ? otherAnatomy : anatomy).at(x) + 0.6 * otherCells.at(x);
    Pair slight = Scenes.of(field, section, next, Warp.bending(field, 1, 2));
    Pair strong = Scenes.of(field, section, next, Warp.bending(field, 14, 2));

    Result guessed = Trials.of(strong).run();

    assertThat(Trials.of(slight).run().warnings())
        .singleElement()
        .asString()
        .contains("does not match");
    assertThat(guessed.warnings()).singleElement().asString().contains("does not match");
    // A wider search ends on a pose that is 30 pixels off, and must not replace this one.
    assertThat(Trials.error(strong, guessed)).isLessThan(6);
  }

  @Property(seed = "1", tries = 3)
  void tissueThatFacesBlankGlassIsUnmatched(@ForAll long seed) {
    Geometry slide = Geometry.of(360, 240);
    Scene cells = Scene.clouds(seed, 5);
    Function<double[], Scene> lobes =
        third ->
            x ->
                Math.hypot(x[0] - 70, x[1] - 70) < 50
                        || Math.hypot(x[0] - 160, x[1] - 170) < 46
                        || Math.hypot(x[0] - third[0], x[1] - third[1]) < 36
                    ? 0.2 + 0.4 * cells.at(x)
                    : 0.95;
    Scene here = lobes.apply(new double[] {280, 60});
    Warp warp = Warp.of(Affine.translation(4, -3));

    Result moved =
        Trials.of(Scenes.of(slide, here, lobes.apply(new double[] {300, 170}), warp)).run();

    assertThat(moved.warnings()).singleElement().asString().contains("does not match");
    assertThat(Trials.of(Scenes.of(slide, here, here, warp)).run().warnings()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"DIM", "SPARSE"})
  void aRightResultIsNotDoubtedForBeingNoisyOrSparse(Kind kind) {
    for (long seed = 1; seed <= 3; seed++) {
      Pair pair = kind.draw(seed);

      Result result = Trials.of(pair).run();

      assertThat(Trials.error(pair, result)).isLessThan(1);
      assertThat(result.warnings()).isEmpty();
    }
  }

  @Test
  void threeCloseLandmarksDoNotDictateTheWholeMap() {
    Pair pair = Pair.tissue(SQUARE, 3, 1);
    List<double[]> here =
        List.of(new double[] {60, 60}, new double[] {66, 61}, new double[] {62, 66});
    List<double[]> clicked =
        here.stream()
            .map(x -> pair.warp().apply(x[0] + (x[1] - 62) / 4, x[1] - (x[0] - 62) / 4))
            .toList();

    assertThat(Trials.error(pair, Trials.of(pair).landmarks(here, clicked).run()))
        .isLessThan(Trials.error(pair) + 0.1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLandmarkThatCannotBeMetIsNamedAndWrecksNothing(boolean swapped) {
    Pair pair = Pair.tissue(SQUARE, 3, 1);
    List<double[]> here =
        List.of(
            new double[] {50, 50},
            new double[] {150, 50},
            new double[] {150, 150},
            new double[] {50, 150},
            new double[] {85, 100},
            new double[] {115, 100});
    List<double[]> there = new ArrayList<>(here.stream().map(pair.warp()::apply).toList());
    if (swapped) {
      Collections.swap(there, 4, 5);
    } else {
      there.get(4)[1] += 20;
    }

    Result result = Trials.of(pair).landmarks(here, there).run();

    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains(swapped ? "landmarks in rows 5, 6 " : "landmark in row 5 ");
    assertThat(result.verdict()).isEqualTo(Verdict.CHECK);
    assertThat(Trials.error(pair, result)).isLessThan(0.3);
  }
}
