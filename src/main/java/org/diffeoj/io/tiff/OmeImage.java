package org.diffeoj.io.tiff;

import ij.measure.Calibration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Calibrations;
import org.diffeoj.io.format.ImageFormat;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.format.Xml;
import org.diffeoj.space.Units;
import org.w3c.dom.Element;

/** The first image whose planes lie in an OME-TIFF. Its XML may describe other files' too. */
final class OmeImage {
  private final Path path;
  private final Element root;
  private final List<Element> own;
  private final Element pixels;

  /** Where a page lies. */
  record Place(Path file, int directory) {}

  private OmeImage(Path path, Element root, String uuid) {
    this.path = path;
    this.root = root;
    String name = String.valueOf(path.getFileName());
    List<Element> images = Xml.all(root, "Pixels");
    own =
        Stream.<Predicate<Element>>of(
                mark -> !uuid.isEmpty() && mark.getTextContent().strip().equals(uuid),
                mark -> baseName(mark.getAttribute("FileName")).equals(name))
            .map(
                isOurs ->
                    images.stream()
                        .filter(image -> Xml.all(image, "UUID").stream().anyMatch(isOurs))
                        .toList())
            .filter(found -> !found.isEmpty())
            .findFirst()
            .orElse(images);
    pixels =
        own.stream()
            .findFirst()
            .orElseThrow(() -> FileErrors.damaged(path, "its OME-XML describes no image"));
  }

  static Optional<OmeImage> of(Path path, String text) throws IOException {
    if (!isOme(text)) {
      return Optional.empty();
    }
    Element root = Xml.parse(path, text, "OME-XML");
    String uuid = root.getAttribute("UUID");
    for (Element pointer : Xml.all(root, "BinaryOnly")) {
      Path companion = sibling(path, pointer.getAttribute("MetadataFile"));
      if (TiffFile.recognises(ImageFormat.start(companion))) {
        try (TiffFile file = new TiffFile(companion)) {
          root = Xml.parse(companion, file.first().description(), "OME-XML");
        }
      } else {
        root = Xml.parse(companion, Files.readString(companion), "OME-XML");
      }
    }
    return Optional.of(new OmeImage(path, root, uuid));
  }

  /** In this file, as far as the XML tells. */
  int images() {
    return Xml.all(root, "Image").size() - (Xml.all(root, "Pixels").size() - own.size());
  }

  /** Of the pages, each of which has so many samples. */
  PlaneOrder order(int samples) {
    int channels = count(pixels, "SizeC", 1);
    // Some writers count a colour image as one channel.
    return PlaneOrder.fastestFirst(
        pixels.getAttribute("DimensionOrder"),
        channels % samples == 0 ? channels / samples : channels,
        count(pixels, "SizeZ", 1),
        count(pixels, "SizeT", 1));
  }

  /**
   * The place of every page, in {@link #order}. Without a word on it, they follow each other in
   * this file.
   */
  List<Place> places(PlaneOrder order, int ownDirectories) {
    Source.requireSize(path, 1, 1, order.planes());
    int planes = (int) order.planes();
    List<Element> runs = Xml.all(pixels, "TiffData");
    if (runs.isEmpty()) {
      runs = List.of(root.getOwnerDocument().createElement("TiffData"));
    }
    SortedMap<Integer, Place> places = new TreeMap<>();
    NavigableMap<Integer, Element> starts = new TreeMap<>();
    for (Element run : runs) {
      starts.put(
          order.stored(count(run, "FirstC", 0), count(run, "FirstZ", 0), count(run, "FirstT", 0)),
          run);
    }
    for (int first : starts.keySet()) {
      Element run = Objects.requireNonNull(starts.get(first));
      // A run that gives no length lasts until the next one.
      int open = Objects.requireNonNullElse(starts.higherKey(first), planes) - first;
      Path file = fileOf(run);
      int count =
          Math.min(
              planes - first,
              count(
                  run, "PlaneCount", count(run, "NumPlanes", run.hasAttribute("IFD") ? 1 : open)));
      if (file.equals(path) && count > ownDirectories) {
        throw FileErrors.truncated(path);
      }
      for (int p = 0; p < count; p++) {
        places.put(first + p, new Place(file, count(run, "IFD", 0) + p));
      }
    }
    if (places.size() < planes) {
      throw FileErrors.unsupported(
          path, "its OME-XML places only " + places.size() + " of its " + planes + " planes");
    }
    return List.copyOf(places.values());
  }

  List<String> channelNames() {
    return Xml.all(pixels, "Channel").stream()
        .map(channel -> channel.getAttribute("Name"))
        .toList();
  }

  /** What ImageJ would say of an image that we wrote, beyond what OME can. */
  TiffDescription extras() {
    return new TiffDescription(
        Xml.all(root, "Description").stream().map(Element::getTextContent).findFirst().orElse(""));
  }

  /**
   * Sets the pixel size and the frame interval, where they are given. Returns whether the slices'
   * distance is.
   */
  boolean calibrate(Calibration calibration) {
    if (pixels.hasAttribute("TimeIncrement")) {
      calibration.frameInterval = Calibrations.number(pixels.getAttribute("TimeIncrement"), 0);
      String unit = pixels.getAttribute("TimeIncrementUnit");
      calibration.setTimeUnit(unit.isEmpty() || unit.equals("s") ? "sec" : unit);
    }
    if (pixels.hasAttribute("PhysicalSizeX")) {
      calibration.setUnit(unit("X"));
      calibration.pixelWidth = spacing("X", 1);
      calibration.pixelHeight = spacing("Y", calibration.pixelWidth);
    }
    calibration.pixelDepth = spacing("Z", calibration.pixelDepth);
    return pixels.hasAttribute("PhysicalSizeZ");
  }

  private double spacing(String axis, double fallback) {
    double size = Calibrations.number(pixels.getAttribute("PhysicalSize" + axis), 0);
    return size > 0 ? size * Units.factor(unit(axis), unit("X")) : fallback;
  }

  /** A µ that was not saved as UTF-8 arrives as the replacement character. */
  private String unit(String axis) {
    String unit = pixels.getAttribute("PhysicalSize" + axis + "Unit");
    return unit.isEmpty() ? "µm" : unit.replace('\uFFFD', 'µ');
  }

  /** A file that was renamed still has its UUID. */
  private Path fileOf(Element run) {
    for (Element uuid : Xml.all(run, "UUID")) {
      boolean own =
          uuid.getTextContent().strip().equals(root.getAttribute("UUID"))
              && root.getUserData("file").equals(path);
      if (!own && uuid.hasAttribute("FileName")) {
        return sibling(path, uuid.getAttribute("FileName"));
      }
    }
    return path;
  }

  private int count(Element element, String attribute, int fallback) {
    String text = element.getAttribute(attribute).strip();
    if (!text.matches(
        fallback > 0 && attribute.startsWith("Size") ? "([1-9]\\d{0,8})?" : "\\d{0,9}")) {
      throw FileErrors.damaged(path, "its OME-XML has no count for " + attribute);
    }
    return text.isEmpty() ? fallback : Integer.parseInt(text);
  }

  private static boolean isOme(String text) {
    return Pattern.compile("<(\\w++:)?OME[\\s>]").matcher(text).find()
        && text.stripLeading().startsWith("<");
  }

  private static Path sibling(Path path, String name) {
    return FileErrors.requirePart(path, baseName(name));
  }

  private static String baseName(String name) {
    return name.replaceAll(".*[/\\\\]", "");
  }
}
