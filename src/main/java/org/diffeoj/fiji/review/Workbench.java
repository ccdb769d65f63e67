package org.diffeoj.fiji.review;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.util.function.BooleanSupplier;
import javax.swing.JPanel;
import javax.swing.JTabbedPane;
import org.diffeoj.workflow.review.Review;
import org.jspecify.annotations.Nullable;

/** One pair in the window: its picture, with the tools above it and the corrections beside it. */
final class Workbench {
  final Review review;
  final Viewer viewer;
  final JPanel panel = new JPanel(new BorderLayout());
  private final JTabbedPane tabs = new JTabbedPane();
  private final Widgets widgets = new Widgets();

  /** It looks as the one before it did. {@code changed} hears of what the user does. */
  Workbench(Review review, @Nullable Workbench before, BooleanSupplier idle, Runnable changed) {
    this.review = review;
    BooleanSupplier open = () -> idle.getAsBoolean() && review.subject().registration() != null;
    viewer = new Viewer(review, open, changed);
    tabs.addTab("Pose", SidePanels.pose(review, viewer, widgets, open));
    tabs.addTab("Landmarks", LandmarkTable.of(review, viewer, widgets, open));
    tabs.addTab("Channels", SidePanels.channels(review, viewer, widgets));
    tabs.setPreferredSize(new Dimension(270, 0));
    JPanel picture = new JPanel(new BorderLayout());
    picture.add(viewer, BorderLayout.CENTER);
    if (review.reference().geometry().dimensions() == 3) {
      picture.add(Toolbar.slices(viewer, widgets), BorderLayout.SOUTH);
    }
    panel.add(Toolbar.of(viewer, widgets), BorderLayout.NORTH);
    panel.add(picture, BorderLayout.CENTER);
    panel.add(tabs, BorderLayout.EAST);
    if (before != null) {
      viewer.show(before.viewer.view());
      viewer.use(before.viewer.tool());
      tabs.setSelectedIndex(before.tabs.getSelectedIndex());
    }
  }

  void follow() {
    viewer.follow();
    widgets.follow();
  }

  void close() {
    review.watch(null);
    viewer.close();
  }
}
