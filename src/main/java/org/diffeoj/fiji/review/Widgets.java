package org.diffeoj.fiji.review;

import java.awt.BorderLayout;
import java.awt.GridLayout;
import java.awt.KeyboardFocusManager;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import javax.swing.AbstractButton;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JFormattedTextField;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JSpinner;
import javax.swing.JTextArea;
import javax.swing.KeyStroke;
import javax.swing.SpinnerNumberModel;
import javax.swing.UIManager;
import javax.swing.text.DefaultCaret;
import org.diffeoj.text.Names;

/** Makes a panel's widgets, and enables each while its condition holds. */
final class Widgets {
  private final List<Runnable> followers = new ArrayList<>();
  private boolean following;

  /** Brings all up to date. */
  void follow() {
    following = true;
    try {
      followers.forEach(Runnable::run);
    } finally {
      following = false;
    }
  }

  void onFollow(Runnable follower) {
    followers.add(follower);
  }

  /** Runs an action unless the change came from {@link #follow}. */
  void byUser(Runnable action) {
    if (!following) {
      action.run();
      follow();
    }
  }

  JButton button(String label, BooleanSupplier when, Runnable action) {
    return wired(new JButton(label), when, action);
  }

  <B extends AbstractButton> B toggle(
      B button, BooleanSupplier selected, BooleanSupplier when, Runnable action) {
    followers.add(() -> button.setSelected(selected.getAsBoolean()));
    return wired(button, when, action);
  }

  JSpinner number(
      String name, double step, DoubleSupplier value, BooleanSupplier when, DoubleConsumer change) {
    JSpinner spinner =
        new JSpinner(
            new SpinnerNumberModel(value.getAsDouble(), -Float.MAX_VALUE, Float.MAX_VALUE, step));
    ((JSpinner.DefaultEditor) spinner.getEditor()).getTextField().setColumns(5);
    spinner.setName(name);
    spinner.addChangeListener(event -> byUser(() -> change.accept((Double) spinner.getValue())));
    followers.add(
        () -> {
          spinner.setValue(value.getAsDouble());
          spinner.setEnabled(when.getAsBoolean());
        });
    return spinner;
  }

  /** Lets a key press the button anywhere in its window, but in a field. */
  static <B extends AbstractButton> B keyed(B button, char key) {
    button.setToolTipText("Key: " + Character.toUpperCase(key));
    button.registerKeyboardAction(
        event -> {
          if (!(KeyboardFocusManager.getCurrentKeyboardFocusManager().getFocusOwner()
              instanceof JFormattedTextField)) {
            button.doClick(0);
          }
        },
        KeyStroke.getKeyStroke(key),
        JComponent.WHEN_IN_FOCUSED_WINDOW);
    return button;
  }

  static JPanel row(JComponent... parts) {
    JPanel row = new JPanel(new GridLayout(1, 0, 4, 0));
    Arrays.stream(parts).forEach(row::add);
    return row;
  }

  /** Rows of equal height, at the top of a panel. */
  static JPanel column(List<? extends JComponent> rows) {
    JPanel grid = new JPanel(new GridLayout(0, 1, 0, 4));
    rows.forEach(grid::add);
    JPanel panel = new JPanel(new BorderLayout());
    panel.setBorder(BorderFactory.createEmptyBorder(6, 6, 6, 6));
    panel.add(grid, BorderLayout.NORTH);
    return panel;
  }

  /** Its height is fixed, so that the picture never shifts under the mouse. */
  static JScrollPane lines(JTextArea area) {
    area.setEditable(false);
    area.setFocusable(false);
    area.setLineWrap(true);
    area.setWrapStyleWord(true);
    area.setFont(UIManager.getFont("Label.font"));
    area.setBorder(BorderFactory.createEmptyBorder(4, 10, 4, 10));
    ((DefaultCaret) area.getCaret()).setUpdatePolicy(DefaultCaret.NEVER_UPDATE);
    JScrollPane pane = new JScrollPane(area);
    pane.setBorder(BorderFactory.createEmptyBorder());
    return pane;
  }

  static String label(Enum<?> constant) {
    return constant.name().charAt(0) + Names.of(constant).substring(1).replace('-', ' ');
  }

  private <B extends AbstractButton> B wired(B button, BooleanSupplier when, Runnable action) {
    button.setFocusable(false);
    button.addActionListener(event -> byUser(action));
    followers.add(() -> button.setEnabled(when.getAsBoolean()));
    return button;
  }
}
