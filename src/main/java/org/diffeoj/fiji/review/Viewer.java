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
import java.util.List;
import java.util.function.BooleanSupplier;
import javax.swing.JComponent;
import javax.swing.SwingUtilities;
import javax.swing.Timer;
import org.diffeoj.engine.prepare.Landmarks;
import org.diffeoj.job.Corrections;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.workflow.review.Review;
import org.diffeoj.workflow.review.Scenery;
import org.diffeoj.workflow.review.Viewport;
import org.jspecify.annotations.Nullable;

/** The picture in the review window, and what the mouse does to it. */
@SuppressWarnings("serial") // It is never serialised.
final class Viewer extends JComponent {
  private static final int FLICKER_MILLISECONDS = 450;

  /** In dots, so that zooming in gives a finer brush. */
  private static final int BRUSH = 18;

  private final Review review;
  private final Painter painter;
  private final BooleanSupplier editable;
  private final Runnable changed;
  private final Timer flicker = new Timer(FLICKER_MILLISECONDS, event -> flick());
  private Viewport port;
  private Scenery.View view = Scenery.View.OVERLAY;
  private Tool tool = Tool.MOVE;
  private boolean before;
  private float share = 0.5f;
  private Painter.@Nullable Request requested;
  private Painter.@Nullable Frame frame;
  private int phase;
  private int doubtsSeen;
  private double @Nullable [] doubt;
  private double @Nullable [] cursor;

  /** The pixel that the mouse holds while it moves the view. */
  private double @Nullable [] held;

  private @Nullable Gesture gesture;
  private @Nullable Corrections sketch;

  /** What a drag does. */
  enum Tool {
    MOVE,
    LANDMARK,
    IGNORE,
    TURN
  }

  /** {@code changed} hears of each change of what is shown. */
  Viewer(Review review, BooleanSupplier editable, Runnable changed) {
    this.review = review;
    this.editable = editable;
    this.changed = changed;
    port = Viewport.of(review.reference().geometry(), 600, 600);
    painter =
        new Painter(
            review,
            drawn -> {
              frame = drawn;
              repaint();
              changed.run();
            });
    Mouse mouse = new Mouse();
    addMouseListener(mouse);
    addMouseMotionListener(mouse);
    addMouseWheelListener(mouse);
    addComponentListener(
        new ComponentAdapter() {
          @Override
          public void componentResized(ComponentEvent event) {
            changed.run();
          }
        });
    flicker.start();
  }

  Viewport port() {
    return port;
  }

  Scenery.View view() {
    return view;
  }

  Tool tool() {
    return tool;
  }

  boolean showsBefore() {
    return before;
  }

  void look(Viewport newPort) {
    port = newPort;
    changed.run();
  }

  void show(Scenery.View newView) {
    view = newView;
    changed.run();
  }

  /** Turns to a view in which the channels' contrast counts. */
  void showColours() {
    show(frame != null && frame.pictures().size() > 1 ? view : Scenery.View.SIDE_BY_SIDE);
  }

  void showBefore(boolean shown) {
    before = shown;
    changed.run();
  }

  void setShare(float newShare) {
    share = newShare;
    repaint();
  }

  void use(Tool newTool) {
    tool = newTool;
    setCursor(
        Cursor.getPredefinedCursor(
            tool == Tool.MOVE ? Cursor.DEFAULT_CURSOR : Cursor.CROSSHAIR_CURSOR));
    showBefore(before || tool == Tool.TURN);
  }

  void goTo(double[] pixel) {
    doubt = pixel;
    Viewport there =
        port.placing(
            pixel,
            port.width() / 2.0,
            port.height() / 2.0,
            Math.max(port.zoom(), 3 * port.whole().zoom()));
    look(pixel.length == 3 ? there.atSlice((int) Math.round(pixel[port.across()])) : there);
  }

  void goToNextDoubt() {
    painter.findDoubts(
        places -> {
          if (!places.isEmpty()) {
            goTo(places.get(doubtsSeen++ % places.size()));
          }
        });
  }

  /** In the reference's pixels, or NaN until it is known. */
  double miss(int landmark) {
    return frame == null
            || before
            || frame.landmarks().size() != review.corrections().landmarks().size()
        ? Double.NaN
        : Landmarks.distance(
            frame.landmarks().get(landmark), review.corrections().inReference(landmark));
  }

  boolean isRefused(int landmark) {
    return review.isRefused(landmark, miss(landmark));
  }

  /** Asks for a new picture, if anything has changed. */
  void follow() {
    if (getWidth() < 2 || getHeight() < 2 || review.transform().isEmpty()) {
      return;
    }
    DeformationMap map = review.transform().orElseThrow();
    boolean fitted = port.equals(port.whole());
    Geometry template = review.template().geometry();
    // A turn keeps its frame while it is dragged.
    port =
        gesture != null
            ? port
            : port.holding(
                before ? Review.start(review.corrections(), port.image(), template) : map);
    port = port.resized(getWidth() / panes(), getHeight());
    port = fitted && gesture == null ? port.whole() : port;
    Painter.Request request =
        new Painter.Request(
            view,
            before ? null : map,
            port,
            getGraphicsConfiguration() == null
                ? 1
                : getGraphicsConfiguration().getDefaultTransform().getScaleX(),
            List.of(
                review.corrections().options(),
                review.isSolving(),
                List.copyOf(review.reference().channels()),
                List.copyOf(review.template().channels())));
    if (!request.equals(requested)) {
      requested = request;
      painter.request(request);
    }
    repaint();
  }

  /** Whether the picture shows what was last asked for. */
  boolean isReady() {
    return frame != null && frame.request().equals(requested);
  }

  void close() {
    flicker.stop();
    painter.close();
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    graphics.setColor(new Color(0x282828));
    graphics.fillRect(0, 0, getWidth(), getHeight());
    for (int pane = 0; frame != null && pane < panes(); pane++) {
      Graphics2D g =
          (Graphics2D)
              graphics.create(pane * port.width(), 0, port.width() - panes() + 1, getHeight());
      g.setRenderingHint(
          RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
      float template =
          switch (view) {
            case SIDE_BY_SIDE -> pane;
            case FLICKER -> phase;
            case CHECKERBOARD -> 0.5f;
            default -> share;
          };
      Compositor.paint(g, frame, port, template);
      g.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
      paintMarks(g, frame);
      if (view == Scenery.View.SIDE_BY_SIDE || view == Scenery.View.FLICKER) {
        Marks.caption(g, template == 0 ? "Reference" : "Template", port.width() / 2, 20);
      }
      Marks.colourBar(g, frame, port);
      g.dispose();
    }
  }

  private void paintMarks(Graphics2D g, Painter.Frame drawn) {
    Corrections corrections = sketch == null ? review.corrections() : sketch;
    Marks.ignored(g, corrections, port);
    Warp warp = drawn.warp();
    for (int i = 0; warp != null && i < corrections.landmarks().size(); i++) {
      boolean known = sketch == null && corrections.landmarks().size() == drawn.landmarks().size();
      Marks.landmark(
          g,
          i + 1,
          known && isRefused(i),
          corrections.inReference(i),
          known ? drawn.landmarks().get(i) : warp.carry(corrections.inTemplate(i)),
          port);
    }
    if (doubt != null && port.isInSlice(doubt)) {
      Marks.doubt(g, doubt, port);
    }
    if (cursor != null && panes() > 1) {
      Marks.cross(g, Color.YELLOW, cursor, 8, port);
    }
  }

  private int panes() {
    return view == Scenery.View.SIDE_BY_SIDE ? 2 : 1;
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
      double[] pixel = pixel(event);
      Warp warp = frame == null || !editable.getAsBoolean() ? null : frame.warp();
      doubt = null;
      requestFocusInWindow();
      if (warp == null
          || tool == Tool.MOVE
          || event.isShiftDown()
          || SwingUtilities.isMiddleMouseButton(event)) {
        held = pixel;
      } else if (SwingUtilities.isRightMouseButton(event)) {
        review.correct(Gesture.removing(review.corrections(), pixel, warp, port));
      } else {
        gesture =
            switch (tool) {
              case LANDMARK -> Gesture.landmark(review.corrections(), pixel, warp, port);
              case TURN -> Gesture.turn(review.corrections(), pixel, port.image());
              default -> Gesture.brush(review.corrections(), pixel, BRUSH / port.zoom());
            };
        before |= tool == Tool.TURN;
        mouseDragged(event);
      }
    }

    @Override
    public void mouseMoved(MouseEvent event) {
      cursor = pixel(event);
      if (panes() > 1) {
        repaint();
      }
    }

    @Override
    public void mouseDragged(MouseEvent event) {
      mouseMoved(event);
      if (gesture != null && tool == Tool.TURN) {
        turnTo(gesture.to(pixel(event)));
      } else if (gesture != null) {
        sketch = gesture.to(pixel(event));
        repaint();
      } else if (held != null) {
        look(port.placing(held, left(event), event.getY(), port.zoom()));
      }
    }

    @Override
    public void mouseReleased(MouseEvent event) {
      if (gesture != null && tool == Tool.TURN) {
        turnTo(gesture.to(pixel(event)));
      } else if (gesture != null) {
        review.correct(gesture.to(pixel(event)));
      }
      gesture = null;
      sketch = null;
      held = null;
      changed.run();
    }

    /** In a volume, as in ImageJ, the wheel alone moves through the slices. */
    @Override
    public void mouseWheelMoved(MouseWheelEvent event) {
      look(
          port.image().dimensions() == 3 && !event.isControlDown() && !event.isMetaDown()
              ? port.atSlice(port.slice() + event.getWheelRotation())
              : port.placing(
                  pixel(event),
                  left(event),
                  event.getY(),
                  port.zoom() * Math.pow(1.25, -event.getPreciseWheelRotation())));
      mouseDragged(event);
    }

    /** The picture follows a turn, and one drag is one step to undo. */
    private void turnTo(Corrections turned) {
      if (sketch != null) {
        review.undoCorrection();
      }
      sketch = turned.options().equals(review.corrections().options()) ? null : turned;
      review.correct(turned);
    }

    /** Within its pane. */
    private int left(MouseEvent event) {
      return event.getX() - (panes() > 1 && event.getX() >= port.width() ? port.width() : 0);
    }

    private double[] pixel(MouseEvent event) {
      return port.pixelAt(left(event), event.getY());
    }
  }
}
