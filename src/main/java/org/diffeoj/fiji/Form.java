package org.diffeoj.fiji;

import ij.WindowManager;
import ij.gui.GenericDialog;
import ij.io.DirectoryChooser;
import ij.io.OpenDialog;
import java.awt.Button;
import java.awt.Checkbox;
import java.awt.Choice;
import java.awt.Color;
import java.awt.Container;
import java.awt.FileDialog;
import java.awt.FlowLayout;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Label;
import java.awt.Panel;
import java.awt.TextField;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.command.SeriesCommand;
import org.diffeoj.options.Commands;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Hint;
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

  /** The names of the chosen images' channels, if they are known. */
  private final List<String> channels;

  /** Each widget's text, which is empty while the option is at its default. */
  private final Map<Option, Supplier<String>> widgets = new LinkedHashMap<>();

  /** Adds the widgets and the Help button, and fills in the answers so far. */
  Form(
      GenericDialog dialog,
      DiffeoCommand fresh,
      List<Option> options,
      Map<String, String> answers,
      List<String> channels) {
    this.channels = channels;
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

  /** A default that can be typed is filled in, and counts as left out. */
  private Supplier<String> addText(Option option, String text) {
    String usual = briefDefault(option);
    boolean typed = usual.matches("[\\w.]+");
    dialog.addStringField(
        option.label(),
        text.isEmpty() && typed ? usual : text,
        option.kind() == Option.Kind.TEXT ? 2 * TEXT_COLUMNS : TEXT_COLUMNS);
    TextField field = lastTextField();
    Map<String, String> offers = offers(option);
    if (!offers.isEmpty()) {
      rowOf(field).add(chooser(field, offers));
    }
    return typed || !offers.isEmpty()
        ? () -> field.getText().strip().equals(usual) ? "" : field.getText().strip()
        : finishField(option);
  }

  /** What a list beside the field can put in it, by the list's entries. */
  private Map<String, String> offers(Option option) {
    Map<String, String> offers = new LinkedHashMap<>();
    if (option.name().equals("channel") && channels.size() > 1) {
      offers.put("all channels", "all");
      offers.put("their mean", "mean");
      IntStream.range(0, channels.size())
          .forEach(c -> offers.put((c + 1) + ": " + channels.get(c), Integer.toString(c + 1)));
    } else if (option.name().equals("reference") && fresh instanceof SeriesCommand) {
      offers.put("the first frame", "first");
      offers.put("the previous frame", "previous");
      offers.put("the mean of all", "mean");
      Stream.of(WindowManager.getImageTitles())
          .forEach(title -> offers.put("image " + title, title));
    }
    return offers;
  }

  private static Choice chooser(TextField field, Map<String, String> offers) {
    Choice list = new Choice();
    list.add("Choose...");
    offers.keySet().forEach(list::add);
    list.addItemListener(
        event -> field.setText(offers.getOrDefault(list.getSelectedItem(), field.getText())));
    return list;
  }

  private Supplier<String> addPath(Option option, String text) {
    if (option.kind() == Option.Kind.FOLDER) {
      dialog.addDirectoryField(option.label(), text, PATH_COLUMNS);
    } else {
      dialog.addFileField(option.label(), text, PATH_COLUMNS);
    }
    TextField field = lastTextField();
    Button browse = (Button) field.getParent().getComponent(1);
    Arrays.stream(browse.getActionListeners()).forEach(browse::removeActionListener);
    browse.addActionListener(event -> browse(field, option, option.kind() == Option.Kind.FOLDER));
    if (option.kind() == Option.Kind.FILES || option.is(Hint.OR_FOLDER)) {
      Button folder = new Button("Folder");
      folder.addActionListener(event -> browse(field, option, true));
      browse.setLabel(option.kind() == Option.Kind.FILES ? "Files" : "File");
      field.getParent().add(folder);
    }
    return finishField(option);
  }

  /** ImageJ's own Browse button offers only one file, which must exist. */
  private void browse(TextField field, Option option, boolean folder) {
    String title =
        Commands.declaration(fresh).label() + (folder ? ": choose a folder" : ": choose a file");
    if (folder) {
      Optional.ofNullable(new DirectoryChooser(title).getDirectory()).ifPresent(field::setText);
      return;
    }
    FileDialog chooser =
        new FileDialog(dialog, title, option.isDestination() ? FileDialog.SAVE : FileDialog.LOAD);
    chooser.setMultipleMode(option.kind() == Option.Kind.FILES);
    chooser.setDirectory(OpenDialog.getLastDirectory());
    chooser.setFile(new File(field.getText()).getName());
    chooser.setVisible(true);
    if (chooser.getFile() != null) {
      field.setText(
          Stream.of(chooser.getFiles()).map(File::getPath).collect(Collectors.joining("|")));
    }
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
