package org.diffeoj.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.TestImages;
import org.diffeoj.io.table.PointTable;
import org.diffeoj.io.table.Table;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.space.Affine;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.transform.Geometry;
import org.diffeoj.workflow.atlas.Consensus;
import org.diffeoj.workflow.measure.RegionNames;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyTest {
  private static final Path SAMPLES = Path.of("sample-images");
  private static final Geometry PLANE = Geometry.of(40, 30);

  @TempDir Path folder;

  @Test
  void atlasesLabelAnImageAndABrokenOneIsLeftOut() throws IOException {
    List<Object> words =
        new ArrayList<>(
            List.of(
                "segment", SAMPLES.resolve("group/brain-1.tif"), "--out", folder.resolve("out")));
    for (String name : List.of("brain-2.tif", "brain-3.tif", "brain-4.tif")) {
      words.addAll(
          List.of(
              "--atlas",
              SAMPLES.resolve("group/" + name),
              "--labels",
              SAMPLES.resolve("group-labels/" + name)));
    }
    words.addAll(
        List.of(
            "--atlas",
            Files.writeString(folder.resolve("bad.tif"), "?"),
            "--labels",
            SAMPLES.resolve("group-labels/brain-1.tif")));

    assertThat(ShellRun.of(words).err()).contains("bad.tif: Left out");
    ShellRun.of(
        "compare",
        folder.resolve("out/labels.tif"),
        SAMPLES.resolve("group-labels/brain-1.tif"),
        "--out",
        folder.resolve("dice.csv"));
    assertThat(Arrays.stream(column("dice.csv", "dice")).average().orElseThrow())
        .isGreaterThan(0.93);
    assertThat(ImageFiles.open(folder.resolve("out/confidence.tif")).getProcessor().getStats().mean)
        .isBetween(0.9, 0.999);
  }

  @Test
  void aVoterThatMatchesOutweighsTwoThatDoNot() {
    Function<Integer, ImagePlus> flat =
        value -> Layout.floats(Geometry.of(1, 1)).wrap("a", List.of(new float[] {value}));
    Consensus votes =
        new Consensus(Stream.of(7, 2, 2).map(flat).toList(), Stream.of(6, 1, 1).map(flat).toList());

    assertThat(votes.labels().toImage("").getProcessor().getf(0)).isEqualTo(7);
    assertThat(votes.confidence().toImage("").getProcessor().getf(0)).isEqualTo(0.75f);
  }

  @Test
  void aBatchTakesLabelsAndChannelsFromItsTable() throws IOException {
    Path all = SAMPLES.toAbsolutePath();
    Path table =
        Files.writeString(
            folder.resolve("pairs.csv"),
"""
name;reference;template;reference labels;template labels;channel;weights
a;@/group/brain-1.tif;@/group/brain-2.tif;@/group-labels/brain-1.tif;@/group-labels/brain-2.tif;;
b;@/channels-reference.tif;@/channels-template.tif;;;1,2;1,0.5
"""
                .replace("@", all.toString()));

    assertThat(ShellRun.of("batch", table, "--out", folder.resolve("out")).status()).isZero();
    assertThat(folder.resolve("out/a/report.json")).content().contains("referenceLabels");
    assertThat(folder.resolve("out/b/report.json")).content().contains("\"1+2\"", "\"1.0,0.5\"");
  }

  @Test
  void aChainMultipliesJacobiansAndLocalLeavesOutThePrealignment() throws IOException {
    Path step = saved("t.diffeoj", Affine.scaling(2, 1.1));
    ShellRun.of("measure", step, "--then", step, "--table-only", "--out", folder.resolve("whole"));
    ShellRun.of(
        "measure",
        step,
        "--then",
        step,
        "--local",
        "--table-only",
        "--out",
        folder.resolve("local"));
    ShellRun.of("export", step, "--then", step, "--affine", "--out", folder.resolve("t.tfm"));

    assertThat(column("whole/regions.csv", "jacobian")[0]).isCloseTo(1.4641, within(1e-3));
    assertThat(column("local/regions.csv", "jacobian")[0]).isCloseTo(1, within(1e-3));
    assertThat(column("local/regions.csv", "template-area"))
        .containsExactly(column("whole/regions.csv", "template-area"), within(0.1));
    assertThat(folder.resolve("t.tfm")).content().contains("Parameters: 1.21");
  }

  @Test
  void pointsGoFromOneMemberToAnother() throws IOException {
    Path job = folder.resolve("job");
    ShellRun.of("merge", SAMPLES.resolve("rounds"), "--model", "rigid", "--out", job);
    Path points = Files.writeString(folder.resolve("a.csv"), "x,y\n30,25\n");
    ShellRun.of(
        "apply", job, points, "--from", "Round-2", "--to", "3", "--out", folder.resolve("b.csv"));

    double[] expected =
        TransformFile.read(job.resolve("transform-0003.diffeoj"))
            .applyInverse(TransformFile.read(job.resolve("transform-0002.diffeoj")).apply(30, 25));
    assertThat(PointTable.read(folder.resolve("b.csv")).points().get(0))
        .containsExactly(expected, within(1e-6));
    assertThat(
            ShellRun.of("apply", job, points, "--from", "HE", "--out", folder.resolve("c.csv"))
                .err())
        .contains("round-1, round-2, round-3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
    a.csv | id,name,parent~1,both,~2,left,1~3,right,1
    a.csv | acronym,id,name,structure_id_path,parent_structure_id~B,1,both,/1/,~L,2,left,/1/2/,1.0~R,3,right,/1/3/,1.0
    a.csv | id;name;structure_id_path~1;both;/1/~2;left;/1/2/~3;right;/1/3/
    a.json | [{"id":1,"name":"both","structure_id_path":[1]},{"id":2,"name":"left","structure_id_path":[1,2]},{"id":3,"name":"right","structure_id_path":[1,3]}]
    a.json | {"msg":[{"id":1,"name":"both","parent_structure_id":null,"children":[{"id":2,"name":"left","parent_structure_id":1},{"id":3,"name":"right","parent_structure_id":1}]}]}
    """)
  void cellsAreCountedInRegionsAndInThoseThatHoldThem(String name, String names)
      throws IOException {
    TestImages.save(
        TestImages.fields(
            "labels", PLANE, new float[][] {((Scene) x -> x[0] < 10 ? 2 : 3).draw(PLANE)}),
        folder.resolve("labels.tif"));
    ShellRun.of(
        "measure",
        saved("t.diffeoj", Affine.scaling(2, 2)),
        "--labels",
        folder.resolve("labels.tif"),
        "--names",
        Files.writeString(folder.resolve(name), names.replace('~', '\n')),
        "--points",
        Files.writeString(folder.resolve("cells.csv"), "x,y\n18,4\n18,4\n22,4\n900,4\n"),
        "--table-only",
        "--out",
        folder.resolve("out"));

    assertThat(column("out/regions.csv", "points")).containsExactly(3, 2, 1);
    assertThat(column("out/regions.csv", "density")[1]).isCloseTo(2 / 1200.0, within(1e-7));
  }

  @Test
  void parentsInACircleAreRefused() throws IOException {
    Path names = Files.writeString(folder.resolve("a.csv"), "id,name,parent\n1,a,2\n2,b,1\n");
    assertThatThrownBy(() -> RegionNames.read(names)).hasMessageContaining("circle");
  }

  /** The map halves every position. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
    a.swc | `# 1 2~1 3 10 20 6 4 -1` | `# 1 2~1 3 5.0 10.0 3.0 2.0 -1`
    a.obj | v 10 20 6 0.5~vn 0 0 1~f 1 1 1 | v 5.0 10.0 3.0 0.5~vn 0.0 0.0 1.0~f 1 1 1
    a.ply | ply~format ascii 1.0~element vertex 1~property float x~property float y~property float z~element face 1~end_header~10 20 6~3 0 0 0 | 5.0 10.0 3.0~3 0 0 0
    a.fcsv | `# CoordinateSystem = RAS~p,-10,-20,6,,"a, b"` | p,-5.0,-10.0,3.0,,"a, b"
    a.mrk.json | {"markups":[{"coordinateSystem":"LPS","coordinateUnits":"um","controlPoints":[{"position":[10000,20000,6000]}]}]} | 5000
    a.csv | index,axis-0,axis-1,axis-2~0,6,20,10 | 0,3.0,10.0,5.0
    a.csv | label,centroid-0,centroid-1,centroid-2~1,6,20,10 | 1,3.0,10.0,5.0
    """)
  void shapesComeBackInTheirOwnFormat(String name, String given, String expected)
      throws IOException {
    Path file = Files.writeString(folder.resolve(name), given.replace("~", "\r\n"));

    assertThat(
            ShellRun.of("apply", halving(), file, "--out", folder.resolve("b" + name)).messages())
        .isEmpty();
    assertThat(folder.resolve("b" + name)).content().contains(expected.replace("~", "\r\n"));
  }

  @Test
  void aBinaryMeshKeepsItsOtherProperties() throws IOException {
    byte[] header =
        "ply\nformat binary_big_endian 1.0\nelement vertex 1\nproperty uchar red\nproperty float x\nproperty float y\nproperty double z\nend_header\n"
            .getBytes(UTF_8);
    Function<Integer, byte[]> mesh =
        size ->
            ByteBuffer.allocate(header.length + 17)
                .put(header)
                .put((byte) 9)
                .putFloat(5 * size)
                .putFloat(10 * size)
                .putDouble(3.0 * size)
                .array();

    ShellRun.of(
        "apply",
        halving(),
        Files.write(folder.resolve("a.ply"), mesh.apply(2)),
        "--out",
        folder.resolve("b.ply"));

    assertThat(folder.resolve("b.ply")).hasBinaryContent(mesh.apply(1));
  }

  private Path halving() {
    Geometry cube = Geometry.of(30, 30, 30).withSpacing("mm", 1, 1, 1);
    new DeformationMap(cube, cube, Affine.scaling(3, 2), Velocity.zero(cube))
        .save(folder.resolve("t.diffeoj"));
    return folder.resolve("t.diffeoj");
  }

  private Path saved(String name, Affine map) {
    new DeformationMap(PLANE, PLANE, map, Velocity.zero(PLANE)).save(folder.resolve(name));
    return folder.resolve(name);
  }

  private double[] column(String file, String key) {
    Table table = Table.read(folder.resolve(file), key);
    return table.numbers(table.keys().indexOf(key));
  }
}
