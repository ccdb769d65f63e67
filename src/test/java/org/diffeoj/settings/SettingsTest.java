package org.diffeoj.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.diffeoj.InputException;
import org.junit.jupiter.api.Test;

class SettingsTest {
  @Test
  void thePaperPresetHasThePapersValues() {
    assertThat(Settings.builder().preset(Preset.PAPER).build().toMap())
        .containsEntry("norm", "h2")
        .containsEntry("beta", 1e-2)
        .containsEntry("scheme", "sl")
        .containsEntry("cfl", 5.0)
        .containsEntry("hessian", "gauss-newton")
        .containsEntry("preconditioner", "two-level")
        .containsEntry("chebyshevSteps", 10)
        .containsEntry("tolerance", 1e-2)
        .containsEntry("maxIterations", 50)
        .containsEntry("prealignment", "none")
        .doesNotContainKeys("smoothness", "betaW");
  }

  @Test
  void defaultsFollowTheOptionsThatWereGiven() {
    Settings settings = Settings.builder().scheme(Scheme.RK2A).volume(Volume.PRESERVED).build();

    assertThat(settings.hessian()).isEqualTo(Hessian.GAUSS_NEWTON);
    assertThat(settings.cfl()).isEqualTo(0.2);
    assertThat(settings.prealignment()).isEqualTo(Prealignment.RIGID);
  }

  @Test
  void builtSettingsDoNotChangeWithTheirBuilder() {
    Settings.Builder builder = Settings.builder().smoothness(2);
    Settings settings = builder.build();

    builder.smoothness(5);

    assertThat(settings.smoothness()).isEqualTo(2);
  }

  @Test
  void whatCannotWorkIsRefusedByName() {
    assertRefused(Settings.builder().beta(Double.NaN), "beta must be from");
    assertRefused(Settings.builder().maxIterations(-1), "max-iterations must be from 0");
    assertRefused(
        Settings.builder().beta(1).smoothness(2), "smoothness applies only with beta auto");
    assertRefused(Settings.builder().betaW(1), "beta-w applies only with volume penalized");
    assertRefused(
        Settings.builder().hessian(Hessian.POINTWISE).scheme(Scheme.RK2), "needs the scheme sl");
    assertRefused(
        Settings.builder().volume(Volume.PRESERVED).prealignment(Prealignment.AFFINE),
        "choose rigid or none");
  }

  private static void assertRefused(Settings.Builder builder, String message) {
    assertThatThrownBy(builder::build)
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
