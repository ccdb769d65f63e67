package org.diffeoj.io.exchange;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.io.table.Tables;

/** A text whose lines hold numbers, which can be replaced while all else stays. */
final class NumberLines {
  private final Path file;
  private final Pattern field;
  private final List<String> lines;

  /** {@code field} matches one word or cell. */
  NumberLines(Path file, String text, Pattern field) {
    this.file = file;
    this.field = field;
    lines = new ArrayList<>(List.of(text.split("(?<=\\n)|(?<=\\r)(?!\\n)", -1)));
  }

  /** The lines whose start matches. */
  int[] starting(String regex) {
    Pattern start = Pattern.compile(regex);
    return IntStream.range(0, lines.size())
        .filter(line -> start.matcher(lines.get(line)).lookingAt())
        .toArray();
  }

  List<double[]> read(int[] rows, int... columns) {
    return IntStream.of(rows)
        .mapToObj(
            row -> {
              List<String> words =
                  field
                      .matcher(lines.get(row))
                      .results()
                      .map(word -> word.group().strip())
                      .toList();
              return IntStream.of(columns)
                  .mapToDouble(
                      column -> {
                        double number =
                            column < words.size()
                                    && Tables.NUMBER.matcher(words.get(column)).matches()
                                ? Double.parseDouble(words.get(column))
                                : Double.NaN;
                        if (!(Math.abs(number) < 1e15)) {
                          throw new InputException(
                              "'"
                                  + file
                                  + "', line "
                                  + (row + 1)
                                  + ": entry "
                                  + (column + 1)
                                  + " must be a number with a decimal point. Correct it.");
                        }
                        return number;
                      })
                  .toArray();
            })
        .toList();
  }

  void write(List<double[]> values, int[] rows, int... columns) {
    List<Integer> places = IntStream.of(columns).boxed().toList();
    for (int r = 0; r < rows.length; r++) {
      double[] numbers = values.get(r);
      int[] column = {0};
      lines.set(
          rows[r],
          field
              .matcher(lines.get(rows[r]))
              .replaceAll(
                  word -> {
                    int place = places.indexOf(column[0]++);
                    return place < 0
                        ? "$0"
                        : new BigDecimal(Float.toString((float) numbers[place])).toPlainString();
                  }));
    }
  }

  String text() {
    return String.join("", lines);
  }
}
