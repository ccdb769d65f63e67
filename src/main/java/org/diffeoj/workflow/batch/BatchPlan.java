package org.diffeoj.workflow.batch;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.diffeoj.InputException;
import org.diffeoj.files.FileNames;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.table.Table;
import org.diffeoj.job.Manifest;
import org.diffeoj.options.Hint;
import org.diffeoj.options.Host;
import org.diffeoj.options.Option;
import org.jspecify.annotations.Nullable;

/** Lists the pairs of a batch, and gives each a folder of its own with a harmless name. */
public final class BatchPlan {
  private static final int MAX_NAME_BYTES = 120;

  private final PairCommands commands;
  private final Host host;
  private final Map<String, Path> commonFiles;
  private final List<BatchPair> pairs = new ArrayList<>();
  private final Set<String> taken = new HashSet<>(Set.of(BatchFolder.SUMMARY, Manifest.NAME));

  /** The common files, by option name, serve the pairs that name none. */
  public BatchPlan(PairCommands commands, Host host, Map<String, Path> commonFiles) {
    this.commands = commands;
    this.host = host;
    this.commonFiles = commonFiles;
    for (Path file : commonFiles.values()) {
      if (!Files.exists(ImageFiles.withoutNumber(file))) {
        throw new InputException("The file '" + file + "' does not exist. Check the path.");
      }
    }
  }

  public List<BatchPair> fromFolder(Path folder) {
    Path reference = commonFiles.get("reference");
    if (reference == null) {
      throw new InputException(
          "'" + folder + "' is a folder of templates, so the option reference must name an image.");
    }
    commands.resolved(Map.of()); // Bad options stop the batch, rather than fail every pair.
    List<Path> common = commonFiles.values().stream().map(BatchPair::normal).toList();
    for (Path template : ImageFiles.list(folder)) {
      if (!common.contains(BatchPair.normal(template))) {
        Map<String, Path> files = new LinkedHashMap<>(commonFiles);
        files.put("template", template);
        add("", files, Map.of());
      }
    }
    return requirePairs(folder);
  }

  public List<BatchPair> fromTable(Path file) {
    Table table = Table.read(file, "template");
    List<@Nullable Option> columns = columns(table);
    int nameColumn = table.keys().indexOf("name");
    for (Table.Row row : table.rows()) {
      Map<String, Path> files = new LinkedHashMap<>(commonFiles);
      Map<String, String> options = new LinkedHashMap<>();
      for (int c = 0; c < columns.size(); c++) {
        Option option = columns.get(c);
        String cell = row.cells().get(c);
        if (option == null || cell.isEmpty()) {
          continue;
        }
        if (option.kind() == Option.Kind.IMAGE || option.kind() == Option.Kind.FILE) {
          files.put(option.name(), path(table, row, cell));
        } else {
          boolean numeric = option.kind() == Option.Kind.NUMBER || option.name().equals("beta");
          options.put(option.name(), numeric ? cell.replace(',', '.') : cell);
        }
      }
      add(nameColumn < 0 ? "" : row.cells().get(nameColumn), files, options);
    }
    if (pairs.stream().allMatch(pair -> pair.options().isEmpty())) {
      commands.resolved(Map.of()); // Otherwise a row may supply what the batch's options lack.
    }
    return requirePairs(file);
  }

  /** The option that each column sets, or null. */
  private List<@Nullable Option> columns(Table table) {
    List<Option> settable = new ArrayList<>(commands.options());
    settable.removeIf(
        o -> o.isDestination() || o.is(Hint.FIJI_ONLY) || o.name().equals("overwrite"));
    List<@Nullable Option> columns = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (String key : table.keys()) {
      Option option = Option.find(settable, key);
      boolean used = option != null || key.equals("name");
      if (used && !seen.add(option == null ? key : option.name())) {
        throw new InputException(
            "'" + table.file() + "' has two columns named " + key + ". Remove one.");
      }
      if (!used && !key.isEmpty()) {
        host.warn("The column '" + key + "' names no option, so it has no effect.");
      }
      columns.add(option);
    }
    if (!seen.contains("reference") && !commonFiles.containsKey("reference")) {
      throw new InputException(
          "'"
              + table.file()
              + "' has no column named reference. Add it, or give the option reference.");
    }
    return columns;
  }

  /** Relative to the table. One that was made on Windows has backslashes. */
  private static Path path(Table table, Table.Row row, String cell) {
    try {
      Path literal = table.file().resolveSibling(cell);
      return Files.exists(literal) ? literal : table.file().resolveSibling(cell.replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw table.refusal(row, "a path cannot be used here (" + e.getReason() + "). Correct it.");
    }
  }

  private void add(String given, Map<String, Path> files, Map<String, String> options) {
    Path template = files.get("template");
    String name =
        !given.isEmpty()
            ? given
            : template == null ? "pair" : FileNames.stem(String.valueOf(template.getFileName()));
    String base = folderName(name);
    String folder = base;
    // Windows and macOS do not tell letter cases apart.
    for (int n = 2; !taken.add(folder.toLowerCase(Locale.ROOT)); n++) {
      folder = base + "-" + n;
    }
    pairs.add(new BatchPair(commands, name, folder, files, options));
  }

  /** One plain, visible path element on every system. */
  public static String folderName(String name) {
    String folder =
        Normalizer.normalize(name, Normalizer.Form.NFC)
            .replaceAll("[/\\\\:*?\"<>|\\p{C}]|^[.=+@ -]", "_");
    while (folder.getBytes(StandardCharsets.UTF_8).length > MAX_NAME_BYTES) {
      int last = Math.min(folder.length() - 1, MAX_NAME_BYTES);
      folder = folder.substring(0, Character.isLowSurrogate(folder.charAt(last)) ? last - 1 : last);
    }
    folder = folder.replaceFirst("[. ]$", "_");
    try {
      folder = Path.of(folder).toString();
    } catch (InvalidPathException notInThisLocale) {
      folder = folder.replaceAll("[^ -~]", "_");
    }
    return folder.matches("(?i)(con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?|") ? "_" + folder : folder;
  }

  private List<BatchPair> requirePairs(Path source) {
    if (pairs.isEmpty()) {
      throw new InputException("'" + source + "' holds no template. Check that the path is right.");
    }
    return pairs;
  }
}
