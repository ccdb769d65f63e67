package org.diffeoj.io.hdf5;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.exchange.Imports;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class Hdf5Test {
  @TempDir Path folder;

  @Test
  void theLargestArrayIsTheImageAndANumberChoosesAnother() {
    Path file = folder.resolve("a.h5");
    try (WritableHdfFile hdf = HdfFile.write(file)) {
      hdf.putDataset("a", new int[][] {{1, 2}, {3, 4}});
      float[][][] volume = new float[2][3][5];
      volume[1][2][3] = 7;
      hdf.putGroup("b")
          .putDataset("c", volume)
          .putAttribute("element_size_um", new double[] {3, 2, 1});
    }
    ImagePlus first = ImageFiles.open(file);
    assertThat(first.getStack().getVoxel(3, 2, 1)).isEqualTo(7);
    assertThat(Layout.of(first).geometry().spacing()).containsExactly(1, 2, 3);
    assertThat(ImageFiles.notes(first).orElseThrow()).contains("a.h5#2");
    assertThat(ImageFiles.open(folder.resolve("a.h5#2")).getProcessor().getf(0, 1)).isEqualTo(3);
  }

  @Test
  void bigDataViewersSetupsAreChannelsOfUnsignedPixels() throws IOException {
    try (WritableHdfFile hdf = HdfFile.write(folder.resolve("a.h5"))) {
      WritableGroup time = hdf.putGroup("t00000");
      for (int s = 0; s < 2; s++) {
        hdf.putGroup("s0" + s).putDataset("resolutions", new double[][] {{1, 1, 1}});
        time.putGroup("s0" + s)
            .putGroup("0")
            .putDataset("cells", new short[][][] {{{0, 0}}, {{0, (short) -s}}});
      }
    }
    String setup =
        "<ViewSetup><id>%1$d</id><size>2 1 2</size><voxelSize><unit>mm</unit><size>1 2 3</size></voxelSize><attributes><channel>%1$d</channel></attributes></ViewSetup>";
    Files.writeString(
        folder.resolve("a.xml"),
        "<SpimData><hdf5>a.h5</hdf5>" + setup.formatted(0) + setup.formatted(1) + "</SpimData>");
    for (String name : List.of("a.xml", "a.h5")) {
      ImagePlus image = ImageFiles.open(folder.resolve(name));
      assertThat(image.getDimensions()).containsExactly(2, 1, 2, 2, 1);
      assertThat(image.getStack().getVoxel(1, 0, 3)).isEqualTo(65535);
      assertThat(image.getCalibration().pixelDepth).isEqualTo(3);
    }
  }

  /** The field shifts by (2, 0), and then the affine part doubles. */
  @Test
  void theLastPartOfACompositeTransformComesFirst() {
    Path file = folder.resolve("t.h5");
    try (WritableHdfFile hdf = HdfFile.write(file)) {
      WritableGroup all = hdf.putGroup("TransformGroup");
      all.putGroup("0").putDataset("TransformType", new String[] {"CompositeTransform_double_2_2"});
      part(all.putGroup("1"), "Affine", new double[] {2, 0, 0, 2, 0, 0}, new double[2]);
      part(
          all.putGroup("2"),
          "DisplacementField",
          IntStream.range(0, 128).mapToDouble(i -> i % 2 == 0 ? 2 : 0).toArray(),
          new double[] {8, 8, 0, 0, 1, 1, 1, 0, 0, 1});
    }
    Geometry image = Geometry.of(8, 8).withSpacing("mm", 1, 1);
    assertThat(Imports.read(List.of(file), image, image, "auto", warning -> {}).applyInverse(1, 3))
        .containsExactly(new double[] {6, 6}, within(1e-3));
  }

  private static void part(WritableGroup group, String kind, double[] parameters, double[] fixed) {
    group.putDataset("TransformType", new String[] {kind + "Transform_double_2_2"});
    group.putDataset("TransformParameters", parameters);
    group.putDataset("TransformFixedParameters", fixed);
  }
}
