package org.diffeoj.register;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.diffeoj.settings.Model;
import org.diffeoj.settings.Preset;
import org.diffeoj.settings.Settings;
import org.diffeoj.tools.samples.Brain;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Tissue;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Transform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SymmetryTest {
  private static final Geometry FIELD = Geometry.of(160, 160);

  @Property(seed = "1", tries = 3)
  void twoBrainsMapsUndoEachOther(@ForAll long seed) {
    Warp warp = Warp.bending(FIELD, 3, seed).turned(20, FIELD, FIELD);
    Pair pair = Scenes.of(FIELD, new Brain(FIELD, seed), new Brain(FIELD, seed + 1), warp);

    double usual = roundTrip(pair, Settings.builder());

    assertThat(roundTrip(pair, Settings.builder().symmetric(true)))
        .isLessThan(0.1)
        .isLessThan(usual / 4);
  }

  @ParameterizedTest
  @EnumSource(names = {"DEFORMABLE", "AFFINE"})
  void bothWaysAreRightBetweenOtherGrids(Model model) {
    Geometry coarse = Geometry.of(150, 130).withSpacing("µm", 1.5, 1.5).withOrigin(-20, -10);
    Geometry fine = FIELD.withSpacing("µm", 1, 1);
    Warp warp = Warp.bending(fine, model == Model.AFFINE ? 0 : 3, 1).turned(35, fine, coarse);
    Pair pair = Pair.of(fine, coarse, warp, 1, new Tissue(fine, 1));
    Settings.Builder settings = Settings.builder().symmetric(true).model(model);

    Result back = Trials.exchanged(pair).settings(settings.build()).run();

    assertThat(Trials.error(pair, Trials.run(pair, settings))).isLessThan(0.3);
    assertThat(pair.meanError(back.transform()::apply)).isLessThan(0.3);
    assertThat(back.warnings()).isEmpty();
    assertThat(roundTrip(pair, settings)).isLessThan(0.1);
  }

  @Test
  void aVolumesMapsUndoEachOther() {
    Pair pair = Pair.tissue(Geometry.of(48, 40, 36), 2, 1);

    assertThat(roundTrip(pair, Settings.builder().symmetric(true))).isLessThan(0.05);
  }

  @Test
  void thePapersSolverRefusesIt() {
    assertThatThrownBy(() -> Settings.builder().preset(Preset.PAPER).symmetric(true).build())
        .hasMessageContaining("symmetric applies only with the standard preset");
  }

  private static double roundTrip(Pair pair, Settings.Builder settings) {
    Transform there = Trials.run(pair, settings).transform();
    Transform back = Trials.exchanged(pair).settings(settings.build()).run().transform();
    return pair.referencePoints().stream()
        .mapToDouble(x -> Pair.distance(x, back.applyInverse(there.applyInverse(x))))
        .average()
        .orElseThrow();
  }
}
