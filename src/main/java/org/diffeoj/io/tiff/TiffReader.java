package org.diffeoj.io.tiff;

import ij.measure.Calibration;
import ij.process.LUT;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Appearance;
import org.diffeoj.imagej.Calibrations;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.Samples;
import org.diffeoj.imagej.WideIntegers;
import org.diffeoj.io.format.ImageJFormats;
import org.diffeoj.io.format.Source;
import org.diffeoj.transform.Geometry;

/** Makes one image of a TIFF file's pages, with the meaning that ImageJ gives to its metadata. */
final class TiffReader {
  private final TiffFile file;
  private final TiffFile.Directory tags;
  private final TiffPage first;
  private final TiffDescription description;
  private final TiffBlocks blocks;

  private TiffReader(TiffFile file, TiffFile.Directory tags) throws IOException {
    this.file = file;
    this.tags = tags;
    this.first = new TiffPage(file, tags);
    this.description =
        new TiffDescription(
            StandardCharsets.UTF_8.decode(tags.bytes(TiffFile.DESCRIPTION)).toString());
    this.blocks = TiffBlocks.read(file, tags);
  }

  static Source open(Path path) throws IOException {
    try (TiffFile file = new TiffFile(path)) {
      TiffFile.Directory tags = file.first();
      if (TiffPage.isCommon(tags)) {
        return new TiffReader(file, tags).source();
      }
      requireFitForImageJ(file, tags);
    }
    return new ImageJFormats().open(path);
  }

  private Source source() throws IOException {
    // ImageJ and MetaMorph put the pixels of all pages behind those of the first.
    int promised =
        Math.max(description.count("images"), tags.numbers(TiffFile.METAMORPH_PLANES).length / 2);
    List<TiffPage> listed = promised > 1 && isContiguous() ? List.of() : pages();
    int pages = listed.isEmpty() ? promised : listed.size();
    if (listed.isEmpty()) {
      file.require(first.start(), (double) first.bytes() * pages);
    } else if ((long) pages * first.planes < promised) {
      throw FileErrors.truncated(file.path);
    }
    Source.requireSize(file.path, first.width, first.height, (double) pages * first.planes);
    Layout layout = layout(pages * first.planes);
    String order = description.text("order", "").toUpperCase(Locale.ROOT);
    return new Source(
        file.path,
        layout,
        index -> {
          int plane = storedIndex(layout, first.planes > 1 ? "" : order, index);
          int page = plane / first.planes;
          WideIntegers integers = layout.samples.integers();
          return listed.isEmpty()
              ? first.read(plane % first.planes, page * first.bytes(), integers)
              : listed.get(page).read(plane % first.planes, 0, integers);
        });
  }

  /** Other programs copy ImageJ's description into files that they lay out differently. */
  private boolean isContiguous() throws IOException {
    if (!first.isRaw() || tags.next == 0) {
      return first.isRaw();
    }
    return new TiffPage(file, file.directory(tags.next)).start() == first.start() + first.bytes();
  }

  /** The pages, without thumbnails and the smaller levels of a pyramid. */
  private List<TiffPage> pages() throws IOException {
    List<TiffPage> pages = new ArrayList<>(List.of(first));
    for (TiffFile.Directory next : following(file, tags)) {
      boolean reduced = (next.number(TiffFile.SUBFILE_TYPE, 0) & 1) != 0;
      if (!reduced || next.number(TiffFile.WIDTH, 0) == first.width) {
        TiffPage page = new TiffPage(file, next);
        if (!page.isLike(first)) {
          throw FileErrors.unsupported(file.path, "its pages differ in size or type");
        }
        pages.add(page);
      }
    }
    return pages;
  }

  private static List<TiffFile.Directory> following(TiffFile file, TiffFile.Directory first)
      throws IOException {
    List<TiffFile.Directory> directories = new ArrayList<>();
    Set<Long> seen = new HashSet<>();
    for (long next = first.next; next != 0; next = directories.get(directories.size() - 1).next) {
      if (!seen.add(next)) {
        throw FileErrors.damaged(file.path, "its list of images runs in a circle");
      }
      directories.add(file.directory(next));
    }
    return directories;
  }

  /** Rare kinds of pixel are left to ImageJ, which would not notice that strips are missing. */
  private static void requireFitForImageJ(TiffFile file, TiffFile.Directory first)
      throws IOException {
    List<TiffFile.Directory> all = following(file, first);
    all.add(first);
    for (TiffFile.Directory tags : all) {
      double ratio = TiffCodec.of(file.path, tags).bestRatio();
      long width = tags.number(TiffFile.WIDTH, 0);
      long height = tags.number(TiffFile.HEIGHT, 0);
      Source.requireSize(file.path, width, height, all.size());
      long bits = tags.number(TiffFile.BITS_PER_SAMPLE, 1);
      long photometric = tags.number(TiffFile.PHOTOMETRIC, 1);
      if (photometric == 5
          ? bits != 8
          : photometric > 1 || (bits != 1 && bits != 10 && bits != 12)) {
        throw FileErrors.unsupported(
            file.path, "it has " + bits + "-bit samples in TIFF's colour space " + photometric);
      }
      file.require(0, (double) width * (double) height * (double) bits / 8 / ratio);
      long[] offsets = tags.numbers(TiffFile.STRIP_OFFSETS);
      long[] lengths = tags.numbers(TiffFile.STRIP_LENGTHS);
      for (int s = 0; s < Math.min(offsets.length, lengths.length); s++) {
        file.require(offsets[s], (double) lengths[s]);
      }
    }
  }

  /** Where a plane lies in a file whose axes come in the given order, fastest first. */
  private static int storedIndex(Layout layout, String order, int index) {
    String axes = order.replace("XY", "");
    if (axes.length() != 3 || !(axes.contains("C") && axes.contains("Z") && axes.contains("T"))) {
      return index;
    }
    int[] size = {layout.channels(), layout.slices(), layout.frames()};
    int[] at = {index % size[0], index / size[0] % size[1], index / size[0] / size[1]};
    int stored = 0;
    for (int i = 2; i >= 0; i--) {
      int axis = "CZT".indexOf(axes.charAt(i));
      stored = stored * size[axis] + at[axis];
    }
    return stored;
  }

  private Layout layout(int planes) throws IOException {
    int channels = description.count("channels");
    int slices = description.count("slices");
    int frames = description.count("frames");
    if ((double) channels * slices * frames != planes) {
      channels = first.planes;
      // OME counts the colours of RGB as channels, and ImageJ does not count samples.
      if ((double) channels * slices * frames != planes) {
        if (description.has("order") && !description.has("ImageJ")) {
          throw FileErrors.unsupported(
              file.path, "this OME-TIFF holds several images, or only a part of one");
        }
        slices = planes / channels;
        frames = 1;
      }
    }
    Calibration calibration = resolution();
    description.calibrate(calibration, first.type);
    List<String> properties = blocks.texts(TiffBlocks.PROPERTIES);
    int key = properties.indexOf(Calibrations.DIRECTION);
    String direction = key >= 0 && key + 1 < properties.size() ? properties.get(key + 1) : null;
    Geometry geometry;
    try {
      int[] size = {first.width, first.height, slices};
      geometry = Calibrations.geometry(size, calibration, direction);
    } catch (InputException e) {
      throw FileErrors.about(file.path, e);
    }
    List<String> names = new ArrayList<>(blocks.texts(TiffBlocks.LABELS));
    while (!names.isEmpty() && names.size() < planes) {
      names.add("");
    }
    if (names.isEmpty() && description.channelNames().size() == channels) {
      names = description.channelNames();
    }
    Samples samples = Samples.of(first.type);
    return new Layout(
        geometry, channels, slices, frames, samples, look(channels), calibration, names);
  }

  private Calibration resolution() throws IOException {
    Calibration calibration = new Calibration();
    double width = pixelSize(TiffFile.X_RESOLUTION);
    long unit = tags.number(TiffFile.RESOLUTION_UNIT, 0);
    // Like ImageJ, take 72 dpi for "unknown", and show a microscope's centimetres as µm.
    if (description.has("ImageJ") || unit == 1 || unit == 3 || (unit == 2 && width != 1 / 72.0)) {
      boolean microns =
          unit == 3
              && (description.has("ImageJ")
                  ? description.text("unit", "").equals("um")
                  : width <= 0.001);
      calibration.pixelWidth = width * (microns ? 1e4 : 1);
      calibration.pixelHeight = pixelSize(TiffFile.Y_RESOLUTION) * (microns ? 1e4 : 1);
      calibration.setUnit(microns ? "µm" : unit == 3 ? "cm" : unit == 2 ? "inch" : Geometry.PIXEL);
    }
    return calibration;
  }

  private double pixelSize(int tag) throws IOException {
    long[] perUnit = tags.numbers(tag);
    return perUnit.length == 2 && perUnit[0] > 0 && perUnit[1] > 0
        ? (double) perUnit[1] / (double) perUnit[0]
        : 1;
  }

  private Appearance look(int channels) throws IOException {
    long photometric = tags.number(TiffFile.PHOTOMETRIC, TiffFile.BLACK_IS_ZERO);
    byte[] palette = Appearance.greys(photometric == TiffFile.WHITE_IS_ZERO);
    long[] colorMap = tags.numbers(TiffFile.COLOR_MAP);
    for (int i = 0; i < colorMap.length && colorMap.length == palette.length; i++) {
      palette[i] = (byte) (colorMap[i] >> 8);
    }
    List<ByteBuffer> tables = blocks.get(TiffBlocks.LUTS);
    List<ByteBuffer> rangeBlocks = blocks.get(TiffBlocks.RANGES);
    DoubleBuffer ranges =
        rangeBlocks.isEmpty() ? DoubleBuffer.allocate(0) : rangeBlocks.get(0).asDoubleBuffer();
    List<LUT> luts = new ArrayList<>();
    for (int c = 0; c < channels; c++) {
      LUT lut;
      if (c < tables.size() && tables.get(c).capacity() == palette.length) {
        byte[] colours = new byte[palette.length];
        tables.get(c).get(0, colours);
        lut = Appearance.lut(colours);
      } else {
        lut = channels == 1 ? Appearance.lut(palette) : Appearance.usualLut(c, channels);
      }
      boolean ranged = ranges.remaining() >= 2;
      lut.min = ranged ? ranges.get() : description.number("min", 0);
      lut.max = ranged ? ranges.get() : description.number("max", 0);
      luts.add(lut);
    }
    boolean indexed =
        description.has("ImageJ")
            ? description.text("8bitcolor", "").equals("true")
            : photometric == TiffFile.PALETTE && Appearance.isUnordered(palette);
    return new Appearance(
        luts, description.mode(), indexed && channels == 1 && first.type == SampleType.UINT8);
  }
}
