package org.diffeoj.imagej.roi;

import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.PointRoi;
import ij.gui.Roi;
import ij.process.ByteProcessor;
import ij.process.FloatPolygon;
import java.util.ArrayList;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.imagej.Images;
import org.diffeoj.space.Affine;

/** An image's current selection as a mask or as landmarks. */
public final class Selections {
  private Selections() {}

  public static boolean hasArea(ImagePlus image) {
    Roi roi = image.getRoi();
    return roi != null && roi.isArea();
  }

  /** 255 inside the area selection on every slice, and 0 outside. */
  public static ImagePlus mask(ImagePlus image) {
    ByteProcessor plane = new ByteProcessor(image.getWidth(), image.getHeight());
    plane.setValue(255);
    plane.fill(image.getRoi());
    ImageStack slices = new ImageStack(image.getWidth(), image.getHeight());
    for (int z = 0; z < image.getNSlices(); z++) {
      slices.addSlice(plane);
    }
    return new ImagePlus("selection", slices);
  }

  /** The points of the multi-point selection, in calibrated coordinates. */
  public static List<double[]> points(ImagePlus image) {
    if (!(image.getRoi() instanceof PointRoi roi)) {
      throw new InputException(
          "\""
              + image.getTitle()
              + "\" has no point selection. Set landmarks in both images with the multi-point"
              + " tool, in the same order.");
    }
    Affine toWorld = Images.geometry(image).indexToWorld();
    FloatPolygon pixels = roi.getFloatPolygon();
    List<double[]> points = new ArrayList<>();
    for (int i = 0; i < pixels.npoints; i++) {
      points.add(toWorld.apply(pixels.xpoints[i], pixels.ypoints[i], slice(image, roi, i)));
    }
    return points;
  }

  /** Counted from 0. A point without a position of its own lies on the slice that is shown. */
  private static int slice(ImagePlus image, PointRoi roi, int point) {
    int plane = roi.getPointPosition(point);
    boolean placed = plane >= 1 && plane <= image.getStackSize();
    return (placed ? image.convertIndexToPosition(plane)[1] : image.getZ()) - 1;
  }
}
