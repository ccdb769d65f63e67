package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.diffeoj.command.ResultFixtures.picture;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.transform.Geometry;
import org.diffeoj.workflow.measure.Comparison;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareCommandTest {
  private static final Geometry VOLUME = Geometry.of(10, 2, 6);

  @TempDir Path folder;

  @Test
  void diceCountsEachLabelOfEitherImage() {
    Comparison comparison =
        Comparison.ofLabels(
            picture(VOLUME, p -> p[0] < 4 ? 1 : p[0] < 8 ? 0 : 5),
            picture(VOLUME, p -> p[0] < 6 ? 1 : p[0] < 8 ? 9 : 5));

    assertThat(comparison.table().rows())
        .containsExactly(
            List.of(1L, 48L, 72L, 48L, 0.8f),
            List.of(5L, 24L, 24L, 24L, 1f),
            List.of(9L, 0L, 24L, 0L, 0f));
    assertThat(comparison.summary()).isEqualTo("Dice: mean 0.6000, least 0.0000, over 3 labels");
  }

  @Test
  void pointsAreComparedRowByRow() throws IOException {
    CompareCommand compare = comparing("x,y,z\n0,0,0\n1,1,1\n", "z,x,y\n0,3,4\n2,1,1\n");
    compare.out = folder.resolve("distances.csv").toFile();

    compare.run();

    assertThat(compare.out).hasContent("point,distance\n1,5.0\n2,1.0\n");
  }

  @Test
  void refusesTablesOfDifferentLength() throws IOException {
    CompareCommand compare = comparing("x,y\n0,0\n1,1\n", "x,y\n3,4\n");

    assertThatThrownBy(compare::run)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("2 points in 2D and 1 point");
  }

  private CompareCommand comparing(String first, String second) throws IOException {
    CompareCommand compare = new CompareCommand();
    compare.a = Files.writeString(folder.resolve("a.csv"), first).toFile();
    compare.b = Files.writeString(folder.resolve("b.csv"), second).toFile();
    return compare;
  }
}
