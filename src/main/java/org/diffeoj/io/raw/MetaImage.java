package org.diffeoj.io.raw;

import static java.util.Map.entry;

import ij.measure.Calibration;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.FileNames;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.format.Compression;
import org.diffeoj.io.format.ImageFormat;
import org.diffeoj.io.format.Orientations;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.io.format.RawVolume;
import org.diffeoj.io.format.Source;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;

/**
 * MetaImage (.mha, .mhd), the format of ITK and elastix. It names no unit, and ITK means
 * millimetres.
 */
public final class MetaImage implements ImageFormat {
  private static final Pattern FIELD = Pattern.compile("([^=]+)=(.*)");
  private static final Map<String, SampleType> TYPES =
      Map.ofEntries(
          entry("MET_UCHAR", SampleType.UINT8),
          entry("MET_CHAR", SampleType.INT8),
          entry("MET_USHORT", SampleType.UINT16),
          entry("MET_SHORT", SampleType.INT16),
          entry("MET_UINT", SampleType.UINT32),
          entry("MET_INT", SampleType.INT32),
          entry("MET_ULONG", SampleType.UINT32),
          entry("MET_LONG", SampleType.INT32),
          entry("MET_ULONG_LONG", SampleType.INT64),
          entry("MET_LONG_LONG", SampleType.INT64),
          entry("MET_FLOAT", SampleType.FLOAT32),
          entry("MET_DOUBLE", SampleType.FLOAT64));

  @Override
  public boolean recognises(Path file, byte[] start) {
    return List.of(".mha", ".mhd").contains(FileNames.extension(file));
  }

  @Override
  public boolean hasCompanions() {
    return true;
  }

  @Override
  public Source open(Path file) throws IOException {
    TextHeader header = TextHeader.read(file, FIELD, line -> line.startsWith("ElementDataFile"));
    int d = header.counts(header.text("ndims"), 1, 1)[0];
    SampleType type = TYPES.get(header.text("elementtype").replace("_ARRAY", ""));
    String data = header.text("elementdatafile");
    if (type == null || d < 2 || d > 4) {
      throw header.unsupported(type == null ? "elementtype" : "ndims");
    }
    boolean isText = !header.text("binarydata").isEmpty() && !isTrue(header.text("binarydata"));
    if (data.matches("(?i)LIST.*|.*%.*") || isText) {
      throw header.unsupported(isText ? "binarydata" : "elementdatafile");
    }
    int[] size = Arrays.copyOf(header.counts(header.text("dimsize"), d, 1), 4);
    Arrays.fill(size, d, 4, 1);
    int channels = Math.max(1, header.counts(header.text("elementnumberofchannels"), 1, 0)[0]);
    double[] ones = new double[d];
    Arrays.fill(ones, 1);
    double[] spacing = header.numbers(header.text("elementspacing", "elementsize"), ones);
    Geometry geometry = geometry(header, size, spacing);
    Calibration calibration = new Calibration();
    calibration.frameInterval = d == 4 ? spacing[3] : 0;

    boolean local = data.equalsIgnoreCase("LOCAL");
    Path pixels = local ? file : FileErrors.requirePart(file, data);
    int skipped = header.counts(header.text("headersize"), 1, -1)[0];
    long start =
        skipped < 0
            ? Files.size(pixels) - (long) (geometry.pixels() * size[3] * channels * type.bytes)
            : skipped > 0 ? skipped : local ? header.length() : 0;
    if (skipped < 0 && start < (local ? header.length() : 0)) {
      throw FileErrors.truncated(file);
    }
    boolean colour = channels == 3 && type == SampleType.UINT8;
    return new RawVolume(
            pixels,
            start,
            isTrue(header.text("compresseddata")) ? Compression.ZLIB : null,
            0,
            colour ? SampleType.RGB : type,
            isTrue(header.text("binarydatabyteordermsb", "elementbyteordermsb"))
                ? ByteOrder.BIG_ENDIAN
                : ByteOrder.LITTLE_ENDIAN,
            true)
        .open(file, geometry, colour ? 1 : channels, size[3], calibration, 1, 0);
  }

  /** ITK goes by the first letter. */
  private static boolean isTrue(String text) {
    return text.matches("[Tt1].*");
  }

  /** The matrix lists one axis after the other. */
  private static Geometry geometry(TextHeader header, int[] size, double[] spacing) {
    int d = spacing.length;
    double[] identity =
        IntStream.range(0, d * d).mapToDouble(i -> i % (d + 1) == 0 ? 1 : 0).toArray();
    double[] axes =
        header.numbers(header.text("transformmatrix", "orientation", "rotation"), identity);
    double[] origin = header.numbers(header.text("offset", "position", "origin"), new double[d]);
    int n = Math.min(3, d);
    double[] matrix =
        IntStream.range(0, n * n)
            .mapToDouble(i -> axes[i % n * d + i / n] * spacing[i % n])
            .toArray();
    return Orientations.geometry(
        header.path(),
        size,
        Orientations.inSpace(Affine.of(matrix, Arrays.copyOf(origin, n)), 1),
        spacing,
        "mm");
  }

  @Override
  public List<String> writtenExtensions() {
    return List.of(".mha");
  }

  @Override
  public Optional<String> obstacle(Layout layout, Path file) {
    return layout.frames() > 1
        ? Optional.of("MetaImage cannot tell frames from slices. Use .tif, .nii or .nrrd.")
        : RawEncoder.obstacle(layout);
  }

  @Override
  public PlaneWriter.Encoder encoder(Layout layout, Path file) throws IOException {
    Affine own = RawEncoder.indexToWorld(layout);
    int d = own.dimensions();
    Affine map = own.then(Affine.scaling(d, Units.factor(layout.geometry().unit(), "mm")));
    double[] spacing =
        IntStream.range(0, d).mapToDouble(a -> Orientations.columnLength(map, a)).toArray();
    double[] axes =
        IntStream.range(0, d * d)
            .mapToDouble(i -> map.get(i % d, i / d) / spacing[i / d])
            .toArray();
    SampleType type =
        layout.samples.type() == SampleType.RGB ? SampleType.UINT8 : layout.samples.type();
    String name =
        TYPES.keySet().stream()
            .filter(key -> TYPES.get(key) == type)
            .sorted()
            .findFirst()
            .orElseThrow();
    return new RawEncoder(
        layout,
        file,
        String.join(
            "\n",
            "ObjectType = Image",
            "NDims = " + d,
            "BinaryData = True",
            "BinaryDataByteOrderMSB = False",
            "TransformMatrix = " + RawEncoder.joined(" ", axes),
            "Offset = " + RawEncoder.joined(" ", map.shift()),
            "ElementSpacing = " + RawEncoder.joined(" ", spacing),
            "DimSize = " + RawEncoder.sizes(layout),
            "ElementNumberOfChannels = " + layout.valueChannels(),
            "ElementType = " + name,
            "ElementDataFile = LOCAL\n"));
  }
}
