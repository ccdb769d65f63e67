package org.diffeoj.python;

import ij.ImagePlus;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.Samples;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Geometry;

/**
 * An image on its way from or to NumPy. It crosses as the bytes of its planes, in ImageJ's order.
 */
public final class NumpyImage {

  private final Layout layout;
  private final SampleType type;
  private final List<Object> planes;

  private NumpyImage(Layout layout, SampleType type, List<Object> planes) {
    this.layout = layout;
    this.type = type;
    this.planes = planes;
  }

  /**
   * An image that waits for its planes.
   *
   * @param dtype NumPy's name for the type of a pixel, or "rgb"
   */
  public static NumpyImage empty(Geometry geometry, int channels, String dtype) {
    SampleType type = dtype.equals("rgb") ? SampleType.RGB : SampleType.named(dtype).orElseThrow();
    Layout layout = Layout.plain(geometry, channels, type, List.of());
    // Filling the heap would also end JPype's own threads.
    if (!layout.fitsInHeap()) {
      throw new OutOfMemoryError();
    }
    return new NumpyImage(layout, type, new ArrayList<>());
  }

  static NumpyImage of(ImagePlus image) {
    Layout layout = Layout.of(image);
    Samples samples = layout.samples;
    boolean calibrated = samples.isCalibrated();
    List<Object> planes = new ArrayList<>();
    for (int n = 1; n <= image.getStackSize(); n++) {
      Object plane = image.getStack().getPixels(n);
      planes.add(calibrated ? samples.values(plane) : plane);
    }
    return new NumpyImage(layout, calibrated ? SampleType.FLOAT32 : samples.type(), planes);
  }

  public void add(byte[] bytes) {
    Object plane = type.newPlane(layout.planePixels());
    type.read(buffer(bytes), plane, 0, layout.planePixels(), layout.samples.integers());
    planes.add(plane);
  }

  public byte[] plane(int index) {
    byte[] bytes = new byte[Math.multiplyExact(layout.planePixels(), type.bytes)];
    type.write(
        planes.get(index), 0, layout.planePixels(), layout.samples.integers(), buffer(bytes));
    return bytes;
  }

  public String dtype() {
    return Names.of(type);
  }

  /** Frames, slices, channels, rows and columns. */
  public int[] shape() {
    return new int[] {
      layout.frames(), layout.slices(), layout.channels(), layout.height(), layout.width()
    };
  }

  ImagePlus toImage(String title) {
    return layout.wrap(title, planes);
  }

  private static ByteBuffer buffer(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
  }
}
