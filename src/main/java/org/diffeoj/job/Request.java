package org.diffeoj.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.zarr.ZarrFormat;
import org.diffeoj.options.Commands;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Option;
import org.diffeoj.options.Values;
import org.diffeoj.options.Version;
import org.diffeoj.parallel.Parallel;

/**
 * All that decides a job's results.
 *
 * @param inputs the files and folders, by the option that names them
 * @param options the others that bear on the results, as text
 */
public record Request(String command, Map<String, List<Path>> inputs, Map<String, String> options) {
  private static final List<String> IRRELEVANT = List.of("out", "threads", "overwrite", "shard");

  public static Request of(DiffeoCommand command) {
    Map<String, List<Path>> inputs = command.inputFiles();
    Map<String, String> options = new TreeMap<>();
    for (Option option : Option.inputsOf(command.getClass())) {
      Object value = option.get(command);
      boolean counts = !inputs.containsKey(option.name()) && !IRRELEVANT.contains(option.name());
      if (counts && value != null && !value.equals(false)) {
        options.put(option.name(), Values.text(value));
      }
    }
    return new Request(Commands.nameOf(command), inputs, options);
  }

  /**
   * A digest of the options and of the files' content. Paths and dates play no part, so a study can
   * be moved. Batches have stored it since the first release, so it must not change.
   */
  public String fingerprint() {
    return digest((path, digest) -> ImageFiles.parts(path).forEach(f -> addContent(f, digest)));
  }

  /**
   * The same from the size and the dates of every file and chunk, which is quick also for
   * terabytes. It changes when a study is copied, too.
   */
  public String stamp() {
    return digest((path, digest) -> parts(path).forEach(file -> addDates(file, digest)));
  }

  /** The inputs, with the images in a folder and the pixels beside a header. */
  public List<Path> files() {
    return inputs.values().stream()
        .flatMap(List::stream)
        .flatMap(path -> ZarrFormat.recognises(path) ? Stream.of(path) : parts(path).stream())
        .toList();
  }

  /** As a manifest records it, with what came of it. */
  public Manifest.Entry toEntry(
      List<Member> members,
      List<String> warnings,
      Map<String, Long> results,
      String fingerprint,
      String stamp) {
    Map<String, List<String>> paths = new TreeMap<>();
    inputs.forEach(
        (option, files) ->
            paths.put(
                option,
                files.stream().map(f -> f.toAbsolutePath().normalize().toString()).toList()));
    return new Manifest.Entry(
        command, Version.number(), paths, options, members, warnings, results, fingerprint, stamp);
  }

  private String digest(BiConsumer<Path, MessageDigest> adder) {
    Map<String, String> facts = new TreeMap<>(options);
    inputs.forEach(
        (option, paths) -> {
          MessageDigest digest = sha256();
          paths.forEach(path -> adder.accept(path, digest));
          facts.put(option, HexFormat.of().formatHex(digest.digest()));
        });
    return HexFormat.of().formatHex(sha256().digest(facts.toString().getBytes(UTF_8)));
  }

  /** An input that cannot be read is refused where it is needed, with the cause. */
  private static List<Path> parts(Path path) {
    try {
      return ImageFiles.parts(path);
    } catch (InputException unreadable) {
      return List.of(path);
    }
  }

  private static void addContent(Path file, MessageDigest digest) {
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = Files.newInputStream(file)) {
      for (int read = in.read(buffer); read > 0; read = in.read(buffer)) {
        Parallel.checkCancelled();
        digest.update(buffer, 0, read);
      }
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  /** A program can set a file's date back, but not the time of its last change. */
  private static void addDates(Path file, MessageDigest digest) {
    boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
    Map<String, Object> facts = new TreeMap<>(Map.of("name", String.valueOf(file.getFileName())));
    try {
      facts.putAll(
          Files.readAttributes(
              file, unix ? "unix:size,lastModifiedTime,ctime" : "size,lastModifiedTime"));
    } catch (IOException missing) {
      // Its absence is a fact too.
    }
    digest.update(facts.toString().getBytes(UTF_8));
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java has SHA-256", e);
    }
  }
}
