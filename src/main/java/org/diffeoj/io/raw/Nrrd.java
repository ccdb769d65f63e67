package org.diffeoj.io.raw;

import ij.measure.Calibration;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.format.Compression;
import org.diffeoj.io.format.ImageFormat;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.io.format.RawVolume;
import org.diffeoj.io.format.Source;
import org.diffeoj.space.Affine;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Geometry;

/** NRRD (.nrrd, .nhdr), the format of CMTK, Slicer and the atlases of fly and fish. */
public final class Nrrd implements ImageFormat {
  private static final Pattern FIELD = Pattern.compile("([^#:][^:]*): (.*)");

  /** From C's names to NumPy's. */
  private static final Map<String, String> TYPES =
      Map.of(
          "char",
          "int8",
          "short",
          "int16",
          "int",
          "int32",
          "longlong",
          "int64",
          "float",
          "float32",
          "double",
          "float64");

  @Override
  public boolean recognises(Path file, byte[] start) {
    return new String(start, 0, 7, StandardCharsets.ISO_8859_1).equals("NRRD000");
  }

  @Override
  public boolean hasCompanions() {
    return true;
  }

  /** Whether a file is a field of Slicer's that leads from the moving image to the fixed one. */
  public boolean isModelingField(Path file) throws IOException {
    return recognises(file, ImageFormat.start(file))
        && TextHeader.read(file, Pattern.compile("(.*):=(.*)"), String::isEmpty)
            .text("displacement field type")
            .equals("modeling");
  }

  @Override
  public Source open(Path file) throws IOException {
    TextHeader header = TextHeader.read(file, FIELD, String::isEmpty);
    NrrdAxes axes = new NrrdAxes(header);
    SampleType type = type(header);
    Geometry geometry = axes.geometry();
    String encoding = header.text("encoding").toLowerCase(Locale.ROOT);
    String data = header.text("data file", "datafile");
    if (!encoding.matches("raw|gz|gzip") || data.matches("LIST.*|.*%.*")) {
      throw header.unsupported(encoding.matches("raw|gz|gzip") ? "data file" : "encoding");
    }
    if (header.counts(header.text("line skip", "lineskip"), 1, 0)[0] > 0) {
      throw header.unsupported("line skip");
    }
    if (type.bytes > 1 && !header.text("endian").matches("big|little")) {
      throw header.garbled();
    }
    Path pixels = data.isEmpty() ? file : FileErrors.requirePart(file, data);
    long start = data.isEmpty() ? header.length() : 0;
    long skip =
        header.counts(header.text("byte skip", "byteskip"), 1, encoding.equals("raw") ? -1 : 0)[0];
    if (skip < 0) {
      skip =
          Files.size(pixels)
              - start
              - (long) (geometry.pixels() * axes.channels() * axes.frames() * type.bytes);
    }
    Calibration calibration = new Calibration();
    calibration.frameInterval = axes.frameInterval();
    boolean colour = axes.isColour() && type == SampleType.UINT8;
    return new RawVolume(
            pixels,
            start,
            encoding.equals("raw") ? null : Compression.GZIP,
            skip,
            colour ? SampleType.RGB : type,
            header.text("endian").equals("big") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
            axes.interleaved())
        .open(file, geometry, colour ? 1 : axes.channels(), axes.frames(), calibration, 1, 0);
  }

  private static SampleType type(TextHeader header) {
    String name =
        header
            .text("type")
            .toLowerCase(Locale.ROOT)
            .replaceAll("unsigned ", "u")
            .replaceAll("signed |_t$| int$| ", "");
    String sign = name.startsWith("u") ? "u" : "";
    String rest = name.substring(sign.length());
    return SampleType.named(sign + TYPES.getOrDefault(rest, rest))
        .orElseThrow(() -> header.unsupported("type"));
  }

  @Override
  public List<String> writtenExtensions() {
    return List.of(".nrrd");
  }

  @Override
  public Optional<String> obstacle(Layout layout, Path file) {
    return RawEncoder.obstacle(layout);
  }

  @Override
  public PlaneWriter.Encoder encoder(Layout layout, Path file) throws IOException {
    Affine map = RawEncoder.indexToWorld(layout);
    int d = map.dimensions();
    SampleType type = layout.samples.type();
    int channels = layout.valueChannels() > 1 ? 1 : 0;
    int time = layout.frames() > 1 ? 1 : 0;
    String directions =
        IntStream.range(0, d)
            .mapToObj(a -> " (" + RawEncoder.joined(",", RawEncoder.column(map, a)) + ")")
            .collect(Collectors.joining());
    String unit =
        layout.geometry().unit().replaceAll("^[µμ]m$", "microns").replaceAll("[\\p{Cntrl}\"]", " ");
    List<String> lines =
        new ArrayList<>(
            List.of(
                "NRRD0004",
                "type: "
                    + (type == SampleType.RGB
                        ? "uint8"
                        : type == SampleType.FLOAT32 ? "float" : Names.of(type)),
                "dimension: " + (channels + d + time),
                d == 3 ? "space: left-posterior-superior" : "space dimension: 2",
                "sizes: "
                    + (layout.valueChannels() + " ").repeat(channels)
                    + RawEncoder.sizes(layout)
                    + (" " + layout.frames()).repeat(time),
                "space directions:" + " none".repeat(channels) + directions + " none".repeat(time),
                "kinds:"
                    + (type == SampleType.RGB ? " RGB-color" : " vector").repeat(channels)
                    + " domain".repeat(d)
                    + " time".repeat(time),
                "space units:" + (" \"" + unit + "\"").repeat(d),
                "space origin: (" + RawEncoder.joined(",", map.shift()) + ")",
                "endian: little",
                "encoding: raw"));
    if (time > 0 && layout.frameSeconds() > 0) {
      lines.add("spacings:" + " nan".repeat(channels + d) + " " + layout.frameSeconds());
    }
    return new RawEncoder(layout, file, String.join("\n", lines) + "\n\n");
  }
}
