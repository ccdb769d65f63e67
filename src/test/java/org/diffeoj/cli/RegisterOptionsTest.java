package org.diffeoj.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import ij.ImagePlus;
import ij.process.ByteProcessor;
import java.awt.Rectangle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.diffeoj.command.RegisterCommand;
import org.diffeoj.command.SmallPair;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.options.Hint;
import org.diffeoj.options.Option;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No option of {@code register} is silently ignored, and the report says how to run again. */
class RegisterOptionsTest {
  /** An option, then the others that it needs in order to apply. "@" is the folder of inputs. */
  static final List<String> CHANGES =
      List.of(
          "--model=rigid",
          "--smoothness=10",
          "--similarity=mutual-information --similarity=intensity",
          "--channel=2",
          "--weights=1,0.1",
          "--axes=y",
          "--reference-labels=@right.tif --reference-labels=@mask.tif --template-labels=@mask.tif",
          "--template-labels=@right.tif --reference-labels=@mask.tif --template-labels=@mask.tif",
          "--reduction=2",
          "--interpolation=linear",
          "--fill=77",
          "--reference-mask=@mask.tif",
          "--template-mask=@mask.tif",
          "--reference-points=@b.csv --reference-points=@a.csv --template-points=@a.csv",
          "--template-points=@b.csv --reference-points=@a.csv --template-points=@a.csv",
          "--preset=paper",
          "--beta=0.5",
          "--symmetric",
          "--jacobian-bound=0.95 --beta=search --max-iterations=2",
          "--norm=h1",
          "--volume=penalized",
          "--beta-w=10 --volume=penalized",
          "--scheme=rk2a --preset=paper --max-iterations=1",
          "--cfl=0.3 --preset=paper --max-iterations=2",
          "--hessian=newton --preset=paper --max-iterations=2",
          "--preconditioner=regularization --preset=paper --max-iterations=2",
          "--coarse-solver=pcg --preset=paper --max-iterations=2",
          "--chebyshev-steps=2 --preset=paper --max-iterations=2",
          "--tolerance=0.9 --preset=paper",
          "--max-iterations=1");

  @TempDir static Path inputs;

  @BeforeAll
  static void saveInputs() throws IOException {
    SmallPair.save(twoChannels("reference.tif", 0), inputs);
    SmallPair.save(twoChannels("template.tif", 1.5), inputs);
    ByteProcessor mask = new ByteProcessor(SmallPair.WIDTH, SmallPair.HEIGHT);
    mask.setValue(255);
    mask.setRoi(new Rectangle(0, 0, 28, SmallPair.HEIGHT));
    mask.fill();
    SmallPair.save(new ImagePlus("mask.tif", mask), inputs);
    mask.setRoi(new Rectangle(0, 0, 31, SmallPair.HEIGHT));
    mask.fill();
    SmallPair.save(new ImagePlus("right.tif", mask), inputs);
    Files.writeString(inputs.resolve("a.csv"), "x,y\n14,13\n27,20\n26,8\n8,24\n");

    Files.writeString(inputs.resolve("b.csv"), "x,y\n15,13\n27,21\n26,8\n8,24\n");
  }

  @ParameterizedTest
  @FieldSource("CHANGES")
  void theOptionChangesTheDeformedImage(String line) throws IOException {
    List<String> words = words(line);
    List<String> without = words.subList(1, words.size());
    List<String> with = new ArrayList<>(without);
    with.removeIf(word -> flagOf(word).equals(flagOf(words.get(0))));
    with.add(words.get(0));

    assertThat(deformed(register(with))).isNotEqualTo(deformed(register(without)));
  }

  /** These change nothing unless the pose calls for them. */
  @ParameterizedTest
  @ValueSource(strings = {"--allow-mirror", "--prealignment=none"})
  void anOptionOfThePoseChangesAFlippedSample(String option, @TempDir Path folder)
      throws IOException {
    Path reference = Path.of("sample-images/tissue-reference.tif");
    ImagePlus flipped = ImageFiles.open(reference);
    flipped.getProcessor().flipHorizontal();
    if (!option.contains("mirror")) {
      flipped.getProcessor().flipVertical();
    }
    Path template = SmallPair.save(flipped, folder);

    ShellRun without = ShellRun.of("register", reference, template, "--out", folder.resolve("a"));
    ShellRun with =
        ShellRun.of("register", reference, template, "--out", folder.resolve("b"), option);

    assertThat((option.contains("mirror") ? with : without).err()).contains("verdict good");
    assertThat((option.contains("mirror") ? without : with).err())
        .contains("verdict")
        .doesNotContain("verdict good");
  }

  @Test
  void everyOptionIsTried() {
    Stream<String> tried = CHANGES.stream().map(RegisterOptionsTest::flagOf);
    Stream<String> triedElsewhere =
        Stream.of(
            "--out",
            "--overwrite",
            "--threads",
            "--plot",
            "--canvas",
            "--format",
            "--allow-mirror",
            "--prealignment",
            "--start");

    assertThat(Stream.concat(tried, triedElsewhere))
        .containsExactlyInAnyOrderElementsOf(
            Option.inShell(new RegisterCommand()).stream()
                .filter(option -> !option.is(Hint.POSITIONAL))
                .map(option -> "--" + option.words())
                .toList());
  }

  @Test
  void threadsChangeNothing() throws IOException {
    Path three = register(List.of("--threads=3"));

    assertThat(deformed(three)).isEqualTo(deformed(register(List.of("--threads=1"))));
    assertThat(report(three).getAsJsonObject("options").get("threads").getAsInt()).isEqualTo(3);
  }

  @Test
  void plotAddsAPicture() throws IOException {
    assertThat(register(List.of("--plot")).resolve("convergence.png")).isNotEmptyFile();
  }

  @Test
  void theReportHasWhatProgramsRead() throws IOException {
    JsonObject report = report(register(List.of("--preset=paper", "--max-iterations=2")));

    assertThat(report.keySet())
        .contains("matvecs", "gradient", "stop", "reduction", "seconds", "warnings", "version");
    assertThat(report.get("iterations").getAsInt()).isEqualTo(2);
    assertThat(report.get("mismatch").getAsDouble()).isStrictlyBetween(0.0, 1.0);
    assertThat(report.getAsJsonObject("jacobian").get("min").getAsDouble()).isBetween(0.1, 1.0);
    assertThat(report.getAsJsonArray("log")).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--smoothness=3 --fill=nan --template-mask=@mask.tif",
        "--channel=1,2 --reference-points=@a.csv --template-points=@b.csv",
        "--preset=paper --beta=0.1 --volume=penalized --max-iterations=2"
      })
  void theReportedOptionsRepeatTheRun(String line) throws IOException {
    Path first = register(words(line));

    Path second =
        register(
            report(first).getAsJsonObject("options").entrySet().stream()
                .map(option -> "--" + option.getKey() + "=" + option.getValue().getAsString())
                .toList());

    assertThat(deformed(second)).isEqualTo(deformed(first));
  }

  private static ImagePlus twoChannels(String title, double bend) {
    ImagePlus image = SmallPair.volume(title, 2, bend);
    image.setDimensions(2, 1, 1);
    return image;
  }

  private static List<String> words(String line) {
    return Arrays.stream(line.split(" ", -1)).map(w -> w.replace("@", inputs + "/")).toList();
  }

  private static String flagOf(String word) {
    return word.split("=", -1)[0];
  }

  private static Path register(List<String> options) throws IOException {
    Path out = Files.createTempDirectory(inputs, "out");
    ShellRun run =
        ShellRun.of("register", words("@reference.tif @template.tif --out"), out, options);
    assertThat(run.status()).as(run.err()).isZero();
    return out;
  }

  private static int deformed(Path out) throws IOException {
    return Arrays.hashCode(Files.readAllBytes(out.resolve("deformed.tif")));
  }

  private static JsonObject report(Path out) throws IOException {
    return JsonParser.parseString(Files.readString(out.resolve("report.json"))).getAsJsonObject();
  }
}
