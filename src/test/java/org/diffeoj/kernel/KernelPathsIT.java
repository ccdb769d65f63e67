package org.diffeoj.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.diffeoj.command.SmallPair;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole runs of the finished jar, on both paths. */
@EnabledIfSystemProperty(named = "os.arch", matches = "amd64|x86_64")
class KernelPathsIT {
  private static final String OPTIONS = "@src/main/launcher/jvm.options";
  private static final String SHORT_RUN = "@src/main/launcher/short-run.options";
  private static final String JAR = "target/DiffeoJ_standalone.jar";

  @TempDir Path folder;

  @BeforeEach
  void saveTheImages() {
    SmallPair.save(SmallPair.volume("reference-1.tif", 1, 0), folder);
    SmallPair.save(SmallPair.volume("template-1.tif", 1, 1.5), folder);
    SmallPair.save(SmallPair.volume("reference-12.tif", 12, 0), folder);
    SmallPair.save(SmallPair.volume("template-12.tif", 12, 1.5), folder);
  }

  @ParameterizedTest
  @CsvSource({"1, standard", "12, standard", "1, paper"})
  void bothPathsWriteTheSameBits(int slices, String preset) throws Exception {
    for (String path : List.of("scalar", "vector")) {
      String printed =
          java(
              List.of(OPTIONS, SHORT_RUN, "-Ddiffeoj.kernels=" + path, "-jar", JAR, "register"),
              folder.resolve("reference-" + slices + ".tif"),
              folder.resolve("template-" + slices + ".tif"),
              "--preset=" + preset,
              "--out=" + folder.resolve(path));

      assertThat(printed).doesNotContain("WARNING");
      assertThat(pathIn(folder.resolve(path))).isEqualTo(path);
    }

    for (String name : List.of("deformed.tif", "displacement.tif", "jacobian.tif")) {
      assertThat(folder.resolve("vector").resolve(name))
          .hasSameBinaryContentAs(folder.resolve("scalar").resolve(name));
    }
  }

  @Test
  void withoutTheModuleTheScalarPathRunsInSilence() throws Exception {
    String printed = registerOnTheClassPath(List.of());

    assertThat(printed).doesNotContain("WARNING");
    assertThat(pathIn(folder.resolve("out"))).isEqualTo("scalar");
  }

  @Test
  @EnabledForJreRange(minVersion = 25)
  void theFileForFijiOffersTheVectorPath() throws Exception {
    String file = Files.readString(Path.of("src/main/fiji/config/jaunch/extra-diffeoj.toml"));

    registerOnTheClassPath(
        Pattern.compile("'JAVA:25\\+\\|(.*)'")
            .matcher(file)
            .results()
            .map(m -> m.group(1))
            .toList());

    assertThat(pathIn(folder.resolve("out"))).isEqualTo("vector");
  }

  @Test
  void aLongJobTakesTheVectorPathWhereThatIsFaster() throws Exception {
    Path large =
        SmallPair.save(new ImagePlus("large.tif", SmallPair.blobs(512, 512, 0, 0)), folder);
    for (Path reference : List.of(folder.resolve("reference-1.tif"), large)) {
      java(
          List.of(
              OPTIONS, SHORT_RUN, "-jar", JAR, "register", "--preset=paper", "--max-iterations=0"),
          reference,
          reference,
          "--out=" + folder.resolve(reference.equals(large) ? "long" : "short"));
    }

    assertThat(pathIn(folder.resolve("short"))).isEqualTo("scalar");
    assertThat(pathIn(folder.resolve("long")))
        .isEqualTo(Runtime.version().feature() >= 25 ? "vector" : "scalar");
  }

  /** As in Fiji, the jar's manifest has no say. */
  private String registerOnTheClassPath(List<String> flags) throws Exception {
    List<String> start = new ArrayList<>(flags);
    start.addAll(List.of("-Ddiffeoj.kernels=vector", "-cp", JAR, "org.diffeoj.cli.Shell"));
    return java(
        start,
        "register",
        folder.resolve("reference-1.tif"),
        folder.resolve("template-1.tif"),
        "--out=" + folder.resolve("out"));
  }

  private static String java(List<String> start, Object... words) throws Exception {
    List<String> command = new ArrayList<>(start);
    command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
    List.of(words).forEach(word -> command.add(word.toString()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(printed).isZero();
    return printed;
  }

  private static String pathIn(Path result) throws IOException {
    return JsonParser.parseString(Files.readString(result.resolve("report.json")))
        .getAsJsonObject()
        .get("kernels")
        .getAsString();
  }
}
