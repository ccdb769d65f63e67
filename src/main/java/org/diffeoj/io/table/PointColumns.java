package org.diffeoj.io.table;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diffeoj.InputException;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;

/** Which columns of a table hold coordinates, and what their numbers mean in an image. */
final class PointColumns {
  /** Such as "x", "X (µm)", "x_px", "Position X" and "Centroid X µm". */
  private static final Pattern AXIS =
      Pattern.compile(
          "(?:(?:position|pos|centroid)-)?([xyz])-?[(\\[]?(px|pixels?|[nuµμmc]m|microns?)?[)\\]]?");

  /** napari's and scikit-image's, which count pixels with the slowest axis first. */
  private static final Pattern NUMBERED = Pattern.compile("(axis|centroid)-\\d");

  private final int[] columns;
  private final String[] units;

  /** Whether z is ImageJ's slice number, which starts at 1. */
  private final boolean sliced;

  /** Whether the table is ImageJ's Results, and its column of areas or −1. */
  private final boolean measured;

  private final int areas;

  PointColumns(Table table, int dimensions) {
    List<String> header = table.header();
    measured =
        header.containsAll(List.of("X", "Y"))
            && (header.get(0).isBlank()
                || header.stream().anyMatch(name -> name.matches("Area|Mean|Label|Slice|Counter")));
    areas = measured ? header.indexOf("Area") : -1;
    List<String> keys = table.keys();
    columns = new int[dimensions];
    units = new String[dimensions];
    sliced = dimensions == 3 && find(keys, 2) < 0;
    for (int a = 0; a < dimensions; a++) {
      columns[a] = a == 2 && sliced ? keys.indexOf("slice") : find(keys, a);
      if (columns[a] < 0) {
        throw new InputException(
            ("The points in '" + table.file() + "' have only x and y, but the image is 3D.")
                + " Add a column z, or ImageJ's Slice.");
      }
      String key = keys.get(columns[a]);
      if (keys.lastIndexOf(key) != columns[a]) {
        throw new InputException(
            "'" + table.file() + "' has two columns named " + key + ". Rename or remove one.");
      }
      Matcher name = AXIS.matcher(key);
      units[a] =
          name.matches() && name.group(2) != null
              ? name.group(2)
              : NUMBERED.matcher(key).matches() ? "px" : "";
    }
  }

  static boolean isHeader(List<String> keys) {
    return find(keys, 0) >= 0 && find(keys, 1) >= 0;
  }

  /** Two, or three if the table has a z or a slice. */
  static int dimensions(Table table) {
    return find(table.keys(), 2) >= 0 || table.keys().contains("slice") ? 3 : 2;
  }

  /** The column of each axis. */
  int[] columns() {
    return columns.clone();
  }

  /**
   * Whether a row holds the centroid of an area, which ImageJ counts from the corner of a pixel.
   */
  boolean isArea(Table.Row row) {
    return areas >= 0 && row.cells().get(areas).matches("[0.,]*[1-9].*");
  }

  /** From the numbers in a row to a calibrated position. */
  Affine toPosition(Geometry image, boolean area) {
    int d = columns.length;
    double[] spacing = image.spacing();
    double[] origin = image.origin();
    double[] scale = new double[d];
    double[] shift = new double[d];
    for (int a = 0; a < d; a++) {
      boolean inPixels = units[a].startsWith("p");
      scale[a] = inPixels ? 1 : Units.factor(units[a], image.unit());
      if (a == 2 && sliced) {
        shift[a] = -1;
      } else if (!inPixels && countsPixels()) {
        // ImageJ knows no orientation: its X is origin + spacing × index along the image's own
        // axis.
        scale[a] /= spacing[a];
        shift[a] = -origin[a] / spacing[a];
      }
      shift[a] -= area && a < 2 ? 0.5 : 0;
    }
    Affine scaled = Affine.diagonal(scale, shift);
    return countsPixels() ? scaled.then(image.indexToWorld()) : scaled;
  }

  private boolean countsPixels() {
    return sliced || measured || Arrays.stream(units).anyMatch(unit -> unit.startsWith("p"));
  }

  /** The column named just by the axis, or else the first whose name means it; −1 if none. */
  private static int find(List<String> keys, int axis) {
    String letter = "xyz".substring(axis, axis + 1);
    int found = keys.indexOf(letter);
    for (int c = 0; c < keys.size() && found < 0; c++) {
      Matcher name = AXIS.matcher(keys.get(c));
      found = name.matches() && name.group(1).equals(letter) ? c : -1;
    }
    List<String> numbered =
        keys.stream()
            .filter(key -> NUMBERED.matcher(key).matches())
            .sorted(Comparator.reverseOrder())
            .toList();
    return found < 0 && axis < numbered.size() ? keys.indexOf(numbered.get(axis)) : found;
  }
}
