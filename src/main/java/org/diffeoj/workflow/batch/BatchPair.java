package org.diffeoj.workflow.batch;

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
import java.util.TreeMap;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.parallel.Parallel;

/**
 * One pair of a batch.
 *
 * @param name as the user gave it
 * @param folder the name of its folder of results
 * @param files its images and tables, by the names of the register command's options
 * @param options those that its row sets, as typed
 */
public record BatchPair(
    PairCommands commands,
    String name,
    String folder,
    Map<String, Path> files,
    Map<String, String> options) {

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
    Map<String, Object> facts = new TreeMap<>(commands.resolved(options));
    files.forEach((option, path) -> facts.put(option, contentDigest(path)));
    return digest(facts.toString());
  }

  /**
   * A cheap stand-in for the fingerprint, from sizes and dates. With it a shard can tell whether
   * another's entry is up to date without reading the other's images.
   */
  String stamp() {
    Map<String, Object> facts = new TreeMap<>(commands.common());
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

  private static String contentDigest(Path path) {
    MessageDigest digest = sha256();
    byte[] buffer = new byte[1 << 16];
    for (Path file : ImageFiles.parts(path)) {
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
