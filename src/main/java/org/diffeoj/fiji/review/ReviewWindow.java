package org.diffeoj.fiji.review;

import ij.IJ;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.FlowLayout;
import java.awt.Font;
import java.awt.GraphicsEnvironment;
import java.awt.Rectangle;
import java.awt.event.KeyEvent;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JFrame;
import javax.swing.JOptionPane;
import javax.swing.JPanel;
import javax.swing.JProgressBar;
import javax.swing.JTextArea;
import javax.swing.KeyStroke;
import javax.swing.Timer;
import javax.swing.WindowConstants;
import org.diffeoj.command.RefineCommand;
import org.diffeoj.command.ReviewCommand;
import org.diffeoj.job.Amendments;
import org.diffeoj.job.Corrections;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Failure;
import org.diffeoj.options.Host;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.workflow.review.Project;
import org.diffeoj.workflow.review.Review;
import org.diffeoj.workflow.review.Reviewed;
import org.jspecify.annotations.Nullable;

/**
 * Shows a pair, or the members of a job. Whatever changes a result runs as a command, so that the
 * recorder sees it.
 */
public final class ReviewWindow {
  private static final String TITLE = "DiffeoJ Review";

  private final Host host;
  private final BiConsumer<DiffeoCommand, Map<String, String>> runner;
  private final JFrame window = new JFrame();
  private final JPanel middle = new JPanel(new BorderLayout());
  private final JTextArea verdict = new JTextArea(2, 0);
  private final JTextArea hint = new JTextArea(2, 0);
  private final JProgressBar bar = new JProgressBar();
  private final Timer ticker = new Timer(200, event -> follow());
  private final Widgets widgets = new Widgets();
  private final MemberList members = new MemberList(widgets, () -> this.work == null, this::choose);

  /** The members that have corrections to be saved, and the one that is shown. */
  private final Map<Integer, Review> reviews = new TreeMap<>();

  private @Nullable Reviewed pair;
  private @Nullable Project project;
  private @Nullable Workbench bench;
  private @Nullable WatchedHost work;
  private boolean following;
  private Runnable closed = () -> {};

  private ReviewWindow(Host host, BiConsumer<DiffeoCommand, Map<String, String>> runner) {
    this.host = host;
    this.runner = runner;
  }

  /**
   * Opens the window when the pair has something to show.
   *
   * @param runner runs and records a command with these options, on the calling thread
   */
  public static void watch(
      Reviewed reviewed, Host host, BiConsumer<DiffeoCommand, Map<String, String>> runner) {
    Lazy<ReviewWindow> window =
        new Lazy<>(
            () -> {
              ReviewWindow opened = new ReviewWindow(host, runner);
              opened.pair = reviewed;
              opened.open(reviewed.review().name());
              opened.show(reviewed.review());
              return opened;
            });
    Runnable open =
        () -> {
          if (reviewed.review().transform().isPresent()) {
            reviewed.review().reference();
            reviewed.review().template();
            EventQueue.invokeLater(window::get);
          }
        };
    reviewed.review().watch(open);
    open.run();
  }

  public static void open(
      Project project,
      Host host,
      BiConsumer<DiffeoCommand, Map<String, String>> runner,
      Runnable closed) {
    EventQueue.invokeLater(
        () -> {
          ReviewWindow opened = new ReviewWindow(host, runner);
          opened.project = project;
          opened.closed = closed;
          opened.open(project.name());
          opened.members.show(project.members());
        });
  }

  /** Once the stacks have opened over it. */
  public static void toFront(Review review) {
    eachWindowOf(review, JFrame::toFront);
  }

  /** For a pair whose folder is shown instead. */
  public static void close(Review review) {
    eachWindowOf(review, JFrame::dispose);
  }

  /** Shows what went wrong, if anything did. */
  static boolean succeeds(Component owner, Runnable action) {
    try {
      action.run();
      return true;
    } catch (CancellationException stopped) {
      return false;
    } catch (RuntimeException | OutOfMemoryError e) {
      EventQueue.invokeLater(
          () ->
              JOptionPane.showMessageDialog(
                  owner, Failure.of(e).wrapped(), TITLE, JOptionPane.ERROR_MESSAGE));
      return false;
    }
  }

  private static void eachWindowOf(Review review, Consumer<JFrame> action) {
    EventQueue.invokeLater(
        () ->
            Arrays.stream(JFrame.getFrames())
                .filter(
                    frame ->
                        frame.isShowing() && frame.getTitle().equals(TITLE + ": " + review.name()))
                .map(JFrame.class::cast)
                .forEach(action));
  }

  private void open(String name) {
    window.setTitle(TITLE + ": " + name);
    window.add(Widgets.lines(verdict), BorderLayout.NORTH);
    verdict.setFont(verdict.getFont().deriveFont(Font.BOLD));
    verdict.setForeground(Color.BLACK);
    window.add(middle, BorderLayout.CENTER);
    boolean several = project != null && project.members().size() > 1;
    if (several) {
      window.add(members.panel(), BorderLayout.WEST);
    }
    window.add(footer(), BorderLayout.SOUTH);
    window.setDefaultCloseOperation(WindowConstants.DO_NOTHING_ON_CLOSE);
    window.addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowClosing(WindowEvent event) {
            askAndClose();
          }

          @Override
          public void windowClosed(WindowEvent event) {
            release();
          }
        });
    window
        .getRootPane()
        .registerKeyboardAction(
            event -> stop(),
            KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
            JComponent.WHEN_IN_FOCUSED_WINDOW);
    Rectangle screen = GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
    int width = Math.min(several ? 1400 : 1120, screen.width - 40);
    window.setBounds(
        screen.x + screen.width - width - 20,
        screen.y + 30,
        width,
        Math.min(900, screen.height - 60));
    window.setVisible(true);
    if (IJ.getInstance() != null) {
      WindowManager.addWindow(window);
    }
    ticker.start();
  }

  private JComponent footer() {
    JPanel commands = new JPanel(new FlowLayout(FlowLayout.RIGHT, 3, 3));
    bar.setPreferredSize(new Dimension(110, bar.getPreferredSize().height));
    commands.add(bar);
    commands.add(widgets.button("Stop", () -> !isIdle(), this::stop));
    commands.add(
        Widgets.keyed(
            widgets.button("Undo", () -> isIdle() && review().canUndo(), this::undo), 'u'));
    commands.add(
        Widgets.keyed(
            widgets.button(
                "Refine",
                () -> isIdle() && review().subject().registration() != null,
                this::refine),
            'r'));
    if (pair == null) {
      commands.add(
          Widgets.keyed(widgets.button("Save", () -> isIdle() && isUnsaved(), this::save), 's'));
    } else {
      commands.add(command("Save...", "DiffeoJ Save Transform"));
      commands.add(command("Apply...", "DiffeoJ Apply"));
      commands.add(command("Export...", "DiffeoJ Export"));
    }
    JPanel footer = new JPanel(new BorderLayout());
    hint.setOpaque(false);
    footer.add(Widgets.lines(hint), BorderLayout.NORTH);
    footer.add(commands, BorderLayout.SOUTH);
    return footer;
  }

  private void follow() {
    if (following || !window.isDisplayable()) {
      return;
    }
    if (bench != null && bench.review.transform().isEmpty()) {
      window.dispose();
      return;
    }
    following = true;
    bar.setValue(
        (int)
            (100
                * (bench != null && bench.review.isSolving()
                    ? bench.review.progress()
                    : work == null ? 0 : work.fraction())));
    if (bench != null) {
      bench.follow();
      setText(
          verdict,
          work != null && !bench.review.isSolving() ? work.status() : Advice.verdict(bench.review));
      verdict.setBackground(work != null ? Advice.colour("") : Advice.colour(bench.review));
      String next =
          !isIdle()
              ? ""
              : bench.review.isPending()
                  ? "Press Refine to use the corrections. "
                  : pair == null && isUnsaved()
                      ? "Press Save to solve the job again with the corrections. "
                      : "";
      setText(
          hint,
          next
              + Advice.of(bench.viewer.view())
              + "\n"
              + Advice.of(bench.viewer.tool(), bench.viewer.port().image().dimensions()));
    }
    widgets.follow();
    following = false;
  }

  private static void setText(JTextArea area, String text) {
    if (!area.getText().equals(text)) {
      area.setText(text);
    }
  }

  private void choose(int index) {
    Project job = Objects.requireNonNull(project);
    Review known = reviews.get(index);
    reviews.values().removeIf(review -> !review.isUnsaved());
    Optional.ofNullable(bench).ifPresent(Workbench::close);
    middle.removeAll();
    Workbench before = bench;
    bench = null;
    verdict.setText(job.members().get(index).name() + ": " + job.members().get(index).note());
    window.repaint();
    inBackground(
        watched -> known != null ? known : job.review(index),
        review -> {
          reviews.put(index, review);
          bench = before;
          show(review);
        });
  }

  private void show(Review review) {
    bench = new Workbench(review, bench, this::isIdle, () -> EventQueue.invokeLater(this::follow));
    review.watch(() -> EventQueue.invokeLater(this::follow));
    middle.add(bench.panel, BorderLayout.CENTER);
    window.validate();
    follow();
  }

  private void refine() {
    Review review = review();
    Objects.requireNonNull(bench).viewer.showBefore(false);
    if (pair != null) {
      runRefine(review.corrections().options());
    } else {
      inBackground(watched -> review.refine(watched.threads(), watched), result -> {});
    }
  }

  private void undo() {
    if (review().undoCorrection()) {
      return;
    }
    if (pair != null) {
      runRefine(Map.of("undo", "true"));
    } else {
      review().undoRefinement();
    }
  }

  private void runRefine(Map<String, String> options) {
    claimLatest();
    inBackground(
        watched -> run(new RefineCommand(), options, watched), command -> window.toFront());
  }

  private void save() {
    Project job = Objects.requireNonNull(project);
    Map<Integer, Corrections> changed = new TreeMap<>();
    reviews.forEach(
        (index, review) -> {
          if (review.isUnsaved()) {
            changed.put(index, review.corrections());
          }
        });
    Map<String, String> options =
        new LinkedHashMap<>(Map.of("corrections", new Amendments(changed).text()));
    Optional.ofNullable(job.folder())
        .ifPresent(folder -> options.put("folder", folder.toAbsolutePath().toString()));
    ReviewCommand command = new ReviewCommand();
    command.setProject(job);
    inBackground(
        watched -> run(command, options, watched).project().orElseThrow(),
        solved -> {
          project = solved;
          reviews.clear();
          members.show(solved.members());
        });
  }

  private <C extends DiffeoCommand> C run(C command, Map<String, String> options, Host watched) {
    command.setHost(watched);
    runner.accept(command, options);
    return command;
  }

  /** The result is used on the event thread, unless the task fails. */
  private <R> void inBackground(Function<Host, R> task, Consumer<R> use) {
    WatchedHost watched = new WatchedHost(host);
    work = watched;
    new Thread(
            () -> {
              List<R> result = new ArrayList<>();
              succeeds(window, () -> result.add(task.apply(watched)));
              EventQueue.invokeLater(
                  () -> {
                    work = null;
                    if (window.isDisplayable()) {
                      result.forEach(use);
                    }
                    follow();
                  });
            },
            TITLE)
        .start();
  }

  private JButton command(String label, String command) {
    return widgets.button(
        label,
        this::isIdle,
        () -> {
          if (!review().isPending()
              || confirms(
                  "The last corrections are not in the result until you press Refine. Go on without them?")) {
            claimLatest();
            if (label.startsWith("Save")) {
              review().markSaved();
            }
            IJ.doCommand(command);
          }
        });
  }

  private void claimLatest() {
    Reviewed reviewed = Objects.requireNonNull(pair);
    if (!reviewed.isLatest() && Recorder.record) {
      Recorder.recordString(
          "// The next step belongs after the registration of " + review().name() + ".\n");
    }
    reviewed.makeLatest();
  }

  private void stop() {
    if (bench != null && bench.review.isSolving()) {
      bench.review.stop();
    } else if (work != null) {
      work.cancel();
    }
  }

  private void askAndClose() {
    if (!isUnsaved() || confirms("The corrections are not saved. Close without them?")) {
      window.dispose();
    }
  }

  /** A pair's run goes on without the window. */
  private void release() {
    ticker.stop();
    Optional.ofNullable(bench).ifPresent(Workbench::close);
    Optional.ofNullable(work).filter(running -> pair == null).ifPresent(WatchedHost::cancel);
    WindowManager.removeWindow(window);
    closed.run();
  }

  private boolean confirms(String question) {
    return JOptionPane.showConfirmDialog(window, question, TITLE, JOptionPane.OK_CANCEL_OPTION)
        == JOptionPane.OK_OPTION;
  }

  private boolean isUnsaved() {
    return pair != null
        ? pair.review().isUnsaved()
        : reviews.values().stream().anyMatch(Review::isUnsaved);
  }

  private Review review() {
    return Objects.requireNonNull(bench).review;
  }

  private boolean isIdle() {
    return work == null
        && bench != null
        && !bench.review.isSolving()
        && bench.review.outcome().isPresent();
  }
}
