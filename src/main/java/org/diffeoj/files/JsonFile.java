package org.diffeoj.files;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Writes maps, lists and plain values as JSON. Gson's object mapper is too slow to start. */
public final class JsonFile {
  private JsonFile() {}

  public static void write(Map<String, Object> content, Path file) {
    try (Writer text = Files.newBufferedWriter(file)) {
      JsonWriter json = new JsonWriter(text);
      json.setIndent("  ");
      write(content, json);
      text.write('\n');
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  private static void write(Object value, JsonWriter json) throws IOException {
    if (value instanceof Map<?, ?> members) {
      json.beginObject();
      for (Map.Entry<?, ?> member : members.entrySet()) {
        write(member.getValue(), json.name(member.getKey().toString()));
      }
      json.endObject();
    } else if (value instanceof List<?> items) {
      json.beginArray();
      for (Object item : items) {
        write(item, json);
      }
      json.endArray();
    } else if (value instanceof Number number) {
      // JSON has no NaN or infinity.
      json.value(Double.isFinite(number.doubleValue()) ? number : null);
    } else if (value instanceof Boolean flag) {
      json.value(flag);
    } else {
      json.value(value.toString());
    }
  }
}
