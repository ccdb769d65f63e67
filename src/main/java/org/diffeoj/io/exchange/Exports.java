package org.diffeoj.io.exchange;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.grid.Cells;
import org.diffeoj.io.table.PointTable;
import org.diffeoj.map.Composition;
import org.diffeoj.map.Warp;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.transform.Geometry;

/** A transform for Fiji's other tools. Each writes to a path from {@link Outputs#reserve}. */
public final class Exports {
  private static final int DECIMALS = 10_000;

  /** Along each axis. BigWarp's time grows with the cube of their number. */
  private static final int LANDMARKS_2D = 20;

  private static final int LANDMARKS_3D = 8;

  private Exports() {}

  /** bUnwarpJ's raw transformation: for each reference pixel, a position in template pixels. */
  public static void bunwarpj(Composition chain, Path file) {
    Geometry reference = chain.target();
    if (reference.dimensions() != 2) {
      throw new InputException(
          "bUnwarpJ is 2D, but this transform is 3D (" + reference + "). Export it for ITK.");
    }
    int width = reference.size()[0];
    int height = reference.size()[1];
    float[][] origins = chain.warp(chain.source()).origins(0);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("Width=" + width + "\nHeight=" + height + "\n");
      StringBuilder row = new StringBuilder();
      for (int a = 0; a < 2; a++) {
        out.write("\n" + "XY".charAt(a) + " Trans -----------------------------------\n");
        for (int y = 0, i = 0; y < height; y++) {
          Parallel.checkCancelled();
          row.setLength(0);
          for (int x = 0; x < width; x++, i++) {
            appendFixed(origins[a][i], row.append(x == 0 ? "" : " "));
          }
          out.append(row.append('\n'));
        }
      }
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  /** Landmarks on a lattice, through which BigWarp's thin-plate spline comes near to the map. */
  public static void bigwarp(Composition chain, Path file) {
    Geometry target = chain.target();
    int d = target.dimensions();
    int[] counts =
        Arrays.stream(target.size())
            .map(size -> Math.min(size, d == 2 ? LANDMARKS_2D : LANDMARKS_3D))
            .toArray();
    Cells lattice = new Cells(counts, new int[] {1, 1, 1});
    Warp warp = chain.warp(chain.source());
    List<List<double[]>> pairs = new ArrayList<>();
    for (int p = 0; p < lattice.count(); p++) {
      int[] node = lattice.index(p);
      double[] pixel =
          IntStream.range(0, d)
              .mapToDouble(a -> node[a] * (target.size()[a] - 1.0) / Math.max(1, counts[a] - 1))
              .toArray();
      pairs.add(List.of(warp.origin(pixel), pixel));
    }
    bigwarp(pairs, chain.source(), target, file);
  }

  /** Each pair is a pixel of the template and one of the reference. */
  public static void bigwarp(
      List<List<double[]>> pairs, Geometry template, Geometry reference, Path file) {
    List<String> rows = new ArrayList<>();
    for (List<double[]> pair : pairs) {
      rows.add(
          Stream.of(
                  PointTable.indexToBigWarp(template).apply(pair.get(0)),
                  PointTable.indexToBigWarp(reference).apply(pair.get(1)))
              .flatMapToDouble(Arrays::stream)
              .mapToObj(Double::toString)
              .collect(
                  Collectors.joining("\",\"", "\"Pt-" + rows.size() + "\",\"true\",\"", "\"")));
    }
    try {
      Files.write(file, rows);
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  /** With four decimals. String.format would take a minute over a large image. */
  private static void appendFixed(double value, StringBuilder text) {
    long units = Math.round(Math.abs(value) * DECIMALS);
    text.append(value < 0 && units > 0 ? "-" : "").append(units / DECIMALS);
    int point = text.length();
    text.append(DECIMALS + units % DECIMALS).setCharAt(point, '.');
  }
}
