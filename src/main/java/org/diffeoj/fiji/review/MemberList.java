package org.diffeoj.fiji.review;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Dimension;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTable;
import javax.swing.ListSelectionModel;
import javax.swing.table.DefaultTableCellRenderer;
import javax.swing.table.DefaultTableModel;
import org.diffeoj.job.Member;
import org.diffeoj.view.ErrorScale;

/** A job's members, with their verdicts and expected errors. */
final class MemberList {
  private final DefaultTableModel rows =
      new DefaultTableModel(new String[] {"Member", "Verdict", "Error"}, 0);
  private final JTable table = new JTable(rows);
  private final JPanel panel = new JPanel(new BorderLayout());
  private List<Member> members = List.of();

  MemberList(Widgets widgets, BooleanSupplier idle, IntConsumer chosen) {
    DefaultTableCellRenderer plain = new DefaultTableCellRenderer();
    plain.putClientProperty("html.disable", true);
    table.setDefaultRenderer(
        Object.class,
        (own, value, selected, focused, row, column) -> {
          boolean marked = column == 1 && members.get(row).isDoubtful();
          plain.setBackground(marked ? Advice.colour(members.get(row).verdict()) : null);
          plain.setForeground(marked ? Color.BLACK : null);
          plain.setToolTipText(members.get(row).name());
          return plain.getTableCellRendererComponent(
              own, value, selected && !marked, false, row, column);
        });
    table.setDefaultEditor(Object.class, null);
    table.setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
    table.getColumnModel().getColumn(0).setPreferredWidth(130);
    table
        .getSelectionModel()
        .addListSelectionListener(
            event ->
                widgets.byUser(
                    () -> {
                      if (table.getSelectedRow() >= 0 && !event.getValueIsAdjusting()) {
                        chosen.accept(table.getSelectedRow());
                      }
                    }));
    widgets.onFollow(() -> table.setEnabled(idle.getAsBoolean()));
    panel.add(new JScrollPane(table), BorderLayout.CENTER);
    panel.add(
        Widgets.keyed(
            widgets.button(
                "Next doubtful",
                () -> idle.getAsBoolean() && nextDoubtful().isPresent(),
                () -> select(nextDoubtful().orElseThrow())),
            'n'),
        BorderLayout.SOUTH);
    panel.setPreferredSize(new Dimension(220, 0));
  }

  JComponent panel() {
    return panel;
  }

  /** Goes on with the same member, or begins with the first doubtful one. */
  void show(List<Member> all) {
    int before = table.getSelectedRow();
    rows.setRowCount(0);
    members = all;
    all.forEach(
        member ->
            rows.addRow(
                new Object[] {
                  member.name() + (member.corrections().isEmpty() ? "" : " *"),
                  member.verdict(),
                  member.uncertainty() == null ? "" : ErrorScale.text(member.uncertainty())
                }));
    select(before >= 0 ? before : nextDoubtful().orElse(Math.min(1, all.size() - 1)));
  }

  private OptionalInt nextDoubtful() {
    return IntStream.rangeClosed(1, members.size())
        .map(step -> (table.getSelectedRow() + step) % members.size())
        .filter(index -> members.get(index).isDoubtful())
        .findFirst();
  }

  private void select(int index) {
    table.setRowSelectionInterval(index, index);
    table.scrollRectToVisible(table.getCellRect(index, 0, true));
  }
}
