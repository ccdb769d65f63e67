package org.diffeoj.io.tiff;

import ij.IJ;
import ij.measure.Calibration;
import java.io.IOException;
import java.io.StringReader;
import java.util.HexFormat;
import java.util.List;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diffeoj.imagej.Calibrations;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.map.Units;
import org.diffeoj.transform.Geometry;

/**
 * The lines of {@code key=value} in which ImageJ describes a TIFF file's axes and calibration. The
 * same facts in an OME-TIFF's XML are read under ImageJ's keys.
 */
final class TiffDescription {
  /** In the order of ImageJ's constants, which start at 1. */
  private static final List<String> MODES = List.of("composite", "color", "grayscale");

  private final Properties entries = new Properties();

  private List<String> channelNames = List.of();

  TiffDescription(String text) {
    if (text.startsWith("ImageJ") || text.startsWith("SCIFIO")) {
      try {
        entries.load(new StringReader(text));
        entries.setProperty("ImageJ", "");
      } catch (IOException | IllegalArgumentException garbledEscape) {
        entries.clear();
      }
    } else if (text.contains("<OME") || text.contains(":OME")) {
      readOme(text);
      channelNames = OmeTiff.channelNames(text);
    }
  }

  /** As OME-XML gives them. */
  List<String> channelNames() {
    return channelNames;
  }

  boolean has(String key) {
    return entries.containsKey(key);
  }

  String text(String key, String fallback) {
    return entries.getProperty(key, fallback).strip();
  }

  double number(String key, double fallback) {
    return Calibrations.number(entries.getProperty(key), fallback);
  }

  /** A number of planes along an axis; 1 unless it says more. */
  int count(String key) {
    return Math.max(1, (int) number(key, 1));
  }

  int mode() {
    return Math.max(IJ.COMPOSITE, MODES.indexOf(text("mode", "")) + 1);
  }

  /** Adds what the description says to what the resolution tags said. */
  void calibrate(Calibration calibration, SampleType type) {
    if (has("ImageJ") || has("unit")) {
      calibration.setUnit(text("unit", Geometry.PIXEL));
    }
    calibration.setYUnit(entries.getProperty("yunit"));
    calibration.setZUnit(entries.getProperty("zunit"));
    calibration.pixelWidth = number("xspacing", calibration.pixelWidth);
    calibration.pixelHeight = number("yspacing", calibration.pixelHeight);
    double depth = Math.abs(number("spacing", 1));
    calibration.pixelDepth = depth == 0 ? 1 : depth;
    calibration.xOrigin = number("xorigin", 0);
    calibration.yOrigin = number("yorigin", 0);
    calibration.zOrigin = number("zorigin", 0);
    calibration.frameInterval = number("finterval", 0);
    calibration.setTimeUnit(text("tunit", "sec"));
    int known = 0;
    while (known < 5 && has("c" + known)) {
      known++;
    }
    double[] coefficients = new double[known];
    for (int i = 0; i < known; i++) {
      coefficients[i] = number("c" + i, 0);
    }
    String valueUnit = text("vunit", Calibration.DEFAULT_VALUE_UNIT);
    if (has("cf") && known >= 2 && (type == SampleType.UINT8 || type == SampleType.UINT16)) {
      calibration.setFunction((int) number("cf", 0), coefficients, valueUnit);
    } else {
      calibration.setValueUnit(valueUnit);
    }
  }

  /** The description of an image that we write. */
  static String of(Layout layout) {
    Calibration calibration = layout.calibration;
    StringBuilder text = new StringBuilder("ImageJ=1.54p\n");
    line(text, "images", layout.planeCount(), 1);
    line(text, "channels", layout.channels(), 1);
    line(text, "slices", layout.slices(), 1);
    line(text, "frames", layout.frames(), 1);
    line(text, "hyperstack", layout.channels() > 1 || layout.frames() > 1, false);
    line(text, "mode", layout.channels() > 1 ? MODES.get(layout.look.mode() - 1) : "", "");
    line(text, "unit", calibration.scaled() ? calibration.getUnit() : "", "");
    line(text, "spacing", layout.slices() > 1 ? calibration.pixelDepth : 1.0, 1.0);
    line(text, "xorigin", calibration.xOrigin, 0.0);
    line(text, "yorigin", calibration.yOrigin, 0.0);
    line(text, "zorigin", calibration.zOrigin, 0.0);
    line(text, "finterval", calibration.frameInterval, 0.0);
    line(text, "tunit", calibration.getTimeUnit(), "sec");
    double[] coefficients = calibration.getCoefficients();
    SampleType type = layout.samples.type();
    boolean function =
        calibration.calibrated()
            && coefficients != null
            && (type == SampleType.UINT8 || type == SampleType.UINT16);
    if (function) {
      line(text, "cf", calibration.getFunction(), "");
      for (int i = 0; i < coefficients.length; i++) {
        line(text, "c" + i, coefficients[i], "");
      }
    }
    line(text, "vunit", calibration.getValueUnit(), function ? "" : Calibration.DEFAULT_VALUE_UNIT);
    if (!layout.look.luts().isEmpty()) {
      line(text, "min", layout.look.lutOf(0).min, "");
      line(text, "max", layout.look.lutOf(0).max, "");
    }
    line(text, "8bitcolor", layout.isIndexed(), false);
    return text.toString();
  }

  /** Writes a line unless its value is the usual one. Escapes keep a unit from adding lines. */
  private static void line(StringBuilder text, String key, Object value, Object usual) {
    if (value.equals(usual)) {
      return;
    }
    text.append(key).append('=');
    String raw = value.toString();
    for (int i = 0; i < raw.length(); i++) {
      char c = raw.charAt(i);
      if (c >= ' ' && c <= '~' && c != '\\') {
        text.append(c);
      } else {
        text.append("\\u").append(HexFormat.of().withUpperCase().toHexDigits(c));
      }
    }
    text.append('\n');
  }

  private void readOme(String xml) {
    Matcher pixels = Pattern.compile("<(?:\\w++:)?Pixels\\s([^>]*+)>").matcher(xml);
    if (!pixels.find()) {
      return;
    }
    Properties ome = new Properties();
    Matcher attribute = Pattern.compile("\\b(\\w++)=[\"']([^\"']*+)").matcher(pixels.group(1));
    while (attribute.find()) {
      ome.setProperty(attribute.group(1), attribute.group(2));
    }
    entries.setProperty("order", ome.getProperty("DimensionOrder", "XYCZT"));
    entries.setProperty("channels", ome.getProperty("SizeC", "1"));
    entries.setProperty("slices", ome.getProperty("SizeZ", "1"));
    entries.setProperty("frames", ome.getProperty("SizeT", "1"));
    if (ome.containsKey("PhysicalSizeX")) {
      entries.setProperty("unit", omeUnit(ome, "X"));
      entries.setProperty("xspacing", omeSpacing(ome, "X"));
      entries.setProperty("yspacing", omeSpacing(ome, "Y"));
      entries.setProperty("spacing", omeSpacing(ome, "Z"));
    }
  }

  private static String omeUnit(Properties ome, String axis) {
    return ome.getProperty("PhysicalSize" + axis + "Unit", "µm").replace("&#181;", "µ");
  }

  private static String omeSpacing(Properties ome, String axis) {
    double size = Calibrations.number(ome.getProperty("PhysicalSize" + axis), 1);
    return Double.toString(size * Units.factor(omeUnit(ome, axis), omeUnit(ome, "X")));
  }
}
