package org.diffeoj.workflow.blocks;

import static org.assertj.core.api.Assertions.assertThat;

import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Path;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.zarr.TestStores;
import org.diffeoj.transform.Transform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FillMaskTest {
  /** The template is 0 beyond a slanted line, which leaves the first block only a small corner. */
  @Test
  void noBlockSqueezesTheImageAlongTheEdgeOfTheFill(@TempDir Path folder) throws IOException {
    RippledPair pair = RippledPair.in(folder);
    ImageProcessor template = ImageFiles.open(pair.template()).getProcessor();
    for (int i = 0; i < template.getPixelCount(); i++) {
      int x = i % RippledPair.WIDTH;
      int y = i / RippledPair.WIDTH;
      template.set(i, y > edge(x) ? 0 : template.get(i));
    }
    Path padded = TestStores.plane(folder.resolve("padded.zarr"), template, 256);

    ShellRun.of("register", pair.reference(), padded, "--out", folder.resolve("out"));

    Transform found = Transform.load(folder.resolve("out/transform.diffeoj"));
    for (int x = 100; x < RippledPair.WIDTH - 100; x += 50) {
      double[] near = found.applyInverse(x, edge(x) - 15);
      double[] beyond = found.applyInverse(x, edge(x) + 15);
      // The ripple of one pixel cannot be known beyond the edge.
      assertThat(beyond[1] - near[1]).as("at x = %d", x).isBetween(28.0, 32.0);
    }
  }

  private static double edge(int x) {
    return 900 - 0.25 * x;
  }
}
