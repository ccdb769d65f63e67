package org.diffeoj.fiji.review;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import org.diffeoj.view.JacobianScale;
import org.diffeoj.view.Scenery;
import org.diffeoj.view.Viewport;
import org.diffeoj.workflow.review.Corrections;

/** Draws corrections and colour bars over a picture. */
final class Marks {
  static final int HANDLE = 7;

  private static final Color REFERENCE = new Color(0xFF60FF);
  private static final Color TEMPLATE = new Color(0x40FF40);
  private static final Color IGNORED = new Color(255, 140, 0, 110);
  private static final int BAR = 260;

  private Marks() {}

  static void ignored(Graphics2D g, Corrections corrections, Viewport port) {
    Path2D discs = new Path2D.Double();
    for (double[] ball : corrections.ignored()) {
      double radius = port.zoom() * Corrections.radiusInSlice(ball, port.z(), port.image());
      discs.append(
          new Ellipse2D.Double(
              port.left(ball) - radius, port.top(ball) - radius, 2 * radius, 2 * radius),
          false);
    }
    g.setColor(IGNORED);
    g.fill(discs);
  }

  /** A ring where it lies in the reference, and a cross where the template's point has come. */
  static void landmark(Graphics2D g, int number, double[] ring, double[] cross, Viewport port) {
    if (!isInSlice(ring, port) && !isInSlice(cross, port)) {
      return;
    }
    double x = port.left(cross);
    double y = port.top(cross);
    outlined(g, Color.WHITE, new Line2D.Double(x, y, port.left(ring), port.top(ring)));
    if (isInSlice(ring, port)) {
      outlined(
          g,
          REFERENCE,
          new Ellipse2D.Double(
              port.left(ring) - HANDLE, port.top(ring) - HANDLE, 2 * HANDLE, 2 * HANDLE));
    }
    if (isInSlice(cross, port)) {
      outlined(g, TEMPLATE, new Line2D.Double(x - 4, y, x + 4, y));
      outlined(g, TEMPLATE, new Line2D.Double(x, y - 4, x, y + 4));
    }
    caption(
        g,
        Integer.toString(number),
        (int) port.left(ring) + 3 * HANDLE,
        (int) port.top(ring) - HANDLE);
  }

  static boolean isInSlice(double[] pixel, Viewport port) {
    return pixel.length == 2 || Math.abs(pixel[2] - port.z()) < 1;
  }

  /** Where the user was sent to look. */
  static void doubt(Graphics2D g, double[] pixel, Viewport port) {
    outlined(
        g,
        Color.ORANGE,
        new Rectangle2D.Double(port.left(pixel) - 60, port.top(pixel) - 60, 120, 120));
  }

  static void colourBar(Graphics2D g, Scenery.View view, Viewport port) {
    boolean jacobian = view == Scenery.View.JACOBIAN;
    int left = (port.width() - BAR) / 2;
    int top = port.height() - 44;
    g.setColor(Color.BLACK);
    g.fillRect(left - 16, top - 8, BAR + 32, 46);
    for (int x = 0; x <= BAR; x++) {
      g.setColor(
          new Color(
              jacobian
                  ? JacobianScale.colourAt((float) x / BAR)
                  : Scenery.agreementColour((float) x / BAR)));
      g.fillRect(left + x, top, 1, 14);
    }
    for (String tick : jacobian ? JacobianScale.TICKS : List.of("0", "0.5", "1")) {
      float value = Float.parseFloat(tick);
      int x = left + Math.round(BAR * (jacobian ? JacobianScale.place(value) : value));
      caption(g, tick, x, top + 32);
      g.fillRect(x, top + 14, 1, 4);
    }
  }

  /** White on black, centred. */
  static void caption(Graphics2D g, String text, int x, int baseline) {
    int width = g.getFontMetrics().stringWidth(text);
    g.setColor(Color.BLACK);
    g.fillRect(x - width / 2 - 2, baseline - 12, width + 4, 15);
    g.setColor(Color.WHITE);
    g.drawString(text, x - width / 2, baseline);
  }

  /** So that it shows on any picture. */
  private static void outlined(Graphics2D g, Color colour, Shape shape) {
    g.setColor(Color.BLACK);
    g.setStroke(new BasicStroke(3.5f));
    g.draw(shape);
    g.setColor(colour);
    g.setStroke(new BasicStroke(1.5f));
    g.draw(shape);
  }
}
