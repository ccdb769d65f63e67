package org.diffeoj.fiji;

import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GenericDialog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.options.Commands;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Hint;
import org.diffeoj.options.Option;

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
    while (true) {
      GenericDialog dialog = new GenericDialog(title);
      Form form = new Form(dialog, fresh, everyday, answers);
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

  private void askAdvanced(String title) {
    GenericDialog dialog = new GenericDialog(title + ": more options");
    Form form = new Form(dialog, fresh, advanced, answers);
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
    Form form = new Form(dialog, fresh, expert, answers);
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
    if (required.size() == 1 && active != null) {
      answers.put(required.get(0).key(), active.getTitle());
    }
    for (int i = 0; i < required.size(); i++) {
      answers.putIfAbsent(required.get(i).key(), titles.get(i % titles.size()));
    }
  }
}
