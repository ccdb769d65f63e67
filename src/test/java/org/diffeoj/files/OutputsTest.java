package org.diffeoj.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.io.Jvm;
import org.diffeoj.io.TestImages;
import org.diffeoj.io.table.Tables;
import org.diffeoj.map.TransformFile;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.TestTransforms;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutputsTest {
  @TempDir Path folder;

  @Test
  void filesAppearOnlyWithTheCommit() throws IOException {
    Path target = folder.resolve("new folder/a.txt");
    try (Outputs outputs = inFolder(target.getParent())) {
      Files.writeString(outputs.reserve("a.txt", false), "result");
      assertThat(target).doesNotExist();
      outputs.commit();
    }

    assertThat(target).hasContent("result");
    assertThat(target.getParent().toFile().list()).containsExactly("a.txt");
  }

  @Test
  void withoutACommitEarlierResultsStayAndNothingIsAdded() throws IOException {
    Path earlier = Files.writeString(folder.resolve("a.txt"), "earlier");
    try (Outputs outputs = inFolder(folder);
        Outputs deeper = inFolder(folder.resolve("deep/er"))) {
      Files.writeString(outputs.reserve("a.txt", true), "half");
      Files.writeString(deeper.reserve("b.txt", true), "half");
    }

    assertThat(earlier).hasContent("earlier");
    assertThat(folder.toFile().list()).containsExactly("a.txt");
  }

  @Test
  void aCommitThatFailsHalfwayIsUndone() throws IOException {
    Files.writeString(folder.resolve("a.txt"), "earlier");
    Files.writeString(folder.resolve("b.txt"), "earlier");

    try (Outputs outputs = inFolder(folder)) {
      Files.writeString(outputs.reserve("a.txt", true), "new");
      Path staged = Files.writeString(outputs.reserve("b.txt", true), "new");
      // The earlier b.txt cannot be moved out of the way, when a.txt has been.
      Files.createDirectories(staged.resolveSibling(".replaced/b.txt/in the way"));

      assertThatThrownBy(outputs::commit).isInstanceOf(UncheckedIOException.class);
    }

    assertThat(folder.toFile().list()).containsOnly("a.txt", "b.txt");
    assertThat(folder.resolve("a.txt")).hasContent("earlier");
  }

  @Test
  void aCommitThatWasKilledHalfwayIsCompletedByTheNextRun() throws IOException {
    Path stage = Files.createDirectory(folder.resolve(Stage.PREFIX));
    Files.write(stage.resolve(".journal"), List.of("+a.txt", "+b.txt", "-c.txt"));
    Files.writeString(folder.resolve("a.txt"), "new");
    Files.writeString(stage.resolve("b.txt"), "new");
    Files.writeString(folder.resolve("c.txt"), "earlier");

    inFolder(folder).close();

    assertThat(folder.toFile().list()).containsOnly("a.txt", "b.txt");
    assertThat(folder.resolve("a.txt")).hasContent("new");
  }

  @Test
  void aFileThatAppearsDuringTheRunIsNotReplacedUnasked() throws IOException {
    try (Outputs outputs = inFolder(folder)) {
      Files.writeString(outputs.reserve("a.txt", false), "ours");
      Files.writeString(folder.resolve("a.txt"), "theirs");

      assertThatThrownBy(outputs::commit).hasMessageContaining("already exists");
    }
    assertThat(folder.resolve("a.txt")).hasContent("theirs");
  }

  @Test
  void anEarlierResultNeedsOverwrite() throws IOException {
    Path earlier = Files.writeString(folder.resolve("a.txt"), "earlier");

    assertRefused(false, List.of(), earlier, "--overwrite");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void anInputIsRefusedUnderAnyName() throws IOException {
    Path input = Files.writeString(folder.resolve("in.tif"), "input");
    Path link = Files.createSymbolicLink(folder.resolve("link"), folder);

    assertRefused(true, List.of(input), link.resolve("in.tif"), "is also an input");
  }

  @Test
  void aFolderThatCannotBeMadeIsFoundAtOnce() throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "in the way");

    assertRefused(false, List.of(), file.resolve("out/a.tif"), "Choose another folder");
  }

  @ParameterizedTest
  @EnabledOnOs(OS.LINUX)
  @ValueSource(strings = {"a.tif", "a.nii", "a.nii.gz", "a.png", "a.csv", "a.diffeoj"})
  void aFullDiskGivesOneLineAndLeavesNothing(String name) throws IOException {
    try (Outputs outputs = inFolder(folder)) {
      Path full = Files.createSymbolicLink(outputs.reserve(name, false), Path.of("/dev/full"));

      assertThatThrownBy(() -> write(full))
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageStartingWith("Could not write '" + folder.resolve(name) + "'")
          .hasMessageContaining("the disk has room");
    }

    assertThat(folder).isEmptyDirectory();
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aJvmThatIsToldToStopRemovesUnfinishedFiles() throws IOException, InterruptedException {
    Process job = Jvm.of(Unfinished.class, folder.resolve("out/a.txt")).start();
    assertThat(job.getInputStream().read()).isEqualTo('!');
    assertThat(folder.resolve("out")).isNotEmptyDirectory();

    job.toHandle().destroy();
    job.waitFor();

    assertThat(folder).isEmptyDirectory();
  }

  /** Writes a file, says so, and then waits. */
  static final class Unfinished {
    public static void main(String[] arguments) throws IOException {
      try (Outputs outputs = inFolder(Path.of(arguments[0]).getParent())) {
        Files.writeString(outputs.reserve("a.txt", false), "half");
        System.out.println("!");
        System.in.read();
      }
    }

    private Unfinished() {}
  }

  private static void write(Path file) {
    switch (FileNames.extension(file)) {
      case ".csv" -> Tables.write(file, List.of("x"), List.of(List.of(1)));
      case ".diffeoj" -> TransformFile.write(TestTransforms.drift(Geometry.of(8, 8), 1, 0), file);
      default -> TestImages.save(TestImages.noise(8, 1, 1, 1), file);
    }
  }

  private static void assertRefused(boolean overwrite, List<Path> inputs, Path file, String why) {
    Outputs.Place place = Outputs.Place.ofFile(file);
    assertThatThrownBy(
            () -> {
              try (Outputs outputs = new Outputs(place, () -> inputs)) {
                outputs.reserve(place.name(), overwrite);
              }
            })
        .isInstanceOf(InputException.class)
        .hasMessageContaining(why);
  }

  private static Outputs inFolder(Path folder) {
    return new Outputs(Outputs.Place.ofFolder(folder), List::of);
  }
}
