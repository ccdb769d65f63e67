package org.diffeoj.job;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.options.Values;

/** The corrections of a job's members, by their indices. */
public record Amendments(Map<Integer, Corrections> byMember) {
  public static final Amendments NONE = new Amendments(Map.of());

  /** A command whose job takes them. */
  public interface Amended {
    Amendments amendments();
  }

  public Corrections of(int member) {
    return byMember.getOrDefault(member, Corrections.NONE);
  }

  /** These, with the later ones in place of those for the same members. */
  public Amendments then(Amendments later) {
    Map<Integer, Corrections> all = new TreeMap<>(byMember);
    all.putAll(later.byMember);
    return new Amendments(all);
  }

  /** Such as {@code 3 flip turn=40 | 7 smoothness=2}. A number alone has no corrections. */
  public String text() {
    return new TreeMap<>(byMember)
        .entrySet().stream()
            .map(
                member ->
                    (member.getKey() + 1)
                        + member.getValue().options().entrySet().stream()
                            .map(option -> " " + option.toString().replace("=true", ""))
                            .collect(Collectors.joining()))
            .collect(Collectors.joining(" | "));
  }

  /** The reverse of {@link #text}, for so many members. */
  public static Amendments parse(String text, int members, IntUnaryOperator dimensions) {
    Map<Integer, Corrections> all = new TreeMap<>();
    for (String part : text.split("\\|", -1)) {
      String[] words = part.strip().replaceAll("\\s*([,;=])\\s*", "$1").split("\\s+", -1);
      int index = words[0].matches("[0-9]{1,9}") ? Integer.parseInt(words[0]) - 1 : -1;
      if (index < 0 || index >= members || all.containsKey(index)) {
        throw Values.refusal(
            "corrections",
            "a member's number from 1 to "
                + members
                + " and its corrections, once for each, such as 3 flip turn=40 | 7 smoothness=2",
            part);
      }
      Map<String, String> options = new LinkedHashMap<>();
      Stream.of(words)
          .skip(1)
          .map(word -> word.split("=", 2))
          .forEach(
              pair ->
                  options.merge(
                      pair[0],
                      pair.length > 1 ? pair[1] : "true",
                      (first, second) -> {
                        throw new InputException(
                            "The correction " + pair[0] + " is given twice. Keep one.");
                      }));
      all.put(index, Corrections.parse(dimensions.applyAsInt(index), options));
    }
    return new Amendments(all);
  }
}
