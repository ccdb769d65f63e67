package org.diffeoj.fiji;

import ij.WindowManager;
import ij.gui.GenericDialog;
import ij.io.SaveDialog;
import java.awt.Button;
import java.awt.Checkbox;
import java.awt.Choice;
import java.awt.Color;
import java.awt.Container;
import java.awt.FlowLayout;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Label;
import java.awt.Panel;
import java.awt.TextField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.diffeoj.options.Commands;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Option;
import org.diffeoj.options.Values;

/**
 * One widget per option in a {@link GenericDialog}.
 *
 * <p>Numbers are text fields, so that they can be left empty and {@code 1e-4} stays what it is. The
 * widgets are read directly, because the dialog's own getters record under keys of their making.
 */
final class Form {
  private static final String NO_IMAGE = "None";
  private static final int PATH_COLUMNS = 24;
  private static final int TEXT_COLUMNS = 8;

  private final GenericDialog dialog;
  private final DiffeoCommand fresh;

  /** Each widget's text, which is empty while the option is at its default. */
  private final Map<Option, Supplier<String>> widgets = new LinkedHashMap<>();

  /** Adds the widgets and the Help button, and fills in the answers so far. */
  Form(
      GenericDialog dialog,
      DiffeoCommand fresh,
      List<Option> options,
      Map<String, String> answers) {
    this.dialog = dialog;
    this.fresh = fresh;
    for (Option option : options) {
      widgets.put(option, add(option, answers.getOrDefault(option.key(), "")));
    }
    dialog.addHelp(help(options));
  }

  void readInto(Map<String, String> answers) {
    widgets.forEach(
        (option, widget) -> {
          if (widget.get().isEmpty()) {
            answers.remove(option.key());
          } else {
            answers.put(option.key(), widget.get());
          }
        });
  }

  private Supplier<String> add(Option option, String text) {
    return switch (option.kind()) {
      case FLAG -> addCheckbox(option, text);
      case IMAGE -> addList(option, NO_IMAGE, List.of(WindowManager.getImageTitles()), text);
      case CHOICE -> addChoice(option, text);
      case INTEGER, NUMBER, TEXT -> addText(option, text);
      case FILE, FILES, FOLDER -> addPath(option, text);
    };
  }

  private Supplier<String> addText(Option option, String text) {
    dialog.addStringField(option.label(), text, TEXT_COLUMNS);
    return finishField(option);
  }

  private Supplier<String> addPath(Option option, String text) {
    if (option.kind() == Option.Kind.FOLDER) {
      dialog.addDirectoryField(option.label(), text, PATH_COLUMNS);
    } else {
      dialog.addFileField(option.label(), text, PATH_COLUMNS);
      if (option.isDestination()) {
        browseForNewFile(lastTextField(), option.label());
      }
    }
    return finishField(option);
  }

  /** ImageJ's own Browse button offers only files that exist. */
  private static void browseForNewFile(TextField field, String title) {
    Button browse = (Button) field.getParent().getComponent(1);
    Arrays.stream(browse.getActionListeners()).forEach(browse::removeActionListener);
    browse.addActionListener(
        event -> {
          SaveDialog chooser = new SaveDialog(title, "", null);
          if (chooser.getFileName() != null) {
            field.setText(chooser.getDirectory() + chooser.getFileName());
          }
        });
  }

  /** Says beside the field that was just added what leaving it empty means. */
  private Supplier<String> finishField(Option option) {
    TextField field = lastTextField();
    String usual = briefDefault(option);
    if (!usual.isEmpty()) {
      Label note = new Label(" default: " + usual);
      note.setForeground(Color.GRAY);
      rowOf(field).add(note);
    }
    return () -> field.getText().strip();
  }

  /** The panel that holds a field. A column of notes would push them far from the short fields. */
  private Container rowOf(TextField field) {
    if (field.getParent() instanceof Panel row) {
      return row;
    }
    GridBagConstraints place = ((GridBagLayout) dialog.getLayout()).getConstraints(field);
    Panel row = new Panel(new FlowLayout(FlowLayout.LEFT, 0, 0));
    row.add(field);
    dialog.add(row, place);
    return row;
  }

  private Supplier<String> addCheckbox(Option option, String text) {
    dialog.addCheckbox(option.label(), !text.isEmpty());
    Checkbox box = (Checkbox) dialog.getCheckboxes().lastElement();
    return () -> box.getState() ? MacroOptions.SET : "";
  }

  private Supplier<String> addChoice(Option option, String text) {
    List<String> choices = new ArrayList<>(option.choices());
    Object initial = option.get(fresh);
    if (initial != null) {
      choices.remove(Values.text(initial));
    }
    String usual = briefDefault(option);
    return addList(option, usual.isEmpty() ? "default" : "default (" + usual + ")", choices, text);
  }

  /** A list whose first entry, unless the option is required, stands for leaving it out. */
  private Supplier<String> addList(Option option, String leftOut, List<String> items, String text) {
    boolean optional = !option.required();
    List<String> entries = new ArrayList<>(items);
    if (optional) {
      entries.add(0, leftOut);
    }
    dialog.addChoice(option.label(), entries.toArray(new String[0]), text);
    Choice choice = (Choice) dialog.getChoices().lastElement();
    return () -> optional && choice.getSelectedIndex() == 0 ? "" : choice.getSelectedItem();
  }

  private TextField lastTextField() {
    return (TextField) dialog.getStringFields().lastElement();
  }

  /** The usual default without its exceptions, which follow a semicolon and are in the Help. */
  private String briefDefault(Option option) {
    String usual = option.defaultIn(fresh);
    return usual == null ? "" : usual.replaceAll("^in Fiji, |.*; in Fiji, |;.*", "");
  }

  /** ImageJ shows HTML in a window of its own, so this needs no network. */
  private String help(List<Option> options) {
    StringBuilder html = new StringBuilder("<html><body style='width: 400px; font-size: 10px'>");
    html.append(escape(Commands.declaration(fresh).description())).append("<dl>");
    for (Option option : options) {
      String usual = option.defaultIn(fresh);
      html.append("<dt><b>").append(escape(option.label())).append("</b> (<code>");
      html.append(option.key()).append("</code>)<dd>").append(escape(option.description()));
      html.append(usual == null ? "" : " Default: " + escape(usual) + ".");
      html.append(option.kind() == Option.Kind.FILES ? " Put | between several paths." : "");
    }
    return html.append("</dl>").toString();
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }
}
