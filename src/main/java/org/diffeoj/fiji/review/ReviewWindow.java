package org.diffeoj.fiji.review;

import ij.IJ;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.EventQueue;
import java.awt.Font;
import java.awt.Frame;
import java.awt.GraphicsEnvironment;
import java.awt.GridLayout;
import java.awt.Rectangle;
import java.awt.event.KeyEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import javax.swing.BorderFactory;
import javax.swing.ButtonGroup;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JFrame;
import javax.swing.JLabel;
import javax.swing.JOptionPane;
import javax.swing.JPanel;
import javax.swing.JRadioButton;
import javax.swing.JSlider;
import javax.swing.JSpinner;
import javax.swing.JTextArea;
import javax.swing.KeyStroke;
import javax.swing.SpinnerNumberModel;
import javax.swing.WindowConstants;
import org.diffeoj.map.Lazy;
import org.diffeoj.register.Result;
import org.diffeoj.text.Names;
import org.diffeoj.view.Scenery;
import org.diffeoj.view.Viewport;
import org.diffeoj.workflow.review.Review;
import org.diffeoj.workflow.review.Reviewed;
import org.jspecify.annotations.Nullable;

/**
 * Shows a {@link Review}. Whatever changes the result runs as a command, so that the recorder sees
 * it.
 */
public final class ReviewWindow {
  private static final String TITLE = "DiffeoJ Review";

  private final Reviewed reviewed;
  private final Review review;
  private final Consumer<Map<String, String>> refiner;
  private final JFrame window = new JFrame();
  private final JTextArea verdict = text(2);
  private final JTextArea hint = text(2);
  private final JSlider slice;
  private final JSpinner smoothness = new JSpinner(new SpinnerNumberModel(1.0, null, null, 0.5));
  private final Map<JComponent, BooleanSupplier> enabled = new LinkedHashMap<>();
  private final Viewer viewer;
  private Scenery.View view = Scenery.View.AFTER;
  private Viewer.Tool tool = Viewer.Tool.MOVE;
  private List<double[]> doubts = List.of();
  private @Nullable Result doubted;
  private int doubtsSeen;
  private boolean commanding;
  private boolean opened;

  private ReviewWindow(Reviewed reviewed, Consumer<Map<String, String>> refiner) {
    this.reviewed = reviewed;
    this.refiner = refiner;
    review = reviewed.review();
    slice = new JSlider(1, review.inputs().reference().geometry().grid().size(2), 1);
    viewer = new Viewer(review, this::followSlice);
  }

  /**
   * Opens the window when the review has something to show.
   *
   * @param refiner runs and records DiffeoJ Refine with these options, on the calling thread
   */
  public static void watch(Reviewed reviewed, Consumer<Map<String, String>> refiner) {
    Lazy<ReviewWindow> window = new Lazy<>(() -> new ReviewWindow(reviewed, refiner));
    reviewed.review().watch(() -> EventQueue.invokeLater(() -> window.get().follow()));
  }

  /** Once the stacks have opened over it. */
  public static void toFront(Review review) {
    EventQueue.invokeLater(
        () ->
            Arrays.stream(Frame.getFrames())
                .filter(frame -> frame.isShowing() && frame.getTitle().equals(title(review)))
                .forEach(Frame::toFront));
  }

  private static String title(Review review) {
    return TITLE + ": " + review.name();
  }

  private void follow() {
    if (review.transform().isEmpty()) {
      close();
      return;
    }
    if (!opened) {
      open();
    }
    Result result = review.result().orElse(null);
    if (result != null && !result.equals(doubted)) {
      doubted = result;
      doubts = result.doubtfulPlaces();
      doubtsSeen = 0;
    }
    verdict.setText(Advice.verdict(review));
    verdict.setBackground(Advice.colour(review));
    smoothness.setValue(review.smoothness());
    hint.setText(
        Advice.of(view)
            + "\n"
            + (review.isPending() && isIdle() ? "Press Refine to use the corrections. " : "")
            + Advice.of(tool, viewer.port().image().dimensions()));
    enabled.forEach((part, condition) -> part.setEnabled(condition.getAsBoolean()));
    viewer.redraw();
  }

  private void open() {
    opened = true;
    verdict.setFont(verdict.getFont().deriveFont(Font.BOLD, 14f));
    hint.setOpaque(false);
    window.setTitle(title(review));
    window.add(verdict, BorderLayout.NORTH);
    window.add(viewer, BorderLayout.CENTER);
    window.add(controls(), BorderLayout.EAST);
    window.add(footer(), BorderLayout.SOUTH);
    window.setDefaultCloseOperation(WindowConstants.DO_NOTHING_ON_CLOSE);
    window.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosing(WindowEvent event) {
            close();
          }
        });
    window
        .getRootPane()
        .registerKeyboardAction(
            event -> review.stop(),
            KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
            JComponent.WHEN_IN_FOCUSED_WINDOW);
    Rectangle screen = GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
    int width = Math.min(1040, screen.width - 40);
    int height = Math.min(860, screen.height - 60);
    window.setBounds(screen.x + screen.width - width - 20, screen.y + 30, width, height);
    window.setVisible(true);
    WindowManager.addWindow(window);
    followSlice();
  }

  /** A run goes on without it. */
  private void close() {
    review.watch(null);
    viewer.close();
    WindowManager.removeWindow(window);
    window.dispose();
  }

  private JComponent controls() {
    JPanel column = new JPanel(new GridLayout(0, 1, 0, 2));
    column.add(
        button(
            "Next doubtful place",
            () -> isIdle() && !doubts.isEmpty(),
            () -> viewer.goTo(doubts.get(doubtsSeen++ % doubts.size()))));
    column.add(
        row(
            button("−", () -> true, () -> zoom(1 / 1.5)),
            button("+", () -> true, () -> zoom(1.5)),
            button("Fit", () -> true, () -> viewer.look(viewer.port().whole()))));
    addChoices(
        column,
        "Show",
        Scenery.View.values(),
        view,
        chosen -> {
          view = chosen;
          viewer.show(chosen);
        });
    addChoices(
        column,
        "Mouse",
        Viewer.Tool.values(),
        tool,
        chosen -> {
          tool = chosen;
          viewer.use(chosen);
        });
    smoothness.addChangeListener(event -> setSmoothness((Double) smoothness.getValue()));
    enabled.put(smoothness, this::isIdle);
    column.add(row(new JLabel("Smoothness"), smoothness));
    column.add(button("Refine", this::isIdle, () -> refine(review.corrections().options())));
    column.add(
        row(
            button("Undo", () -> isIdle() && review.canUndo(), this::undo),
            button("Stop", review::isSolving, review::stop)));
    JPanel side = new JPanel(new BorderLayout());
    side.setBorder(BorderFactory.createEmptyBorder(8, 8, 8, 8));
    side.add(column, BorderLayout.NORTH);
    return side;
  }

  private JComponent footer() {
    JPanel commands = new JPanel();
    commands.add(command("Save...", "DiffeoJ Save Transform"));
    commands.add(command("Apply...", "DiffeoJ Apply"));
    commands.add(command("Export...", "DiffeoJ Export"));
    JPanel footer = new JPanel(new BorderLayout());
    footer.add(hint, BorderLayout.CENTER);
    footer.add(commands, BorderLayout.EAST);
    if (slice.getMaximum() > 1) {
      JLabel number = new JLabel();
      slice.addChangeListener(
          event -> {
            number.setText("  Slice " + slice.getValue() + " of " + slice.getMaximum() + "  ");
            viewer.look(viewer.port().atSlice(slice.getValue() - 1));
          });
      JPanel slices = new JPanel(new BorderLayout());
      slices.add(slice, BorderLayout.CENTER);
      slices.add(number, BorderLayout.EAST);
      footer.add(slices, BorderLayout.NORTH);
    }
    return footer;
  }

  private <E extends Enum<E>> void addChoices(
      JPanel column, String heading, E[] choices, E first, Consumer<E> choose) {
    column.add(new JLabel(heading));
    ButtonGroup group = new ButtonGroup();
    for (E choice : choices) {
      JRadioButton button =
          new JRadioButton(
              choice.name().charAt(0) + Names.of(choice).substring(1), choice == first);
      button.addActionListener(
          event -> {
            choose.accept(choice);
            follow();
          });
      group.add(button);
      column.add(button);
    }
  }

  private JButton command(String label, String command) {
    return button(
        label,
        this::isIdle,
        () -> {
          if (!review.isPending()
              || JOptionPane.showConfirmDialog(
                      window,
                      "The last corrections are not in the result until you press Refine. Go on without them?",
                      TITLE,
                      JOptionPane.OK_CANCEL_OPTION)
                  == JOptionPane.OK_OPTION) {
            claimLatest();
            IJ.doCommand(command);
          }
        });
  }

  private JButton button(String label, BooleanSupplier when, Runnable action) {
    JButton button = new JButton(label);
    button.addActionListener(event -> action.run());
    enabled.put(button, when);
    return button;
  }

  private void setSmoothness(double factor) {
    if (factor <= 0) {
      smoothness.setValue(review.smoothness() / 2);
    } else if (factor != review.smoothness()) {
      review.correct(review.corrections().withSmoothness(factor));
    }
  }

  private void zoom(double factor) {
    Viewport port = viewer.port();
    viewer.look(
        port.placing(
            new double[] {port.x(), port.y()},
            port.width() / 2.0,
            port.height() / 2.0,
            factor * port.zoom()));
  }

  private void followSlice() {
    slice.setValue(viewer.port().z() + 1);
  }

  private void undo() {
    if (!review.undoCorrection()) {
      refine(Map.of("undo", "true"));
    }
  }

  private void refine(Map<String, String> options) {
    claimLatest();
    commanding = true;
    follow();
    new Thread(
            () -> {
              try {
                refiner.accept(options);
              } finally {
                EventQueue.invokeLater(
                    () -> {
                      commanding = false;
                      follow();
                      window.toFront();
                    });
              }
            },
            "DiffeoJ Refine")
        .start();
  }

  private void claimLatest() {
    if (!reviewed.isLatest() && Recorder.record) {
      Recorder.recordString(
          "// The next step belongs after the registration of " + review.name() + ".\n");
    }
    reviewed.makeLatest();
  }

  private boolean isIdle() {
    return !commanding && !review.isSolving() && review.result().isPresent();
  }

  private static JPanel row(JComponent... parts) {
    JPanel row = new JPanel(new GridLayout(1, 0, 4, 0));
    Arrays.stream(parts).forEach(row::add);
    return row;
  }

  private static JTextArea text(int rows) {
    JTextArea area = new JTextArea(rows, 0);
    area.setEditable(false);
    area.setLineWrap(true);
    area.setWrapStyleWord(true);
    area.setForeground(Color.BLACK);
    area.setBorder(BorderFactory.createEmptyBorder(6, 10, 6, 10));
    return area;
  }
}
