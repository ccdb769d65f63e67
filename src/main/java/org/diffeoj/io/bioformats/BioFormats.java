package org.diffeoj.io.bioformats;

import ij.measure.Calibration;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Appearance;
import org.diffeoj.imagej.Calibrations;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.Samples;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.format.Chunks;
import org.diffeoj.io.format.Source;
import org.diffeoj.parallel.Lazy;

/** Reads scanners' and microscopes' files by tile, with their pyramids, sizes and names. */
public final class BioFormats {
  /** The variable that names its jar, outside Fiji. */
  public static final String VARIABLE = "BIOFORMATS_JAR";

  private static final String READER = "loci.formats.ImageReader";
  private static final Lazy<Optional<BioFormats>> PRESENT = new Lazy<>(BioFormats::find);
  private static final Cleaner CLEANER = Cleaner.create();

  private final ClassLoader loader;

  private BioFormats(ClassLoader loader) {
    this.loader = loader;
  }

  /** That on the class path, as in Fiji, or else that which the variable names. */
  public static Optional<BioFormats> present() {
    return PRESENT.get();
  }

  static BioFormats in(Path jar) {
    try {
      // Apart from ours, so that its libraries and Spark's do not meet.
      ClassLoader loader =
          new URLClassLoader(new URL[] {jar.toUri().toURL()}, ClassLoader.getPlatformClassLoader());
      if (!Files.isRegularFile(jar) || !has(loader)) {
        throw new InputException(
            VARIABLE
                + " names '"
                + jar
                + "', which is not Bio-Formats. Set it to bioformats_package.jar.");
      }
      Remote.ofClass(loader, "loci.common.DebugTools").call("setRootLevel", "OFF");
      return new BioFormats(loader);
    } catch (IOException e) {
      throw FileErrors.reading(jar, e);
    }
  }

  /**
   * One image of a file.
   *
   * @param name what the user gave, and what opens the same image again
   * @param number counted from 1; 0 takes the first, with a note if there are others
   */
  public Source open(Path name, Path file, int number) throws IOException {
    Remote reader = type(READER).newInstance();
    Remote about = type("loci.formats.MetadataTools").call("createOMEXMLMetadata").orElseThrow();
    reader.call("setFlattenedResolutions", false);
    reader.call("setMetadataStore", about);
    reader.call("setId", file.toAbsolutePath().toString());
    // An image has no end to its use, so its file is closed when nothing can read it any more.
    Remote closer = new Remote(reader.type(), reader.target());
    CLEANER.register(reader, () -> close(closer));

    List<String> notes = new ArrayList<>();
    int series = Source.choose(file, reader.count("getSeriesCount"), number, notes);
    reader.call("setSeries", series);
    SampleType type = sampleType(file, reader);
    Layout layout = layout(name, reader, about, series, type, notes);
    List<Path> used =
        Stream.of(reader.get(String[].class, "getSeriesUsedFiles")).map(Path::of).toList();
    List<Chunks> levels = new ArrayList<>();
    for (int level = 0; level < reader.count("getResolutionCount"); level++) {
      levels.add(new Tiles(reader, level, type));
    }
    return new Source(
        name, layout, new Chunked(name, layout, levels.get(0)).planes(), notes, levels, used);
  }

  private Layout layout(
      Path name, Remote reader, Remote about, int series, SampleType type, List<String> notes)
      throws IOException {
    int[] size = {reader.count("getSizeX"), reader.count("getSizeY"), reader.count("getSizeZ")};
    int samples = reader.count("getRGBChannelCount");
    int planes = reader.count("getEffectiveSizeC");
    int frames = reader.count("getSizeT");
    Source.requireSize(name, 1, 1, (double) size[2] * planes * samples * frames);
    boolean colour = samples == 3 && type == SampleType.UINT8;

    Calibration calibration = new Calibration();
    double width = value(about, "getPixelsPhysicalSizeX", series, "MICROMETER");
    if (width > 0) {
      double height = value(about, "getPixelsPhysicalSizeY", series, "MICROMETER");
      double depth = value(about, "getPixelsPhysicalSizeZ", series, "MICROMETER");
      calibration.setUnit("µm");
      calibration.pixelWidth = width;
      calibration.pixelHeight = height > 0 ? height : width;
      calibration.pixelDepth = depth > 0 ? depth : width;
      if (size[2] > 1 && !(depth > 0)) {
        notes.add(Source.NO_SLICE_SPACING);
      }
    }
    calibration.frameInterval = value(about, "getPixelsTimeIncrement", series, "SECOND");

    List<String> names = new ArrayList<>();
    for (int c = 0;
        c < planes && samples == 1 && planes == about.count("getChannelCount", series);
        c++) {
      names.add(
          about.call("getChannelName", series, c).map(own -> own.as(String.class)).orElse(""));
    }
    return new Layout(
        Calibrations.geometry(size, calibration, key -> null),
        colour ? planes : planes * samples,
        1,
        frames,
        Samples.of(colour ? SampleType.RGB : type),
        Appearance.PLAIN,
        calibration,
        names);
  }

  /** 0 if the file does not give it, or gives it in a unit of another kind. */
  private double value(Remote about, String getter, int series, String unit) throws IOException {
    Optional<Remote> quantity = about.call(getter, series);
    return quantity.isEmpty()
        ? 0
        : quantity
            .get()
            .call("value", type("ome.units.UNITS").field(unit))
            .map(number -> number.as(Number.class).doubleValue())
            .orElse(0.0);
  }

  private SampleType sampleType(Path file, Remote reader) throws IOException {
    String word =
        type("loci.formats.FormatTools")
            .get(String.class, "getPixelTypeString", reader.count("getPixelType"));
    return SampleType.named(
            word.replace("float", "float32").replace("double", "float64").replace("bit", "uint8"))
        .orElseThrow(() -> FileErrors.unsupported(file, "its pixels are of the type " + word));
  }

  private Remote type(String name) throws IOException {
    return Remote.ofClass(loader, name);
  }

  private static Optional<BioFormats> find() {
    ClassLoader ours = BioFormats.class.getClassLoader();
    return has(ours)
        ? Optional.of(new BioFormats(ours))
        : Optional.ofNullable(System.getenv(VARIABLE))
            .filter(jar -> !jar.isBlank())
            .map(jar -> in(Path.of(jar)));
  }

  private static boolean has(ClassLoader loader) {
    return loader.getResource(READER.replace('.', '/') + ".class") != null;
  }

  private static void close(Remote reader) {
    try {
      reader.call("close");
    } catch (IOException onlyRead) {
      // Nothing is lost.
    }
  }
}
