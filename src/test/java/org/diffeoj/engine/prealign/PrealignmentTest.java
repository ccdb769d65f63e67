package org.diffeoj.engine.prealign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.diffeoj.register.Trials.SECTION;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.register.Trials;
import org.diffeoj.settings.Prealignment;
import org.diffeoj.settings.Settings;
import org.diffeoj.settings.Volume;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Brain;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Tissue;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.junit.jupiter.api.Test;

class PrealignmentTest {
  private static final Tissue TISSUE = new Tissue(SECTION, 1);
  private static final Warp BENDING = Warp.bending(SECTION, 2, 1);

  @Property(seed = "4", tries = 6)
  void findsAnyTurnAndALargeShift(
      @ForAll @IntRange(max = 359) int degrees, @ForAll @IntRange(min = -30, max = 30) int shift) {
    Geometry canvas = Geometry.of(220, 200);
    Warp warp =
        BENDING.turned(degrees, SECTION, canvas).then(Affine.translation(shift, -shift / 2.0));

    assertThat(Trials.error(Pair.of(SECTION, canvas, warp, 1, TISSUE))).isLessThan(0.4);
  }

  @Test
  void findsAnObliqueTurnOfThirtyDegreesInAVolume() {
    Geometry volume = Geometry.of(44, 52, 40);
    Affine centre = Affine.translation(21.5, 25.5, 19.5);
    Affine axis = Affine.rotation(3, 0, 2, 0.8).then(Affine.rotation(3, 1, 2, 0.5));
    Affine turn = axis.then(Affine.rotation(3, 0, 1, Math.toRadians(30))).then(axis.inverse());
    Warp warp =
        Warp.of(centre.inverse().then(turn).then(centre).then(Affine.translation(3, -2, 1)));

    assertThat(Trials.error(Pair.of(volume, volume, warp, 1, new Brain(volume, 1))))
        .isLessThan(0.5);
  }

  @Test
  void findsAnotherMagnificationWithoutCalibration() {
    Warp doubled = BENDING.then(Affine.scaling(2, 2));

    assertThat(Trials.error(Pair.of(SECTION, Geometry.of(320, 256), doubled, 1, TISSUE)))
        .isLessThan(0.6);
  }

  @Test
  void ignoresTheBlackCornersAroundATurnedBrightImage() {
    Geometry canvas = Geometry.of(210, 200);
    Warp warp = BENDING.turned(150, SECTION, canvas);
    Warp turn = Warp.of(Affine.identity(2)).turned(150, SECTION, canvas);
    Scene faint = x -> 10 + TISSUE.at(x);
    Scene framed =
        x -> {
          double[] p = turn.inverse(x);
          boolean inside = p[0] >= 0 && p[0] <= 159 && p[1] >= 0 && p[1] <= 127;
          return inside ? faint.movedBy(warp).at(x) : 0;
        };
    Pair pair =
        new Pair(
            Pair.image(SECTION, faint.draw(SECTION)),
            Pair.image(canvas, framed.draw(canvas)),
            warp);

    assertThat(Trials.error(pair)).isLessThan(0.3);
  }

  @Test
  void keepsTheOutlineOfAFlatShapeOnBlack() {
    Scene square = x -> Math.abs(x[0] - 70) < 30 && Math.abs(x[1] - 60) < 25 ? 1 : 0;
    Scene moved = square.movedBy(Warp.of(Affine.translation(9, -6)));

    Result result =
        Registration.of(
                Pair.image(SECTION, square.draw(SECTION)), Pair.image(SECTION, moved.draw(SECTION)))
            .run();

    assertThat(result.transform().applyInverse(45, 40))
        .containsExactly(new double[] {54, 34}, within(0.3));
  }

  @Test
  void neverMirrors() {
    Scene mirrored = x -> TISSUE.at(new double[] {159 - x[0], x[1]});
    Image reference = Pair.photograph(SECTION, 0.02, 1, TISSUE);

    Result result = Registration.of(reference, Pair.photograph(SECTION, 0.02, 2, mirrored)).run();

    assertThat(result.map().prealignment().determinant()).isPositive();
    assertThat(result.map().jacobianRange().min()).isPositive();
  }

  @Test
  void isRigidOnRequestAndWhenVolumeIsPreserved() {
    Pair grown = Pair.of(SECTION, SECTION, Warp.of(Affine.scaling(2, 1.05)), 1, TISSUE);

    Result affine = Trials.run(grown, Settings.builder());
    Result rigid = Trials.run(grown, Settings.builder().prealignment(Prealignment.RIGID));
    Result preserved = Trials.run(grown, Settings.builder().volume(Volume.PRESERVED));

    assertThat(affine.map().prealignment().determinant()).isCloseTo(1.1025, within(0.01));
    assertThat(rigid.map().prealignment().determinant()).isCloseTo(1, within(1e-9));
    assertThat(preserved.map().jacobianRange().min()).isGreaterThan(0.97f);
    assertThat(preserved.map().jacobianRange().max()).isLessThan(1.03f);
  }
}
