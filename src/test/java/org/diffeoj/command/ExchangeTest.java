package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.imagej.Images;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.io.table.PointTable;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Sampled;
import org.diffeoj.map.TransformFile;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.TestTransforms;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Transforms on their way in and out. */
class ExchangeTest {
  private static final Geometry FLAT = Geometry.of(60, 50).withSpacing("mm", 0.5, 0.5);
  private static final Geometry TILTED =
      Geometry.of(24, 20, 12)
          .withSpacing("mm", 1, 1, 2)
          .withDirection(1, 0, 0, 0, 0.96, 0, 0, 0.28, 1);

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"2, itk, f.nii.gz", "2, itk, f.mha", "3, itk, f.nii", "2, bunwarpj, raw.txt"})
  void anExportedFieldComesBackAsItWas(int dimensions, String format, String name) {
    Geometry image = dimensions == 2 ? FLAT : TILTED;
    Warp truth = save(image);
    ShellRun.of("export", transform(), "--format", format, "--out", folder.resolve(name));

    DeformationMap read = imported(image, folder.resolve(name));

    Pair pair = Pair.of(image, image, truth, 1, x -> 0);
    assertThat(pair.meanError(read::applyInverse)).isLessThan(0.03);
    assertThat(pair.meanError(x -> truth.apply(read.apply(truth.apply(x))))).isLessThan(0.03);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.mat", "a.tfm"})
  void theInverseOfTheAffinePartComesBack(String name) {
    save(FLAT);
    ShellRun.of("export", transform(), "--affine", "--inverse", "--out", folder.resolve(name));

    assertThat(imported(FLAT, folder.resolve(name)).apply(3, 4))
        .containsExactly(TransformFile.read(transform()).prealignment().apply(3, 4), within(1e-9));
  }

  @Test
  void theLastOfACompositeComesFirstAndTurnsAboutItsCentre() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.txt"),
"""
#Insight Transform File V1.0
Transform: CompositeTransform_double_2_2
Transform: TranslationTransform_double_2_2
Parameters: 5 0
FixedParameters:
Transform: Euler2DTransform_double_2_2
Parameters: 1.5707963267948966 0 1
FixedParameters: 10 10
""");

    assertThat(imported(FLAT, file).applyInverse(12, 10))
        .containsExactly(new double[] {15, 13}, within(1e-9));
  }

  @Test
  void anImportedMapIsRefined() {
    Warp truth = save(FLAT);
    Warp off = truth.then(Affine.translation(0.6, -0.4));
    Pair pair = Pair.of(FLAT, FLAT, truth, 1, Scene.clouds(1, 3));
    sampled(FLAT, off).save(transform());

    ShellRun.of(
        "register",
        TestImages.save(pair.reference(), folder.resolve("r.tif")),
        TestImages.save(pair.template(), folder.resolve("t.tif")),
        "--start",
        transform(),
        "--out",
        folder.resolve("out"));

    assertThat(
            pair.meanError(
                TransformFile.read(folder.resolve("out/transform.diffeoj"))::applyInverse))
        .isLessThan(0.12);
  }

  @Test
  void bigWarpsLandmarksAreInItsOwnCoordinates() throws IOException {
    Geometry placed = FLAT.withOrigin(-5, 2);
    DeformationMap.identity(placed).save(transform());
    Path file = folder.resolve("landmarks.csv");

    ShellRun.of("export", transform(), "--format", "bigwarp", "--out", file);

    assertThat(Files.readAllLines(file).get(0))
        .isEqualTo("\"Pt-0\",\"true\",\"10.0\",\"-4.0\",\"10.0\",\"-4.0\"");
    assertThat(PointTable.read(file, placed).points().get(0))
        .containsExactly(new double[] {-5, 2}, within(1e-9));
  }

  @Test
  void transformixGetsItsFieldBesideItsParameters() throws IOException {
    save(FLAT);

    ShellRun.of("export", transform(), "--format", "transformix", "--out", folder.resolve("p.txt"));

    assertThat(Files.readAllLines(folder.resolve("p.txt")))
        .contains(
            "(Size 60 50)", "(DeformationFieldFileName \"" + folder.resolve("p-field.mha") + "\")");
    assertThat(ImageFiles.open(folder.resolve("p-field.mha")).getNChannels()).isEqualTo(2);
  }

  @Test
  void aFieldForNiftiInMicronsIsInMillimetres() {
    Path image =
        TestImages.save(
            Pair.image(FLAT.withSpacing("µm", 2, 2), new float[3000]), folder.resolve("a.nii"));
    TestTransforms.drift(Images.geometry(ImageFiles.open(image)), 4, 0).save(transform());

    ShellRun.of("export", transform(), "--out", folder.resolve("f.nii"));

    ImagePlus field = ImageFiles.open(folder.resolve("f.nii"));
    assertThat(field.getCalibration().pixelWidth).isEqualTo(0.002);
    assertThat(Math.abs(TestImages.values(field, 0)[1500])).isCloseTo(0.004f, within(1e-6f));
  }

  @ParameterizedTest
  @CsvSource({"2, 1, qform", "1, 2, single slice"})
  void theExportSaysWhyItkWillDisagree(int slices, int secondAxis, String cause)
      throws IOException {
    ByteBuffer file =
        TestImages.nifti(ByteOrder.BIG_ENDIAN, 2, 1, 4, 4, slices)
            .putShort(252, (short) (slices - 1))
            .putShort(254, (short) 2);
    file.putFloat(280, 1)
        .putFloat(292, 9)
        .putFloat(284 + 16 * secondAxis, 1)
        .putFloat(288 + 16 * (3 - secondAxis), 1);
    DeformationMap.identity(
            Images.geometry(
                ImageFiles.open(Files.write(folder.resolve("a.nii"), TestImages.bytes(file)))))
        .save(transform());

    assertThat(ShellRun.of("export", transform(), "--out", folder.resolve("f.nii")).err())
        .contains("warning: ITK places the reference elsewhere", cause);
  }

  private Path transform() {
    return folder.resolve("t.diffeoj");
  }

  private Warp save(Geometry image) {
    Warp warp = Warp.bending(image, 0.8, 1).turned(10, image, image);
    sampled(image, warp).save(transform());
    return warp;
  }

  private static DeformationMap sampled(Geometry image, Warp warp) {
    return Sampled.transform(
        image,
        image,
        Arrays.copyOf(new int[] {1, 1, 1}, image.dimensions()),
        points -> {
          for (int i = 0; i < points[0].length; i++) {
            double[] moved =
                warp.apply(
                    image
                        .indexToWorld()
                        .apply(points[0][i], points[1][i], points[points.length - 1][i]));
            for (int a = 0; a < moved.length; a++) {
              points[a][i] = moved[a];
            }
          }
        },
        null);
  }

  private DeformationMap imported(Geometry image, Path file) {
    Path blank =
        TestImages.save(Pair.image(image, image.grid().newField()), folder.resolve("image.tif"));
    assertThat(
            ShellRun.of(
                    "import",
                    file,
                    "--reference",
                    blank,
                    "--template",
                    blank,
                    "--out",
                    folder.resolve("in.diffeoj"))
                .messages())
        .isEmpty();
    return TransformFile.read(folder.resolve("in.diffeoj"));
  }
}
