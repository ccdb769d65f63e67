package org.diffeoj.tools.samples;

import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import javax.imageio.ImageIO;

/** Draws the picture of letters from which overviews take their captions. */
public final class Letters {
  private static final int SIDE = 20;

  private Letters() {}

  public static void main(String[] args) throws IOException {
    BufferedImage picture =
        new BufferedImage(SIDE * (256 - ' '), SIDE + 1, BufferedImage.TYPE_BYTE_GRAY);
    Graphics2D pen = picture.createGraphics();
    pen.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    pen.setFont(new Font("DejaVu Sans", Font.PLAIN, 16));
    for (char letter = ' '; letter < 256; letter++) {
      pen.setClip(SIDE * (letter - ' '), 0, SIDE, SIDE + 1);
      pen.drawString(String.valueOf(letter), SIDE * (letter - ' '), 15);
      pen.fillRect(SIDE * (letter - ' '), SIDE, pen.getFontMetrics().charWidth(letter), 1);
    }
    ImageIO.write(picture, "png", new File("src/main/resources/org/diffeoj/view/lettering.png"));
  }
}
