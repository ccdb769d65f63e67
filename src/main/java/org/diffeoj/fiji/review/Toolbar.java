package org.diffeoj.fiji.review;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.FlowLayout;
import java.awt.GridLayout;
import java.awt.KeyboardFocusManager;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JFormattedTextField;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JSlider;
import javax.swing.JToggleButton;
import javax.swing.KeyStroke;
import org.diffeoj.text.Names;
import org.diffeoj.workflow.locate.Plane;
import org.diffeoj.workflow.review.Scenery;
import org.diffeoj.workflow.review.Viewport;

/** The tools of the mouse, and the choice of what is shown. */
final class Toolbar {
  private Toolbar() {}

  static JComponent of(Viewer viewer, Widgets widgets) {
    JPanel bar = new JPanel(new FlowLayout(FlowLayout.LEFT, 3, 3));
    for (Viewer.Tool tool : Viewer.Tool.values()) {
      bar.add(
          Widgets.keyed(
              widgets.toggle(
                  new JToggleButton(Widgets.label(tool)),
                  () -> viewer.tool() == tool,
                  () -> true,
                  () -> viewer.use(tool)),
              Names.of(tool).charAt(0)));
    }
    JComboBox<String> views =
        new JComboBox<>(
            Stream.of(Scenery.View.values()).map(Widgets::label).toArray(String[]::new));
    views.setFocusable(false);
    views.setMaximumRowCount(views.getItemCount());
    views.setToolTipText("Keys: 1 to 0");
    views.addActionListener(
        event ->
            widgets.byUser(
                () ->
                    viewer.show(
                        Scenery.View.valueOf(
                            String.valueOf(views.getSelectedItem())
                                .toUpperCase(Locale.ROOT)
                                .replace(' ', '_')))));
    widgets.onFollow(() -> views.setSelectedItem(Widgets.label(viewer.view())));
    for (int index = 0; index < views.getItemCount(); index++) {
      int chosen = index;
      views.registerKeyboardAction(
          event -> {
            if (!(KeyboardFocusManager.getCurrentKeyboardFocusManager().getFocusOwner()
                instanceof JFormattedTextField)) {
              views.setSelectedIndex(chosen);
            }
          },
          KeyStroke.getKeyStroke(Character.forDigit((index + 1) % 10, 10)),
          JComponent.WHEN_IN_FOCUSED_WINDOW);
    }
    bar.add(new JLabel("   Show"));
    bar.add(views);
    JSlider share = new JSlider(0, 100);
    share.setToolTipText("The template's opacity, or the place of the wipe");
    share.setFocusable(false);
    share.setPreferredSize(new Dimension(100, share.getPreferredSize().height));
    share.addChangeListener(event -> viewer.setShare(share.getValue() / 100f));
    widgets.onFollow(
        () ->
            share.setEnabled(
                viewer.view() == Scenery.View.BLEND || viewer.view() == Scenery.View.WIPE));
    bar.add(share);
    bar.add(
        Widgets.keyed(
            widgets.toggle(
                new JToggleButton("Before"),
                viewer::showsBefore,
                () -> true,
                () -> viewer.showBefore(!viewer.showsBefore())),
            'b'));
    bar.add(new JLabel("  "));
    bar.add(
        Widgets.keyed(
            widgets.button("−", () -> true, () -> viewer.look(viewer.port().zoomed(1 / 1.5))),
            '-'));
    bar.add(
        Widgets.keyed(
            widgets.button("+", () -> true, () -> viewer.look(viewer.port().zoomed(1.5))), '+'));
    bar.add(
        Widgets.keyed(
            widgets.button("Fit", () -> true, () -> viewer.look(viewer.port().whole())), 'f'));
    bar.add(
        Widgets.keyed(widgets.button("Doubtful place", () -> true, viewer::goToNextDoubt), 'd'));
    return bar;
  }

  /** The planes and the slices of a volume. */
  static JComponent slices(Viewer viewer, Widgets widgets) {
    JPanel planes = new JPanel(new GridLayout(1, 0, 3, 0));
    for (int axis : List.of(2, 1, 0)) {
      planes.add(
          widgets.toggle(
              new JToggleButton(Plane.NAMES.get(axis)),
              () -> viewer.port().across() == axis,
              () -> true,
              () -> viewer.look(viewer.port().along(axis))));
    }
    JSlider slice = new JSlider();
    JLabel number = new JLabel();
    slice.addChangeListener(
        event -> widgets.byUser(() -> viewer.look(viewer.port().atSlice(slice.getValue()))));
    widgets.onFollow(
        () -> {
          Viewport port = viewer.port();
          slice
              .getModel()
              .setRangeProperties(
                  port.slice(),
                  0,
                  port.bounds().min(port.across()),
                  port.bounds().end(port.across()) - 1,
                  slice.getValueIsAdjusting());
          number.setText(
              " Slice " + (port.slice() + 1) + " of " + port.image().size()[port.across()] + " ");
        });
    JPanel bar = new JPanel(new BorderLayout());
    bar.add(planes, BorderLayout.WEST);
    bar.add(slice, BorderLayout.CENTER);
    bar.add(number, BorderLayout.EAST);
    return bar;
  }
}
