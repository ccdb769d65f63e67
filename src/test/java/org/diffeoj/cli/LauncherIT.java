package org.diffeoj.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.diffeoj.command.SmallPair;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a checkout of its own, where "building" copies the self-contained jar. */
@DisabledOnOs(OS.WINDOWS)
class LauncherIT {
  @TempDir Path folder;
  Path checkout;

  @BeforeEach
  void makeACheckout() throws IOException {
    checkout = Files.createDirectories(folder.resolve("my checkout"));
    Files.copy(Path.of("diffeoj"), checkout.resolve("diffeoj"), COPY_ATTRIBUTES);
    Path launcher = Path.of("src/main/launcher");
    Files.createDirectories(checkout.resolve(launcher));
    for (String name : List.of("jvm.options", "short-run.options", "run.sh")) {
      Files.copy(launcher.resolve(name), checkout.resolve(launcher).resolve(name));
    }
    Files.createFile(checkout.resolve("pom.xml"));
    Files.createFile(checkout.resolve("plugins.config"));
    Path bin = Files.createDirectory(folder.resolve("bin"));
    Files.createSymbolicLink(bin.resolve("diffeoj"), Path.of("../my checkout/diffeoj"));
    Path jar = Path.of("target/DiffeoJ_standalone.jar").toAbsolutePath();
    Files.writeString(bin.resolve("mvn"), "#!/bin/sh\necho >>builds\ncp '" + jar + "' target/\n");
    assertThat(bin.resolve("mvn").toFile().setExecutable(true)).isTrue();
    SmallPair.save(SmallPair.reference(), folder);
    SmallPair.save(SmallPair.template(), folder);
  }

  @Test
  void buildsOnceForTwoRunsAndAgainWhenTheSourceChanges() throws Exception {
    Process first = start("diffeoj --version");
    Process second = start("diffeoj --version");

    assertThat(output(first, 0)).contains("DiffeoJ 1.");
    assertThat(output(second, 0)).contains("DiffeoJ 1.");
    assertThat(Files.readAllLines(checkout.resolve("builds"))).hasSize(1);

    Path source = Files.createFile(checkout.resolve("src/main/New.java"));
    Files.setLastModifiedTime(source, FileTime.from(Instant.now().plusSeconds(5)));
    Files.writeString(folder.resolve("bin/mvn"), "#!/bin/sh\nexit 1\n");

    assertThat(output(start("diffeoj --version"), 1)).contains("The build failed");
  }

  @Test
  void takesAccentsInThePosixLocaleAndIgnoresAForeignClassArchive() throws Exception {
    String script =
        """
        name=$(printf 'r\\303\\251sultat 1') && mkdir "$name" && cp template.tif "$name" &&
        diffeoj --version >/dev/null 2>&1 && echo junk | tee 'my checkout/target/launcher/'*.jsa >/dev/null &&
        diffeoj register reference.tif "$name/template.tif" --out "$name" 2>/dev/null &&
        ls "$name" && rm -r "$name"
        """;

    assertThat(output(start(script), 0)).contains("\ndeformed.tif\n");
  }

  @Test
  void eachJavaHasItsOwnClassArchive() throws Exception {
    String script =
        """
        mkdir -p other/bin && printf '#!/bin/sh\\nexec "%s/bin/java" "$@"' "$JAVA_HOME" >other/bin/java &&
        chmod +x other/bin/java && diffeoj --version && diffeoj --version &&
        JAVA_HOME=$PWD/other diffeoj --version
        """;

    output(start(script), 0);

    assertThat(checkout.resolve("target/launcher").toFile().list())
        .filteredOn(name -> name.endsWith(".jsa"))
        .hasSize(2);
  }

  @Test
  void javaOptsReachTheJvm() throws Exception {
    String output =
        output(start("JAVA_OPTS='-XX:+UseG1GC -Dword=here -XshowSettings' diffeoj nonsense"), 2);

    assertThat(output).contains("word = here", "There is no command");
  }

  @Test
  void aSignalStopsTheRunAndLeavesNoFile() throws Exception {
    Process run =
        start(
            "exec diffeoj register reference.tif template.tif --out out --preset paper"
                + " --scheme rk2a --cfl 0.01 --beta 1e-6 --tolerance 1e-8 --max-iterations 10000");
    String line = "";
    while (!line.contains("%")) {
      line = run.inputReader(UTF_8).readLine();
    }

    run.destroy();

    assertThat(run.waitFor()).isNotZero();
    assertThat(folder.resolve("out").toFile().list()).isNullOrEmpty();
  }

  private Process start(String script) throws IOException {
    ProcessBuilder shell = new ProcessBuilder("sh", "-c", script).directory(folder.toFile());
    Map<String, String> environment = shell.environment();
    environment.put("PATH", folder.resolve("bin") + File.pathSeparator + environment.get("PATH"));
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.put("LC_ALL", "POSIX");
    return shell.redirectErrorStream(true).start();
  }

  private static String output(Process process, int expectedStatus) throws Exception {
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isEqualTo(expectedStatus);
    return output;
  }
}
