package org.diffeoj.imagej;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import ij.process.LUT;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;

/**
 * All of an image but its pixels: geometry, type, channels, frames, names and colours. Immutable.
 *
 * <p>A layout with a 2D geometry may still have several slices: they are sections, each a 2D image.
 */
public final class Layout {
  private final Geometry geometry;
  private final int channels;
  private final int slices;
  private final int frames;
  public final Samples samples;
  public final Appearance look;

  /** Agrees with the geometry, and adds the frame interval and the meaning of values. */
  public final Calibration calibration;

  /** The planes' names; a shorter list repeats. */
  private final List<String> names;

  public Layout(
      Geometry geometry,
      int channels,
      int slices,
      int frames,
      Samples samples,
      Appearance look,
      Calibration calibration,
      List<String> names) {
    this.geometry = geometry;
    this.channels = channels;
    this.slices = geometry.dimensions() == 3 ? geometry.size()[2] : slices;
    this.frames = frames;
    this.samples = samples;
    this.look = look;
    this.calibration = Calibrations.placed(calibration, geometry);
    this.names = List.copyOf(names);
  }

  public static Layout of(ImagePlus image) {
    ImageStack stack = image.getImageStack();
    List<String> names = new ArrayList<>();
    for (int n = 1; n <= stack.size(); n++) {
      String label = stack.getSliceLabel(n);
      // Further lines hold the source file's header, which would be wrong for a result.
      names.add(label == null ? "" : label.split("\n", 2)[0]);
    }
    return new Layout(
        Calibrations.geometry(image),
        image.getNChannels(),
        image.getNSlices(),
        image.getNFrames(),
        Samples.of(image),
        Appearance.of(image),
        image.getCalibration(),
        names);
  }

  /** One frame of 32-bit channels with these names; without a name, one channel. */
  public static Layout floats(Geometry geometry, String... channelNames) {
    int channels = Math.max(1, channelNames.length);
    return plain(geometry, channels, SampleType.FLOAT32, List.of(channelNames));
  }

  public static Layout plain(Geometry geometry, int channels, SampleType type, List<String> names) {
    return new Layout(
        geometry, channels, 1, 1, Samples.of(type), Appearance.PLAIN, new Calibration(), names);
  }

  /** Whether all planes fit in the heap, with a fifth of it to spare. */
  public boolean fitsInHeap() {
    return bytes() <= 0.8 * Runtime.getRuntime().maxMemory();
  }

  /** The same kind of image on another geometry. A 2D geometry keeps the number of slices. */
  public Layout on(Geometry other) {
    List<String> kept = other.dimensions() == 2 || other.equals(geometry) ? names : channelNames();
    return new Layout(other, channels, slices, frames, samples, look, calibration, kept);
  }

  /** As a stack of this many 2D sections. */
  public Layout withSections(int count) {
    List<String> kept = count == slices ? names : channelNames();
    Geometry section = Calibrations.inPlane(geometry);
    return new Layout(section, channels, count, frames, samples, look, calibration, kept);
  }

  /** Several sections as the slices of a volume, as most formats hold them. */
  public Layout withSectionsAsSlices() {
    if (geometry.dimensions() == 3 || slices == 1) {
      return this;
    }
    int[] size = {width(), height(), slices};
    return on(Calibrations.geometry(size, calibration, key -> null));
  }

  /** With other samples, and no meaning of values or colours. */
  public Layout with(Samples others) {
    Calibration plain = calibration.copy();
    plain.disableDensityCalibration();
    return new Layout(
        geometry,
        valueChannels() / (others.type() == SampleType.RGB ? 3 : 1),
        slices,
        frames,
        others,
        Appearance.PLAIN,
        plain,
        valuesPerPixel() > 1 ? List.of() : channelNames());
  }

  public Layout withFrames(int count) {
    List<String> kept = count == frames ? names : channelNames();
    return new Layout(geometry, channels, slices, count, samples, look, calibration, kept);
  }

  /** With these colours and this display range in every channel. */
  public Layout withLut(LUT lut) {
    return with(new Appearance(List.of((LUT) lut.clone()), IJ.COLOR, false));
  }

  /** As 32-bit channels with these names, with the same slices, frames and frame interval. */
  public Layout asFloats(String... channelNames) {
    Calibration plain = calibration.copy();
    plain.disableDensityCalibration();
    return new Layout(
        geometry,
        Math.max(1, channelNames.length),
        slices,
        frames,
        Samples.of(SampleType.FLOAT32),
        Appearance.PLAIN,
        plain,
        List.of(channelNames));
  }

  public Layout with(Appearance other) {
    return new Layout(geometry, channels, slices, frames, samples, other, calibration, names);
  }

  /**
   * One frame of channels with these names. They keep this plain type if asked to, and else are
   * floats.
   */
  public Layout withChannels(List<String> channelNames, boolean keepType) {
    return plain(
        geometry, channelNames.size(), keepType ? channelType() : SampleType.FLOAT32, channelNames);
  }

  /** The type of one of the {@link #valueChannels}. */
  public SampleType channelType() {
    return samples.type() == SampleType.RGB ? SampleType.UINT8 : samples.type();
  }

  public Geometry geometry() {
    return geometry;
  }

  /** The channels as ImageJ counts them; an RGB image has one. */
  public int channels() {
    return channels;
  }

  /** The channels that {@link Images#frame} gives; an RGB image has three. */
  public int valueChannels() {
    return channels * valuesPerPixel();
  }

  public int slices() {
    return slices;
  }

  public int frames() {
    return frames;
  }

  /** The memory that all planes take in ImageJ. */
  public double bytes() {
    int bitDepth = samples.type().bitDepth;
    return (double) width() * height() * planeCount() * (bitDepth == 24 ? 4 : bitDepth / 8);
  }

  /** Whether pixels are indices into a palette, which must not be blended. */
  public boolean isIndexed() {
    return look.indexed();
  }

  /** The integer for which a value of a label image stands; above 2²⁴, a cast would be wrong. */
  public long label(float value) {
    return samples.integers().toLong(value);
  }

  /**
   * One plane in the image's own type, rounded and clamped.
   *
   * @param values one field, or red, green and blue
   * @param offset where the plane starts in the fields
   */
  public Object encode(float[][] values, int offset) {
    return samples.plane(values, offset, planePixels());
  }

  /** The reverse of {@link #encode}. */
  public float[][] decode(Object plane) {
    if (!(plane instanceof int[] colours)) {
      return new float[][] {samples.values(plane)};
    }
    float[][] values = new float[3][colours.length];
    for (int i = 0; i < colours.length; i++) {
      for (int c = 0; c < values.length; c++) {
        values[c][i] = colours[i] >> (16 - 8 * c) & 0xff;
      }
    }
    return values;
  }

  /** The planes of one frame or section, in ImageJ's order, from a field per value channel. */
  public List<Object> planes(float[][] fields) {
    int pixels = planePixels();
    int width = valuesPerPixel();
    Object[] planes = new Object[channels * (fields[0].length / pixels)];
    Parallel.rows(
        planes.length,
        pixels,
        (from, to) -> {
          for (int p = from; p < to; p++) {
            int first = p % channels * width;
            planes[p] =
                encode(Arrays.copyOfRange(fields, first, first + width), p / channels * pixels);
          }
        });
    return List.of(planes);
  }

  /** An image of these planes, which are not copied. */
  public ImagePlus wrap(String title, List<Object> planes) {
    if (planes.size() != planeCount()) {
      throw new IllegalArgumentException(planes.size() + " planes instead of " + planeCount());
    }
    ImageStack stack = new ImageStack(width(), height());
    for (Object plane : planes) {
      String name = name(stack.size());
      stack.addSlice(name.isEmpty() ? null : name, plane);
    }
    return wrap(title, stack);
  }

  public ImagePlus wrap(String title, ImageStack stack) {
    ImagePlus plain = new ImagePlus(title, stack);
    plain.setDimensions(channels, slices, frames);
    plain.setOpenAsHyperStack(channels > 1 || frames > 1);
    ImagePlus image = look.applyTo(plain);
    image.setCalibration(calibration);
    Calibrations.properties(geometry).forEach(image::setProp);
    samples.applyTo(image);
    return image;
  }

  public int width() {
    return geometry.size()[0];
  }

  public int height() {
    return geometry.size()[1];
  }

  public int planePixels() {
    return Math.multiplyExact(width(), height());
  }

  public int planeCount() {
    return Math.multiplyExact(Math.multiplyExact(channels, slices), frames);
  }

  /** The name of a plane, counted from 0; empty if it has none. */
  public String name(int plane) {
    return names.isEmpty() ? "" : names.get(plane % names.size());
  }

  /** The frame interval; 0 if it or its unit is unknown. */
  public double frameSeconds() {
    return calibration.frameInterval * Units.seconds(calibration.getTimeUnit());
  }

  public List<String> channelNames() {
    return channels == 1 && names.size() > 1
        ? List.of()
        : names.subList(0, Math.min(channels, names.size()));
  }

  private int valuesPerPixel() {
    return samples.type() == SampleType.RGB ? 3 : 1;
  }

  /** As the file has them, or else by colour or number. */
  public List<String> valueChannelNames() {
    return IntStream.range(0, valueChannels())
        .mapToObj(
            c ->
                valuesPerPixel() > 1
                    ? List.of("red", "green", "blue").get(c % 3)
                    : c >= channelNames().size() || name(c).isBlank()
                        ? "channel " + (c + 1)
                        : name(c))
        .toList();
  }
}
