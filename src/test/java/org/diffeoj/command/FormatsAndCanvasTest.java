package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.job.Format;
import org.diffeoj.text.Names;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Three windows of 64 × 48 onto one scene, each 9 pixels right of the last and 6 below it. */
class FormatsAndCanvasTest {
  private static final ImageProcessor SCENE = Movies.cells(82, 60, 1);

  @TempDir Path folder;
  private Path out;
  private final List<Path> views = new ArrayList<>();

  @BeforeEach
  void saveTheViews() throws IOException {
    out = folder.resolve("out");
    ImageStack movie = new ImageStack(64, 48);
    for (int i = 0; i < 3; i++) {
      ImagePlus view = new ImagePlus(i + ".tif", crop(9 * i, 6 * i, 64, 48));
      movie.addSlice(view.getProcessor());
      views.add(SmallPair.save(view, folder));
      TestImages.save(view, Files.createDirectories(folder.resolve("stores")).resolve(i + ".zarr"));
    }
    TestImages.save(new ImagePlus("", movie), folder.resolve("stack.tif"));
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "TIFF")
  void everyFormatHoldsWhatTiffDoes(Format format) {
    Object stack = folder.resolve("stack.tif");
    List<List<Object>> jobs =
        List.of(
            List.of("displacement", "register", views.get(0), views.get(1)),
            List.of("strain", "measure", folder.resolve("register-tiff/transform.diffeoj")),
            List.of("deformed", "series", stack, "--model", "translation"),
            List.of("deformed", "sections", stack, "--model", "translation"),
            List.of("merged", "merge", views, "--model", "translation"));
    for (List<Object> job : jobs) {
      List<ImagePlus> both = new ArrayList<>();
      for (Format each : List.of(Format.TIFF, format)) {
        Path own = folder.resolve(job.get(1) + "-" + Names.of(each));
        List<Object> words = new ArrayList<>(job.subList(1, job.size()));
        words.addAll(List.of("--format", Names.of(each), "--out", own));
        assertThat(ShellRun.of(words.toArray()).status()).isZero();
        both.add(ImageFiles.open(own.resolve(each.fileName(job.get(0).toString()))));
      }
      assertThat(both.get(1).getDimensions()).isEqualTo(both.get(0).getDimensions());
      for (int n = 1; n <= both.get(0).getStackSize(); n++) {
        assertThat(both.get(1).getStack().getPixels(n))
            .isEqualTo(both.get(0).getStack().getPixels(n));
      }
    }
  }

  /** The stores go by blocks. The box is the canvas within the scene. */
  @ParameterizedTest
  @CsvSource({
    "series stack.tif, union, deformed.tif, 0 0 82 60",
    "series stack.tif, intersection, deformed.tif, 18 12 46 36",
    "series stores/0.zarr stores/1.zarr stores/2.zarr --format=ome-zarr, union, deformed.ome.zarr, 0 0 82 60",
    "sections stack.tif --reference=1, union, deformed.tif, 0 0 82 60",
    "sections stores --reference=0.zarr --format=ome-zarr, intersection, deformed.ome.zarr, 18 12 46 36",
    "merge 0.tif 1.tif 2.tif, union, merged.ome.tif, 0 0 82 60",
    "merge stores --format=nrrd, intersection, merged.nrrd, 18 12 46 36",
    "register 0.tif 2.tif, union, deformed.tif, 0 0 82 60",
    "register stores/0.zarr stores/2.zarr, intersection, deformed.ome.zarr, 18 12 46 36"
  })
  void theCanvasShowsTheLastViewWhereItLiesInTheScene(
      String line, String canvas, String name, String box) {
    List<Object> words = new ArrayList<>();
    for (String word : line.split(" ", -1)) {
      words.add(words.isEmpty() || word.startsWith("--") ? word : folder.resolve(word));
    }

    ShellRun run = ShellRun.of(words, "--model", "translation", "--canvas", canvas, "--out", out);

    assertThat(run.messages()).isEmpty();
    int[] b = Stream.of(box.split(" ")).mapToInt(Integer::parseInt).toArray();
    ImagePlus result = ImageFiles.open(out.resolve(name));
    assertThat(new int[] {result.getWidth(), result.getHeight()}).containsExactly(b[2], b[3]);
    assertThat(result.getCalibration().getX(0)).isCloseTo(b[0], within(1e-6));
    ImageProcessor last = result.getStack().getProcessor(result.getStackSize());
    for (int y = 13; y < b[1] + b[3] - 1; y++) {
      for (int x = 19; x < b[0] + b[2] - 1; x++) {
        assertThat(last.getf(x - b[0], y - b[1])).isCloseTo(SCENE.getf(x, y), within(12f));
      }
    }
  }

  @Test
  void whatIsCutOffIsSaidAndApplyCanKeepIt() {
    Path stack = folder.resolve("stack.tif");
    Path whole = folder.resolve("whole");

    ShellRun plain = ShellRun.of("series", stack, "--model", "translation", "--out", out);
    ShellRun.of("series", stack, "--model", "translation", "--canvas", "union", "--out", whole);
    ShellRun.of("apply", out, stack, "--canvas", "union", "--out", folder.resolve("again.tif"));

    // 46 × 36 of 64 × 48 pixels are left.
    assertThat(plain.messages())
        .singleElement()
        .asString()
        .matches(".* 4[5-7]% of frame 3 .*--canvas union.*");
    assertThat(folder.resolve("again.tif")).hasSameBinaryContentAs(whole.resolve("deformed.tif"));
  }

  @Test
  void aBatchOfStoresGoesByBlocksIntoStoresAndElseStaysAsItWas() {
    Path stores = folder.resolve("stores");
    List<Object> batch = List.of("batch", stores, "--reference", stores.resolve("0.zarr"));

    ShellRun.of(batch, "--out", folder.resolve("plain"));
    ShellRun.of(batch, "--format", "ome-zarr", "--out", out);

    assertThat(folder.resolve("plain/1/deformed.tif")).exists();
    assertThat(out.resolve("1/deformed.ome.zarr")).isDirectory();
    assertThat(out.resolve("1/report.json")).content().contains("\"levels\"");
    assertThat(ShellRun.of(batch, "--format", "ome-zarr", "--out", out).err())
        .contains("2 finished earlier");
  }

  private static ImageProcessor crop(int x, int y, int width, int height) {
    ImageProcessor copy = SCENE.duplicate();
    copy.setRoi(x, y, width, height);
    return copy.crop();
  }
}
