package org.diffeoj.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.diffeoj.InputException;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.TestTransforms;
import org.diffeoj.transform.Transform;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

public class TransformFileTest {
  @TempDir Path folder;

  /** Follows the table in the manual. It must open in every later release. */
  public static byte[] versionOne() throws IOException {
    return version(1);
  }

  public static byte[] version(int number) throws IOException {
    try (InputStream in =
        TransformFileTest.class.getResourceAsStream("version-" + number + ".diffeoj")) {
      return in.readAllBytes();
    }
  }

  @Test
  void aProgramSavesAndLoadsItsResult() throws IOException {
    Path file = folder.resolve("new/result.diffeoj");
    DeformationMap.identity(Geometry.of(3, 3)).save(file);

    read(versionOne()).save(file);

    assertThat(file).hasBinaryContent(versionOne());
    assertThat(Transform.load(file).applyInverse(5, 0))
        .containsExactly(new double[] {12, 4.25}, within(1e-4));
    assertThat(file.getParent().toFile().list()).containsExactly("result.diffeoj");
  }

  @Test
  void aFileOfVersionOneKeepsItsMeaning() throws IOException {
    DeformationMap transform = read(versionOne());

    assertThat(transform.reference())
        .isEqualTo(Geometry.of(20, 16).withSpacing("µm", 0.5, 0.25).withOrigin(1, -2));
    assertThat(transform.template())
        .isEqualTo(Geometry.of(30, 10).withSpacing("µm", 0.4, 0.4).withDirection(0, -1, 1, 0));
    // The velocity is (0.5, −0.25) everywhere, and the pre-alignment (2x + 3, y + 4).
    assertThat(transform.applyInverse(5, 0)).containsExactly(new double[] {12, 4.25}, within(1e-4));
  }

  @Test
  void aFileOfVersionTwoKeepsItsMeaning() throws IOException {
    DeformationMap transform = read(version(2));
    transform.save(folder.resolve("again.diffeoj"));

    // A shift of (3, 4) and a displacement of (0.5, 0); the right half has a velocity of (0, 0.25).
    assertThat(transform.applyInverse(5, 2)).containsExactly(new double[] {8.5, 6}, within(1e-3));
    assertThat(transform.applyInverse(90, 2))
        .containsExactly(new double[] {93.5, 5.75}, within(1e-3));
    assertThat(transform.apply(93.5, 5.75)).containsExactly(new double[] {90, 2}, within(0.02));
    assertThat(transform.reference().space().code()).isEqualTo(4);
    assertThat(folder.resolve("again.diffeoj")).hasBinaryContent(version(2));
  }

  @Test
  void aTransformThatIsReadBackGivesTheSameBits() {
    Geometry reference =
        Geometry.of(20, 18, 9).withSpacing("mm", 0.3, 0.3, 1 / 1.3).withOrigin(1, 2, 3);
    Geometry template = Geometry.of(16, 24, 9).withSpacing("µm", 310, 290, 700);
    DeformationMap original = TestTransforms.bend(reference, template, 0.2);
    Image image = TestTransforms.dot(template, TestTransforms.centre(template), 2000);

    TransformFile.write(original, folder.resolve("t.diffeoj"));
    DeformationMap copy = TransformFile.read(folder.resolve("t.diffeoj"));

    assertThat(copy.reference()).isEqualTo(reference);
    assertThat(copy.template()).isEqualTo(template);
    assertThat(Pixels.toFloats(copy.apply(image), 0))
        .isEqualTo(Pixels.toFloats(original.apply(image), 0));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void everyFlippedBitAndEveryCutIsNoticed(int number) throws IOException {
    byte[] whole = version(number);
    for (int at = 0; at < whole.length; at++) {
      byte[] flipped = whole.clone();
      flipped[at] ^= (byte) (1 << at % 8);
      byte[] cut = Arrays.copyOf(whole, at);

      assertThatThrownBy(() -> read(flipped).applyInverse(90, 2))
          .isInstanceOf(InputException.class);
      assertThatThrownBy(() -> read(cut)).isInstanceOf(InputException.class);
    }
  }

  @Test
  void aNewerFileAsksForAnUpdate() throws IOException {
    byte[] newer = ByteBuffer.wrap(versionOne()).putInt(8, 3).array();

    assertThatThrownBy(() -> read(newer)).hasMessageContainingAll("version 3", "Update DiffeoJ");
  }

  private DeformationMap read(byte[] bytes) throws IOException {
    return TransformFile.read(Files.write(folder.resolve("bytes.diffeoj"), bytes));
  }
}
