package org.diffeoj.io.tiff;

import ij.measure.Calibration;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Calibrations;
import org.diffeoj.io.format.ImageFormat;
import org.diffeoj.io.format.Source;
import org.diffeoj.map.Units;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The first image that an OME-TIFF's XML describes. */
final class OmeImage {
  private final Path path;
  private final Element root;
  private final Element pixels;

  /** Where a page lies. */
  record Place(Path file, int directory) {}

  private OmeImage(Path path, Element root) {
    this.path = path;
    this.root = root;
    pixels =
        all(root, "Pixels").stream()
            .findFirst()
            .orElseThrow(() -> FileErrors.damaged(path, "its OME-XML describes no image"));
  }

  static Optional<OmeImage> of(Path path, String text) throws IOException {
    if (!isOme(text)) {
      return Optional.empty();
    }
    Element root = parse(path, text);
    for (Element pointer : all(root, "BinaryOnly")) {
      Path companion = sibling(path, pointer.getAttribute("MetadataFile"));
      if (TiffFile.recognises(ImageFormat.start(companion))) {
        try (TiffFile file = new TiffFile(companion)) {
          root = parse(companion, file.first().description());
        }
      } else {
        root = parse(companion, Files.readString(companion));
      }
    }
    return Optional.of(new OmeImage(path, root));
  }

  int images() {
    return all(root, "Image").size();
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
    List<Element> runs = all(pixels, "TiffData");
    if (runs.isEmpty()) {
      runs = List.of(root.getOwnerDocument().createElement("TiffData"));
    }
    SortedMap<Integer, Place> places = new TreeMap<>();
    for (Element run : runs) {
      int first =
          order.stored(count(run, "FirstC", 0), count(run, "FirstZ", 0), count(run, "FirstT", 0));
      Path file = fileOf(run);
      int count =
          Math.min(
              planes - first,
              count(
                  run,
                  "PlaneCount",
                  count(run, "NumPlanes", run.hasAttribute("IFD") ? 1 : planes)));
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
    return all(pixels, "Channel").stream().map(channel -> channel.getAttribute("Name")).toList();
  }

  /** What ImageJ would say of an image that we wrote, beyond what OME can. */
  TiffDescription extras() {
    return new TiffDescription(
        all(root, "Description").stream().map(Element::getTextContent).findFirst().orElse(""));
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
    for (Element uuid : all(run, "UUID")) {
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
    return FileErrors.requirePart(path, name.replaceAll(".*[/\\\\]", ""));
  }

  private static Element parse(Path path, String xml) throws IOException {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      Element root =
          builder.parse(new InputSource(new StringReader(xml.strip()))).getDocumentElement();
      root.setUserData("file", path, null);
      return root;
    } catch (SAXException | ParserConfigurationException e) {
      throw FileErrors.damaged(path, "its OME-XML is garbled");
    }
  }

  private static List<Element> all(Element parent, String name) {
    NodeList found = parent.getElementsByTagNameNS("*", name);
    return IntStream.range(0, found.getLength()).mapToObj(i -> (Element) found.item(i)).toList();
  }
}
