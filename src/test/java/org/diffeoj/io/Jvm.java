package org.diffeoj.io;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Starts a class in a JVM of its own, for tests that stop it from outside. */
public final class Jvm {
  /** The launcher's flags, which save a short run a third of its time. */
  public static final List<String> QUICK_START =
      Stream.of("jvm.options", "short-run.options")
          .map(name -> "@" + Path.of("src/main/launcher", name).toAbsolutePath())
          .toList();

  private Jvm() {}

  /** Without the tests' large jars, whose indices alone would fill half of a small heap. */
  public static String leanClassPath() {
    String large =
        "(spark|hadoop|scala|groovy|rocksdb|netty|jersey|guava|zookeeper|curator|jackson|archunit).*jar";
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(path -> !new File(path).getName().matches(large))
        .collect(Collectors.joining(File.pathSeparator));
  }

  public static ProcessBuilder of(Class<?> main, Object... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(QUICK_START);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    for (Object argument : arguments) {
      command.add(argument.toString());
    }
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
  }
}
