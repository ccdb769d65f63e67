package org.diffeoj.fiji.review;

import java.awt.Component;
import java.awt.Container;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.Window;
import java.awt.event.MouseEvent;
import java.awt.event.WindowEvent;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.swing.AbstractButton;
import javax.swing.JOptionPane;
import javax.swing.JTextArea;
import org.diffeoj.fiji.OpenDialog;
import org.diffeoj.workflow.review.Viewport;

/** The review window on the screen, worked as a user would. */
public record OpenReview(Frame window) {
  /** Waits for it to appear, and for its run to end. */
  public static OpenReview await() {
    return new OpenReview(OpenDialog.await("the review window", () -> all().findFirst()))
        .whenIdle();
  }

  public static Stream<Frame> all() {
    return Arrays.stream(Frame.getFrames())
        .filter(frame -> frame.isShowing() && frame.getTitle().startsWith("DiffeoJ Review"));
  }

  public static void closeAll() {
    onScreen(() -> all().forEach(Frame::dispose));
  }

  /** Waits for what the click starts. */
  public OpenReview click(String label) {
    OpenDialog.await(label, () -> Optional.of(button(label)).filter(AbstractButton::isEnabled));
    onScreen(() -> button(label).doClick(0));
    return whenIdle();
  }

  /** Between two of the reference's pixels. */
  public OpenReview drag(double[] from, double[] to) {
    onScreen(
        () -> {
          mouse(MouseEvent.MOUSE_PRESSED, from);
          mouse(MouseEvent.MOUSE_DRAGGED, to);
          mouse(MouseEvent.MOUSE_RELEASED, to);
        });
    return whenIdle();
  }

  /** Closes it as a user would, and cancels at the question. */
  public String questionOnClosing() {
    EventQueue.invokeLater(
        () -> window.dispatchEvent(new WindowEvent(window, WindowEvent.WINDOW_CLOSING)));
    JOptionPane question =
        OpenDialog.await(
            "the question",
            () ->
                Arrays.stream(window.getOwnedWindows())
                    .filter(Window::isShowing)
                    .flatMap(OpenReview::nested)
                    .filter(JOptionPane.class::isInstance)
                    .map(JOptionPane.class::cast)
                    .findFirst());
    onScreen(() -> question.setValue(JOptionPane.CANCEL_OPTION));
    return String.valueOf(question.getMessage());
  }

  public String verdict() {
    return parts(JTextArea.class).findFirst().orElseThrow().getText();
  }

  private OpenReview whenIdle() {
    return OpenDialog.await(
        "the run to end",
        () -> {
          boolean[] idle = {false};
          onScreen(() -> idle[0] = !button("Stop").isEnabled() && viewer().isReady());
          return Optional.of(this).filter(review -> idle[0]);
        });
  }

  private void mouse(int id, double[] pixel) {
    Viewport port = viewer().port();
    viewer()
        .dispatchEvent(
            new MouseEvent(
                viewer(),
                id,
                0,
                MouseEvent.BUTTON1_DOWN_MASK,
                (int) Math.round(port.left(pixel)),
                (int) Math.round(port.top(pixel)),
                1,
                false,
                MouseEvent.BUTTON1));
  }

  private Viewer viewer() {
    return parts(Viewer.class).findFirst().orElseThrow();
  }

  private AbstractButton button(String label) {
    return parts(AbstractButton.class)
        .filter(button -> label.equals(button.getText()))
        .findFirst()
        .orElseThrow();
  }

  private <T> Stream<T> parts(Class<T> type) {
    return nested(window).filter(type::isInstance).map(type::cast);
  }

  private static Stream<Component> nested(Component part) {
    return Stream.concat(
        Stream.of(part),
        part instanceof Container container
            ? Arrays.stream(container.getComponents()).flatMap(OpenReview::nested)
            : Stream.empty());
  }

  private static void onScreen(Runnable work) {
    CompletableFuture.runAsync(work, EventQueue::invokeLater).join();
  }
}
