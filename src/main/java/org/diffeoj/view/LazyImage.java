package org.diffeoj.view;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.PlaneWriter;

/**
 * An image whose planes are computed on demand, so that one bound for a file is never held whole.
 *
 * @param planes hands each plane, as a new pixel array and in ImageJ's order, to a sink
 */
public record LazyImage(Layout layout, Consumer<Consumer<Object>> planes) {

  /** Refuses an image that could never be held in memory. */
  public void requireRoom() {
    if (!layout.fitsInHeap()) {
      throw FileErrors.tooLittleMemory(
          "The result needs "
              + Math.round(layout.bytes() / 1e6)
              + " MB, more than the memory holds. Give the option out,"
              + " and it is streamed to disk.");
    }
  }

  public ImagePlus toImage(String title) {
    requireRoom();
    List<Object> all = new ArrayList<>();
    planes.accept(all::add);
    return layout.wrap(title, all);
  }

  public void write(Path file) {
    try (PlaneWriter writer = ImageFiles.writer(layout, file)) {
      planes.accept(writer::write);
    }
  }
}
