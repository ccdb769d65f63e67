package org.diffeoj.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ij.ImagePlus;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.diffeoj.cli.Shell;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.command.SmallPair;
import org.diffeoj.io.Jvm;
import org.diffeoj.io.TestImages;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every kind of job meets a full disk, a second run and a kill, and still ends as it would have.
 */
@DisabledOnOs(OS.WINDOWS)
class MishapsTest {
  @TempDir static Path inputs;
  @TempDir Path folder;

  @BeforeAll
  static void makeTheInputs() throws IOException {
    for (int i = 0; i < 3; i++) {
      ImagePlus image = new ImagePlus("", SmallPair.blobs(40, 32, 0, 0.7 * i));
      TestImages.save(image, inputs.resolve(i + ".tif"));
      TestImages.save(image, inputs.resolve(i + ".zarr"));
      TestImages.save(
          image, Files.createDirectories(inputs.resolve("stores")).resolve(i + ".zarr"));
    }
    for (int i = 0; i < 2; i++) {
      ImageProcessor large = SmallPair.blobs(40, 32, 0, 0.7 * i);
      large.setInterpolationMethod(ImageProcessor.BILINEAR);
      TestImages.save(
          new ImagePlus("", large.resize(1700, 1360).convertToByte(true)),
          inputs.resolve("large-" + i + ".zarr"));
    }
    TestImages.save(
        new ImagePlus("", SmallPair.blobs(40, 32, 0, 0).convertToByte(true)),
        inputs.resolve("labels.tif"));
    SmallPair.save(SmallPair.volume("stack.tif", 4, 1), inputs);
    Files.writeString(
        inputs.resolve("pairs.csv"), "reference,template\n0.tif,1.tif\n0.tif,2.tif\n");
    assertThat(run("register @0.tif @1.tif --out @pair", inputs).status()).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "register @0.tif @1.tif --out #",
        "register @0.zarr @1.zarr --out #",
        "apply @pair/transform.diffeoj @1.zarr --out #/carried.ome.zarr",
        "measure @pair/transform.diffeoj --out #",
        "series @stack.tif --out #",
        "series @large-0.zarr @large-1.zarr --model translation --reference previous --format ome-zarr --out #",
        "sections @stack.tif --out #",
        "sections @stores --format ome-zarr --out #",
        "merge @0.tif @1.tif @2.tif --out #",
        "merge @stores --out #",
        "atlas @0.tif @1.tif @2.tif --out #",
        "segment @0.tif --atlas @1.tif --labels @labels.tif --atlas @2.tif --labels @labels.tif --out #",
        "locate @0.tif @stack.tif --plane xy --out #",
        "batch @pairs.csv --out #"
      })
  void noMishapHarmsTheResults(String line) throws Exception {
    Path out = folder.resolve("out");
    assertThat(run(line, folder.resolve("undisturbed")).status()).isZero();

    List<String> limited = new ArrayList<>(List.of("sh", "-c", "ulimit -f 4 && exec \"$@\"", "sh"));
    limited.addAll(Jvm.of(Shell.class, words(line, out)).command());
    Process full = new ProcessBuilder(limited).redirectErrorStream(true).start();
    assertThat(new String(full.getInputStream().readAllBytes(), UTF_8))
        .contains("the disk has room");
    assertThat(full.waitFor()).isEqualTo(1);
    assertThat(results(out)).isEmpty();

    Process first = Jvm.of(Shell.class, words(line, out)).start();
    while (first.isAlive() && !isStaging(out)) {
      Thread.sleep(1);
    }
    new ProcessBuilder("sh", "-c", "kill -STOP " + first.pid()).start().waitFor();
    ShellRun second = run(line, out);
    first.destroyForcibly().waitFor();
    assertThat(second.status()).as(second.err()).isEqualTo(2);
    assertThat(second.err()).contains("Another run is writing");

    ShellRun third = run(line, out);
    assertThat(third.status()).as(third.err()).isZero();
    assertThat(results(out)).isNotEmpty().isEqualTo(results(folder.resolve("undisturbed")));
    try (Stream<Path> left = Files.walk(out)) {
      assertThat(left).noneMatch(path -> path.toString().contains(".diffeoj-"));
    }
  }

  private static boolean isStaging(Path out) {
    String[] names = out.toFile().list();
    return names != null && Stream.of(names).anyMatch(name -> name.startsWith(".diffeoj-staged"));
  }

  /** A hash of each image and transform. Tables and reports hold paths and times. */
  private static Map<Path, Integer> results(Path out) throws IOException {
    Map<Path, Integer> hashes = new TreeMap<>();
    try (Stream<Path> all = Files.exists(out) ? Files.walk(out) : Stream.empty()) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        if (!out.relativize(file).toString().matches("\\..*|.*/\\.diffeoj-.*|.*\\.(json|csv)")) {
          hashes.put(out.relativize(file), Arrays.hashCode(Files.readAllBytes(file)));
        }
      }
    }
    return hashes;
  }

  private static ShellRun run(String line, Path out) {
    return ShellRun.of(words(line, out));
  }

  private static Object[] words(String line, Path out) {
    return Stream.of(line.split(" "))
        .map(word -> word.replace("@", inputs + "/").replace("#", out.toString()))
        .toArray();
  }
}
