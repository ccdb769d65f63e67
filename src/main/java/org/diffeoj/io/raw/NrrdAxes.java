package org.diffeoj.io.raw;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.diffeoj.files.FileErrors;
import org.diffeoj.io.format.Orientations;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;

/** What the axes of an NRRD file are: channels perhaps, two or three of space, and time perhaps. */
final class NrrdAxes {
  private static final Map<String, double[]> SIGNS_TO_LPS =
      Map.of(
          "left-posterior-superior",
          new double[] {1, 1, 1},
          "lps",
          new double[] {1, 1, 1},
          "right-anterior-superior",
          new double[] {-1, -1, 1},
          "ras",
          new double[] {-1, -1, 1},
          "left-anterior-superior",
          new double[] {1, -1, 1},
          "las",
          new double[] {1, -1, 1});

  private final TextHeader header;
  private final int[] sizes;
  private final List<String> kinds;
  private final List<String> directions;
  private final List<Integer> spatial = new ArrayList<>();
  private int channelAxis = -1;
  private int timeAxis = -1;

  NrrdAxes(TextHeader header) {
    this.header = header;
    int count = header.counts(header.text("dimension"), 1, 2)[0];
    if (count > 5) {
      throw header.unsupported("dimension");
    }
    sizes = header.counts(header.text("sizes"), count, 1);
    kinds = words("kinds", "\\S+");
    directions = words("space directions", "\\([^)]*\\)|none");
    for (int a = 0; a < count; a++) {
      boolean inSpace =
          directions.get(a).isEmpty()
              ? kinds.get(a).matches("domain|space|\\?*|none")
              : !directions.get(a).equals("none");
      if (inSpace && spatial.size() < 3 && timeAxis < 0 && (channelAxis <= 0)) {
        spatial.add(a);
      } else if (timeAxis < 0
          && a > 0
          && channelAxis <= 0
          && (kinds.get(a).matches("time|domain") || (channelAxis == 0 && a == count - 1))) {
        timeAxis = a;
      } else if (channelAxis < 0 && !inSpace && (a == 0 || a == count - 1)) {
        channelAxis = a;
      } else {
        throw FileErrors.unsupported(
            header.path(), "its header does not tell its channels, slices and frames apart");
      }
    }
    if (spatial.size() < 2) {
      throw header.unsupported("kinds");
    }
  }

  int channels() {
    return channelAxis < 0 ? 1 : sizes[channelAxis];
  }

  boolean interleaved() {
    return channelAxis == 0;
  }

  boolean isColour() {
    return interleaved() && channels() == 3 && kinds.get(0).matches("rgb-color|3-color");
  }

  int frames() {
    return timeAxis < 0 ? 1 : sizes[timeAxis];
  }

  double frameInterval() {
    double interval = timeAxis < 0 ? 0 : perAxis("spacings")[timeAxis];
    return interval > 0 ? interval : 0;
  }

  Geometry geometry() {
    int[] size = {1, 1, 1};
    double[] matrix = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    double[] spacings = perAxis("spacings");
    double[] mins = perAxis("axis mins");
    double[] maxs = perAxis("axis maxs");
    List<String> centres =
        words(header.fields().containsKey("centers") ? "centers" : "centerings", "\\S+");
    int world =
        Math.max(
            header.text("space").isEmpty() ? 0 : 3,
            header.counts(header.text("space dimension"), 1, 0)[0]);
    if (world > 3 || header.text("space").matches("(?i).*(time|[SI]T)")) {
      throw header.unsupported(world > 3 ? "space dimension" : "space");
    }
    double[] origin =
        Arrays.copyOf(header.numbers(header.text("space origin"), new double[world]), 3);
    for (int s = 0; s < spatial.size(); s++) {
      int a = spatial.get(s);
      size[s] = sizes[a];
      double[] step = Arrays.copyOf(header.numbers(directions.get(a), new double[world]), 3);
      if (directions.get(a).isEmpty()) {
        boolean cells = !centres.get(a).equals("node");
        double spanned = (maxs[a] - mins[a]) / (sizes[a] - (cells ? 0 : 1));
        step[s] =
            Double.isFinite(spacings[a]) ? spacings[a] : Double.isFinite(spanned) ? spanned : 1;
        origin[s] += Double.isFinite(mins[a]) ? mins[a] + (cells ? step[s] / 2 : 0) : 0;
      }
      for (int r = 0; r < 3; r++) {
        matrix[3 * r + s] = step[r];
      }
    }
    double[] signs =
        SIGNS_TO_LPS.getOrDefault(
            header.text("space").toLowerCase(Locale.ROOT), new double[] {1, 1, 1});
    Affine map = Affine.of(matrix, origin).then(Affine.diagonal(signs, new double[3]));
    return Orientations.geometry(header.path(), size, map, new double[] {1, 1, 1}, unit());
  }

  /** Without one, ITK means millimetres. */
  private String unit() {
    List<String> units =
        Pattern.compile("\"([^\"]+)\"")
            .matcher(header.text("space units", "units"))
            .results()
            .map(word -> word.group(1))
            .filter(word -> Units.seconds(word) == 0)
            .distinct()
            .toList();
    if (units.size() > 1) {
      throw header.unsupported(header.fields().containsKey("units") ? "units" : "space units");
    }
    return units.isEmpty()
        ? "mm"
        : units.get(0).startsWith("pixel") ? Geometry.PIXEL : units.get(0);
  }

  private double[] perAxis(String key) {
    double[] none = new double[sizes.length];
    Arrays.fill(none, Double.NaN);
    return header.numbers(header.text(key, key.replace(" ", "")), none);
  }

  /** One for each axis; empty ones if the field is absent. */
  private List<String> words(String key, String word) {
    List<String> words =
        Pattern.compile(word)
            .matcher(header.text(key).toLowerCase(Locale.ROOT))
            .results()
            .map(MatchResult::group)
            .toList();
    if (!words.isEmpty() && words.size() != sizes.length) {
      throw header.garbled();
    }
    return words.isEmpty() ? Collections.nCopies(sizes.length, "") : words;
  }
}
