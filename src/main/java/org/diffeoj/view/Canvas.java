package org.diffeoj.view;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** An RGB picture to paste panels and write captions on. Colours are 0xRRGGBB. */
final class Canvas {
  private static final int DOT = 2;

  /** Deflate level 1, which is quickest. */
  private static final float LIGHT_COMPRESSION = 0.85f;

  static final int LETTER_WIDTH = DOT * (Lettering.WIDTH + 1);
  static final int LETTER_HEIGHT = DOT * Lettering.HEIGHT;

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
    for (int i = 0; i < text.length() && left + (i + 1) * LETTER_WIDTH <= width; i++) {
      for (int y = 0; y < Lettering.HEIGHT; y++) {
        for (int x = 0; x < Lettering.WIDTH; x++) {
          if (Lettering.isSet(text.charAt(i), x, y)) {
            dot(left + i * LETTER_WIDTH + x * DOT, top + y * DOT, colour);
          }
        }
      }
    }
    return left + (text.length() + 1) * LETTER_WIDTH;
  }

  /** In memory, because ImageIO would hide why a write to a file failed. */
  byte[] toPng() throws IOException {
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

  private void dot(int left, int top, int colour) {
    for (int y = top; y < top + DOT; y++) {
      Arrays.fill(rgb, y * width + left, y * width + left + DOT, colour);
    }
  }
}
