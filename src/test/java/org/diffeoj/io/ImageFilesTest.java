package org.diffeoj.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import ij.io.FileSaver;
import ij.plugin.filter.AVI_Writer;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import javax.imageio.ImageIO;
import org.diffeoj.InputException;
import org.diffeoj.files.FileNames;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImageFilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      ints = {
        BufferedImage.TYPE_BYTE_GRAY,
        BufferedImage.TYPE_USHORT_GRAY,
        BufferedImage.TYPE_4BYTE_ABGR
      })
  void aPngKeepsItsValuesInAndOut(int type) throws IOException {
    BufferedImage picture = TestImages.picture(type, 30, 20);
    ImageIO.write(picture, "png", folder.resolve("in.png").toFile());

    ImagePlus image = ImageFiles.open(folder.resolve("in.png"));
    TestImages.save(image, folder.resolve("out.png"));

    assertThat(TestImages.values(image, 0)).isEqualTo(TestImages.values(picture, 0));
    assertThat(TestImages.values(ImageIO.read(folder.resolve("out.png").toFile()), 0))
        .isEqualTo(TestImages.values(picture, 0));
  }

  @Test
  void indexedColourIsMatchedByItsColoursAndSavedWithItsPalette() throws IOException {
    IndexColorModel palette =
        new IndexColorModel(8, 3, new byte[] {0, -1, 10}, new byte[] {0, 0, 99}, new byte[3]);
    BufferedImage picture = new BufferedImage(3, 1, BufferedImage.TYPE_BYTE_INDEXED, palette);
    picture.getRaster().setPixels(0, 0, 3, 1, new int[] {2, 0, 1});
    ImageIO.write(picture, "png", folder.resolve("in.png").toFile());

    TestImages.save(ImageFiles.open(folder.resolve("in.png")), folder.resolve("out.tif"));
    ImagePlus image = ImageFiles.open(folder.resolve("out.tif"));

    assertThat(Layout.of(image).isIndexed()).isTrue();
    assertThat(TestImages.values(image, 0)).containsExactly(2, 0, 1);
    assertThat(Pixels.toFloats(Images.forMatching(image, 0), 0)).containsExactly(10, 0, 255);
  }

  @ParameterizedTest
  @ValueSource(strings = {"png", "jpg", "bmp", "gif", "pgm"})
  void aPictureOpensWholeButNotTruncated(String format) throws IOException {
    Path file = folder.resolve("picture." + format);
    if (format.equals("pgm")) {
      Files.writeString(file, "P5 90 80 255\n" + "x".repeat(90 * 80));
    } else {
      ImageIO.write(
          TestImages.picture(BufferedImage.TYPE_3BYTE_BGR, 90, 80), format, file.toFile());
    }
    assertThat(Images.geometry(ImageFiles.open(file))).isEqualTo(Geometry.of(90, 80));

    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) * 3 / 4));

    assertThatThrownBy(() -> ImageFiles.open(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("truncated");
  }

  @Test
  void aMovieAndAZippedTiffOpenWithoutADialog() throws IOException {
    ImagePlus original = TestImages.noise(24, 1, 3, 1);
    new FileSaver(original).saveAsZip(folder.resolve("a.zip").toString());
    new AVI_Writer()
        .writeImage(original, folder.resolve("a.avi").toString(), AVI_Writer.NO_COMPRESSION, 0);

    for (String name : List.of("a.zip", "a.avi")) {
      assertThat(TestImages.values(ImageFiles.open(folder.resolve(name)), 1))
          .isEqualTo(TestImages.values(original, 1));
    }
  }

  @Test
  void aFolderIsAStackInTheOrderOfItsNumbers() throws IOException {
    for (int number : new int[] {10, 9, 100}) {
      float[][] pixels = {{number}};
      TestImages.save(
          TestImages.fields("", Geometry.of(1, 1), pixels), folder.resolve("z" + number + ".tif"));
    }
    Files.writeString(folder.resolve("notes.txt"), "Cut on Monday.");
    Files.writeString(folder.resolve("._z9.tif"), "Left by macOS.");

    assertThat(TestImages.values(ImageFiles.open(folder), 0)).containsExactly(9, 10, 100);
    assertThat(TestImages.values(ImageFiles.openVirtual(folder), 0)).containsExactly(9, 10, 100);
  }

  @Test
  void aFolderOfUnlikeImagesNamesTheOddOne() {
    TestImages.save(TestImages.noise(8, 1, 1, 1), folder.resolve("a.tif"));
    TestImages.save(TestImages.noise(16, 1, 1, 1), folder.resolve("b.tif"));

    assertThatThrownBy(() -> ImageFiles.open(folder))
        .hasMessageContainingAll("b.tif", "differs in size or type");
  }

  @Test
  void dicomSlicesAreSortedPlacedAndRescaled() throws IOException {
    Files.write(folder.resolve("A"), TestImages.dicom("1.2", "10\\-2.4\\7.2", 1000));
    Files.write(folder.resolve("B"), TestImages.dicom("1.2", "10\\0\\4", 0));
    Files.write(folder.resolve("C"), TestImages.dicom("1.2", "10\\-1.2\\5.6", 512));

    ImagePlus volume = ImageFiles.open(folder);

    assertThat(TestImages.values(volume, 0))
        .containsExactly(-1024, -1024, -1024, -1024, 0, 0, 0, 0, 976, 976, 976, 976);
    assertThat(Images.geometry(volume).indexToWorld().apply(1, 1, 1))
        .containsExactly(new double[] {10.5, 0.56 - 1.2, 4 + 0.42 + 1.6}, within(1e-9));
  }

  @Test
  void aBigEndianDicomFileIsNotMisledByItsIcon() throws IOException {
    String elements =
        "02001000 5549 1400 312e322e3834302e31303030382e312e322e3200" // Big-endian, explicit.
            + "00280010 5553 0002 0001  00280011 5553 0002 0002  00280103 5553 0002 0001"
            + "00880200 5351 0000 ffffffff  fffee000 ffffffff" // The icon, in a sequence.
            + "00280010 5553 0002 0009  7fe00010 4f57 0000 00000002 1111"
            + "fffee00d 00000000  fffee0dd 00000000"
            + "7fe00010 4f57 0000 00000004 fc18 0007";
    String file = "00".repeat(128) + "4449434d" + elements.replace(" ", "");

    Path path = Files.write(folder.resolve("slice"), HexFormat.of().parseHex(file));

    assertThat(TestImages.values(ImageFiles.open(path), 0)).containsExactly(-1000, 7);
  }

  @ParameterizedTest
  @CsvSource({"1.2, 10\\-3.6\\8.8, unevenly spaced", "1.3, 10\\-2.4\\7.2, several DICOM series"})
  void dicomSlicesThatAreNoVolumeAreRefused(String series, String position, String message)
      throws IOException {
    Files.write(folder.resolve("A"), TestImages.dicom("1.2", "10\\0\\4", 0));
    Files.write(folder.resolve("B"), TestImages.dicom("1.2", "10\\-1.2\\5.6", 0));
    Files.write(folder.resolve("C"), TestImages.dicom(series, position, 0));

    assertThatThrownBy(() -> ImageFiles.open(folder)).hasMessageContaining(message);
  }

  @Test
  void whatIsNoImageSaysWhatToDo() throws IOException {
    Path unknown = Files.writeString(folder.resolve("scan.czi"), "ZISRAWFILE");
    Path empty = Files.createFile(folder.resolve("empty.tif"));

    assertThatThrownBy(() -> ImageFiles.open(unknown))
        .hasMessageContainingAll("scan.czi", "Bio-Formats");
    assertThatThrownBy(() -> ImageFiles.open(empty)).hasMessageContaining("is empty");
    assertThatThrownBy(() -> ImageFiles.open(folder.resolve("x.tif")))
        .hasMessageContaining("does not exist");
  }

  @ParameterizedTest
  @CsvSource({"stack.png, Use .tif", "stack.bmp, End it in .tif"})
  void aFormatThatCannotHoldTheImageIsRefusedBeforeWriting(String name, String remedy) {
    assertThatThrownBy(() -> TestImages.save(TestImages.noise(8, 1, 2, 1), folder.resolve(name)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(remedy);
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.tif", "a.nii.gz"})
  void aWriterThatIsClosedEarlyLeavesNoFile(String name) {
    try (PlaneWriter writer =
        ImageFiles.writer(Layout.floats(Geometry.of(2, 2, 2)), folder.resolve(name))) {
      writer.write(new float[4]);
    }

    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({
    "cells.tif, cells",
    "brain.NII.GZ, brain",
    "section 1.5, section 1.5",
    "a.b.png, a.b"
  })
  void theStemLacksOnlyTheExtension(String name, String stem) {
    assertThat(FileNames.stem(name)).isEqualTo(stem);
  }
}
