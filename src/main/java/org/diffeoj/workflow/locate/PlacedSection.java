package org.diffeoj.workflow.locate;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.io.table.Table;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.workflow.pair.TransformFolder;
import org.jspecify.annotations.Nullable;

/**
 * A section in its plane.
 *
 * @param transform with the section as its reference, and the plane's positions (u, v) as its
 *     template
 * @param toVolume from (u, v, 0) to the volume's calibrated positions
 */
public record PlacedSection(Plane plane, Affine toVolume, DeformationMap transform) {
  public static final String PLANES = "planes.csv";

  static final List<String> COLUMNS =
      List.of(
          "plane",
          "depth",
          "tilt_u",
          "tilt_v",
          "origin_x",
          "origin_y",
          "origin_z",
          "u_x",
          "u_y",
          "u_z",
          "v_x",
          "v_y",
          "v_z");

  PlacedSection(Plane plane, Geometry volume, DeformationMap transform) {
    this(plane, plane.toAxes(volume).then(volume.axesToWorld()), transform);
  }

  public static boolean isIn(Path folder) {
    return Files.exists(folder.resolve(PLANES));
  }

  /**
   * By the sections' indices. Their depths are relative to the volume's middle only if that is
   * given.
   */
  public static List<PlacedSection> read(Path folder, @Nullable Geometry volume) {
    Table table = Table.read(folder.resolve(PLANES), "origin-x");
    Function<String, double[]> column =
        name ->
            table.numbers(
                table.column(List.of(Table.key(name)), "named " + name + ". Run locate again."));
    double[][] numbers = COLUMNS.stream().skip(1).map(column).toArray(double[][]::new);
    double[] frames = column.apply("frame");
    int names = table.column(List.of("plane"), "named plane. Run locate again.");
    TransformFolder transforms = new TransformFolder(folder);
    PlacedSection[] all = new PlacedSection[transforms.count()];
    for (int r = 0; r < frames.length; r++) {
      int row = r;
      int axis =
          Plane.NAMES.indexOf(table.rows().get(r).cells().get(names).toLowerCase(Locale.ROOT));
      if (axis < 0 || !(frames[r] >= 1 && frames[r] <= all.length)) {
        throw table.refusal(
            table.rows().get(r), "it names no plane or no section. Run locate again.");
      }
      double[] matrix =
          IntStream.range(0, 9)
              .mapToDouble(i -> i % 3 == 2 ? 0 : numbers[6 + 3 * (i % 3) + i / 3][row])
              .toArray();
      double middle = volume == null ? 0 : Lattice.of(volume.grid()).centre()[axis];
      all[(int) frames[r] - 1] =
          new PlacedSection(
              new Plane(
                  axis,
                  numbers[0][r] - middle,
                  Math.tan(Math.toRadians(numbers[1][r])),
                  Math.tan(Math.toRadians(numbers[2][r]))),
              Affine.of(matrix, new double[] {numbers[3][r], numbers[4][r], numbers[5][r]}),
              transforms.read((int) frames[r] - 1));
    }
    if (Stream.of(all).anyMatch(Objects::isNull)) {
      throw new InputException(
          "'" + table.file() + "' lacks a row for a section. Run locate again.");
    }
    return List.of(all);
  }

  /** From the section's calibrated position to the volume's. */
  public double[] inVolume(double[] point) {
    return toVolume.apply(Arrays.copyOf(transform.applyInverse(point), 3));
  }

  /** Under {@link #COLUMNS}. */
  List<Object> cells(Geometry volume) {
    List<Object> cells =
        new ArrayList<>(
            List.of(
                Plane.NAMES.get(plane.axis()),
                plane.toAxes(volume).shift(plane.axis()),
                Math.toDegrees(Math.atan(plane.slopeU())),
                Math.toDegrees(Math.atan(plane.slopeV()))));
    IntStream.range(0, 9)
        .forEach(i -> cells.add(i < 3 ? toVolume.shift(i) : toVolume.get(i % 3, i / 3 - 1)));
    return cells;
  }
}
