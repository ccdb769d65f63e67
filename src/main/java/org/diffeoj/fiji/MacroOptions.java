package org.diffeoj.fiji;

import ij.plugin.frame.Recorder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.diffeoj.InputException;
import org.diffeoj.options.Commands;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Option;

/**
 * A macro's option string, such as {@code reference=[day 1.tif] beta=1e-3 overwrite}. ImageJ's own
 * reader looks keys up one by one, and so cannot notice one that is mistyped.
 */
final class MacroOptions {
  /** The value of a key that stands alone. */
  static final String SET = "true";

  private MacroOptions() {}

  /** Each key with its value, in the order given. */
  static Map<String, String> split(String options) {
    Map<String, String> textByKey = new LinkedHashMap<>();
    String rest = options.strip();
    while (!rest.isEmpty()) {
      int wordEnd = endOfWord(rest);
      int equals = rest.substring(0, wordEnd).indexOf('=');
      String key = rest.substring(0, equals < 0 ? wordEnd : equals);
      boolean bracketed = equals >= 0 && rest.startsWith("[", equals + 1);
      int close = bracketed ? closingBracket(rest, equals + 1) : -1;
      String value;
      if (close >= 0) {
        value = rest.substring(equals + 2, close);
      } else {
        value = equals < 0 ? SET : rest.substring(equals + 1, wordEnd);
      }
      if (textByKey.put(key, value) != null) {
        throw givenTwice(key);
      }
      rest = rest.substring(close >= 0 ? close + 1 : wordEnd).strip();
    }
    return textByKey;
  }

  /** Sets a command's options; those without a key keep their defaults. */
  static void apply(Map<String, String> textByKey, DiffeoCommand command) {
    List<Option> options = Option.inFiji(command);
    Map<Option, String> given = new LinkedHashMap<>();
    textByKey.forEach(
        (key, text) -> {
          Option option = Option.find(options, key);
          if (option == null) {
            throw unknown(key, options);
          }
          if (given.put(option, text) != null) {
            throw givenTwice(key);
          }
        });
    given.forEach(
        (option, text) -> {
          boolean several = option.kind() == Option.Kind.FILES;
          for (String part : several ? text.split("\\|", -1) : new String[] {text}) {
            option.parse(command, part);
          }
        });
  }

  /** Tells the recorder, if it is running, what was chosen. */
  static void record(DiffeoCommand command, Map<String, String> textByKey) {
    if (!Recorder.record) {
      return;
    }
    // This drops the paths that the dialog's Browse buttons have recorded.
    Recorder.setCommand(Commands.declaration(command).label());
    if (textByKey.isEmpty()) {
      // A run(...) without an option string would open the dialog again.
      Recorder.recordOption(" ");
    }
    for (Option option : Option.inFiji(command)) {
      String text = textByKey.get(option.key());
      if (text != null && option.kind() == Option.Kind.FLAG) {
        Recorder.recordOption(option.key());
      } else if (text != null) {
        Recorder.recordOption(option.key(), Recorder.fixString(text));
      }
    }
    // Now, because the windows that open next record their selection.
    Recorder.saveCommand();
  }

  private static int endOfWord(String text) {
    int end = 0;
    while (end < text.length() && !Character.isWhitespace(text.charAt(end))) {
      end++;
    }
    return end;
  }

  /** The bracket that balances the one at {@code open} and ends a word, or −1 if none does. */
  private static int closingBracket(String text, int open) {
    int depth = 0;
    for (int i = open; i < text.length(); i++) {
      depth += text.charAt(i) == '[' ? 1 : text.charAt(i) == ']' ? -1 : 0;
      boolean endsWord = i + 1 == text.length() || Character.isWhitespace(text.charAt(i + 1));
      if (depth <= 0 && endsWord) {
        return text.charAt(i) == ']' ? i : -1;
      }
    }
    return -1;
  }

  private static InputException givenTwice(String key) {
    return new InputException("The key " + key + " is given twice. Keep one.");
  }

  private static InputException unknown(String key, List<Option> options) {
    return new InputException(
        "There is no key \""
            + key
            + "\". A value with spaces needs [brackets]. The keys are "
            + options.stream().map(Option::key).collect(Collectors.joining(", "))
            + ".");
  }
}
