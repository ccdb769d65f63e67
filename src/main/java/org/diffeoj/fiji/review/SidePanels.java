package org.diffeoj.fiji.review;

import java.awt.Color;
import java.awt.Dimension;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javax.swing.BorderFactory;
import javax.swing.JCheckBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.ScrollPaneConstants;
import org.diffeoj.job.Corrections;
import org.diffeoj.transform.Geometry;
import org.diffeoj.view.ErrorScale;
import org.diffeoj.workflow.review.Picture;
import org.diffeoj.workflow.review.Review;

/** The pose that a review starts from, and the colours of its images. */
final class SidePanels {
  private SidePanels() {}

  static JComponent pose(Review review, Viewer viewer, Widgets widgets, BooleanSupplier idle) {
    Consumer<Corrections> lay =
        made -> {
          review.correct(made);
          viewer.showBefore(true);
        };
    List<JComponent> rows = new ArrayList<>();
    rows.add(
        widgets.toggle(
            new JCheckBox("Flip left and right"),
            () -> review.corrections().flip(),
            idle,
            () ->
                lay.accept(
                    review
                        .corrections()
                        .withPose(review.corrections().turn(), !review.corrections().flip()))));
    rows.add(
        Widgets.row(
            new JLabel("Turn (°)"),
            widgets.number(
                "Turn",
                15,
                () -> review.corrections().turn(),
                idle,
                degrees ->
                    lay.accept(
                        review.corrections().withPose(degrees, review.corrections().flip())))));
    rows.add(
        Widgets.row(
            new JLabel("Smoothness"),
            widgets.number(
                "Smoothness",
                0.5,
                review::smoothness,
                idle,
                factor ->
                    review.correct(
                        review
                            .corrections()
                            .withSmoothness(factor > 0 ? factor : review.smoothness() / 2)))));
    Supplier<List<Double>> plane =
        () ->
            review.corrections().plane().isEmpty()
                ? review.subject().plane()
                : review.corrections().plane();
    for (int index = 0; index < plane.get().size(); index++) {
      int moved = index;
      Geometry cut = review.template().geometry();
      String name = List.of("Depth (" + cut.unit() + ")", "Tilt u (°)", "Tilt v (°)").get(index);
      rows.add(
          Widgets.row(
              new JLabel(name),
              widgets.number(
                  name,
                  index == 0 ? cut.spacing()[0] : 1,
                  () -> plane.get().get(moved),
                  idle,
                  value ->
                      review.correct(
                          review
                              .corrections()
                              .withPlane(
                                  IntStream.range(0, 3)
                                      .mapToObj(i -> i == moved ? value : plane.get().get(i))
                                      .toList())))));
    }
    return Widgets.column(rows);
  }

  static JComponent channels(Review review, Viewer viewer, Widgets widgets) {
    List<JComponent> rows = new ArrayList<>();
    addChannels("Reference", review::reference, rows, viewer, widgets);
    addChannels("Template", review::template, rows, viewer, widgets);
    return new JScrollPane(
        Widgets.column(rows),
        ScrollPaneConstants.VERTICAL_SCROLLBAR_AS_NEEDED,
        ScrollPaneConstants.HORIZONTAL_SCROLLBAR_NEVER);
  }

  private static void addChannels(
      String role,
      Supplier<Picture> picture,
      List<JComponent> rows,
      Viewer viewer,
      Widgets widgets) {
    rows.add(new JLabel(role + ": display range"));
    for (int c = 0; c < picture.get().channels().size(); c++) {
      int index = c;
      Supplier<Picture.Channel> own = () -> picture.get().channels().get(index);
      Consumer<Picture.Channel> set =
          channel -> {
            picture.get().channels().set(index, channel);
            viewer.showColours();
          };
      double step =
          Double.parseDouble(ErrorScale.text((own.get().white() - own.get().black()) / 20));
      JCheckBox shown =
          widgets.toggle(
              new JCheckBox(own.get().name()),
              () -> own.get().shown(),
              () -> true,
              () ->
                  set.accept(
                      own.get().with(own.get().black(), own.get().white(), !own.get().shown())));
      shown.putClientProperty("html.disable", true);
      shown.setBorder(BorderFactory.createMatteBorder(0, 0, 3, 0, new Color(own.get().colour())));
      shown.setBorderPainted(true);
      JPanel row =
          Widgets.row(
              shown,
              widgets.number(
                  "black",
                  step,
                  () -> own.get().black(),
                  () -> true,
                  value -> set.accept(own.get().with(value, own.get().white(), true))),
              widgets.number(
                  "white",
                  step,
                  () -> own.get().white(),
                  () -> true,
                  value -> set.accept(own.get().with(own.get().black(), value, true))));
      row.setPreferredSize(new Dimension(0, row.getPreferredSize().height));
      rows.add(row);
    }
  }
}
