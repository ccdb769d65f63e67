package org.diffeoj.engine.prealign;

import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.similarity.Features;
import org.diffeoj.fft.Fourier;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.Affine;
import org.diffeoj.solver.pointwise.Nesting;

/**
 * Finds the best of all shifts at once, by cross-correlation on a small grid. It correlates where
 * edges are and which way they run, which needs no contrast that the images have in common.
 */
final class ShiftSearch {
  /** The canvas is this much larger than the images, so that a shift is not taken for its alias. */
  private static final double ROOM = 1.4;

  private final Level canvas;
  private final Fourier fourier;
  private final Raster template;
  private final float[][] referenceSpectra;

  /** Both sides are in the reference's unit; {@code cell} is the canvas's. */
  ShiftSearch(Raster reference, Raster template, double templateSide, double cell) {
    this.template = template;
    Lattice frame = reference.lattice();
    int d = frame.dimensions();
    int[] size = new int[d];
    double[] spacing = new double[d];
    double[] first = frame.centre();
    for (int a = 0; a < d; a++) {
      spacing[a] = Math.min(cell, frame.grid().spacing(a));
      double side = frame.grid().length(a) * Math.max(1, templateSide / frame.longestSide());
      size[a] = Fourier.fastSize((int) Math.ceil(ROOM * side / spacing[a]));
      first[a] -= (size[a] - 1) * spacing[a] / 2;
    }
    Lattice lattice = new Lattice(new Grid(size, spacing), first);
    canvas = new Level(lattice, lattice, Nesting.same(lattice.grid()), cell);
    fourier = new Fourier(lattice.grid());
    referenceSpectra = edgeSpectra(reference, Affine.identity(d));
  }

  /** The alignment with the best shift added. Several threads may ask at once. */
  Candidate best(Affine alignment) {
    float[][] spectra = edgeSpectra(template, alignment);
    float[][] product = fourier.newSpectrum(1);
    for (int c = 0; c < spectra.length; c += 2) {
      Fields.addProduct(1, spectra[c], referenceSpectra[c], product[0]);
      Fields.addProduct(1, spectra[c + 1], referenceSpectra[c + 1], product[0]);
      Fields.addProduct(1, spectra[c + 1], referenceSpectra[c], product[1]);
      Fields.addProduct(-1, spectra[c], referenceSpectra[c + 1], product[1]);
    }
    Grid grid = fourier.grid();
    float[] correlation = grid.newField();
    synchronized (fourier) {
      fourier.inverse(product[0], product[1], correlation);
    }
    int peak = 0;
    for (int i = 1; i < correlation.length; i++) {
      peak = correlation[i] > correlation[peak] ? i : peak;
    }
    double[] shift = new double[grid.dimensions()];
    for (int a = 0; a < shift.length; a++) {
      int cells = peak / grid.stride(a) % grid.size(a);
      shift[a] = (2 * cells > grid.size(a) ? cells - grid.size(a) : cells) * grid.spacing(a);
    }
    double score = correlation[peak] / (Fields.norm(spectra) + Double.MIN_NORMAL);
    return new Candidate(Affine.translation(shift).then(alignment), score);
  }

  /** The spectra of the entries of n·nᵀ, where n is the gradient with its length saturated. */
  private float[][] edgeSpectra(Raster image, Affine alignment) {
    Grid grid = fourier.grid();
    float[] placed = canvas.view(image, alignment).deform(grid.newVectorField());
    float[][] n = Features.gradient(new Raster(canvas.pixels(), placed, true));
    float[] present = saturate(n);
    double share = Fields.mean(present);
    int d = n.length;
    float[][] entries = grid.newFields(d * (d + 1) / 2);
    for (int a = 0, e = 0; a < d; a++) {
      for (int b = a; b < d; b++, e++) {
        Fields.addProduct(a == b ? 1 : Math.sqrt(2), n[a], n[b], entries[e]);
        Fields.add(share > 0 ? -Fields.mean(entries[e]) / share : 0, present, entries[e]);
      }
    }
    float[][] spectra = fourier.newSpectrum(entries.length);
    fourier.forward(entries, spectra);
    return spectra;
  }

  /** Limits lengths to 1 and zeroes gaps, in place. Returns 1 where there is data, else 0. */
  private static float[] saturate(float[][] gradient) {
    float[] squares = Features.squaredLength(gradient);
    double sum = 0;
    int count = 0;
    for (float square : squares) {
      sum += Float.isNaN(square) ? 0 : Math.sqrt(square);
      count += Float.isNaN(square) ? 0 : 1;
    }
    float typical = (float) (sum / Math.max(1, count)) + 1e-6f;
    float[] present = new float[squares.length];
    for (int i = 0; i < squares.length; i++) {
      boolean gap = Float.isNaN(squares[i]);
      present[i] = gap ? 0 : 1;
      float scale = 1 / (float) Math.sqrt(squares[i] + typical * typical);
      for (float[] component : gradient) {
        component[i] = gap ? 0 : scale * component[i];
      }
    }
    return present;
  }
}
