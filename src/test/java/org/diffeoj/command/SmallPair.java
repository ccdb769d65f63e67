package org.diffeoj.command;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.nio.file.Path;
import org.diffeoj.io.TestImages;

/** Small images of blobs, the template's gently bent, for tests that register many times. */
public final class SmallPair {
  public static final int WIDTH = 40;
  public static final int HEIGHT = 32;

  private SmallPair() {}

  public static ImagePlus reference() {
    return new ImagePlus("reference.tif", blobs(WIDTH, HEIGHT, 0, 0));
  }

  public static ImagePlus template() {
    return new ImagePlus("template.tif", blobs(WIDTH, HEIGHT, 0, 1.5));
  }

  /** Slices of blobs, bent by up to so many pixels. */
  public static ImagePlus volume(String title, int slices, double bend) {
    ImageStack stack = new ImageStack(WIDTH, HEIGHT);
    for (int z = 0; z < slices; z++) {
      stack.addSlice(blobs(WIDTH, HEIGHT, z, bend));
    }
    return new ImagePlus(title, stack);
  }

  /** Values from 0 to 250. */
  public static ImageProcessor blobs(int width, int height, int z, double bend) {
    FloatProcessor plane = new FloatProcessor(width, height);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        double u = x + bend * Math.sin(2 * Math.PI * y / HEIGHT);
        double v = y + bend * Math.sin(2 * Math.PI * x / WIDTH);
        double large = blob(u - 14, v - 13, z - 3, 6);
        double small = blob(u - 27, v - 20, z - 4, 4) + blob(u - 26, v - 8, z - 2, 3);
        plane.setf(x, y, (float) (230 * large + 150 * small));
      }
    }
    return plane;
  }

  /** Saves an image under its title. */
  public static Path save(ImagePlus image, Path folder) {
    Path file = folder.resolve(image.getTitle());
    TestImages.save(image, file);
    return file;
  }

  private static double blob(double x, double y, double z, double radius) {
    return Math.exp(-(x * x + y * y + z * z) / (radius * radius));
  }
}
