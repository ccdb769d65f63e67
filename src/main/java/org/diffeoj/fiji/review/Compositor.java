package org.diffeoj.fiji.review;

import java.awt.AlphaComposite;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import org.diffeoj.workflow.review.Scenery;
import org.diffeoj.workflow.review.Viewport;

/**
 * Puts a frame's pictures on the screen. It draws no pixel anew, so a slider is followed at once.
 */
final class Compositor {
  private static final int SQUARE = 64;

  private Compositor() {}

  /**
   * Draws one pane. The share is the template's: its opacity, or its part of a wipe, or 0 and 1 for
   * either image alone.
   */
  static void paint(Graphics2D graphics, Painter.Frame frame, Viewport port, float share) {
    if (frame.pictures().isEmpty()) {
      Marks.caption(graphics, frame.caption(), port.width() / 2, port.height() / 2);
      return;
    }
    if (frame.request().port().across() != port.across()) {
      return;
    }
    Graphics2D g = (Graphics2D) graphics.create();
    Scenery.View view = frame.request().view();
    if (share < 1 || frame.pictures().size() == 1 || view == Scenery.View.WIPE) {
      draw(g, frame, 0, port);
    }
    if (frame.pictures().size() > 1) {
      if (view == Scenery.View.WIPE) {
        g.clipRect(Math.round(share * port.width()), 0, port.width(), port.height());
      } else if (view == Scenery.View.CHECKERBOARD) {
        g.clip(squares(port));
      } else {
        g.setComposite(AlphaComposite.SrcOver.derive(share));
      }
      draw(g, frame, 1, port);
    }
    if (view == Scenery.View.WIPE) {
      g.setColor(Color.YELLOW);
      g.fillRect(Math.round(share * port.width()), 0, 1, port.height());
    }
    g.dispose();
  }

  /** The last picture follows the mouse until the next is drawn. */
  private static void draw(Graphics2D g, Painter.Frame frame, int which, Viewport port) {
    Viewport drawn = frame.request().port().finer(frame.request().dots());
    double[] first = drawn.pixelAt(drawn.dots().min(0), drawn.dots().min(1));
    double scale = port.zoom() / drawn.zoom();
    g.drawImage(
        frame.pictures().get(which),
        new AffineTransform(scale, 0, 0, scale, port.left(first), port.top(first)),
        null);
  }

  private static Shape squares(Viewport port) {
    Path2D squares = new Path2D.Float();
    for (int y = 0; y * SQUARE < port.height(); y++) {
      for (int x = 1 - y % 2; x * SQUARE < port.width(); x += 2) {
        squares.append(new Rectangle(x * SQUARE, y * SQUARE, SQUARE, SQUARE), false);
      }
    }
    return squares;
  }
}
