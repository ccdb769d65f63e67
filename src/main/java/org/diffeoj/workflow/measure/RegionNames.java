package org.diffeoj.workflow.measure;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.FileNames;
import org.diffeoj.io.table.Results;
import org.diffeoj.io.table.Table;
import org.diffeoj.io.table.TableText;

/**
 * The names of an atlas's labels, and which region holds which. It is read from a table, or from
 * the JSON of the Allen Institute or of BrainGlobe.
 */
public record RegionNames(Map<Long, String> names, Map<Long, Long> parents) {
  public static final RegionNames NONE = new RegionNames(Map.of(), Map.of());

  /** What atlases call the column of numbers, the likeliest first. */
  private static final List<String> NUMBER_COLUMNS =
      List.of("id", "label", "index", "value", "number", "region", "structure-id");

  private static final List<String> PARENT_COLUMNS =
      List.of("parent", "parent-id", "parent-structure-id", "structure-id-path");

  public static RegionNames read(Path file) {
    Table table =
        FileNames.extension(file).equals(".json") ? ofJson(file) : Table.read(file, "name");
    int names = table.keys().indexOf("name");
    int numbers = table.column(NUMBER_COLUMNS, "of labels beside its names. Call it id or label.");
    int parents =
        PARENT_COLUMNS.stream()
            .mapToInt(table.keys()::indexOf)
            .filter(column -> column >= 0)
            .findFirst()
            .orElse(-1);
    RegionNames found = new RegionNames(new TreeMap<>(), new TreeMap<>());
    for (Table.Row row : table.rows()) {
      long id = number(table, row, row.cells().get(numbers));
      String name = row.cells().get(names);
      String earlier = found.names.put(id, name);
      if (earlier != null && !earlier.equals(name)) {
        throw table.refusal(row, "the label " + id + " has a second name. Remove one of the rows.");
      }
      String parent =
          parents < 0 ? "" : parentIn(table.keys().get(parents), row.cells().get(parents));
      if (!parent.matches("(?i)|nan?|null|none")
          && number(table, row, parent) > 0
          && number(table, row, parent) != id) {
        found.parents.put(id, number(table, row, parent));
      }
    }
    if (found.names.isEmpty()) {
      throw new InputException("'" + file + "' names no region. Check that it is the right file.");
    }
    for (long id : found.parents.keySet()) {
      if (found.holders(id).skip(found.parents.size()).findAny().isPresent()) {
        throw new InputException(
            "In '" + file + "', the parents of region " + id + " form a circle. Correct them.");
      }
    }
    return found;
  }

  /**
   * Each region's sums with those of the regions that it holds. Each that has a name is there, even
   * without a pixel.
   */
  public <T> SortedMap<Long, T> summedUp(Map<Long, T> own, Supplier<T> none, BiConsumer<T, T> add) {
    SortedMap<Long, T> regions = new TreeMap<>();
    names.keySet().stream()
        .filter(label -> label != 0)
        .forEach(label -> regions.put(label, none.get()));
    own.forEach(
        (label, sums) ->
            Stream.concat(Stream.of(label), holders(label))
                .forEach(
                    holder ->
                        add.accept(regions.computeIfAbsent(holder, key -> none.get()), sums)));
    return regions;
  }

  /** Adds the names and the parents to a table that begins with the labels. */
  public Results named(Results table) {
    if (!parents.isEmpty()) {
      table.header().add("parent");
      table
          .rows()
          .forEach(
              row ->
                  row.add(
                      holders((Long) row.get(0)).findFirst().map(Object.class::cast).orElse("")));
    }
    if (!names.isEmpty()) {
      table.header().add(1, "name");
      table.rows().forEach(row -> row.add(1, names.getOrDefault((Long) row.get(0), "")));
    }
    return table;
  }

  /** The region's parent, that one's, and so on. */
  private Stream<Long> holders(long id) {
    return Stream.iterate(id, parents::containsKey, own -> parents.getOrDefault(own, own))
        .map(own -> parents.getOrDefault(own, own));
  }

  /** A path such as /997/8/567/ ends with the region itself. */
  private static String parentIn(String column, String cell) {
    List<String> path =
        Pattern.compile("\\d+").matcher(cell).results().map(MatchResult::group).toList();
    return !column.endsWith("path") ? cell : path.size() < 2 ? "" : path.get(path.size() - 2);
  }

  private static long number(Table table, Table.Row row, String cell) {
    // Three zeros after a mark could be thousands.
    if (!cell.matches("[+-]?\\d{1,18}([.,]0{1,2})?")) {
      throw table.refusal(
          row,
          "the label '" + cell + "' is not a plain whole number. Correct it, or remove the row.");
    }
    return Long.parseLong(cell.replaceAll("[.,].*", ""));
  }

  /** Each object with an id and a name is a row. */
  private static Table ofJson(Path file) {
    List<Table.Row> rows = new ArrayList<>();
    Deque<JsonElement> open = new ArrayDeque<>();
    try {
      open.add(JsonParser.parseString(TableText.read(file).text()));
    } catch (JsonParseException e) {
      throw FileErrors.damaged(file, "it is not JSON");
    }
    while (!open.isEmpty()) {
      JsonElement next = open.remove();
      if (next instanceof JsonArray items) {
        open.addAll(items.asList());
      } else if (next instanceof JsonObject object) {
        open.addAll(object.asMap().values());
        if (object.get("id") instanceof JsonPrimitive id
            && object.get("name") instanceof JsonPrimitive name) {
          String parent =
              object.get("parent_structure_id") instanceof JsonPrimitive stated
                  ? stated.getAsString()
                  : parentIn("path", String.valueOf(object.get("structure_id_path")));
          rows.add(
              new Table.Row(
                  rows.size() + 1,
                  List.of(id.getAsString(), name.getAsString().replaceAll("\\R", " "), parent)));
        }
      }
    }
    return new Table(file, ',', List.of("id", "name", "parent"), rows);
  }
}
