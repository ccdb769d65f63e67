package org.diffeoj.engine.pyramid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.engine.Tuning;
import org.diffeoj.fft.Fourier;
import org.diffeoj.grid.Grid;
import org.diffeoj.solver.pointwise.Nesting;
import org.diffeoj.solver.pointwise.TemplateView;
import org.diffeoj.space.Affine;

/**
 * The grids of one resolution. All levels of a pyramid divide the same periodic domain, so that a
 * velocity passes between them as a spectrum.
 *
 * @param nodes where the velocity lives
 * @param pixels where the images are compared: the part of a finer division that is in the
 *     reference
 * @param nesting the two as the solver sees them, with lengths in its own units
 * @param cell the edge of a pixel that this level aims at, in the reference's unit
 */
public record Level(Lattice nodes, Lattice pixels, Nesting nesting, double cell) {

  /** The paper's single grid: no margin, and every axis 2π long. */
  public static Level periodic(Lattice reference, int reduction) {
    double cell = reduction * reference.finestSpacing();
    Lattice pixels = reference.coarsened(cell);
    return new Level(pixels, pixels, Nesting.same(Grid.twoPi(pixels.grid().size())), cell);
  }

  /** The finest level over a reference, with up to {@code ratio} pixels a node along each axis. */
  public static Level padded(Lattice reference, double cell, int ratio) {
    Lattice pixels = reference.coarsened(cell);
    int d = pixels.dimensions();
    int[] ratios = ratios(pixels, cell, ratio);
    int[] size = new int[d];
    double[] spacing = new double[d];
    double[] first = new double[d];
    for (int a = 0; a < d; a++) {
      int n = pixels.grid().size(a);
      double margin = Math.max(1.5 * ratios[a], n * Tuning.in(d).margin());
      size[a] = Fourier.fastSize((int) Math.ceil((n + 2 * margin) / ratios[a]));
      spacing[a] = ratios[a] * pixels.grid().spacing(a);
      int offset = (size[a] * ratios[a] - n) / 2;
      first[a] = pixels.first()[a] + ((ratios[a] - 1) / 2.0 - offset) * pixels.grid().spacing(a);
    }
    return over(reference, new Lattice(new Grid(size, spacing), first), ratios, cell);
  }

  /** This level and ever coarser ones on its domain, the finest first. */
  public List<Level> withCoarserLevels(Lattice reference, int ratio) {
    List<Level> levels = new ArrayList<>(List.of(this));
    for (double next = 2 * cell;
        reference.longestSide() / next >= 2 * Tuning.MIN_PIXELS;
        next *= 2) {
      Grid wanted = reference.coarsened(next).grid();
      int[] ratios = ratios(reference.coarsened(next), next, ratio);
      int[] size = nodes.grid().size();
      for (int a = 0; a < size.length; a++) {
        double cells = nodes.grid().length(a) / (ratios[a] * wanted.spacing(a));
        size[a] =
            Fourier.fastSize(
                Math.max(Math.min(size[a], Tuning.MIN_CELLS), (int) Math.round(cells)));
      }
      levels.add(over(reference, nodes.withSize(size), ratios, next));
    }
    return levels;
  }

  /** The same pixels with half as many nodes, along each axis where that divides. */
  public Level withWiderNodes(Lattice reference) {
    int[] size = nodes.grid().size();
    int[] ratios = nesting.ratio().clone();
    int widest = Arrays.stream(ratios).max().orElseThrow();
    for (int a = 0; a < size.length; a++) {
      if (size[a] % 2 == 0 && size[a] >= 4 * Tuning.MIN_CELLS && ratios[a] == widest) {
        size[a] /= 2;
        ratios[a] *= 2;
      }
    }
    return over(reference, nodes.withSize(size), ratios, cell);
  }

  /** An axis whose pixels are much longer than the others' gets fewer of them a node. */
  private static int[] ratios(Lattice pixels, double cell, int ratio) {
    int[] ratios = {1, 1, 1};
    for (int a = 0; a < pixels.dimensions(); a++) {
      double fitting = ratio * pixels.meanSpacing(cell) / pixels.grid().spacing(a);
      ratios[a] = (int) Math.max(1, Math.min(ratio, Math.floor(fitting + 0.75)));
    }
    return ratios;
  }

  private static Level over(Lattice reference, Lattice nodes, int[] ratios, double cell) {
    int d = nodes.dimensions();
    int[] size = nodes.grid().size();
    Arrays.setAll(size, a -> size[a] * ratios[a]);
    Lattice whole = nodes.withSize(size);
    int[] offset = new int[3];
    double[] first = new double[d];
    double[] spacing = new double[d];
    double[] solverSpacing = new double[d];
    for (int a = 0; a < d; a++) {
      spacing[a] = whole.grid().spacing(a);
      double low = (-reference.grid().spacing(a) / 2 - whole.first()[a]) / spacing[a];
      double high = low + reference.grid().length(a) / spacing[a];
      offset[a] = (int) Math.ceil(low);
      size[a] = Math.max(1, (int) Math.ceil(high) - offset[a]);
      first[a] = whole.first()[a] + offset[a] * spacing[a];
      solverSpacing[a] = nodes.grid().spacing(a) / reference.meanSpacing(cell);
    }
    Grid pixels = new Grid(size, spacing);
    Grid solverGrid = new Grid(nodes.grid().size(), solverSpacing);
    return new Level(
        nodes, new Lattice(pixels, first), new Nesting(solverGrid, pixels, ratios, offset), cell);
  }

  /** The velocity's grid in the solver's units. */
  public Grid solverGrid() {
    return nesting.nodes();
  }

  /** One of the solver's units of length along an axis, in the reference's unit. */
  public double unit(int axis) {
    return nodes.grid().spacing(axis) / solverGrid().spacing(axis);
  }

  /** A template as this level sees it; the alignment maps reference to template positions. */
  public TemplateView view(Raster template, Affine alignment) {
    Affine map = nodes.toPosition().then(alignment).then(template.lattice().toPosition().inverse());
    float[][] rows = new float[3][4];
    for (int r = 0; r < 3; r++) {
      for (int c = 0; c < 4; c++) {
        rows[r][c] = (float) (c < 3 ? map.get(r, c) : map.shift(r));
      }
    }
    return new TemplateView(nesting, template.grid(), template.values(), rows);
  }

  /** Makes a field on the nodes periodic: through the margin, each side blends into the other. */
  public void joinMargins(float[] field) {
    Grid grid = nodes.grid();
    for (int a = 0; a < grid.dimensions(); a++) {
      int stride = grid.stride(a);
      int first = Math.max(0, (int) nesting.position(a, 0));
      int last =
          Math.min(
              grid.size(a) - 1, (int) Math.ceil(nesting.position(a, pixels.grid().size(a) - 1)));
      int gap = grid.size(a) - last + first;
      for (int line = 0; line < field.length / grid.size(a); line++) {
        int start = line / stride * stride * grid.size(a) + line % stride;
        float from = field[start + last * stride];
        float to = field[start + first * stride];
        for (int step = 1; step < gap; step++) {
          float t = (float) step / gap;
          field[start + (last + step) % grid.size(a) * stride] =
              from + t * t * (3 - 2 * t) * (to - from);
        }
      }
    }
  }
}
