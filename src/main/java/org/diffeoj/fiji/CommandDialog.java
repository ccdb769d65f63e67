package org.diffeoj.fiji;

import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GenericDialog;
import ij.io.OpenDialog;
import java.io.File;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.command.RefineCommand;
import org.diffeoj.command.SaveCommand;
import org.diffeoj.command.SectionsCommand;
import org.diffeoj.command.SeriesCommand;
import org.diffeoj.imagej.Layout;
import org.diffeoj.options.Commands;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Hint;
import org.diffeoj.options.Option;
import org.diffeoj.workflow.pair.LatestTransform;
import org.diffeoj.workflow.review.Reviewed;

/** A command's dialog: the everyday options, and the rest behind "More options". */
final class CommandDialog {
  /** Each dialog opens as it was left, until ImageJ quits. Macros never see these. */
  private static final Map<String, Map<String, String>> LAST_ANSWERS = new ConcurrentHashMap<>();

  private final String name;
  private final DiffeoCommand fresh;
  private final List<Option> everyday = new ArrayList<>();
  private final List<Option> advanced = new ArrayList<>();
  private final List<Option> expert = new ArrayList<>();

  /** By macro key, the text of each option that is not at its default. */
  private final Map<String, String> answers;

  private boolean asked;

  CommandDialog(String name) {
    this.name = name;
    fresh = Commands.create(name);
    for (Option option : Option.inFiji(fresh)) {
      (option.is(Hint.EXPERT) ? expert : option.is(Hint.ADVANCED) ? advanced : everyday)
          .add(option);
    }
    answers = new LinkedHashMap<>(LAST_ANSWERS.getOrDefault(name, Map.of()));
    answers.remove("overwrite");
    suggestImages();
    suggestFromLatest();
  }

  static void forgetAnswers() {
    LAST_ANSWERS.clear();
  }

  /**
   * Shows the dialog until the user presses OK.
   *
   * @throws CancellationException if the user cancels
   */
  Map<String, String> ask() {
    String title = Commands.declaration(fresh).label();
    if (fresh instanceof SeriesCommand && !asked) {
      askMotion(title);
    }
    asked = true;
    while (true) {
      GenericDialog dialog = new GenericDialog(title);
      Form form = new Form(dialog, fresh, everyday, answers, channels());
      String hidden = changedAdvancedOptions();
      if (!hidden.isEmpty()) {
        dialog.addMessage("Set under More options: " + hidden);
      }
      dialog.enableYesNoCancel("OK", "More options...");
      dialog.showDialog();
      if (dialog.wasCanceled()) {
        throw new CancellationException();
      }
      form.readInto(answers);
      if (dialog.wasOKed()) {
        LAST_ANSWERS.put(name, new HashMap<>(answers));
        return new LinkedHashMap<>(answers);
      }
      askAdvanced(title);
    }
  }

  /** A deformable model would also undo what a living specimen does. */
  private void askMotion(String title) {
    List<String> choices =
        List.of(
            "Drift: the specimen's own motion stays",
            "All motion: each frame is bent onto the reference");
    GenericDialog dialog = new GenericDialog(title + ": what to remove");
    dialog.addRadioButtonGroup(
        "Remove",
        choices.toArray(new String[0]),
        2,
        1,
        choices.get("deformable".equals(answers.get("model")) ? 1 : 0));
    dialog.showDialog();
    if (dialog.wasCanceled()) {
      throw new CancellationException();
    }
    answers.put(
        "model", dialog.getNextRadioButton().equals(choices.get(0)) ? "translation" : "deformable");
  }

  /** Those of the first image that is chosen. */
  private List<String> channels() {
    return everyday.stream()
        .filter(option -> option.kind() == Option.Kind.IMAGE && answers.containsKey(option.key()))
        .map(option -> WindowManager.getImage(answers.get(option.key())))
        .filter(Objects::nonNull)
        .findFirst()
        .map(image -> Layout.of(image).valueChannelNames())
        .orElse(List.of());
  }

  /** Refine lists the corrections so far, which would else be lost, and Save proposes a name. */
  private void suggestFromLatest() {
    if (fresh instanceof RefineCommand) {
      answers.clear();
      Reviewed.ifAny().ifPresent(latest -> answers.putAll(latest.review().corrections().options()));
    } else if (fresh instanceof SaveCommand) {
      answers.put(
          "out",
          new File(
                  Objects.requireNonNullElse(
                      OpenDialog.getLastDirectory(), System.getProperty("user.home")),
                  LatestTransform.fileName())
              .getPath());
    }
  }

  private void askAdvanced(String title) {
    GenericDialog dialog = new GenericDialog(title + ": more options");
    Form form = new Form(dialog, fresh, advanced, answers, channels());
    if (!expert.isEmpty()) {
      dialog.enableYesNoCancel("OK", "Expert options...");
    }
    dialog.showDialog();
    if (!dialog.wasCanceled()) {
      form.readInto(answers);
    }
    if (!dialog.wasCanceled() && !dialog.wasOKed()) {
      askExpert(title);
    }
  }

  private void askExpert(String title) {
    GenericDialog dialog = new GenericDialog(title + ": expert options");
    dialog.addMessage("These tune the solver. The defaults suit nearly all images.");
    Form form = new Form(dialog, fresh, expert, answers, channels());
    dialog.showDialog();
    if (dialog.wasOKed()) {
      form.readInto(answers);
    }
  }

  private String changedAdvancedOptions() {
    return Stream.concat(advanced.stream(), expert.stream())
        .filter(option -> answers.containsKey(option.key()))
        .map(Option::label)
        .collect(Collectors.joining(", "));
  }

  /** One required image is the active one; several are the open ones, in their order. */
  private void suggestImages() {
    List<String> titles = List.of(WindowManager.getImageTitles());
    List<Option> required = new ArrayList<>();
    for (Option option : Option.inFiji(fresh)) {
      if (option.kind() == Option.Kind.IMAGE) {
        answers.computeIfPresent(option.key(), (key, old) -> titles.contains(old) ? old : null);
        if (option.required()) {
          required.add(option);
        }
      }
    }
    ImagePlus active = WindowManager.getCurrentImage();
    if (!required.isEmpty() && titles.isEmpty()) {
      throw new InputException(
          "No image is open. Open yours, or try Plugins > DiffeoJ > DiffeoJ Open Samples.");
    }
    if (fresh instanceof SectionsCommand
        && active != null
        && active.getStackSize() > active.getNChannels()
        && !answers.containsKey("input")) {
      answers.put("stack", active.getTitle());
    }
    if (required.size() == 1 && active != null) {
      answers.put(required.get(0).key(), active.getTitle());
    }
    for (int i = 0; i < required.size(); i++) {
      answers.putIfAbsent(required.get(i).key(), titles.get(i % titles.size()));
    }
  }
}
