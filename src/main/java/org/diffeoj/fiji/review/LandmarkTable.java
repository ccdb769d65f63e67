package org.diffeoj.fiji.review;

import java.awt.BorderLayout;
import java.awt.FileDialog;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTable;
import javax.swing.JTextArea;
import javax.swing.ListSelectionModel;
import javax.swing.SwingUtilities;
import javax.swing.table.DefaultTableModel;
import org.diffeoj.view.ErrorScale;
import org.diffeoj.workflow.review.LandmarkFiles;
import org.diffeoj.workflow.review.Review;

/** A review's landmarks, with how far each still lies off. */
final class LandmarkTable {
  private final Review review;
  private final Viewer viewer;
  private final DefaultTableModel rows =
      new DefaultTableModel(new String[] {"No.", "Place", "Off (px)", "State"}, 0);
  private final JTable table = new JTable(rows);
  private List<List<String>> shown = List.of();

  private LandmarkTable(Review review, Viewer viewer) {
    this.review = review;
    this.viewer = viewer;
  }

  static JComponent of(Review review, Viewer viewer, Widgets widgets, BooleanSupplier idle) {
    return new LandmarkTable(review, viewer).panel(widgets, idle);
  }

  private JComponent panel(Widgets widgets, BooleanSupplier idle) {
    table.setDefaultEditor(Object.class, null);
    table.setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
    table.getColumnModel().getColumn(0).setMaxWidth(36);
    table
        .getSelectionModel()
        .addListSelectionListener(
            event ->
                widgets.byUser(
                    () -> {
                      if (table.getSelectedRow() >= 0) {
                        viewer.goTo(review.corrections().inReference(table.getSelectedRow()));
                      }
                    }));
    JTextArea why = new JTextArea(5, 0);
    why.setOpaque(false);
    widgets.onFollow(
        () -> {
          follow();
          why.setText(
              IntStream.range(0, shown.size()).anyMatch(viewer::isRefused) ? Advice.REFUSED : "");
        });
    BooleanSupplier chosen = () -> idle.getAsBoolean() && table.getSelectedRow() >= 0;
    JPanel below = new JPanel(new BorderLayout());
    below.add(Widgets.lines(why), BorderLayout.NORTH);
    below.add(
        Widgets.column(
            List.of(
                Widgets.row(
                    widgets.button(
                        "Remove",
                        chosen,
                        () ->
                            review.correct(
                                review.corrections().withoutLandmark(table.getSelectedRow()))),
                    widgets.button(
                        "Force",
                        () -> chosen.getAsBoolean() && viewer.isRefused(table.getSelectedRow()),
                        this::force)),
                Widgets.row(
                    widgets.button("Open...", idle, () -> browse(FileDialog.LOAD, this::read)),
                    widgets.button(
                        "Save as...",
                        () -> !shown.isEmpty(),
                        () -> browse(FileDialog.SAVE, this::write))))),
        BorderLayout.SOUTH);
    JPanel panel = new JPanel(new BorderLayout());
    panel.add(new JScrollPane(table), BorderLayout.CENTER);
    panel.add(below, BorderLayout.SOUTH);
    return panel;
  }

  private void follow() {
    List<List<String>> now =
        IntStream.range(0, review.corrections().landmarks().size())
            .mapToObj(
                i ->
                    List.of(
                        Integer.toString(i + 1),
                        Arrays.stream(review.corrections().inReference(i))
                            .mapToObj(x -> Long.toString(Math.round(x)))
                            .collect(Collectors.joining(", ")),
                        Double.isNaN(viewer.miss(i)) ? "" : ErrorScale.text(viewer.miss(i)),
                        viewer.isRefused(i) ? "refused" : ""))
            .toList();
    if (!now.equals(shown)) {
      shown = now;
      rows.setRowCount(0);
      now.forEach(row -> rows.addRow(row.toArray()));
    }
  }

  /** Where the images are ignored, they cannot object. */
  private void force() {
    int row = table.getSelectedRow();
    review.correct(
        review.corrections().ignoring(review.corrections().inReference(row), 2 * viewer.miss(row)));
  }

  private void browse(int mode, Consumer<Path> use) {
    FileDialog dialog =
        new FileDialog(
            (java.awt.Frame) SwingUtilities.getWindowAncestor(table), "BigWarp's landmarks", mode);
    dialog.setFile(mode == FileDialog.SAVE ? "landmarks.csv" : null);
    dialog.setVisible(true);
    if (dialog.getFile() != null) {
      ReviewWindow.succeeds(
          table, () -> use.accept(Path.of(dialog.getDirectory(), dialog.getFile())));
    }
  }

  private void read(Path file) {
    review.correct(LandmarkFiles.read(file, review));
  }

  private void write(Path file) {
    LandmarkFiles.write(review, file);
  }
}
