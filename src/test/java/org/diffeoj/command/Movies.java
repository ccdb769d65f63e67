package org.diffeoj.command;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import ij.process.ShortProcessor;
import java.util.List;
import java.util.Random;

/** Round cells whose places are known exactly, bright or as counts of photons. */
final class Movies {
  private Movies() {}

  static ImageProcessor cells(int width, int height, long seed) {
    return cells(width, height, seed, 0, 0);
  }

  /** About 100 high on a ground of 20, moved by so many pixels. */
  static ImageProcessor cells(int width, int height, long seed, double dx, double dy) {
    Random random = new Random(seed);
    float[] pixels = new float[width * height];
    for (int cell = 0; cell < (width + 40) * (height + 40) / 90; cell++) {
      double cx = random.nextDouble(-20, width + 20) + dx;
      double cy = random.nextDouble(-20, height + 20) + dy;
      double peak = random.nextDouble(40, 140);
      for (int y = (int) Math.max(0, cy - 10); y < Math.min(height, cy + 10); y++) {
        for (int x = (int) Math.max(0, cx - 10); x < Math.min(width, cx + 10); x++) {
          double square = (x - cx) * (x - cx) + (y - cy) * (y - cy);
          pixels[y * width + x] += (float) (peak * Math.exp(-square / 10));
        }
      }
    }
    FloatProcessor plane = new FloatProcessor(width, height, pixels);
    plane.add(20);
    return plane;
  }

  /** With so many photons a pixel on average. */
  static ImageProcessor dimmed(ImageProcessor bright, double photons, Random random) {
    ShortProcessor counts = new ShortProcessor(bright.getWidth(), bright.getHeight());
    double factor = photons / bright.getStats().mean;
    for (int i = 0; i < counts.getPixelCount(); i++) {
      int count = 0;
      for (double t = random.nextExponential(); t < factor * bright.getf(i); count++) {
        t += random.nextExponential();
      }
      counts.set(i, count);
    }
    return counts;
  }

  static ImagePlus of(String title, List<ImageProcessor> frames) {
    ImageStack stack = new ImageStack(frames.get(0).getWidth(), frames.get(0).getHeight());
    frames.forEach(stack::addSlice);
    ImagePlus movie = new ImagePlus(title, stack);
    movie.setDimensions(1, 1, frames.size());
    return movie;
  }
}
