package org.diffeoj.workflow.blocks;

import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.diffeoj.io.zarr.TestStores;

/**
 * A pair of stores just too large to be solved whole. A coarse copy hardly sees the warp's ripple.
 */
public record RippledPair(Path reference, Path template) {
  static final int WIDTH = 2100;
  static final int HEIGHT = 1100;

  public static RippledPair in(Path folder) throws IOException {
    ImageProcessor texture = new FloatProcessor(WIDTH, HEIGHT);
    Random random = new Random(1);
    for (double sigma : new double[] {8, 1.5}) {
      for (int i = 0; i < WIDTH * HEIGHT; i++) {
        texture.setf(i, texture.getf(i) + (float) (600 * sigma * random.nextGaussian()));
      }
      texture.blurGaussian(sigma);
    }
    texture.add(2000);
    ImageProcessor warped = new FloatProcessor(WIDTH, HEIGHT);
    for (int y = 0; y < HEIGHT; y++) {
      for (int x = 0; x < WIDTH; x++) {
        double[] at = warp(x, y);
        warped.setf(x, y, (float) texture.getInterpolatedPixel(at[0], at[1]));
      }
    }
    return new RippledPair(
        TestStores.plane(folder.resolve("reference.zarr"), warped.convertToShort(false), 300),
        TestStores.plane(folder.resolve("template.zarr"), texture.convertToShort(false), 256));
  }

  /** From the reference to the template. */
  static double[] warp(double x, double y) {
    return new double[] {
      x + 9 * Math.sin(y / 300) + Math.sin(x / 12), y + 7 * Math.cos(x / 400) + Math.sin(x / 14)
    };
  }

  /** The bytes of each file of a result, but for those that hold times and paths. */
  public static Map<Path, ByteBuffer> bits(Path result) throws IOException {
    Map<Path, ByteBuffer> bits = new TreeMap<>();
    try (Stream<Path> files = Files.walk(result)) {
      for (Path file :
          files
              .filter(Files::isRegularFile)
              .filter(own -> !own.toString().endsWith(".json"))
              .toList()) {
        bits.put(result.relativize(file), ByteBuffer.wrap(Files.readAllBytes(file)));
      }
    }
    return bits;
  }
}
