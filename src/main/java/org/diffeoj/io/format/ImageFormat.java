package org.diffeoj.io.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Layout;

/**
 * One format of image files. A new format is one implementation, and one line in the list of {@code
 * ImageFiles}.
 */
public interface ImageFormat {
  /** Whether the file, which begins with {@link #start}, is of this format. */
  boolean recognises(Path file, byte[] start);

  /** Reads and checks the header. The planes may be read later. */
  Source open(Path file) throws IOException;

  /** Whether an image's header or pixels may lie in other files than the one that names it. */
  default boolean hasCompanions() {
    return false;
  }

  /** The extensions under which it is written, in lower case and with their dots. */
  default List<String> writtenExtensions() {
    return List.of();
  }

  /** Why the file cannot hold such an image, if it cannot. */
  default Optional<String> obstacle(Layout layout, Path file) {
    return Optional.empty();
  }

  /** Starts to write a file that has one of the {@link #writtenExtensions}. */
  default PlaneWriter.Encoder encoder(Layout layout, Path file) throws IOException {
    throw new UnsupportedOperationException(getClass().getSimpleName() + " is only read");
  }

  /** The bytes by which formats are told apart, padded with zeros. */
  static byte[] start(Path file) throws IOException {
    FileErrors.requireFile(file);
    byte[] start = new byte[132];
    try (InputStream in = Files.newInputStream(file)) {
      in.readNBytes(start, 0, start.length);
    }
    return start;
  }
}
