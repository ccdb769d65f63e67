package org.diffeoj.tools.studies;

import java.nio.file.Path;
import org.diffeoj.InputException;
import org.diffeoj.fft.Fourier;
import org.diffeoj.fft.Spectral;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.imagej.Images;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.settings.Settings;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/** The first channels of two aligned 2D images, resampled to the square grids of the paper. */
record ImagePair(Image reference, Image template) {
  /** The size of the paper's HAND images. */
  static final int SIZE = 128;

  static ImagePair read(Path reference, Path template) {
    return new ImagePair(read(reference), read(template));
  }

  private static Image read(Path file) {
    Image image = Images.forMatching(ImageFiles.open(file), 0);
    if (image.geometry().dimensions() != 2) {
      throw new InputException(file + " is 3D, but the paper's studies are 2D. Give one slice.");
    }
    return image;
  }

  /** The images as the paper prepares them, with SMOOTH A's velocity. */
  Problem problem(int size) {
    Problem smooth = Problem.smoothA(size, size);
    Fourier fourier = smooth.fourier();
    return new Problem(
        fourier, prepared(reference, fourier), prepared(template, fourier), smooth.velocity());
  }

  Result register(Settings settings) {
    Fourier fourier = new Fourier(Grid.twoPi(SIZE, SIZE));
    Geometry square = Geometry.of(SIZE, SIZE);
    return Registration.of(
            Pair.image(square, resampled(reference, fourier)),
            Pair.image(square, resampled(template, fourier)))
        .settings(settings)
        .run();
  }

  private static float[] resampled(Image image, Fourier target) {
    float[] pixels = Pixels.toFloats(image, 0);
    Grid grid = Grid.twoPi(image.geometry().size());
    return grid.hasSize(target.grid())
        ? pixels
        : new Spectral(new Fourier(grid)).resample(pixels, target);
  }

  /** Smoothed by a Gaussian of one cell, and then scaled to [0, 1]. */
  private static float[] prepared(Image image, Fourier fourier) {
    float[] field = resampled(image, fourier);
    float[][] spectrum = fourier.newSpectrum(1);
    fourier.forward(field, spectrum[0], spectrum[1]);
    double sigma = fourier.grid().spacing(0);
    float[] gain = fourier.modes().tabulate(k2 -> Math.exp(-k2 * sigma * sigma / 2));
    for (float[] part : spectrum) {
      Fields.multiply(gain, part, part);
    }
    fourier.inverse(spectrum[0], spectrum[1], field);
    ValueRange range = ValueRange.of(field);
    for (int i = 0; i < field.length; i++) {
      field[i] = (field[i] - range.min()) / (range.max() - range.min());
    }
    return field;
  }
}
