package org.diffeoj.io.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.TestTransforms;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportsTest {
  @TempDir Path folder;

  @Test
  void anItkFieldHasARasHeaderAndLpsVectors() throws IOException {
    Geometry volume = Geometry.of(6, 5, 4).withSpacing("mm", 1, 1, 5).withOrigin(10, 20, 30);

    ItkExport.of(TestTransforms.drift(volume, 1, -2, 3), false, "auto")
        .field(folder.resolve("field.nii"));

    ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("field.nii")));
    file.order(ByteOrder.LITTLE_ENDIAN);
    short[] dim = new short[6];
    file.position(40).asShortBuffer().get(dim);
    float[] sform = new float[12];
    file.position(280).asFloatBuffer().get(sform);
    FloatBuffer vectors = file.position(352).asFloatBuffer();
    assertThat(dim).containsExactly(5, 6, 5, 4, 1, 3);
    assertThat(file.getShort(68)).isEqualTo((short) 1007);
    assertThat(sform)
        .containsExactly(new float[] {-1, 0, 0, -10, 0, -1, 0, -20, 0, 0, 5, 30}, within(0f));
    assertThat(new float[] {vectors.get(0), vectors.get(120), vectors.get(240)})
        .containsExactly(new float[] {-1, 2, -3}, within(1e-4f));
  }

  @Test
  void aBunwarpjFileListsPositionsInTemplatePixels() throws IOException {
    Geometry reference = Geometry.of(3, 2).withSpacing("mm", 1, 2);
    Geometry template = Geometry.of(9, 9).withSpacing("µm", 500, 4000).withOrigin(250, 0);
    DeformationMap same =
        new DeformationMap(reference, template, Affine.scaling(2, 1000), Velocity.zero(reference));

    Exports.bunwarpj(Composition.of(same), folder.resolve("raw.txt"));

    assertThat(Files.readString(folder.resolve("raw.txt")))
        .isEqualTo(
            """
            Width=3
            Height=2

            X Trans -----------------------------------
            -0.5000 1.5000 3.5000
            -0.5000 1.5000 3.5000

            Y Trans -----------------------------------
            0.0000 0.0000 0.0000
            0.5000 0.5000 0.5000
            """);
  }

  @Test
  void whatAFormatCannotHoldIsRefused() {
    DeformationMap volume = TestTransforms.drift(Geometry.of(4, 4, 4), 0, 0, 0);

    assertThatThrownBy(() -> Exports.bunwarpj(Composition.of(volume), folder.resolve("raw.txt")))
        .hasMessageContaining("bUnwarpJ is 2D");
    assertThatThrownBy(() -> ItkExport.of(volume, false, "auto").field(folder.resolve("field.tif")))
        .hasMessageContaining(".nii");
  }
}
