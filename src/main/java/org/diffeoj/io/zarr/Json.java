package org.diffeoj.io.zarr;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A part of a store's metadata, which may be absent. A part of the wrong kind throws. */
record Json(@Nullable JsonElement element) {
  static Json read(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return new Json(null);
    }
    try (Reader text = Files.newBufferedReader(file)) {
      return new Json(JsonParser.parseReader(text));
    }
  }

  boolean exists() {
    return element != null && !element.isJsonNull();
  }

  Json get(String key) {
    return new Json(element instanceof JsonObject object ? object.get(key) : null);
  }

  Json or(Json other) {
    return exists() ? this : other;
  }

  List<Json> items() {
    return element instanceof JsonArray array
        ? array.asList().stream().map(Json::new).toList()
        : List.of();
  }

  /** Without control characters, so that it can stand in a message. */
  String text(String fallback) {
    return element instanceof JsonPrimitive value
        ? value.getAsString().replaceAll("[\\p{Cc}\\u2028\\u2029]", " ")
        : fallback;
  }

  List<String> texts() {
    return items().stream().map(item -> item.text("")).toList();
  }

  double number(double fallback) {
    return exists() ? Double.parseDouble(text("")) : fallback;
  }

  double[] numbers() {
    return items().stream().mapToDouble(item -> Double.parseDouble(item.text(""))).toArray();
  }

  int[] sizes() {
    int[] sizes = items().stream().mapToInt(item -> Integer.parseInt(item.text(""))).toArray();
    if (sizes.length == 0 || Arrays.stream(sizes).anyMatch(size -> size < 1)) {
      throw new JsonParseException("Not a list of sizes");
    }
    return sizes;
  }
}
