package org.diffeoj.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.diffeoj.InputException;
import org.diffeoj.files.FileNames;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.format.Source;

/** Several files as one movie, in their order. One of them is open at a time. */
public final class Movie implements Source.Planes {
  private final IntFunction<Source> files;

  /** Where each file's planes end. */
  private final int[] ends;

  private int open;
  private Source current;

  private Movie(IntFunction<Source> files, int[] ends) {
    this.files = files;
    this.ends = ends;
    current = files.apply(0);
  }

  /** Pages of which nothing says that they are slices count as frames. */
  public static Source join(Path name, int count, IntFunction<Source> files) {
    Source first = files.apply(0);
    boolean paged = hasBarePages(first);
    Layout frame = paged ? first.layout().withSections(1) : first.layout().withFrames(1);
    int[] ends = new int[count];
    long planes = 0;
    for (int i = 0; i < count; i++) {
      Source file = i == 0 ? first : files.apply(i);
      requireAlike(file, frame, paged, first);
      planes += file.layout().planeCount();
      Source.requireSize(name, frame.width(), frame.height(), (double) planes);
      ends[i] = (int) planes;
    }
    List<String> notes = new ArrayList<>(paged ? List.of() : first.notes());
    if (paged) {
      notes.add(
          "The files' pages have no slice spacing, so they are taken for frames. If each file is a volume, give their folder, or set the voxel depth.");
    }
    Layout layout = frame.withFrames((int) planes / frame.planeCount());
    return new Source(name, layout, new Movie(files, ends), notes, List.of(), List.of());
  }

  /** ImageJ gives a stack of any kind a voxel depth of 1 unless it is told. */
  public static boolean hasBarePages(Source file) {
    Layout layout = file.layout();
    return layout.slices() > 1
        && layout.frames() == 1
        && FileNames.extension(file.path()).matches("\\.(tiff?|h5|hdf5)")
        && (layout.calibration.pixelDepth == 1 || file.notes().contains(Source.NO_SLICE_SPACING));
  }

  @Override
  public synchronized Object read(int index) {
    int found = Arrays.binarySearch(ends, index);
    int file = found < 0 ? -found - 1 : found + 1;
    if (file != open) {
      current = files.apply(file);
      open = file;
    }
    return current.plane(index - (file == 0 ? 0 : ends[file - 1]));
  }

  private static void requireAlike(Source file, Layout frame, boolean paged, Source first) {
    Layout own = file.layout();
    if (own.width() != frame.width()
        || own.height() != frame.height()
        || own.channels() != frame.channels()
        || own.samples.type() != frame.samples.type()
        || own.samples.type().isWideInteger()
        || (paged ? own.slices() > 1 && own.frames() > 1 : own.slices() != frame.slices())) {
      throw new InputException(
          ("'" + file.path() + "' cannot be joined to '" + first.title() + "'. The files of a")
              + " movie must be alike in size, channels and type, with 8 or 16 bits or floats.");
    }
  }
}
