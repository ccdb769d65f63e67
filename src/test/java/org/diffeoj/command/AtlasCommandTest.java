package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.tools.samples.Brain;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Transform;
import org.diffeoj.workflow.pair.TransformFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtlasCommandTest {
  private static final Geometry SLICE = Geometry.of(72, 80);
  private static final Brain BRAIN = new Brain(SLICE, 1);

  @TempDir Path folder;

  @Test
  void theAtlasHasTheMeanShapeAndItsLabelsAndNamesABadImage() throws IOException {
    List<Path> images = members();
    images.add(Files.writeString(folder.resolve("broken.tif"), "not an image"));
    List<Object> labels = new ArrayList<>();
    for (int i = 0; i < images.size(); i++) {
      Image own = Pair.image(SLICE, BRAIN.labels().movedBy(shape(i)).draw(SLICE));
      labels.addAll(
          List.of("--labels", TestImages.save(own, folder.resolve("labels-" + i + ".tif"))));
    }
    Path out = folder.resolve("out");

    ShellRun run = ShellRun.of("atlas", images, labels, "--out", out);

    assertThat(run.status()).isZero();
    assertThat(run.messages()).singleElement().asString().contains("broken.tif", "Left out");
    for (int i = 0; i < 4; i++) {
      Transform found = new TransformFolder(out).read(i);
      assertThat(Pair.of(SLICE, SLICE, shape(i), 1, BRAIN).meanError(found::applyInverse))
          .isLessThan(0.5);
    }
    float[] consensus = TestImages.values(ImageFiles.open(out.resolve("labels.tif")), 0);
    float[] truth = BRAIN.labels().draw(SLICE);
    assertThat(IntStream.range(0, truth.length).filter(i -> consensus[i] != truth[i]).count())
        .isLessThan(truth.length / 20);
    assertThat(ImageFiles.open(out.resolve("variation.tif")).getStatistics().mean)
        .isBetween(0.005, 0.05);
    assertThat(out.resolve(".diffeoj-work")).doesNotExist();
  }

  @Test
  void aStoppedJobGoesOnAndTheOrderPlaysNoPart() {
    List<Path> images = members();
    ShellRun.of("atlas", images, "--out", folder.resolve("whole"));
    Collections.reverse(images);
    AtlasCommand job = new AtlasCommand();
    job.images = images.stream().map(Path::toFile).toArray(File[]::new);
    job.out = folder.resolve("stopped").toFile();
    job.setHost(new Impatient(0.5));
    assertThatExceptionOfType(CancellationException.class).isThrownBy(job::run);
    assertThat(folder.resolve("stopped/atlas.tif")).doesNotExist();
    assertThat(folder.resolve("stopped/.diffeoj-work"))
        .isDirectoryRecursivelyContaining("glob:**/round-2-3.diffeoj");

    ShellRun.of("atlas", images, "--out", job.out);

    assertThat(folder.resolve("stopped/atlas.tif"))
        .hasSameBinaryContentAs(folder.resolve("whole/atlas.tif"));
  }

  private List<Path> members() {
    return IntStream.range(0, 4)
        .mapToObj(
            i ->
                TestImages.save(
                    Pair.photograph(SLICE, 0.02, i, BRAIN.movedBy(shape(i))),
                    folder.resolve("brain-" + i + ".tif")))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** In opposite pairs, so that their mean is the brain itself. */
  private static Warp shape(int member) {
    return Warp.bending(SLICE, member % 2 == 0 ? 2 : -2, 1000L * (member / 2));
  }
}
