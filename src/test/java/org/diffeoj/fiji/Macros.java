package org.diffeoj.fiji;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.diffeoj.io.Jvm;

/**
 * Runs real macros in a headless ImageJ. That needs a JVM of its own, which all tests share; its
 * images and Results are cleared after each macro.
 */
public final class Macros implements AutoCloseable {
  private static Macros shared;

  private final Process imageJ;
  private final PrintStream requests;
  private final BufferedReader answers;

  /** The lines that announced a good result or named the transform, which outcomes leave out. */
  final List<String> verdicts = new ArrayList<>();

  /**
   * What became of a macro.
   *
   * @param log the lines that it and ImageJ printed, errors included
   * @param finished false if it was stopped
   */
  public record Outcome(List<String> log, boolean finished) {}

  /** Starts an ImageJ with this class path, whose plugins are in {@code home}/plugins. */
  Macros(String classPath, Path home, String... jvmOptions) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(Jvm.QUICK_START);
    command.addAll(List.of(jvmOptions));
    command.addAll(
        List.of(
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "-Djava.awt.headless=true",
            "-Dplugins.dir=" + home,
            "-Duser.home=" + home,
            "-cp",
            classPath,
            HeadlessImageJ.class.getName()));
    imageJ = new ProcessBuilder(command).redirectErrorStream(true).start();
    requests = new PrintStream(imageJ.getOutputStream(), true, UTF_8);
    answers = imageJ.inputReader(UTF_8);
  }

  /** Runs macro code in the shared ImageJ. */
  public static Outcome run(String code) {
    return shared().evaluate(code);
  }

  /** Runs a macro file in the shared ImageJ; it gets the argument from {@code getArgument()}. */
  public static Outcome runFile(Path macro, String argument) {
    return shared().evaluate(macro, argument);
  }

  /** A path as it can stand in a macro's string on any system. */
  public static String path(Path file) {
    return file.toAbsolutePath().toString().replace('\\', '/');
  }

  synchronized Outcome evaluate(String code) {
    try {
      Path file = Files.writeString(Files.createTempFile("diffeoj", ".ijm"), code);
      try {
        return evaluate(file, "");
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  synchronized Outcome evaluate(Path macro, String argument) {
    requests.println(macro.toAbsolutePath() + "\n" + argument);
    List<String> log = new ArrayList<>();
    try {
      for (String line = answers.readLine(); line != null; line = answers.readLine()) {
        if (line.equals(HeadlessImageJ.FINISHED) || line.equals(HeadlessImageJ.STOPPED)) {
          return new Outcome(log, line.equals(HeadlessImageJ.FINISHED));
        }
        if (!line.matches("DiffeoJ: (.*: verdict good, |Using the latest transform).*")) {
          log.add(line);
        } else {
          verdicts.add(line);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Outcome(log, false);
  }

  /** Waits for ImageJ to end. */
  int exitStatus() throws InterruptedException {
    return imageJ.waitFor();
  }

  @Override
  public void close() {
    imageJ.destroy();
  }

  /** It ends by itself when this JVM does, because its input closes. */
  static synchronized Macros shared() {
    try {
      if (shared == null) {
        shared = new Macros(System.getProperty("java.class.path"), homeWithMenus());
      }
      return shared;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The classes come from the class path, so the plugin jar needs only the menu entries. */
  static Path homeWithMenus() throws IOException {
    Path home = Path.of("target", "headless-imagej").toAbsolutePath();
    Path jar = Files.createDirectories(home.resolve("plugins")).resolve("Menus_.jar");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
      zip.putNextEntry(new ZipEntry("plugins.config"));
      Files.copy(Path.of("plugins.config"), zip);
    }
    return home;
  }
}
