package org.diffeoj.fft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.TestFields;
import org.junit.jupiter.api.Test;

class FourierTest {
  @Property(seed = "1")
  void agreesWithTheDefinition(
      @ForAll @IntRange(min = 1, max = 30) int nx,
      @ForAll @IntRange(min = 1, max = 20) int ny,
      @ForAll @IntRange(min = 0, max = 9) int nz) {
    Grid grid = nz == 0 ? Grid.twoPi(nx, ny) : Grid.twoPi(nx, ny, nz);
    float[] field = TestFields.noise(grid, nx);
    Fourier fourier = new Fourier(grid);
    float[][] spectrum = fourier.newSpectrum(1);

    fourier.forward(field, spectrum[0], spectrum[1]);

    Grid layout = fourier.modes().layout();
    int last = grid.dimensions() - 1;
    for (int mode = 0; mode < layout.points(); mode += 7) {
      double re = 0;
      double im = 0;
      for (int i = 0; i < field.length; i++) {
        double phase = 0;
        for (int a = 0; a <= last; a++) {
          phase += index(layout, mode, a) * index(grid, i, a) * grid.spacing(a);
        }
        re += field[i] * Math.cos(phase);
        im -= field[i] * Math.sin(phase);
      }
      boolean hasMirror = 2 * index(layout, mode, last) % grid.size(last) != 0;
      double scale = (hasMirror ? Math.sqrt(2) : 1) / field.length;
      assertThat((double) spectrum[0][mode]).isCloseTo(scale * re, within(1e-6));
      assertThat((double) spectrum[1][mode]).isCloseTo(scale * im, within(1e-6));
    }
  }

  @Property(seed = "2")
  void invertsAndKeepsTheMeanSquare(
      @ForAll @IntRange(min = 1, max = 300) int nx,
      @ForAll @IntRange(min = 1, max = 150) int ny,
      @ForAll @IntRange(min = 0, max = 6) int nz) {
    Grid grid = nz == 0 ? Grid.twoPi(nx, ny) : Grid.twoPi(nx, ny, nz);
    float[] field = TestFields.noise(grid, ny);
    Fourier fourier = new Fourier(grid);
    float[][] spectrum = fourier.newSpectrum(1);
    float[] back = grid.newField();

    fourier.forward(field, spectrum[0], spectrum[1]);
    fourier.inverse(spectrum[0], spectrum[1], back);

    assertThat(TestFields.relativeError(back, field)).isLessThan(5e-6);
    assertThat(Fields.dot(spectrum, spectrum))
        .isCloseTo(Fields.dot(field, field) / field.length, within(1e-5));
  }

  @Test
  void differentiatesAndResamplesAWave() {
    Grid grid = Grid.twoPi(20, 17, 9);
    TestFields.Formula wave = (x, y, z) -> Math.sin(2 * x - 3 * y + z);
    float[] field = TestFields.sample(grid, wave);
    Spectral spectral = new Spectral(new Fourier(grid));
    float[][] gradient = grid.newVectorField();
    float[] laplacian = grid.newField();
    Grid other = grid.withSize(7, 24, 4);

    spectral.gradient(field, gradient);
    spectral.divergence(gradient, laplacian);
    float[] resampled = spectral.resample(field, new Fourier(other));

    float[] dy = TestFields.sample(grid, (x, y, z) -> -3 * Math.cos(2 * x - 3 * y + z));
    float[] curvature = TestFields.sample(grid, (x, y, z) -> -14 * wave.at(x, y, z));
    assertThat(TestFields.relativeError(gradient[1], dy)).isLessThan(1e-5);
    assertThat(TestFields.relativeError(laplacian, curvature)).isLessThan(1e-5);
    assertThat(TestFields.relativeError(resampled, TestFields.sample(other, wave)))
        .isLessThan(1e-5);
  }

  private static int index(Grid grid, int flat, int axis) {
    return flat / grid.stride(axis) % grid.size(axis);
  }
}
