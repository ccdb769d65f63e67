package org.diffeoj.fft;

import java.util.Arrays;
import org.diffeoj.grid.Grid;
import org.diffeoj.grid.Lines;
import org.diffeoj.grid.Tile;
import org.diffeoj.kernel.Rows;
import org.diffeoj.parallel.Parallel;

/**
 * The Fourier transform of real fields on one periodic grid.
 *
 * <p>A spectrum is two arrays, real and imaginary, laid out on {@link Modes#layout}: the last axis
 * keeps its non-negative frequencies only. A vector field's spectrum is {re x, im x, re y, ...}.
 * Coefficients are scaled so that the plain dot product of two spectra is the mean of the fields'
 * product, whatever the grid's size.
 *
 * <p>The inverse uses scratch space, so it serves one caller at a time.
 */
public final class Fourier {
  private static final float SQRT_HALF = (float) Math.sqrt(0.5);

  private final Grid grid;
  private final Modes modes;
  private final int last;
  private final Axis[] axes;
  private float[][] scratch = {};

  public Fourier(Grid grid) {
    this.grid = grid;
    modes = new Modes(grid);
    last = grid.dimensions() - 1;
    axes = new Axis[last + 1];
    for (int a = 0; a < last; a++) {
      axes[a] = new Axis(Lines.along(modes.layout(), a));
    }
    int columns = grid.stride(last);
    axes[last] = new Axis(new Lines((columns + 1) / 2, grid.size(last), columns));
  }

  /** Whether a length has no factors but 2, 3 and 5; other lengths are several times slower. */
  public static boolean isFastSize(int length) {
    int rest = length;
    for (int factor : new int[] {2, 3, 5}) {
      while (rest % factor == 0) {
        rest /= factor;
      }
    }
    return rest == 1;
  }

  /** The smallest fast size that is at least {@code length}. */
  public static int fastSize(int length) {
    int size = Math.max(1, length);
    while (!isFastSize(size)) {
      size++;
    }
    return size;
  }

  public Grid grid() {
    return grid;
  }

  public Modes modes() {
    return modes;
  }

  public float[][] newSpectrum(int components) {
    return modes.layout().newFields(2 * components);
  }

  public float[][] newVectorSpectrum() {
    return newSpectrum(grid.dimensions());
  }

  /** All fields pass along one axis before the next, so that the threads seldom have to meet. */
  public void forward(float[][] fields, float[][] spectrum) {
    axes[last].eachTile(
        fields.length,
        (c, tile, first, width) ->
            forwardReal(fields[c], tile, first, width, spectrum[2 * c], spectrum[2 * c + 1]));
    for (int a = last - 1; a >= 0; a--) {
      axes[a].transform(fields.length, spectrum, spectrum, false);
    }
  }

  /** Leaves the spectrum unchanged. */
  public void inverse(float[][] spectrum, float[][] fields) {
    if (scratch.length < 2 * fields.length) {
      scratch = newSpectrum(fields.length);
    }
    float[][] partial = scratch;
    for (int a = 0; a < last; a++) {
      axes[a].transform(fields.length, a == 0 ? spectrum : partial, partial, true);
    }
    axes[last].eachTile(
        fields.length,
        (c, tile, first, width) ->
            inverseReal(partial[2 * c], partial[2 * c + 1], tile, first, width, fields[c]));
  }

  public void forward(float[] field, float[] re, float[] im) {
    forward(new float[][] {field}, new float[][] {re, im});
  }

  /** Leaves the spectrum unchanged. */
  public void inverse(float[] re, float[] im, float[] field) {
    inverse(new float[][] {re, im}, new float[][] {field});
  }

  /** Transforms two real columns as one complex one, and separates them by symmetry. */
  private void forwardReal(float[] field, Tile tile, int first, int width, float[] re, float[] im) {
    float[][] real = tile.first();
    float[][] imaginary = tile.second();
    Lines lines = axes[last].lines;
    int n = lines.length();
    int second = lines.count() + first;
    int paired = Math.min(width, lines.stride() - second);
    lines.gather(field, first, width, real);
    lines.gather(field, second, paired, imaginary);
    for (int k = 0; k < n && paired < width; k++) {
      imaginary[k][paired] = 0;
    }
    axes[last].fft.transform(real, imaginary, width);
    float scale = 1f / grid.points();
    float s = scale * SQRT_HALF;
    for (int k = 0; 2 * k <= n; k++) {
      int mirror = (n - k) % n;
      int row = k * lines.stride();
      if (mirror == k) {
        Rows.mix(real[k], imaginary[k], scale, 0, 0, scale, width);
        Arrays.fill(im, row + first, row + first + width, 0);
        Arrays.fill(im, row + second, row + second + paired, 0);
      } else {
        Rows.mix(real[k], real[mirror], s, s, -s, s, width);
        Rows.mix(imaginary[k], imaginary[mirror], s, s, s, -s, width);
        System.arraycopy(imaginary[mirror], 0, im, row + first, width);
        System.arraycopy(real[mirror], 0, im, row + second, paired);
      }
      System.arraycopy(real[k], 0, re, row + first, width);
      System.arraycopy(imaginary[k], 0, re, row + second, paired);
    }
  }

  private void inverseReal(float[] re, float[] im, Tile tile, int first, int width, float[] field) {
    float[][] real = tile.first();
    float[][] imaginary = tile.second();
    Lines lines = axes[last].lines;
    int n = lines.length();
    int second = lines.count() + first;
    int paired = Math.min(width, lines.stride() - second);
    float s = SQRT_HALF;
    for (int k = 0; 2 * k <= n; k++) {
      int mirror = (n - k) % n;
      int row = k * lines.stride();
      System.arraycopy(re, row + first, real[k], 0, width);
      System.arraycopy(re, row + second, imaginary[k], 0, paired);
      Arrays.fill(imaginary[k], paired, width, 0);
      if (mirror != k) {
        System.arraycopy(im, row + first, imaginary[mirror], 0, width);
        System.arraycopy(im, row + second, real[mirror], 0, paired);
        Arrays.fill(real[mirror], paired, width, 0);
        Rows.mix(real[k], real[mirror], s, -s, s, s, width);
        Rows.mix(imaginary[k], imaginary[mirror], s, s, s, -s, width);
      }
    }
    axes[last].fft.transform(imaginary, real, width);
    lines.scatter(real, first, width, field);
    lines.scatter(imaginary, second, paired, field);
  }

  private interface TileWork {
    void run(int field, Tile tile, int first, int width);
  }

  private static final class Axis {
    final Lines lines;
    final TileFft fft;
    private final int tileWidth;

    Axis(Lines lines) {
      this.lines = lines;
      fft = TileFft.of(lines.length());
      tileWidth = lines.tileWidth();
    }

    /** The inverse is the forward transform with real and imaginary parts exchanged. */
    void transform(int fields, float[][] in, float[][] out, boolean inverse) {
      eachTile(
          fields,
          (c, tile, first, width) -> {
            float[][] re = inverse ? tile.second() : tile.first();
            float[][] im = inverse ? tile.first() : tile.second();
            lines.gather(in[2 * c], first, width, re);
            lines.gather(in[2 * c + 1], first, width, im);
            fft.transform(tile.first(), tile.second(), width);
            lines.scatter(re, first, width, out[2 * c]);
            lines.scatter(im, first, width, out[2 * c + 1]);
          });
    }

    void eachTile(int fields, TileWork work) {
      Parallel.tasks(
          fields * lines.tiles(tileWidth),
          task -> {
            Tile tile = Tile.ofThread(lines.length(), lines.length(), tileWidth);
            int first = task / fields * tileWidth;
            work.run(task % fields, tile, first, Math.min(tileWidth, lines.count() - first));
          });
    }
  }
}
