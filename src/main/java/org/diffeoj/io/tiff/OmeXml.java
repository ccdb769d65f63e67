package org.diffeoj.io.tiff;

import ij.measure.Calibration;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.space.Units;
import org.diffeoj.text.Names;

/**
 * Writes the XML that makes a TIFF an OME-TIFF, in which other programs find the axes and the
 * channels' names.
 */
final class OmeXml {
  private static final String SCHEMA = "http://www.openmicroscopy.org/Schemas/OME/2016-06";

  private OmeXml() {}

  static boolean isNamedBy(Path file) {
    return String.valueOf(file.getFileName()).matches("(?i).*\\.ome\\.tiff?");
  }

  /** Without character references, at which Bio-Formats would take the file for a plain TIFF. */
  static String of(Layout layout) {
    StringWriter text = new StringWriter();
    try {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      xml.writeStartElement("OME");
      xml.writeDefaultNamespace(SCHEMA);
      xml.writeStartElement("Image");
      xml.writeAttribute("ID", "Image:0");
      // OME has no place for an origin, or for what the values mean.
      xml.writeStartElement("Description");
      xml.writeCharacters(TiffDescription.of(layout));
      xml.writeEndElement();
      xml.writeStartElement("Pixels");
      describePixels(layout, xml);
      describeChannels(layout, xml);
      xml.writeEmptyElement("TiffData");
      xml.writeAttribute("IFD", "0");
      xml.writeAttribute("PlaneCount", Integer.toString(layout.planeCount()));
      xml.writeEndDocument();
      xml.close();
    } catch (XMLStreamException e) {
      throw new IllegalStateException("The OME-XML could not be made", e);
    }
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>" + text;
  }

  private static void describeChannels(Layout layout, XMLStreamWriter xml)
      throws XMLStreamException {
    List<String> names = layout.channelNames();
    for (int c = 0; c < layout.channels(); c++) {
      xml.writeEmptyElement("Channel");
      xml.writeAttribute("ID", "Channel:0:" + c);
      if (c < names.size() && !names.get(c).isEmpty()) {
        xml.writeAttribute("Name", names.get(c).replaceAll("\\p{Cntrl}", " "));
      }
      xml.writeAttribute(
          "SamplesPerPixel", Integer.toString(layout.valueChannels() / layout.channels()));
    }
  }

  private static void describePixels(Layout layout, XMLStreamWriter xml) throws XMLStreamException {
    SampleType type = TiffWriter.storedType(layout);
    xml.writeAttribute("ID", "Pixels:0");
    xml.writeAttribute("DimensionOrder", "XYCZT");
    xml.writeAttribute("BigEndian", "true");
    xml.writeAttribute("Interleaved", Boolean.toString(type == SampleType.RGB));
    xml.writeAttribute(
        "Type",
        type == SampleType.FLOAT32 ? "float" : type == SampleType.RGB ? "uint8" : Names.of(type));
    int[] sizes = {
      layout.width(), layout.height(), layout.valueChannels(), layout.slices(), layout.frames()
    };
    for (int a = 0; a < sizes.length; a++) {
      xml.writeAttribute("Size" + "XYCZT".charAt(a), Integer.toString(sizes[a]));
    }
    Calibration calibration = layout.calibration;
    double[] spacing = {calibration.pixelWidth, calibration.pixelHeight, calibration.pixelDepth};
    String unit = layout.geometry().unit();
    for (int a = 0; a < (layout.slices() > 1 ? 3 : 2) && Units.comparable(unit, "µm"); a++) {
      String written = List.of("nm", "mm", "cm", "m").contains(unit) ? unit : "µm";
      xml.writeAttribute(
          "PhysicalSize" + "XYZ".charAt(a),
          Double.toString(spacing[a] * Units.factor(unit, written)));
      xml.writeAttribute("PhysicalSize" + "XYZ".charAt(a) + "Unit", written);
    }
    if (layout.frameSeconds() > 0) {
      xml.writeAttribute("TimeIncrement", Double.toString(layout.frameSeconds()));
    }
  }
}
