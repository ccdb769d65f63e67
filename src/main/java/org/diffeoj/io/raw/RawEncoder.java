package org.diffeoj.io.raw;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.format.Orientations;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.io.format.RawPlanes;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;

/** Writes a header of text, and then little-endian pixels with their channels side by side. */
final class RawEncoder implements PlaneWriter.Encoder {
  private final Layout layout;
  private final RawPlanes raw;
  private final DataOutputStream out;
  private final Object section;

  RawEncoder(Layout layout, Path file, String header) throws IOException {
    this.layout = layout;
    int values = layout.planePixels() * layout.channels();
    raw =
        new RawPlanes(
            layout.samples.type(), layout.samples.integers(), ByteOrder.LITTLE_ENDIAN, values);
    section = layout.samples.type().newPlane(layout.channels() > 1 ? values : 0);
    out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)));
    out.write(header.getBytes(StandardCharsets.UTF_8));
  }

  /** Neither format has a scale for values. */
  static Optional<String> obstacle(Layout layout) {
    return layout.samples.isCalibrated()
            || (double) layout.planePixels() * layout.channels() > Geometry.MAX_PIXELS
        ? Optional.of(
            "that format cannot hold calibrated values, or planes so large. Use .tif or .nii.")
        : Optional.empty();
  }

  static String joined(String separator, double... numbers) {
    return Arrays.stream(numbers)
        .mapToObj(n -> Double.toString(n + 0.0))
        .collect(Collectors.joining(separator));
  }

  /** A stack of 2D sections counts as a volume. */
  static Affine indexToWorld(Layout layout) {
    Affine map = layout.geometry().indexToWorld();
    return layout.slices() > 1 ? Orientations.inSpace(map, layout.calibration.pixelDepth) : map;
  }

  static double[] column(Affine map, int column) {
    return IntStream.range(0, map.dimensions()).mapToDouble(row -> map.get(row, column)).toArray();
  }

  static String sizes(Layout layout) {
    return layout.width()
        + " "
        + layout.height()
        + (layout.slices() > 1 ? " " + layout.slices() : "");
  }

  @Override
  public void write(int index, Object plane) throws IOException {
    int channels = layout.channels();
    for (int i = 0; i < layout.planePixels() && channels > 1; i++) {
      System.arraycopy(plane, i, section, i * channels + index % channels, 1);
    }
    if ((index + 1) % channels == 0) {
      raw.write(channels > 1 ? section : plane, layout.planePixels() * channels, out);
    }
  }

  @Override
  public void close() throws IOException {
    out.close();
  }
}
