package org.diffeoj.interpolation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.diffeoj.fft.Fourier;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Separable;
import org.diffeoj.grid.Taps;
import org.diffeoj.grid.TestFields;
import org.junit.jupiter.api.Test;

class InterpolationTest {
  private static final TestFields.Formula WAVE =
      (x, y, z) -> Math.sin(x + 0.3) * Math.cos(2 * y - z);

  @Property(seed = "1")
  void aSplinePassesThroughItsSamples(
      @ForAll @IntRange(min = 1, max = 40) int nx,
      @ForAll @IntRange(min = 1, max = 20) int ny,
      @ForAll @IntRange(max = 7) int nz) {
    Grid grid = nz == 0 ? Grid.of(nx, ny) : Grid.of(nx, ny, nz);
    float[] samples = TestFields.noise(grid, nx);

    Spline spline = Spline.through(grid, samples)[0];

    for (int i = 0; i < samples.length; i++) {
      int y = i / nx % ny;
      int z = i / (nx * ny);
      assertThat(spline.at(i % nx - nx, y, z)).isCloseTo(samples[i], within(1e-5f));
    }
  }

  @Property(seed = "2", tries = 10)
  void aStencilFollowsAWaveAroundTheDomain(
      @ForAll boolean flat, @ForAll @DoubleRange(min = -20, max = 20) double shift) {
    Grid grid = flat ? Grid.twoPi(25, 40) : Grid.twoPi(25, 40, 18);
    float[][] displacement = grid.newVectorField();
    displacement[0] = TestFields.sample(grid, (x, y, z) -> Math.sin(y));
    displacement[1] = TestFields.sample(grid, (x, y, z) -> 1);
    Stencil stencil = new Stencil(grid);
    float[] values = TestFields.sample(grid, WAVE);

    stencil.locate(shift, displacement);
    stencil.interpolate(values, values);

    float[] exact =
        TestFields.sample(grid, (x, y, z) -> WAVE.at(x + shift * Math.sin(y), y + shift, z));
    assertThat(TestFields.relativeError(values, exact)).isLessThan(1e-4);
  }

  @Test
  void aGaussianDampsAWaveByItsTransferFunction() {
    Grid grid = Grid.twoPi(32, 32, 32);
    float[] wave = TestFields.sample(grid, WAVE);
    double sigma = 1.5 * grid.spacing(0);

    float[] smoothed = Separable.gaussian(grid, Taps.Ends.PERIODIC, 1.5).apply(wave);

    Fields.scale(Math.exp(-(1 + 4 + 1) * sigma * sigma / 2), wave, wave);
    assertThat(TestFields.relativeError(smoothed, wave)).isLessThan(0.005);
  }

  @Test
  void advancingASpectrumShiftsItsField() {
    Grid grid = Grid.twoPi(9, 12, 10);
    Fourier fourier = new Fourier(grid);
    float[][] field = {TestFields.sample(grid, WAVE)};
    float[][] spectrum = fourier.newSpectrum(1);

    fourier.forward(field, spectrum);
    fourier.modes().advance(spectrum, new double[] {0.2, -0.5, 0.9});
    fourier.inverse(spectrum, field);

    float[] exact = TestFields.sample(grid, (x, y, z) -> WAVE.at(x + 0.2, y - 0.5, z + 0.9));
    assertThat(TestFields.relativeError(field[0], exact)).isLessThan(1e-5);
  }
}
