package org.diffeoj.cli;

import java.awt.GraphicsEnvironment;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import javax.swing.UIManager;
import javax.swing.UnsupportedLookAndFeelException;
import org.diffeoj.command.ReviewCommand;
import org.diffeoj.fiji.review.ReviewWindow;
import org.diffeoj.options.Host;
import org.diffeoj.options.Option;

/** The review window without ImageJ. */
final class ShellReview {
  private ShellReview() {}

  /** Returns when the window is closed, or at once if there is to be none. */
  static void show(ReviewCommand command, Host host) {
    if (!command.onlyOpens() || GraphicsEnvironment.isHeadless()) {
      return;
    }
    try {
      UIManager.setLookAndFeel("com.formdev.flatlaf.FlatLightLaf");
    } catch (ReflectiveOperationException | UnsupportedLookAndFeelException e) {
      throw new IllegalStateException("This jar lacks FlatLaf. Run DiffeoJ_standalone.jar.", e);
    }
    CompletableFuture<Void> closed = new CompletableFuture<>();
    ReviewWindow.open(
        command.project().orElseThrow(),
        host,
        (other, options) -> {
          options.forEach(
              (key, text) ->
                  Objects.requireNonNull(Option.find(Option.inShell(other), key))
                      .parse(other, text));
          other.run();
        },
        () -> closed.complete(null));
    closed.join();
  }
}
