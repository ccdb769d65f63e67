package org.diffeoj.imagej;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.process.LUT;
import java.awt.image.IndexColorModel;
import java.util.Arrays;
import java.util.List;

/**
 * How an image is shown.
 *
 * @param luts the colours and display range of each channel; no table, or a range from 0 to 0,
 *     leaves the choice to ImageJ
 * @param mode how several channels combine: one of {@link IJ#COMPOSITE}, COLOR and GRAYSCALE
 * @param indexed whether pixels are indices into an unordered palette
 */
public record Appearance(List<LUT> luts, int mode, boolean indexed) {
  public static final Appearance PLAIN = new Appearance(List.of(), IJ.GRAYSCALE, false);

  /** ImageJ takes a palette of few colours for a ramp, and then refuses its own mark. */
  private static final String INDEXED = "DiffeoJ.indexed";

  private static final int LARGEST_STEP = 32;

  static Appearance of(ImagePlus image) {
    if (image.getBitDepth() == 24) {
      return PLAIN;
    }
    LUT[] luts = image.getLuts();
    return new Appearance(
        luts.length == 0 || luts[0] == null ? List.of() : List.of(luts),
        image instanceof CompositeImage composite ? composite.getMode() : IJ.GRAYSCALE,
        isIndexed(image));
  }

  static boolean isIndexed(ImagePlus image) {
    return image.getType() == ImagePlus.COLOR_256 || image.getProperty(INDEXED) != null;
  }

  /** Whether colours jump from one index to the next, so that values in between mean nothing. */
  public static boolean isUnordered(byte[] colours) {
    for (int i = 1; i < colours.length; i++) {
      if (i % 256 != 0 && Math.abs((colours[i] & 0xff) - (colours[i - 1] & 0xff)) > LARGEST_STEP) {
        return true;
      }
    }
    return false;
  }

  /** A table from 256 reds, 256 greens and 256 blues. */
  public static LUT lut(byte[] colours) {
    return new LUT(
        Arrays.copyOfRange(colours, 0, 256),
        Arrays.copyOfRange(colours, 256, 512),
        Arrays.copyOfRange(colours, 512, 768));
  }

  /** The colours from black to white, or from white to black, for {@link #lut(byte[])}. */
  public static byte[] greys(boolean inverted) {
    byte[] colours = new byte[768];
    for (int i = 0; i < colours.length; i++) {
      colours[i] = (byte) (inverted ? ~i : i);
    }
    return colours;
  }

  /** The reverse of {@link #lut(byte[])}. A short palette is filled up with black. */
  public static byte[] colours(IndexColorModel palette) {
    byte[] colours = new byte[768];
    for (int i = 0; i < Math.min(256, palette.getMapSize()); i++) {
      colours[i] = (byte) palette.getRed(i);
      colours[256 + i] = (byte) palette.getGreen(i);
      colours[512 + i] = (byte) palette.getBlue(i);
    }
    return colours;
  }

  /** ImageJ's colour for a channel whose file names none: red, green, blue, grey, cyan, ... */
  public static LUT usualLut(int channel, int channels) {
    int[] usual = {0xff0000, 0x00ff00, 0x0000ff, 0xffffff, 0x00ffff, 0xff00ff, 0xffff00};
    return ramp(channel < usual.length && channels > 1 ? usual[channel] : 0xffffff);
  }

  /** From black to an RGB colour. */
  public static LUT ramp(int colour) {
    byte[] colours = greys(false);
    for (int i = 0; i < colours.length; i++) {
      colours[i] = (byte) (i % 256 * ((colour >> (16 - 8 * (i / 256))) & 0xff) / 255);
    }
    return lut(colours);
  }

  /** A single table serves all channels. There must be one. */
  public LUT lutOf(int channel) {
    return luts.get(channel % luts.size());
  }

  /** The image with this look, which for several channels is another object. */
  ImagePlus applyTo(ImagePlus image) {
    if (image.getBitDepth() == 24) {
      return image;
    }
    if (image.getNChannels() == 1) {
      if (!luts.isEmpty()) {
        image.getProcessor().setLut((LUT) lutOf(0).clone());
      }
      if (indexed) {
        image.setTypeToColor256();
        image.setProperty(INDEXED, true);
      }
      return image;
    }
    CompositeImage composite = new CompositeImage(image, mode);
    for (int c = 0; c < image.getNChannels() && !luts.isEmpty(); c++) {
      LUT lut = (LUT) lutOf(c).clone();
      if (lut.min == 0 && lut.max == 0) {
        lut.min = composite.getChannelLut(c + 1).min;
        lut.max = composite.getChannelLut(c + 1).max;
      }
      composite.setChannelLut(lut, c + 1);
    }
    return composite;
  }
}
