package org.diffeoj.command;

import ij.ImagePlus;
import ij.ImageStack;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.diffeoj.imagej.Images;
import org.diffeoj.io.TestImages;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.TestTransforms;

/** Inputs for the commands that use a transform. */
public final class ResultFixtures {
  private ResultFixtures() {}

  public static File save(DeformationMap transform, Path file) {
    TransformFile.write(transform, file);
    return file.toFile();
  }

  /** A calibrated 32-bit image from a function of position. */
  static ImagePlus picture(Geometry geometry, ToDoubleFunction<double[]> formula) {
    return TestImages.fields(
        "picture.tif",
        geometry,
        new float[][] {Pixels.toFloats(TestTransforms.draw(geometry, formula), 0)});
  }

  /** Every plane's pixel array, for comparing whole images. */
  static Object[] planes(ImagePlus image) {
    ImageStack stack = image.getImageStack();
    List<Object> planes = new ArrayList<>();
    for (int n = 1; n <= stack.size(); n++) {
      planes.add(stack.getPixels(n));
    }
    return planes.toArray();
  }

  /** The first channel of one frame, counted from 0. */
  static float[] values(ImagePlus image, int frame) {
    return Pixels.toFloats(Images.frame(image, frame), 0);
  }
}
