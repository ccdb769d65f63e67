package org.diffeoj.io.tiff;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.XMLStreamWriter;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.map.Units;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Geometry;

/** Writes OME-TIFF, in which other programs find the channels' names. */
public final class OmeTiff {
  private static final String SCHEMA = "http://www.openmicroscopy.org/Schemas/OME/2016-06";
  private static final double MAX_BYTES = 4.2e9;

  private OmeTiff() {}

  /** The pixels must be 8-bit, 16-bit or floats. */
  public static PlaneWriter writer(Layout layout, Path file) {
    if (layout.bytes() > MAX_BYTES) {
      throw new InputException(
          "'"
              + file.getFileName()
              + "' would hold more than 4 GB, the most that DiffeoJ writes as OME-TIFF. Merge fewer or smaller images.");
    }
    try {
      return new PlaneWriter(file, layout, new TiffWriter(layout, file, xml(layout)));
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    } catch (XMLStreamException e) {
      throw new IllegalStateException("The OME-XML could not be made", e);
    }
  }

  /** The names of the first image's channels; none if the text is not OME-XML. */
  static List<String> channelNames(String xml) {
    List<String> names = new ArrayList<>();
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    try {
      XMLStreamReader reader = factory.createXMLStreamReader(new StringReader(xml));
      while (reader.hasNext()
          && !(reader.isEndElement() && reader.getLocalName().equals("Pixels"))) {
        if (reader.next() == XMLStreamReader.START_ELEMENT
            && reader.getLocalName().equals("Channel")) {
          names.add(Objects.requireNonNullElse(reader.getAttributeValue(null, "Name"), ""));
        }
      }
      return names;
    } catch (XMLStreamException garbled) {
      return List.of();
    }
  }

  /** In ASCII, as TIFF wants; other letters become character references. */
  private static String xml(Layout layout) throws XMLStreamException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    XMLStreamWriter xml =
        XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(bytes, "US-ASCII");
    xml.writeStartElement("OME");
    xml.writeDefaultNamespace(SCHEMA);
    xml.writeStartElement("Image");
    xml.writeAttribute("ID", "Image:0");
    xml.writeStartElement("Pixels");
    describePixels(layout, xml);
    for (int c = 0; c < layout.channels(); c++) {
      xml.writeEmptyElement("Channel");
      xml.writeAttribute("ID", "Channel:0:" + c);
      xml.writeAttribute("Name", layout.name(c).replaceAll("\\p{Cntrl}", " "));
      xml.writeAttribute("SamplesPerPixel", "1");
    }
    xml.writeEmptyElement("TiffData");
    xml.writeAttribute("IFD", "0");
    xml.writeAttribute("PlaneCount", Integer.toString(layout.planeCount()));
    xml.writeEndDocument();
    xml.close();
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>" + bytes.toString(StandardCharsets.US_ASCII);
  }

  private static void describePixels(Layout layout, XMLStreamWriter xml) throws XMLStreamException {
    SampleType type = layout.samples.type();
    xml.writeAttribute("ID", "Pixels:0");
    xml.writeAttribute("DimensionOrder", "XYCZT");
    xml.writeAttribute("BigEndian", "true");
    xml.writeAttribute("Type", type == SampleType.FLOAT32 ? "float" : Names.of(type));
    int[] sizes = {
      layout.width(), layout.height(), layout.channels(), layout.slices(), layout.frames()
    };
    for (int a = 0; a < sizes.length; a++) {
      xml.writeAttribute("Size" + "XYCZT".charAt(a), Integer.toString(sizes[a]));
    }
    Geometry geometry = layout.geometry();
    for (int a = 0; a < geometry.dimensions() && Units.comparable(geometry.unit(), "µm"); a++) {
      xml.writeAttribute(
          "PhysicalSize" + "XYZ".charAt(a),
          Double.toString(geometry.spacing()[a] * Units.factor(geometry.unit(), "µm")));
    }
  }
}
