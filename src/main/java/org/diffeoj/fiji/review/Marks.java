package org.diffeoj.fiji.review;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Map;
import java.util.function.DoubleToIntFunction;
import java.util.stream.Collectors;
import org.diffeoj.job.Corrections;
import org.diffeoj.view.ErrorScale;
import org.diffeoj.view.JacobianScale;
import org.diffeoj.workflow.review.Scenery;
import org.diffeoj.workflow.review.Viewport;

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
      double radius =
          port.zoom() * Corrections.radiusInSlice(ball, port.across(), port.slice(), port.image());
      discs.append(
          new Ellipse2D.Double(
              port.left(ball) - radius, port.top(ball) - radius, 2 * radius, 2 * radius),
          false);
    }
    g.setColor(IGNORED);
    g.fill(discs);
  }

  /** A ring where it lies in the reference, and a cross where the template's point has come. */
  static void landmark(
      Graphics2D g, int number, boolean refused, double[] ring, double[] cross, Viewport port) {
    if (!port.isInSlice(ring) && !port.isInSlice(cross)) {
      return;
    }
    double x = port.left(cross);
    double y = port.top(cross);
    outlined(
        g,
        refused ? Color.RED : Color.WHITE,
        new Line2D.Double(x, y, port.left(ring), port.top(ring)));
    if (port.isInSlice(ring)) {
      outlined(
          g,
          refused ? Color.RED : REFERENCE,
          new Ellipse2D.Double(
              port.left(ring) - HANDLE, port.top(ring) - HANDLE, 2 * HANDLE, 2 * HANDLE));
    }
    if (port.isInSlice(cross)) {
      cross(g, TEMPLATE, cross, 4, port);
    }
    caption(
        g,
        number + (refused ? " refused" : ""),
        (int) port.left(ring) + (refused ? 7 : 3) * HANDLE,
        (int) port.top(ring) - HANDLE);
  }

  static void cross(Graphics2D g, Color colour, double[] pixel, int arm, Viewport port) {
    double x = port.left(pixel);
    double y = port.top(pixel);
    outlined(g, colour, new Line2D.Double(x - arm, y, x + arm, y));
    outlined(g, colour, new Line2D.Double(x, y - arm, x, y + arm));
  }

  /** Where the user was sent to look. */
  static void doubt(Graphics2D g, double[] pixel, Viewport port) {
    outlined(
        g,
        Color.ORANGE,
        new Rectangle2D.Double(port.left(pixel) - 60, port.top(pixel) - 60, 120, 120));
  }

  /** If the frame's view has one. */
  static void colourBar(Graphics2D g, Painter.Frame frame, Viewport port) {
    switch (frame.pictures().isEmpty() ? Scenery.View.OVERLAY : frame.request().view()) {
      case JACOBIAN ->
          colourBar(
              g,
              place -> JacobianScale.colourAt((float) place),
              JacobianScale.TICKS.stream()
                  .collect(
                      Collectors.toMap(
                          tick -> JacobianScale.place(Float.parseFloat(tick)), tick -> tick)),
              port);
      case AGREEMENT ->
          colourBar(g, Scenery::agreementColour, Map.of(0f, "0", 0.5f, "0.5", 1f, "1"), port);
      case ERROR ->
          colourBar(
              g,
              ErrorScale::colourAt,
              Map.of(0f, "0", 1f, frame.caption() + " " + port.image().unit()),
              port);
      default -> {}
    }
  }

  private static void colourBar(
      Graphics2D g, DoubleToIntFunction colour, Map<Float, String> ticks, Viewport port) {
    int left = (port.width() - BAR) / 2;
    int top = port.height() - 44;
    g.setColor(Color.BLACK);
    g.fillRect(left - 40, top - 8, BAR + 80, 46);
    for (int x = 0; x <= BAR; x++) {
      g.setColor(new Color(colour.applyAsInt((double) x / BAR)));
      g.fillRect(left + x, top, 2, 14);
    }
    ticks.forEach(
        (place, tick) -> {
          int x = left + Math.round(BAR * place);
          caption(g, tick, x, top + 32);
          g.fillRect(x, top + 14, 1, 4);
        });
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
