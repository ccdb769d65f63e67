package org.diffeoj.grid;

/**
 * The lines of a field along one axis, taken a tile at a time.
 *
 * <p>A tile holds many lines side by side: {@code tile[k][j]} is position k of line j. Work along
 * the lines then becomes loops over j with one index into separate arrays, the only kind that the
 * JIT vectorises.
 *
 * @param count the number of lines
 * @param length the number of points on a line
 * @param stride the distance in the field between neighbours on a line
 */
public record Lines(int count, int length, int stride) {
  private static final int MAX_WIDTH = 512;
  private static final int MIN_WIDTH = 64;

  /** Two tiles of this many floats fit a core's second-level cache. */
  private static final int TILE_POINTS = 64_000;

  public static Lines along(Grid grid, int axis) {
    return new Lines(grid.points() / grid.size(axis), grid.size(axis), grid.stride(axis));
  }

  /** How many lines make a tile, so that all tiles are about equally wide. */
  public int tileWidth() {
    int widest = Math.max(MIN_WIDTH, Math.min(MAX_WIDTH, TILE_POINTS / length));
    int tiles = (count + widest - 1) / widest;
    if (count >= 2 * MIN_WIDTH) {
      tiles += tiles % 2;
    }
    return (count + tiles - 1) / tiles;
  }

  public int tiles(int width) {
    return (count + width - 1) / width;
  }

  /** Copies lines [first, first + width) into the rows of a tile. */
  public void gather(float[] field, int first, int width, float[][] tile) {
    if (stride == 1) {
      gatherTransposed(field, first * length, width, tile);
      return;
    }
    for (int j = 0, run; j < width; j += run) {
      run = Math.min(width - j, stride - (first + j) % stride);
      int start = start(first + j);
      for (int k = 0; k < length; k++) {
        System.arraycopy(field, start + k * stride, tile[k], j, run);
      }
    }
  }

  /** Copies the rows of a tile to lines [first, first + width). */
  public void scatter(float[][] tile, int first, int width, float[] field) {
    if (stride == 1) {
      scatterTransposed(tile, first * length, width, field);
      return;
    }
    for (int j = 0, run; j < width; j += run) {
      run = Math.min(width - j, stride - (first + j) % stride);
      int start = start(first + j);
      for (int k = 0; k < length; k++) {
        System.arraycopy(tile[k], j, field, start + k * stride, run);
      }
    }
  }

  private int start(int line) {
    return line / stride * stride * length + line % stride;
  }

  private void gatherTransposed(float[] field, int start, int width, float[][] tile) {
    int k = 0;
    for (; k + 4 <= length; k += 4) {
      gatherFour(field, start + k, width, tile[k], tile[k + 1], tile[k + 2], tile[k + 3]);
    }
    for (; k < length; k++) {
      gatherOne(field, start + k, width, tile[k]);
    }
  }

  private void scatterTransposed(float[][] tile, int start, int width, float[] field) {
    int k = 0;
    for (; k + 4 <= length; k += 4) {
      scatterFour(tile[k], tile[k + 1], tile[k + 2], tile[k + 3], start + k, width, field);
    }
    for (; k < length; k++) {
      scatterOne(tile[k], start + k, width, field);
    }
  }

  private void gatherFour(
      float[] field, int start, int width, float[] a, float[] b, float[] c, float[] d) {
    for (int j = 0, i = start; j < width; j++, i += length) {
      a[j] = field[i];
      b[j] = field[i + 1];
      c[j] = field[i + 2];
      d[j] = field[i + 3];
    }
  }

  private void gatherOne(float[] field, int start, int width, float[] row) {
    for (int j = 0, i = start; j < width; j++, i += length) {
      row[j] = field[i];
    }
  }

  private void scatterFour(
      float[] a, float[] b, float[] c, float[] d, int start, int width, float[] field) {
    for (int j = 0, i = start; j < width; j++, i += length) {
      field[i] = a[j];
      field[i + 1] = b[j];
      field[i + 2] = c[j];
      field[i + 3] = d[j];
    }
  }

  private void scatterOne(float[] row, int start, int width, float[] field) {
    for (int j = 0, i = start; j < width; j++, i += length) {
      field[i] = row[j];
    }
  }
}
