package org.diffeoj.tools.samples;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.gui.Roi;
import ij.io.FileSaver;
import ij.io.RoiEncoder;
import ij.measure.Calibration;
import ij.process.ColorProcessor;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/** Saves samples with ImageJ's own writers, so that they check DiffeoJ's readers. */
record SampleFolder(Path folder) {
  /** Brightnesses from 0 to 1 as 8 bits; several images become the frames of a hyperstack. */
  void savePicture(String name, Image... frames) throws IOException {
    save(name, hyperstack(SampleFolder::toBytes, frames));
  }

  /** As {@link #savePicture}, but 2D images become slices. */
  void saveSlices(String name, Image... slices) throws IOException {
    ImagePlus stack = hyperstack(SampleFolder::toBytes, slices);
    stack.setDimensions(1, slices.length, 1);
    stack.setOpenAsHyperStack(false);
    save(name, stack);
  }

  /** A 2D image whose channels have names. */
  void saveChannels(String name, Image image, List<String> names) throws IOException {
    ImagePlus channels = hyperstack(SampleFolder::toBytes, image);
    for (int c = 0; c < names.size(); c++) {
      channels.getStack().setSliceLabel(names.get(c), c + 1);
    }
    save(name, channels);
  }

  /** Three channels as RGB. */
  void saveColour(String name, Image image) throws IOException {
    ImagePlus channels = hyperstack(SampleFolder::toBytes, image);
    ImagePlus colour = IJ.createImage(name, "RGB", channels.getWidth(), channels.getHeight(), 1);
    for (int c = 1; c <= 3; c++) {
      ImageProcessor channel = channels.getStack().getProcessor(c);
      ((ColorProcessor) colour.getProcessor()).setChannel(c, channel.convertToByteProcessor(false));
    }
    colour.setCalibration(channels.getCalibration());
    save(name, colour);
  }

  /** Whole numbers up to 255 as 8 bits. */
  void saveLabels(String name, Geometry geometry, Scene labels) throws IOException {
    Image image = Pair.image(geometry, labels.draw(geometry));
    save(name, hyperstack(plane -> plane.convertToByte(false), image));
  }

  /** Float channels x, y and, in 3D, z. */
  void saveDisplacement(String name, Geometry geometry, Warp warp) throws IOException {
    save(name, hyperstack(plane -> plane, Pair.image(geometry, warp.displacement(geometry))));
  }

  void savePoints(String name, List<double[]> points) throws IOException {
    List<String> rows = new ArrayList<>();
    rows.add(points.get(0).length == 2 ? "x,y" : "x,y,z");
    points.forEach(point -> rows.add(row(point)));
    saveLines(name, rows);
  }

  void saveLines(String name, List<String> lines) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), String.join("\n", lines) + "\n");
  }

  static String row(double[] point) {
    return Arrays.stream(point)
        .mapToObj(coordinate -> String.format(Locale.ROOT, "%.4f", coordinate))
        .collect(Collectors.joining(","));
  }

  void saveRois(String name, List<Roi> rois) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve(name)))) {
      for (Roi roi : rois) {
        ZipEntry entry = new ZipEntry(roi.getName() + ".roi");
        // A fixed date keeps the file's bytes the same from one run to the next.
        entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
        zip.putNextEntry(entry);
        zip.write(RoiEncoder.saveAsByteArray(roi));
      }
    }
  }

  private static ImageProcessor toBytes(ImageProcessor plane) {
    plane.setMinAndMax(0, 1);
    return plane.convertToByte(true);
  }

  private static ImagePlus hyperstack(UnaryOperator<ImageProcessor> convert, Image... frames) {
    Geometry geometry = frames[0].geometry();
    int width = geometry.size()[0];
    int height = geometry.size()[1];
    int slices = geometry.grid().size(2);
    int channels = frames[0].channels().size();
    ImageStack stack = new ImageStack(width, height);
    for (Image frame : frames) {
      float[][] pixels = new float[channels][];
      Arrays.setAll(pixels, c -> Pixels.toFloats(frame, c));
      for (int z = 0; z < slices; z++) {
        for (float[] channel : pixels) {
          float[] plane = Arrays.copyOfRange(channel, z * width * height, (z + 1) * width * height);
          stack.addSlice(convert.apply(new FloatProcessor(width, height, plane)));
        }
      }
    }
    ImagePlus image = new ImagePlus("", stack);
    image.setDimensions(channels, slices, frames.length);
    image.setOpenAsHyperStack(channels > 1 || frames.length > 1);
    Calibration calibration = image.getCalibration();
    calibration.setUnit(geometry.unit());
    calibration.pixelWidth = geometry.grid().spacing(0);
    calibration.pixelHeight = geometry.grid().spacing(1);
    calibration.pixelDepth = geometry.grid().spacing(2);
    return channels > 1 ? new CompositeImage(image, IJ.COMPOSITE) : image;
  }

  private void save(String name, ImagePlus image) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    if (!new FileSaver(image).saveAsTiff(file.toString())) {
      throw new IOException("Could not write " + file);
    }
  }
}
