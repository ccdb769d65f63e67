package org.diffeoj.io.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import ij.gui.OvalRoi;
import ij.gui.PointRoi;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import ij.gui.ShapeRoi;
import ij.io.RoiEncoder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.diffeoj.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoiFilesTest {
  private final List<Roi> rois =
      List.of(
          new OvalRoi(1, 2, 30, 20),
          new PolygonRoi(new float[] {1, 9.5f, 4}, new float[] {2, 3, 8.25f}, Roi.POLYGON),
          new PointRoi(new float[] {5, 9}, new float[] {6, 7}),
          new ShapeRoi(new Roi(0, 0, 9, 9)).not(new ShapeRoi(new Roi(3, 3, 2, 2))));

  @TempDir Path folder;

  @Test
  void roisOfOneNameAreAllSaved() {
    rois.forEach(roi -> roi.setName("left/right"));
    Path file = folder.resolve("set.zip");

    RoiFiles.write(rois, file);

    assertThat(RoiFiles.holdsRois(file)).isTrue();
    assertThat(RoiFiles.read(file))
        .extracting(Roi::getBounds)
        .isEqualTo(rois.stream().map(Roi::getBounds).toList());
  }

  @Test
  void aTruncatedRoiIsRefused() throws IOException {
    Path file =
        Files.write(
            folder.resolve("cut.roi"), Arrays.copyOf(RoiEncoder.saveAsByteArray(rois.get(1)), 70));

    assertThatThrownBy(() -> RoiFiles.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("damaged");
  }

  @Test
  void aChangedByteGivesARoiOrAClearError() throws IOException {
    Random random = new Random(6);
    Path file = folder.resolve("changed.roi");
    for (int trial = 0; trial < 1000; trial++) {
      byte[] bytes = RoiEncoder.saveAsByteArray(rois.get(trial % rois.size()));
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      Files.write(file, bytes);

      Throwable failure = catchThrowable(() -> RoiFiles.read(file));

      assertThat(failure).matches(thrown -> thrown == null || thrown instanceof InputException);
    }
  }
}
