package org.diffeoj.view;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.diffeoj.files.FileErrors;

/** An RGB picture to paste panels and write captions on. Colours are 0xRRGGBB. */
final class Canvas {
  static final int BACKGROUND = 0x282828;
  static final int TEXT = 0xE8E8E8;
  static final int ALARM = 0xFFB030;

  /** Deflate level 1, which is quickest. */
  private static final float LIGHT_COMPRESSION = 0.85f;

  static final int LETTER_HEIGHT = Lettering.HEIGHT;

  private final int width;
  private final int height;
  private final int[] rgb;

  Canvas(int width, int height, int background) {
    this.width = width;
    this.height = height;
    rgb = new int[width * height];
    Arrays.fill(rgb, background);
  }

  void paste(int[] panel, int panelWidth, int left, int top) {
    for (int y = 0; y < panel.length / panelWidth; y++) {
      System.arraycopy(panel, y * panelWidth, rgb, (top + y) * width + left, panelWidth);
    }
  }

  /** Writes as much as fits, and returns where the next word may start. */
  int write(String text, int left, int top, int colour) {
    int at = left;
    for (int i = 0; i < text.length(); at += Lettering.width(text.charAt(i++))) {
      for (int y = 0; y < LETTER_HEIGHT; y++) {
        for (int x = 0; x < LETTER_HEIGHT && at + x < width; x++) {
          int pixel = (top + y) * width + at + x;
          rgb[pixel] = Colours.blend(rgb[pixel], colour, Lettering.ink(text.charAt(i), x, y));
        }
      }
    }
    return at + 2 * Lettering.width(' ');
  }

  static int widthOf(String text) {
    return text.chars().map(letter -> Lettering.width((char) letter)).sum();
  }

  /** As PNG, whatever the file's name. */
  void write(Path file) {
    try {
      Files.write(file, toPng());
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  /** In memory, because ImageIO would hide why a write to a file failed. */
  private byte[] toPng() throws IOException {
    BufferedImage picture = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    picture.getRaster().setDataElements(0, 0, width, height, rgb);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
    ImageWriteParam fastest = writer.getDefaultWriteParam();
    fastest.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    fastest.setCompressionQuality(LIGHT_COMPRESSION);
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(picture, null, null), fastest);
    }
    return bytes.toByteArray();
  }
}
