package org.diffeoj.engine.similarity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Grid;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.transform.Geometry;

class ScoreTest {
  private static final Geometry FIELD = Geometry.of(160, 160);
  private static final Lattice PIXELS = Lattice.of(FIELD.grid());
  private static final Holdout HOLDOUT = new Holdout(PIXELS.withSize(new int[] {20, 20}));

  @Property(seed = "1", tries = 10)
  void aQuarterOfAnyImageIsHidden(
      @ForAll @IntRange(min = 1, max = 5) int half, @ForAll boolean flat) {
    int[] blocks = flat ? new int[] {2 * half, 6} : new int[] {2 * half, 6, 4};
    Lattice pixels = Lattice.of(Grid.of(Arrays.stream(blocks).map(count -> 4 * count).toArray()));
    Raster image = new Raster(pixels, pixels.grid().newField(), false);

    float[] seen = new Holdout(pixels.withSize(blocks)).hiddenFrom(image).values();

    assertThat(IntStream.range(0, seen.length).filter(i -> !Float.isNaN(seen[i])).count())
        .isEqualTo(Math.round(Holdout.SEEN * seen.length));
    assertThat(image.values()).containsOnly(0);
  }

  @Property(seed = "1", tries = 5)
  void copyingWhatWasSeenPredictsNothing(@ForAll long seed) {
    Raster reference = clouds(seed);
    float[] copied = HOLDOUT.hiddenFrom(reference).values();
    float[] unrelated = clouds(seed + 1).values();
    float[] half = new float[copied.length];
    for (int i = 0; i < copied.length; i++) {
      copied[i] = Float.isNaN(copied[i]) ? unrelated[i] : copied[i];
      half[i] = reference.values()[i] + unrelated[i];
    }

    Score flattered = score(reference, copied);

    assertThat(score(reference, half).beats(flattered)).isTrue();
    assertThat(flattered.beats(score(reference, unrelated))).isFalse();
    assertThat(score(reference, unrelated).information()).isCloseTo(0, within(0.01));
  }

  private static Score score(Raster reference, float[] template) {
    return Score.ofHiddenBlocks(
        new Agreement(new Overlay(reference, reference.withValues(template))), HOLDOUT);
  }

  private static Raster clouds(long seed) {
    return new Raster(PIXELS, Scene.clouds(seed, 3).photograph(FIELD, 0.1, seed), false);
  }
}
