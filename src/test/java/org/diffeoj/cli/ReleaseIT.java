package org.diffeoj.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.diffeoj.options.Version;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The two zips, as users get them. */
class ReleaseIT {
  private static final String NAME = "diffeoj-" + Version.number();
  private static final Path SHELL = Path.of("target", NAME + ".zip").toAbsolutePath();
  private static final Path FIJI = Path.of("target", NAME + "-fiji.zip");

  @TempDir Path folder;

  @Test
  void theUnpackedZipGivesTheBitsOfTheLibrary() throws Exception {
    Path home = unpack();
    String reference = home.resolve("sample-images/tissue-reference.tif").toString();
    String template = home.resolve("sample-images/tissue-template.tif").toString();
    String[] here = {"register", reference, template, "--out", folder.resolve("here").toString()};
    assertThat(Shell.run(here, System.out, System.out)).isZero();

    run(0, Map.of(), launcher(home), "register", reference, template, "--out", "there too");

    for (String name : List.of("deformed.tif", "displacement.tif", "uncertainty.tif")) {
      assertThat(folder.resolve("there too").resolve(name))
          .hasSameBinaryContentAs(folder.resolve("here").resolve(name));
    }
    assertThat(run(2, Map.of(), launcher(home), "nonsense")).contains("There is no command");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aMissingOrOldJavaIsNamed() throws Exception {
    String launcher = launcher(unpack());
    Path java = Files.createDirectories(folder.resolve("old/bin")).resolve("java");
    Files.writeString(java, "#!/bin/sh\necho 'openjdk version \"1.8.0_392\"' >&2\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();

    assertThat(run(1, Map.of("JAVA_HOME", "old"), launcher)).contains("too old", "Java 17");
    assertThat(run(1, Map.of("JAVA_HOME", "none"), launcher)).contains("not found", "Java 17");
  }

  @Test
  void theZipForFijiHasFijisFolders() throws IOException {
    assertThat(entries(FIJI))
        .contains(
            "plugins/DiffeoJ_.jar",
            "config/jaunch/extra-diffeoj.toml",
            "macros/DiffeoJ/register-pair.ijm",
            "licenses/DiffeoJ/BUNDLED.txt",
            "licenses/DiffeoJ/jhdf/LICENSE")
        .allMatch(name -> name.matches("(plugins|config|macros|licenses)/.*"));
  }

  @Test
  void everyBundledLibraryHasItsLicenceNamed() throws Exception {
    Map<String, String> knownAs =
        Map.of(
            "visnow",
            "jlargearrays",
            "airlift",
            "aircompressor",
            "tukaani",
            "xz",
            "ning",
            "lzf",
            "jpountz",
            "lz4");
    Path home = unpack();
    String notice = Files.readString(home.resolve("licenses/BUNDLED.txt")).toLowerCase(Locale.ROOT);

    assertThat(
            entries(home.resolve("lib/DiffeoJ_standalone.jar")).stream()
                .filter(
                    name -> name.endsWith(".class") && !name.matches("org/diffeoj/(?!bundled/).*"))
                .map(
                    name ->
                        name.replaceFirst(
                            "^(org/diffeoj/bundled(/commons)?|org|net|com(/formdev)?)/", ""))
                .map(
                    name ->
                        name.split("/", 2)[0]
                            .replaceFirst("^ij$", "imagej")
                            .replace("lang3", "lang"))
                .distinct())
        .hasSizeGreaterThan(15)
        .allMatch(library -> notice.contains(knownAs.getOrDefault(library, library)));
  }

  private Path unpack() throws Exception {
    Path jar = Path.of(System.getProperty("java.home"), "bin", "jar");
    run(0, Map.of(), jar.toString(), "xf", SHELL.toString());
    Path home = Files.move(folder.resolve(NAME), folder.resolve("my programs"));
    // Unlike unzip, jar restores no modes.
    try (var zip =
        org.apache.commons.compress.archivers.zip.ZipFile.builder().setPath(SHELL).get()) {
      assertThat(zip.getEntry(NAME + "/bin/diffeoj").getUnixMode() & 0777).isEqualTo(0755);
    }
    assertThat(home.resolve("bin/diffeoj").toFile().setExecutable(true)).isTrue();
    return home;
  }

  private static String launcher(Path home) {
    return home.resolve(OS.WINDOWS.isCurrentOs() ? "bin/diffeoj.cmd" : "bin/diffeoj").toString();
  }

  private String run(int status, Map<String, String> variables, String... command)
      throws Exception {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
    builder.environment().putAll(variables);
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isEqualTo(status);
    return output;
  }

  private static List<String> entries(Path zip) throws IOException {
    try (ZipFile file = new ZipFile(zip.toFile())) {
      return file.stream().map(ZipEntry::getName).toList();
    }
  }
}
