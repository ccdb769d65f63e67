package org.diffeoj.fiji;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.diffeoj.fiji.Macros.Outcome;
import org.diffeoj.options.Commands;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FijiJarIT {
  private static final Path JAR = Path.of("target", "DiffeoJ_.jar");

  /** What Fiji provides. Javassist and ClassGraph come with ij1-patcher. */
  private static final String PROVIDED =
      "(ij|ij1-patcher|javassist|classgraph|scijava-common|parsington|imglib2)-\\d.*\\.jar";

  @ParameterizedTest
  @ValueSource(strings = {"target/DiffeoJ_.jar", "target/DiffeoJ_standalone.jar"})
  void hasTheMenusAndThePluginIndex(String path) throws IOException {
    try (ZipFile jar = new ZipFile(path)) {
      ZipEntry entry = jar.getEntry("META-INF/json/org.scijava.plugin.Plugin");
      String index = new String(jar.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8);

      assertThat(jar.getEntry("plugins.config")).isNotNull();
      for (String name : Commands.NAMES) {
        assertThat(index).containsOnlyOnce(Commands.create(name).getClass().getName());
      }
    }
  }

  @Test
  void whatFijiLoadsUnaskedIsCompiledForJava8() throws IOException {
    try (ZipFile jar = new ZipFile(JAR.toFile())) {
      for (String name :
          List.of("Menu", "OmittedOptions", "RunArgument", "ImgConverter", "SearchHit")) {
        assertThat(
                jar.getInputStream(jar.getEntry("org/diffeoj/fiji/entry/" + name + ".class"))
                    .readNBytes(8))
            .endsWith(0, 52);
      }
    }
  }

  @Test
  void hasNoClassThatCouldClashWithAnotherPlugins() throws IOException {
    try (ZipFile jar = new ZipFile(JAR.toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .allMatch(name -> name.startsWith("org/diffeoj/"))
          .noneMatch(name -> name.matches("org/diffeoj/(tools|spark)/.*"));
    }
  }

  @Test
  void runsEveryCommandHeadlessOnWhatFijiProvides(@TempDir Path home) throws Exception {
    Path installed = Files.createDirectory(home.resolve("plugins")).resolve(JAR.getFileName());
    Files.copy(JAR, installed);
    Path macro = Path.of(FijiJarIT.class.getResource("every-command.ijm").toURI());

    try (Macros fiji = new Macros(classPathOfFiji(installed), home, "-Ddiffeoj.exitOnError=true")) {
      Outcome outcome = fiji.evaluate(macro, Macros.path(home));
      Outcome failure = fiji.evaluate("run('DiffeoJ Register', 'reference=none');");

      assertThat(outcome.log()).last().isEqualTo("all done");
      assertThat(String.join("\n", outcome.log())).doesNotContain("Exception", "Error");
      assertThat(failure.log()).singleElement().asString().contains("No open image");
      assertThat(fiji.exitStatus()).isEqualTo(2);
    }
    for (String name : Commands.NAMES) {
      assertThat(macro).content().contains(Commands.declaration(Commands.create(name)).label());
    }
  }

  /** Fiji has its plugins on the class path. */
  private static String classPathOfFiji(Path plugin) {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(path -> new File(path).getName().matches(PROVIDED) || path.endsWith("test-classes"))
        .collect(Collectors.joining(File.pathSeparator, plugin + File.pathSeparator, ""));
  }
}
