package org.diffeoj.io.tiff;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;

/** The JSON in which tifffile records an array's shape and the names of its axes. */
record ShapedDescription(Path path, List<Integer> shape, String axes, boolean truncated) {
  static Optional<ShapedDescription> of(Path path, String text) {
    if (!text.startsWith("{") || !text.contains("\"shape\"")) {
      return Optional.empty();
    }
    try {
      JsonObject json = JsonParser.parseString(text).getAsJsonObject();
      List<Integer> shape =
          json.getAsJsonArray("shape").asList().stream().map(JsonElement::getAsInt).toList();
      String axes = json.has("axes") ? json.get("axes").getAsString().toUpperCase(Locale.ROOT) : "";
      return Optional.of(
          new ShapedDescription(
              path, shape, axes, json.has("truncated") && json.get("truncated").getAsBoolean()));
    } catch (RuntimeException e) {
      throw FileErrors.damaged(path, "the description of its shape is garbled");
    }
  }

  /** How many pages like this one the array fills. */
  int pages(TiffPage page) {
    double values = shape.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b);
    return (int) (values / page.width / page.height / page.depth / page.samples.count);
  }

  PlaneOrder order(TiffPage page, int pages) {
    PlaneOrder plain = PlaneOrder.fastestFirst("", 1, pages, 1).ofPages(page);
    int filled = pages(page);
    if (axes.isEmpty() || (filled == 1 && pages > 1)) {
      long inPage =
          IntStream.of(page.width, page.height, page.samples.count)
              .filter(size -> size > 1)
              .count();
      if (filled > 1
          && (filled < pages || shape.stream().filter(size -> size > 1).count() > inPage + 1)) {
        throw new InputException(
            "'"
                + path
                + "' holds arrays of the shape "
                + shape
                + ", but does not say which axes are channels, slices and frames. Save one array, and name its axes, as in metadata={'axes': 'ZCYX'}.");
      }
      return plain;
    }
    int y = axes.indexOf("YX");
    List<PlaneOrder.Axis> named = new ArrayList<>();
    double after = 1;
    for (int a = 0; a < Math.min(axes.length(), shape.size()) && y >= 0; a++) {
      char letter = axes.charAt(a);
      int size = shape.get(a);
      if (size > 1 && a != y && a != y + 1) {
        named.add(
            new PlaneOrder.Axis(
                role(letter), size, letter == 'S' && page.samples.alpha ? size - 1 : size));
        after *= a > y ? size : 1;
      }
    }
    PlaneOrder order = new PlaneOrder(named);
    if (y < 0
        || axes.length() != shape.size()
        || shape.get(y) != page.height
        || shape.get(y + 1) != page.width
        || after != page.samples.interleaved
        || order.planes() != plain.planes()) {
      throw new InputException(
          "'"
              + path
              + "' says that it has the shape "
              + shape
              + ", but its pages are not the planes of one such array. Save one array, with Y and X as its last axes.");
    }
    return order;
  }

  private char role(char letter) {
    if ("CSTZIQ".indexOf(letter) < 0) {
      throw FileErrors.unsupported(path, "it has an axis that is no channel, slice or frame");
    }
    return letter == 'I' || letter == 'Q' ? 'Z' : letter;
  }
}
