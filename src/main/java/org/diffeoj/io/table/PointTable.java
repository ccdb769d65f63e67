package org.diffeoj.io.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileNames;
import org.diffeoj.io.table.Table.Row;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;

/**
 * Points from a table with columns x, y and perhaps z, from ImageJ's Results, or from a BigWarp or
 * elastix file. The table's other columns stay with the points.
 */
public final class PointTable {
  /** Which of its two points a BigWarp landmark gives: the target or the moving one. */
  public enum Side {
    REFERENCE,
    TEMPLATE
  }

  private static final Set<String> EXTENSIONS = Set.of(".csv", ".tsv", ".txt", ".xls", ".pts");

  /** ImageJ adds four: Mean, SD, Min and Max. */
  private static final int SUMMARY_ROWS = 4;

  private final Table table;
  private final PointColumns columns;
  private final Geometry geometry;
  private final List<double[]> points;

  private PointTable(Table table, PointColumns columns, Geometry geometry, List<double[]> points) {
    this.table = table;
    this.columns = columns;
    this.geometry = geometry;
    this.points = List.copyOf(points);
  }

  /** Whether a file's name is that of a table. ImageJ's ".xls" is text. */
  public static boolean isTable(Path file) {
    return EXTENSIONS.contains(FileNames.extension(file));
  }

  /** Points without an image, in as many dimensions as the table has. */
  public static PointTable read(Path file) {
    Table table = find(file, Side.TEMPLATE).table();
    int[] size = new int[PointColumns.dimensions(table)];
    Arrays.fill(size, 1);
    return of(table, Geometry.of(size));
  }

  /** Points in an image; of BigWarp's landmarks, the moving ones. */
  public static PointTable read(Path file, Geometry image) {
    return read(file, image, Side.TEMPLATE);
  }

  /** Points in an image. For a 2D image, a z or slice is just another column. */
  public static PointTable read(Path file, Geometry image, Side side) {
    PointForms.Found found = find(file, side);
    PointTable read = of(found.table(), image);
    Affine toWorld = indexToBigWarp(image).inverse().then(image.indexToWorld());
    return found.bigWarp()
        ? read.moved(read.points.stream().map(toWorld::apply).toList(), image)
        : read;
  }

  /** In the image's calibrated coordinates, in the table's order. */
  public List<double[]> points() {
    return points;
  }

  /** Whether no point lies in the image, or within a pixel of it. */
  public boolean missesItsImage() {
    return points.stream().noneMatch(point -> Placement.holds(geometry, point));
  }

  /** The same rows, with other points in another image. */
  public PointTable moved(List<double[]> newPoints, Geometry image) {
    if (newPoints.size() != points.size()) {
      throw new IllegalArgumentException(
          newPoints.size() + " points for " + points.size() + " rows");
    }
    return new PointTable(table, columns, image, newPoints);
  }

  /** Other rows with one point each, in a table that begins with this one's columns. */
  public PointTable extended(Table wider, List<double[]> newPoints, Geometry image) {
    return new PointTable(wider, columns, image, newPoints);
  }

  /**
   * Writes CSV in which each column means what it meant, to a path from {@link Outputs#reserve}.
   */
  public void write(Path file) {
    // ImageJ knows its row numbers by a header of one space.
    Tables.write(file, header().stream().map(n -> n.isEmpty() ? " " : n).toList(), rows());
  }

  /** Some rows' points, read as lying in another image. */
  public List<double[]> in(Geometry image, List<Integer> rows) {
    return rows.stream()
        .map(
            r -> {
              boolean area = columns.isArea(table.rows().get(r));
              return columns
                  .toPosition(geometry, area)
                  .inverse()
                  .then(columns.toPosition(image, area))
                  .apply(points.get(r));
            })
        .toList();
  }

  /** Those that hold no coordinate. */
  public List<Integer> otherColumns() {
    return IntStream.range(0, header().size())
        .filter(
            c ->
                IntStream.of(columns.columns()).noneMatch(own -> own == c)
                    && !table.keys().get(c).equals("z"))
        .boxed()
        .toList();
  }

  /** The table that the points came from. */
  public Table table() {
    return table;
  }

  /** The columns' names as they were written. */
  public List<String> header() {
    return table.header();
  }

  /** The coordinates as numbers that mean what their columns meant, and all else as text. */
  public List<List<Object>> rows() {
    Affine ofPoint = columns.toPosition(geometry, false).inverse();
    Affine ofArea = columns.toPosition(geometry, true).inverse();
    int[] axes = columns.columns();
    List<List<Object>> rows = new ArrayList<>();
    for (int r = 0; r < points.size(); r++) {
      List<Object> cells = new ArrayList<>(table.rows().get(r).cells());
      double[] numbers =
          (columns.isArea(table.rows().get(r)) ? ofArea : ofPoint).apply(points.get(r));
      for (int a = 0; a < axes.length; a++) {
        cells.set(axes[a], numbers[a]);
      }
      rows.add(cells);
    }
    return rows;
  }

  /**
   * BigWarp knows no orientation, and adds ImageJ's origin, which counts pixels, as if it were a
   * length.
   */
  public static Affine indexToBigWarp(Geometry image) {
    double[] shift = image.origin();
    Arrays.setAll(shift, a -> -shift[a] / image.spacing()[a]);
    return Affine.diagonal(image.spacing(), shift);
  }

  private static PointForms.Found find(Path file, Side side) {
    TableText text = TableText.read(file);
    return Table.find(text, PointColumns::isHeader)
        .map(table -> new PointForms.Found(table, false))
        .or(() -> PointForms.find(text, side))
        .orElseThrow(
            () ->
                new InputException(
                    ("'" + file + "' has no columns named x and y, and is no BigWarp or elastix")
                        + " file. Add a header row such as x,y or x,y,z."));
  }

  /** Points in an image, from a table that has columns for x and y. */
  public static PointTable of(Table table, Geometry image) {
    PointColumns columns = new PointColumns(table, image.dimensions());
    int[] axes = columns.columns();
    if (table.rows().isEmpty()) {
      throw new InputException(
          "'" + table.file() + "' holds no points. Check that it is the right file.");
    }
    requireNoTotals(table);
    NumberStyle style = new NumberStyle(table, axes);
    Affine ofPoint = columns.toPosition(image, false);
    Affine ofArea = columns.toPosition(image, true);
    List<double[]> points = new ArrayList<>();
    for (Row row : table.rows()) {
      points.add(
          (columns.isArea(row) ? ofArea : ofPoint)
              .apply(Arrays.stream(axes).mapToDouble(c -> style.read(row, c)).toArray()));
    }
    return new PointTable(table, columns, image, points);
  }

  /** A spreadsheet's sum, or the end of ImageJ's summary, would pass for one more point. */
  private static void requireNoTotals(Table table) {
    List<Row> rows = table.rows();
    for (Row row : rows.subList(Math.max(1, rows.size() - SUMMARY_ROWS), rows.size())) {
      for (String cell : row.cells()) {
        if (cell.matches("(?i)(totals?|sum|mean|average):?")) {
          throw table.refusal(
              row, "'" + cell + "' looks like a summary. Remove or rename the row.");
        }
      }
    }
  }
}
