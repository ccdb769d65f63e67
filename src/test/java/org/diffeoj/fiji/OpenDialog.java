package org.diffeoj.fiji;

import java.awt.Button;
import java.awt.Checkbox;
import java.awt.Choice;
import java.awt.Component;
import java.awt.Container;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Label;
import java.awt.TextField;
import java.awt.Window;
import java.awt.event.ActionEvent;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A dialog on the screen, worked by the labels that a user sees. */
public record OpenDialog(Dialog window) {
  /** Waits for it to appear. */
  static OpenDialog titled(String title) {
    return await(
        "the dialog " + title,
        () ->
            Arrays.stream(Window.getWindows())
                .filter(w -> w.isShowing() && w instanceof Dialog d && d.getTitle().equals(title))
                .filter(w -> isAwaited())
                .map(w -> new OpenDialog((Dialog) w))
                .findFirst());
  }

  /** A modal dialog that is closed before its thread has begun to wait leaves it waiting. */
  private static boolean isAwaited() {
    return Thread.getAllStackTraces().values().stream()
        .anyMatch(
            stack -> Arrays.toString(stack).matches("[^,]*Object\\.wait.*WaitDispatchSupport.*"));
  }

  public static <T> T await(String what, Supplier<Optional<T>> probe) {
    for (int attempt = 0; attempt < 3000; attempt++) {
      Optional<T> found = probe.get();
      if (found.isPresent()) {
        return found.get();
      }
      LockSupport.parkNanos(20_000_000);
    }
    throw new AssertionError("Waited in vain for " + what);
  }

  List<String> labels() {
    return parts(window).map(OpenDialog::labelOf).filter(label -> !label.isEmpty()).toList();
  }

  OpenDialog set(String label, String text) {
    if (widgetOf(label) instanceof Choice choice) {
      choice.select(text);
    } else {
      ((TextField) widgetOf(label)).setText(text);
    }
    return this;
  }

  String get(String label) {
    Component widget = widgetOf(label);
    return widget instanceof Choice list ? list.getSelectedItem() : ((TextField) widget).getText();
  }

  OpenDialog tick(String label) {
    ((Checkbox) from(label).findFirst().orElseThrow()).setState(true);
    return this;
  }

  /** Presses a button that closes the dialog. */
  void close(String label) {
    press(label);
    await(label + " to close the dialog", () -> Optional.of(window).filter(w -> !w.isShowing()));
  }

  void press(String label) {
    Component button = from(label).findFirst().orElseThrow();
    EventQueue.invokeLater(
        () -> button.dispatchEvent(new ActionEvent(button, ActionEvent.ACTION_PERFORMED, label)));
  }

  private Component widgetOf(String label) {
    return from(label)
        .filter(part -> part instanceof Choice || part instanceof TextField)
        .findFirst()
        .orElseThrow();
  }

  private Stream<Component> from(String label) {
    return parts(window).dropWhile(part -> !labelOf(part).equals(label));
  }

  private static Stream<Component> parts(Component part) {
    return part instanceof Container container
        ? Arrays.stream(container.getComponents()).flatMap(OpenDialog::parts)
        : Stream.of(part);
  }

  private static String labelOf(Component part) {
    if (part instanceof Label label) {
      return label.getText().strip();
    }
    if (part instanceof Button button) {
      return button.getLabel().strip();
    }
    return part instanceof Checkbox box ? box.getLabel().strip() : "";
  }
}
