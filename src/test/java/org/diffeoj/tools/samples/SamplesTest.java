package org.diffeoj.tools.samples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SamplesTest {
  @Property(tries = 100, seed = "1")
  void aWarpsInverseUndoesIt(@ForAll long seed, @ForAll @DoubleRange(max = 5) double amplitude) {
    Geometry geometry = Geometry.of(100, 80, 30);
    Warp warp = Warp.bending(geometry, amplitude, seed).turned(40, geometry, geometry);

    double[] returned = warp.inverse(warp.apply(17, 62, 9));

    assertThat(returned).containsExactly(new double[] {17, 62, 9}, within(1e-9));
  }

  @Test
  void theShippedPointsAreThoseThatTheGeneratorDraws(@TempDir Path folder) throws IOException {
    Samples.main(new String[] {folder.toString()});

    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files.filter(file -> file.toString().endsWith(".csv")))
          .hasSize(8)
          .allSatisfy(
              file ->
                  assertThat(Path.of("sample-images").resolve(file.getFileName()))
                      .hasSameTextualContentAs(file));
    }
  }
}
