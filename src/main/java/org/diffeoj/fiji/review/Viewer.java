package org.diffeoj.fiji.review;

import java.awt.Color;
import java.awt.Cursor;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.event.ComponentAdapter;
import java.awt.event.ComponentEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.MouseWheelEvent;
import java.util.Optional;
import javax.swing.JComponent;
import javax.swing.SwingUtilities;
import javax.swing.Timer;
import org.diffeoj.grid.Region;
import org.diffeoj.map.Warp;
import org.diffeoj.view.Scenery;
import org.diffeoj.view.Viewport;
import org.diffeoj.workflow.review.Corrections;
import org.diffeoj.workflow.review.Review;
import org.jspecify.annotations.Nullable;

/** The picture in the review window, and what the mouse does to it. */
@SuppressWarnings("serial") // It is never serialised.
final class Viewer extends JComponent {
  private static final int FLICKER_MILLISECONDS = 450;

  /** In dots, so that zooming in gives a finer brush. */
  private static final int BRUSH = 18;

  private final Review review;
  private final Painter painter;
  private final Runnable moved;
  private final Timer flicker = new Timer(FLICKER_MILLISECONDS, event -> flick());
  private Viewport port;
  private Scenery.View view = Scenery.View.AFTER;
  private Tool tool = Tool.MOVE;
  private Painter.@Nullable Frame frame;
  private int phase;
  private double @Nullable [] doubt;

  /** The pixel that the mouse holds while it moves the view. */
  private double @Nullable [] held;

  private @Nullable Gesture gesture;
  private @Nullable Corrections sketch;

  /** What a drag does. */
  enum Tool {
    MOVE,
    LANDMARK,
    IGNORE
  }

  /** {@code moved} hears of each change of the viewport. */
  Viewer(Review review, Runnable moved) {
    this.review = review;
    this.moved = moved;
    port = Viewport.of(review.inputs().reference().geometry(), 600, 600);
    painter =
        new Painter(
            review,
            drawn -> {
              frame = drawn;
              repaint();
            });
    Mouse mouse = new Mouse();
    addMouseListener(mouse);
    addMouseMotionListener(mouse);
    addMouseWheelListener(mouse);
    addComponentListener(
        new ComponentAdapter() {
          @Override
          public void componentResized(ComponentEvent event) {
            look(port.resized(Math.max(1, getWidth()), Math.max(1, getHeight())));
          }
        });
    flicker.start();
  }

  Viewport port() {
    return port;
  }

  void look(Viewport newPort) {
    port = newPort;
    redraw();
    moved.run();
  }

  void show(Scenery.View newView) {
    view = newView;
    redraw();
  }

  void use(Tool newTool) {
    tool = newTool;
    setCursor(
        Cursor.getPredefinedCursor(
            tool == Tool.MOVE ? Cursor.DEFAULT_CURSOR : Cursor.CROSSHAIR_CURSOR));
  }

  void goTo(double[] pixel) {
    doubt = pixel;
    look(
        port.placing(pixel, port.width() / 2.0, port.height() / 2.0, 3 * port.whole().zoom())
            .atSlice(pixel.length == 3 ? (int) Math.round(pixel[2]) : 0));
  }

  void redraw() {
    painter.request(view, port);
    repaint();
  }

  /** Whether the picture shows this viewport and the result. */
  boolean isReady() {
    return frame != null
        && frame.warp() != null
        && frame.port().equals(port)
        && review.transform().equals(Optional.of(frame.map()));
  }

  void close() {
    flicker.stop();
    painter.close();
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    Graphics2D g = (Graphics2D) graphics;
    g.setColor(new Color(0x282828));
    g.fillRect(0, 0, getWidth(), getHeight());
    if (frame == null) {
      return;
    }
    // The last picture follows the mouse until the next is drawn.
    Region dots = frame.port().dots();
    double[] first = frame.port().pixelAt(dots.min(0), dots.min(1));
    double scale = port.zoom() / frame.port().zoom();
    g.drawImage(
        frame.pictures().get(phase % frame.pictures().size()),
        (int) Math.round(port.left(first)),
        (int) Math.round(port.top(first)),
        (int) Math.round(scale * dots.size(0)),
        (int) Math.round(scale * dots.size(1)),
        null);
    g.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    Corrections corrections = sketch == null ? review.corrections() : sketch;
    Marks.ignored(g, corrections, port);
    Warp warp = frame.warp();
    for (int i = 0; warp != null && i < corrections.landmarks().size(); i++) {
      Marks.landmark(
          g, i + 1, corrections.inReference(i), warp.carry(corrections.inTemplate(i)), port);
    }
    if (doubt != null && Marks.isInSlice(doubt, port)) {
      Marks.doubt(g, doubt, port);
    }
    if (view == Scenery.View.JACOBIAN || view == Scenery.View.AGREEMENT) {
      Marks.colourBar(g, view, port);
    } else if (frame.pictures().size() > 1) {
      Marks.caption(g, phase == 0 ? "Reference" : "Template", getWidth() / 2, 20);
    }
  }

  private void flick() {
    if (view == Scenery.View.FLICKER) {
      phase = 1 - phase;
      repaint();
    }
  }

  private final class Mouse extends MouseAdapter {
    @Override
    public void mousePressed(MouseEvent event) {
      double[] pixel = port.pixelAt(event.getX(), event.getY());
      Warp warp = frame == null || review.isSolving() ? null : frame.warp();
      doubt = null;
      if (warp == null
          || tool == Tool.MOVE
          || event.isShiftDown()
          || SwingUtilities.isMiddleMouseButton(event)) {
        held = pixel;
      } else if (SwingUtilities.isRightMouseButton(event)) {
        review.correct(Gesture.removing(review.corrections(), pixel, warp, port));
      } else {
        gesture =
            tool == Tool.LANDMARK
                ? Gesture.landmark(review.corrections(), pixel, warp, port)
                : Gesture.brush(review.corrections(), pixel, BRUSH / port.zoom());
        mouseDragged(event);
      }
    }

    @Override
    public void mouseDragged(MouseEvent event) {
      if (gesture != null) {
        sketch = gesture.to(port.pixelAt(event.getX(), event.getY()));
        repaint();
      } else if (held != null) {
        look(port.placing(held, event.getX(), event.getY(), port.zoom()));
      }
    }

    @Override
    public void mouseReleased(MouseEvent event) {
      if (gesture != null) {
        review.correct(gesture.to(port.pixelAt(event.getX(), event.getY())));
      }
      gesture = null;
      sketch = null;
      held = null;
      repaint();
    }

    /** In a volume, as in ImageJ, the wheel alone moves through the slices. */
    @Override
    public void mouseWheelMoved(MouseWheelEvent event) {
      look(
          port.image().dimensions() == 3 && !event.isControlDown() && !event.isMetaDown()
              ? port.atSlice(port.z() + event.getWheelRotation())
              : port.placing(
                  port.pixelAt(event.getX(), event.getY()),
                  event.getX(),
                  event.getY(),
                  port.zoom() * Math.pow(1.25, -event.getPreciseWheelRotation())));
      mouseDragged(event);
    }
  }
}
