package org.diffeoj.io.tiff;

import ij.IJ;
import ij.measure.Calibration;
import java.io.IOException;
import java.io.StringReader;
import java.util.HexFormat;
import java.util.List;
import java.util.Properties;
import org.diffeoj.imagej.Calibrations;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;

/** The lines of {@code key=value} in which ImageJ describes a TIFF file's axes and calibration. */
final class TiffDescription {
  /** In the order of ImageJ's constants, which start at 1. */
  private static final List<String> MODES = List.of("composite", "color", "grayscale");

  private final Properties entries = new Properties();

  TiffDescription(String text) {
    if (text.startsWith("ImageJ") || text.startsWith("SCIFIO")) {
      try {
        entries.load(new StringReader(text));
        entries.setProperty("ImageJ", "");
      } catch (IOException | IllegalArgumentException garbledEscape) {
        entries.clear();
      }
    }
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

  /**
   * Whether the slices' distance is known. ImageJ leaves out a distance of 1, but then names its
   * unit.
   */
  boolean spacesSlices() {
    return has("spacing") || has("unit");
  }

  /** Adds what the description says to what the resolution tags said. */
  void calibrate(Calibration calibration, SampleType type) {
    if (has("unit")) {
      calibration.setUnit(text("unit", ""));
    }
    calibration.setYUnit(entries.getProperty("yunit"));
    calibration.setZUnit(entries.getProperty("zunit"));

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
}
