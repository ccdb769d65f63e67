package org.diffeoj.solver;

import static java.lang.Math.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.diffeoj.tools.studies.Problem.relativeError;

import java.util.Random;
import org.diffeoj.fft.Spectral;
import org.diffeoj.grid.Fields;
import org.diffeoj.settings.Norm;
import org.diffeoj.settings.Volume;
import org.diffeoj.tools.studies.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Single waves with k = (1, 2, 0), so |k|² = 5, whose penalties have closed forms. */
class RegularizerTest {
  private static final double BETA = 0.1;
  private static final double BETA_W = 0.01;

  private final Problem problem = Problem.smoothA(12, 9, 8);
  private final float[][] across = wave(2, -1, 3);
  private final float[][] along = wave(1, 2, 0);

  @ParameterizedTest
  @CsvSource({"H1, 5", "H2, 25", "H3, 125"})
  void aSeminormWeighsAWaveByAPowerOfItsWaveNumber(Norm norm, double power) {
    Regularizer free = new Regularizer(norm, Volume.FREE, BETA, BETA_W);

    assertThat(weight(free, across)).isCloseTo(BETA * power, withinPercentage(0.01));
    assertThat(weight(free, along)).isCloseTo(BETA * power, withinPercentage(0.01));
  }

  @Test
  void theDivergencePenaltyWeighsOnlyWavesThatCompress() {
    Regularizer penalized = new Regularizer(Norm.H1, Volume.PENALIZED, BETA, BETA_W);

    assertThat(weight(penalized, across)).isCloseTo(BETA * 5, withinPercentage(0.01));
    assertThat(weight(penalized, along))
        .isCloseTo(BETA * 5 + BETA_W * 5 * (1 + 5), withinPercentage(0.01));
  }

  @Test
  void aUniformShiftIsFree() {
    float[][] shift = problem.fourier().newVectorSpectrum();
    shift[0][0] = 1;

    assertThat(weight(new Regularizer(Norm.H2, Volume.PENALIZED, BETA, BETA_W), shift)).isZero();
  }

  @Test
  void theProjectionIsThePapersOperatorK() {
    float[][] force = Fixtures.plus(across, 1, along);

    new Regularizer(Norm.H1, Volume.PENALIZED, BETA, BETA_W)
        .projection(problem.fourier().modes())
        .apply(force, force);

    double gamma = 1 / (1 + BETA / (BETA_W * (1 + 5)));
    assertThat(relativeError(force, Fixtures.plus(across, 1 - gamma, along))).isLessThan(1e-6);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void preservingVolumeLeavesNoDivergenceEvenInNoise(int dimensions) {
    Problem domain = Fixtures.lopsided(dimensions);
    Random random = new Random(1);
    Problem.Formula noise = (x, y, z) -> random.nextGaussian();
    float[][] field = Problem.vector(domain.grid(), noise, noise, noise);
    float[][] spectrum = domain.spectrum(field);

    new Regularizer(Norm.H2, Volume.PRESERVED, BETA, BETA_W)
        .projection(domain.fourier().modes())
        .apply(spectrum, spectrum);

    domain.fourier().inverse(spectrum, field);
    float[] divergence = domain.grid().newField();
    new Spectral(domain.fourier()).divergence(field, divergence);
    assertThat(Fields.maxAbs(field)).isGreaterThan(1);
    assertThat(Fields.maxAbs(divergence)).isLessThan(1e-4);
  }

  private float[][] wave(double u, double v, double w) {
    return problem.spectrum(
        Problem.vector(
            problem.grid(),
            (x, y, z) -> u * sin(x + 2 * y + 1),
            (x, y, z) -> v * sin(x + 2 * y + 1),
            (x, y, z) -> w * sin(x + 2 * y + 1)));
  }

  /** ⟨v, R·v⟩ / ⟨v, v⟩ */
  private double weight(Regularizer regularizer, float[][] v) {
    float[][] product = Fields.zerosLike(v);
    regularizer.operator(problem.fourier().modes()).apply(v, product);
    return Fields.dot(v, product) / Fields.dot(v, v);
  }
}
