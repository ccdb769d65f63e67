package org.diffeoj.io.tiff;

import ij.measure.Calibration;
import ij.process.LUT;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Appearance;
import org.diffeoj.imagej.Calibrations;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.Samples;
import org.diffeoj.io.format.Chunks;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.format.Turned;
import org.diffeoj.transform.Geometry;

/** Makes one image of a TIFF file's pages, with the meaning that its metadata give them. */
final class TiffReader {
  private static final Pattern APERIO_PIXEL =
      Pattern.compile("^Aperio.*\\|\\s*MPP = ([\\d.,]+)", Pattern.DOTALL);

  private final Path path;
  private final String text;
  private final Optional<OmeImage> ome;
  private final TiffDescription description;
  private final List<String> notes = new ArrayList<>();
  private final TiffStack stack;
  private final TiffFile.Directory tags;
  private final TiffBlocks blocks;
  private final SampleType type;

  private TiffReader(TiffFile file) throws IOException {
    path = file.path;
    text = file.first().description();
    ome = OmeImage.of(path, text);
    description = ome.map(OmeImage::extras).orElseGet(() -> new TiffDescription(text));
    stack =
        ome.isPresent()
            ? TiffStack.of(file, ome.get(), notes)
            : TiffStack.of(file, text, description, notes);
    Source.requireSize(path, 1, 1, stack.order().planes());
    tags = stack.tags();
    blocks = TiffBlocks.read(file, tags);
    TiffSamples samples = stack.first().samples;
    type =
        samples.colour && samples.type == SampleType.UINT8 && stack.order().hasThreeSamples()
            ? SampleType.RGB
            : samples.type;
  }

  static Source open(Path path) throws IOException {
    try (TiffFile file = new TiffFile(path)) {
      return new TiffReader(file).source();
    }
  }

  private Source source() throws IOException {
    Layout layout = layout();
    Source.Planes planes =
        index -> {
          int section = index / layout.channels();
          int channel = index % layout.channels() * (type == SampleType.RGB ? 3 : 1);
          TiffStack.Plane plane =
              stack.plane(0, channel, section % layout.slices(), section / layout.slices());
          return plane.page().read(type, plane.sample(), plane.z(), layout.samples.integers());
        };
    List<Chunks> levels =
        IntStream.range(0, stack.levels().size())
            .<Chunks>mapToObj(level -> new TiffChunks(stack, level))
            .toList();
    return Turned.of(
        new Source(path, layout, planes, notes, levels, stack.companions()),
        tags.number(TiffFile.ORIENTATION, 1));
  }

  private Layout layout() throws IOException {
    int channels = stack.order().count('C') / (type == SampleType.RGB ? 3 : 1);
    int slices = stack.order().count('Z');
    int frames = stack.order().count('T');
    Calibration calibration = calibration(slices);
    List<String> properties = blocks.texts(TiffBlocks.PROPERTIES);
    Geometry geometry;
    try {
      int[] size = {stack.first().width, stack.first().height, slices};
      geometry =
          Calibrations.geometry(
              size,
              calibration,
              name -> {
                int key = properties.indexOf(name);
                return key >= 0 && key + 1 < properties.size() ? properties.get(key + 1) : null;
              });
    } catch (InputException e) {
      throw FileErrors.about(path, e);
    }
    List<String> names = new ArrayList<>(blocks.texts(TiffBlocks.LABELS));
    while (!names.isEmpty() && names.size() < channels * slices * frames) {
      names.add("");
    }
    if (names.isEmpty()) {
      names = ome.map(OmeImage::channelNames).filter(own -> own.size() == channels).orElse(names);
    }
    return new Layout(
        geometry, channels, slices, frames, Samples.of(type), look(channels), calibration, names);
  }

  private Calibration calibration(int slices) throws IOException {
    Calibration calibration = resolution();
    description.calibrate(calibration, type);
    boolean spaced = ome.isPresent() && ome.get().calibrate(calibration);
    Matcher aperio = APERIO_PIXEL.matcher(text);
    if (aperio.find()) {
      calibration.setUnit("µm");
      calibration.pixelWidth =
          calibration.pixelHeight = Calibrations.number(aperio.group(1).replace(',', '.'), 1);
    }
    if (!spaced && !description.spacesSlices() && slices > 1 && calibration.scaled()) {
      calibration.pixelDepth = calibration.pixelWidth;
      notes.add(Source.NO_SLICE_SPACING);
    }
    return calibration;
  }

  private Calibration resolution() throws IOException {
    Calibration calibration = new Calibration();
    double width = pixelSize(TiffFile.X_RESOLUTION);
    long unit = tags.has(TiffFile.X_RESOLUTION) ? tags.number(TiffFile.RESOLUTION_UNIT, 0) : 0;
    // Like ImageJ, take 72 dpi for "unknown", and show a microscope's centimetres as µm.
    if (description.has("ImageJ") || unit == 1 || unit == 3 || (unit == 2 && width != 1 / 72.0)) {
      boolean microns =
          unit == 3
              && (description.has("unit")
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
    int entries = colorMap.length / 3;
    for (int i = 0; i < 3 * entries && entries <= 256; i++) {
      int index = i % entries;
      palette[i / entries * 256 + (entries == 2 ? 255 * index : index)] = (byte) (colorMap[i] >> 8);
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
        luts, description.mode(), indexed && channels == 1 && type == SampleType.UINT8);
  }
}
