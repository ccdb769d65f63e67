package org.diffeoj.command;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.diffeoj.InputException;
import org.diffeoj.grid.Parallel;
import org.diffeoj.io.FileErrors;
import org.diffeoj.io.ImageFiles;

/**
 * One pair of a batch.
 *
 * @param name as the user gave it
 * @param folder the name of its folder of results
 * @param files its images and tables, by the names of {@link RegisterCommand}'s options
 * @param options those that its row sets, as typed
 */
record BatchPair(
    BatchCommand batch,
    String name,
    String folder,
    Map<String, Path> files,
    Map<String, String> options) {
  private static final List<Option> OPTIONS = Option.inputsOf(RegisterCommand.class);

  /** The pair's registration, with its images read, lacking only a destination. */
  RegisterCommand command(Host host) {
    RegisterCommand command = withOptions();
    command.setHost(host);
    for (Map.Entry<String, Path> file : files.entrySet()) {
      Option option = option(file.getKey());
      Path path = file.getValue();
      option.set(
          command, option.kind() == Option.Kind.IMAGE ? ImageFiles.open(path) : path.toFile());
    }
    return command;
  }

  /**
   * A digest of all that decides the result: the options as resolved, and the files' content. Paths
   * and dates play no part, so a study can be moved.
   */
  String fingerprint() {
    for (String needed : List.of("reference", "template")) {
      if (!files.containsKey(needed)) {
        throw new InputException("The row names no " + needed + ". Fill it in, or remove the row.");
      }
    }
    RegisterCommand command = withOptions();
    Map<String, Object> facts = new TreeMap<>(given(command));
    facts.putAll(command.settings().toMap());
    facts.remove("threads");
    files.forEach((option, path) -> facts.put(option, contentDigest(path)));
    return digest(facts.toString());
  }

  /**
   * A cheap stand-in for the fingerprint, from sizes and dates. With it a shard can tell whether
   * another's entry is up to date without reading the other's images.
   */
  String stamp() {
    Map<String, Object> facts = new TreeMap<>(given(batch));
    facts.putAll(options);
    files.forEach(
        (option, path) -> {
          File file = path.toFile();
          facts.put(option, file.getName() + " " + file.length() + " " + file.lastModified());
        });
    return digest(facts.toString());
  }

  static Path normal(Path path) {
    return path.toAbsolutePath().normalize();
  }

  private RegisterCommand withOptions() {
    RegisterCommand command = new RegisterCommand();
    batch.copyOptionsTo(command);
    command.threads = batch.threads();
    command.setHost(batch.host());
    options.forEach((name, text) -> option(name).parse(command, text));
    return command;
  }

  /** The options that have a value and bear on the result. */
  private static Map<String, String> given(RegistrationCommand command) {
    Map<String, String> given = new TreeMap<>();
    for (Option option : Option.inputsOf(command.getClass())) {
      Object value = option.get(command);
      if (value != null
          && !(value instanceof File)
          && !value.equals(false)
          && !List.of("threads", "overwrite", "shard").contains(option.name())) {
        given.put(option.name(), Values.text(value));
      }
    }
    return given;
  }

  private static Option option(String name) {
    return Objects.requireNonNull(Option.find(OPTIONS, name));
  }

  private static String contentDigest(Path path) {
    MessageDigest digest = sha256();
    byte[] buffer = new byte[1 << 16];
    for (Path file : Files.isDirectory(path) ? ImageFiles.list(path) : List.of(path)) {
      try (InputStream in = Files.newInputStream(file)) {
        for (int read = in.read(buffer); read > 0; read = in.read(buffer)) {
          Parallel.checkCancelled();
          digest.update(buffer, 0, read);
        }
      } catch (IOException e) {
        throw FileErrors.reading(file, e);
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  private static String digest(String text) {
    return HexFormat.of().formatHex(sha256().digest(text.getBytes(StandardCharsets.UTF_8)));
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }
}
