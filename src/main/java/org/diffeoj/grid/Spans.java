package org.diffeoj.grid;

import java.util.Arrays;
import org.diffeoj.parallel.Parallel;

/** The part of a field that is worth visiting: one run of columns in each row, perhaps empty. */
public final class Spans {
  private final Grid grid;
  private final int[] first;
  private final int[] end;

  private Spans(Grid grid) {
    this.grid = grid;
    first = new int[grid.rows()];
    end = new int[grid.rows()];
  }

  /** Every row in full. */
  public static Spans whole(Grid grid) {
    Spans spans = new Spans(grid);
    Arrays.fill(spans.end, grid.size(0));
    return spans;
  }

  /** From the first to the last value in each row that is not {@code blank}, which may be NaN. */
  public static Spans between(float blank, Grid grid, float[] field) {
    Spans spans = new Spans(grid);
    Parallel.rows(
        grid.rows(),
        grid.size(0),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            spans.trim(row, Float.floatToIntBits(blank), field);
          }
        });
    return spans;
  }

  /** The first column of a row's span. */
  public int first(int row) {
    return first[row];
  }

  /** The column after a row's span; not beyond {@link #first} if that is empty. */
  public int end(int row) {
    return end[row];
  }

  /** Spans that also hold every point within {@code margin} cells of these along each axis. */
  public Spans widened(int margin) {
    return widenedAlong(1, margin, margin).widenedAlong(2, margin, 0);
  }

  /** Sets the field to a value outside the spans. */
  public void fillOutside(float[] field, float value) {
    int width = grid.size(0);
    Parallel.rows(
        grid.rows(),
        width,
        (from, to) -> {
          for (int row = from, start = from * width; row < to; row++, start += width) {
            Arrays.fill(field, start, start + first[row], value);
            Arrays.fill(field, start + Math.max(first[row], end[row]), start + width, value);
          }
        });
  }

  private void trim(int row, int blankBits, float[] field) {
    int start = row * grid.size(0);
    int left = 0;
    int right = grid.size(0);
    while (left < right && Float.floatToIntBits(field[start + left]) == blankBits) {
      left++;
    }
    while (left < right && Float.floatToIntBits(field[start + right - 1]) == blankBits) {
      right--;
    }
    first[row] = left;
    end[row] = left < right ? right : 0;
  }

  private Spans widenedAlong(int axis, int rows, int columns) {
    Spans wider = new Spans(grid);
    Parallel.rows(
        grid.rows(),
        2 * rows + 1,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            widenRow(row, axis, rows, columns, wider);
          }
        });
    return wider;
  }

  private void widenRow(int row, int axis, int rows, int columns, Spans wider) {
    int width = grid.size(0);
    int stride = grid.stride(axis) / width;
    int position = row / stride % grid.size(axis);
    int last = row + stride * Math.min(rows, grid.size(axis) - 1 - position);
    int left = width;
    int right = 0;
    for (int other = row - stride * Math.min(rows, position); other <= last; other += stride) {
      left = Math.min(left, first[other]);
      right = Math.max(right, end[other]);
    }
    wider.first[row] = left < right ? Math.max(0, left - columns) : width;
    wider.end[row] = left < right ? Math.min(width, right + columns) : 0;
  }
}
