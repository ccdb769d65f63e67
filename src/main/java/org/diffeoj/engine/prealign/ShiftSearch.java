package org.diffeoj.engine.prealign;

import java.util.List;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Specimen;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.similarity.EdgeTensor;
import org.diffeoj.engine.similarity.Features;
import org.diffeoj.fft.Fourier;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.parallel.ScratchPool;
import org.diffeoj.space.Affine;

/**
 * At one magnification, finds the best of all shifts for any turn, by cross-correlating {@link
 * EdgeTensor}s. The smaller image is turned and the larger stays, so a small field is as cheap to
 * turn as it is small.
 */
public final class ShiftSearch {

  private final boolean turnsTemplate;
  private final Raster patch;
  private final Box patchBox;
  private final float typicalSquare;
  private final Lattice still;
  private final Grid canvas;
  private final float[][] stillSpectra;
  private final ScratchPool<Scratch> scratch;

  /** An alignment, and its correlation in standard deviations of that over all shifts. */
  public record Peak(Affine alignment, double height) {}

  private record Scratch(
      Fourier fourier,
      float[][] fields,
      float[][] spectra,
      float[][] products,
      float[] correlation) {}

  /** With this cell in the reference's unit, for alignments of this {@link ImagePair#scale}. */
  ShiftSearch(ImagePair images, double scale, double cell, boolean inside) {
    turnsTemplate =
        images.templateSpecimen().content().meanSide() / scale
            < images.referenceSpecimen().content().meanSide();
    Specimen small = turnsTemplate ? images.templateSpecimen() : images.referenceSpecimen();
    Specimen large = turnsTemplate ? images.referenceSpecimen() : images.templateSpecimen();
    double smallCell = turnsTemplate ? cell * scale : cell;
    patchBox = small.content();
    patch = EdgeTensor.withoutShading(rendered(small, smallCell, inside));
    typicalSquare = EdgeTensor.typicalSquare(Features.gradient(patch));
    Raster background = rendered(large, turnsTemplate ? cell : cell * scale, inside);
    still = background.lattice();
    int[] size = still.grid().size();
    double[] spacing = new double[size.length];
    for (int a = 0; a < size.length; a++) {
      spacing[a] = still.grid().spacing(a);
      // With room to spare, so that a shift is not taken for its alias.
      size[a] =
          Fourier.fastSize(size[a] + (int) Math.min(size[a], patchBox.meanSide() / smallCell) / 2);
    }
    canvas = new Grid(size, spacing);
    float[][] tensor = EdgeTensor.withoutGrain(EdgeTensor.withoutShading(background));
    scratch =
        new ScratchPool<>(
            () -> {
              Fourier fourier = new Fourier(canvas);
              return new Scratch(
                  fourier,
                  canvas.newFields(tensor.length),
                  fourier.newSpectrum(tensor.length),
                  fourier.newSpectrum(2),
                  canvas.newField());
            });
    Scratch work = scratch.borrow();
    transform(still.grid(), tensor, work);
    stillSpectra = Fields.copyOf(work.spectra);
    scratch.giveBack(work);
  }

  /**
   * The best shifts for a linear map and perhaps for its negative, which costs little more: it has
   * the same tensors at opposite positions. In 2D that is a half turn, and in 3D a mirror image.
   * Several threads may ask at once.
   */
  List<Peak> best(Affine linear, boolean negativeToo) {
    Affine toPatch = turnsTemplate ? linear : linear.inverse();
    Lattice turned = latticeFor(toPatch);
    Affine centred = toPatch.then(Affine.translation(patchBox.centre()));
    float[][] tensor =
        EdgeTensor.of(Features.gradient(patch.through(turned, centred)), typicalSquare);
    Scratch work = scratch.borrow();
    transform(turned.grid(), tensor, work);
    Fields.clear(work.products);
    for (int c = 0; c < stillSpectra.length; c += 2) {
      Fields.addProduct(1, stillSpectra[c], work.spectra[c], work.products[0]);
      Fields.addProduct(1, stillSpectra[c + 1], work.spectra[c], work.products[1]);
      Fields.addProduct(1, stillSpectra[c + 1], work.spectra[c + 1], work.products[2]);
      Fields.addProduct(1, stillSpectra[c], work.spectra[c + 1], work.products[3]);
    }
    Peak plain = peak(1, turned, centred, work);
    List<Peak> peaks =
        negativeToo ? List.of(plain, peak(-1, turned, centred, work)) : List.of(plain);
    scratch.giveBack(work);
    return peaks;
  }

  /** The still image's cells, around 0, as far as the turned one reaches and the canvas allows. */
  private Lattice latticeFor(Affine toPatch) {
    Box reach = patchBox.mapped(toPatch.inverse());
    int[] size = canvas.size();
    double[] spacing = new double[size.length];
    double[] first = new double[size.length];
    for (int a = 0; a < size.length; a++) {
      spacing[a] = canvas.spacing(a);
      size[a] = (int) Math.max(2, Math.min(size[a], Math.round(reach.length(a) / spacing[a])));
      first[a] = -(size[a] - 1) * spacing[a] / 2;
    }
    return new Lattice(new Grid(size, spacing), first);
  }

  /** The sign is 1 for the correlation, and −1 for the convolution. */
  private Peak peak(int sign, Lattice turned, Affine centred, Scratch work) {
    float[] re = work.spectra[0];
    float[] im = work.spectra[1];
    Fields.combine(1, work.products[0], sign, work.products[2], re);
    Fields.combine(1, work.products[1], -sign, work.products[3], im);
    work.fourier.inverse(re, im, work.correlation);
    int peak = peakRun(work.correlation);
    double[] centre = new double[canvas.dimensions()];
    for (int a = 0; a < centre.length; a++) {
      double cells =
          peak / canvas.stride(a) % canvas.size(a) + sign * (turned.grid().size(a) - 1) / 2.0;
      cells -=
          canvas.size(a) * Math.rint((cells - (still.grid().size(a) - 1) / 2.0) / canvas.size(a));
      centre[a] = still.first()[a] + cells * canvas.spacing(a);
    }
    Affine toPatch =
        Affine.translation(centre)
            .inverse()
            .then(Affine.scaling(centre.length, sign))
            .then(centred);
    double spread =
        Fields.norm(re, im) * Math.sqrt((double) canvas.points() / still.grid().points());
    return new Peak(
        turnsTemplate ? toPatch : toPatch.inverse(),
        spread > 0 ? work.correlation[peak] / spread : 0);
  }

  /** Lays fields into the canvas's first corner, and leaves their spectra in the scratch. */
  private void transform(Grid grid, float[][] fields, Scratch work) {
    Fields.clear(work.fields);
    for (int c = 0; c < fields.length; c++) {
      for (int row = 0; row < grid.rows(); row++) {
        int start = row / grid.size(1) * canvas.stride(2) + row % grid.size(1) * canvas.stride(1);
        System.arraycopy(fields[c], row * grid.size(0), work.fields[c], start, grid.size(0));
      }
    }
    work.fourier.forward(work.fields, work.spectra);
  }

  private static int peakRun(float[] values) {
    int peak = 0;
    float best = values[0];
    for (int i = 1; i < values.length; i++) {
      if (values[i] > best) {
        best = values[i];
        peak = i;
      }
    }
    return peak;
  }

  private static Raster rendered(Specimen specimen, double cell, boolean inside) {
    Raster whole =
        specimen.image().on(specimen.content().divided(cell, Tuning.MIN_CELLS), Tuning.SMOOTHING);
    return inside ? specimen.inside(whole) : whole;
  }
}
