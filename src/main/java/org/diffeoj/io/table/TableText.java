package org.diffeoj.io.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.io.table.Table.Row;

/** The text of a table, in whichever encoding it was saved, before its separator is known. */
public record TableText(Path file, String text) {
  /** The candidates, most likely first. A space stands for any run of white space. */
  static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|', ' ');

  private static final int MAX_MEGABYTES = 256;
  private static final Pattern SPACES = Pattern.compile("\\h+");
  private static final Pattern MARGINS = Pattern.compile("^[\\h\uFEFF\u200B]++|(?<!\\h)\\h++$");

  public static TableText read(Path file) {
    FileErrors.requireFile(file);
    try {
      if (Files.size(file) > MAX_MEGABYTES << 20) {
        throw new InputException(
            "The table '" + file + "' is larger than " + MAX_MEGABYTES + " MB. Split it.");
      }
      FileErrors.requireMemory(file, 16.0 * (double) Files.size(file));
      String text = decode(Files.readAllBytes(file));
      // Old programs end a file with Ctrl-Z, or pad it with zeros.
      int end = text.length();
      while (end > 0 && (text.charAt(end - 1) == 0x1a || text.charAt(end - 1) == 0)) {
        end--;
      }
      text = text.substring(text.startsWith("\uFEFF") && end > 0 ? 1 : 0, end);
      if (text.indexOf(0) >= 0) {
        throw new InputException(
            "'" + file + "' is not a text table. If it is a spreadsheet, save it as CSV.");
      }
      return new TableText(file, text);
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  /** All rows that are not empty. */
  List<Row> rows(char separator) {
    List<Row> rows = new ArrayList<>();
    if (!split(separator, Integer.MAX_VALUE, rows)) {
      int line = rows.isEmpty() ? 0 : rows.get(rows.size() - 1).line();
      throw new InputException(
          "'"
              + file
              + "' has a quotation mark after line "
              + line
              + " that is never closed. Remove it.");
    }
    return rows;
  }

  /** The first rows that are not empty, as far as they make sense with this separator. */
  List<Row> head(char separator) {
    List<Row> rows = new ArrayList<>();
    split(separator, 200, rows);
    return rows;
  }

  /** Returns whether all quotes were closed. */
  private boolean split(char separator, int limit, List<Row> rows) {
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(separator)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(true)
            .get();
    String separated = separator == ' ' ? SPACES.matcher(text).replaceAll(" ") : text;
    try (CSVParser parser = CSVParser.parse(separated, format)) {
      int line = 1;
      for (CSVRecord record : parser) {
        List<String> cells = new ArrayList<>();
        for (String cell : record) {
          if (separator != ' ' || !cell.isEmpty()) {
            cells.add(MARGINS.matcher(cell).replaceAll(""));
          }
        }
        if (!String.join("", cells).isEmpty()) {
          rows.add(new Row(line, cells));
        }
        line = (int) parser.getCurrentLineNumber() + 1;
        if (rows.size() == limit) {
          break;
        }
      }
      return true;
    } catch (IOException | UncheckedIOException unclosedQuote) {
      return false;
    }
  }

  /**
   * Statistical detectors guess from too little in a short table of numbers: juniversalchardet and
   * ICU each fail on some that {@code PointTableTest} reads.
   */
  private static String decode(byte[] bytes) {
    if (bytes.length >= 4 && bytes.length % 2 == 0) {
      if ((bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe) || (bytes[1] | bytes[3]) == 0) {
        return new String(bytes, StandardCharsets.UTF_16LE);
      }
      if ((bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff) || (bytes[0] | bytes[2]) == 0) {
        return new String(bytes, StandardCharsets.UTF_16BE);
      }
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUtf8) {
      return new String(bytes, Charset.forName("windows-1252")); // As Excel saves "CSV".
    }
  }
}
