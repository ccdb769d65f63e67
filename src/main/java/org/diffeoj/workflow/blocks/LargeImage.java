package org.diffeoj.workflow.blocks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.tiff.PyramidWriter;
import org.diffeoj.io.zarr.ZarrStore;
import org.diffeoj.transform.Geometry;

/**
 * A result of any size. Its cells are written by tasks into an OME-Zarr within the work, and it
 * leaves that only when it is whole.
 */
public final class LargeImage {
  /** The pyramid ends with a level that a viewer can show at once. */
  private static final double SMALLEST_PIXELS = 1 << 21;

  private final Work work;
  private final String name;
  private final Layout layout;
  private final boolean tiff;
  private final List<int[]> factors = new ArrayList<>();
  private final ZarrStore store;

  /** For a file of this name, which ends in .zarr or .ome.tif. */
  public LargeImage(Work work, String name, Layout layout) {
    this.work = work;
    this.name = name;
    this.layout = layout;
    requireName(name);
    tiff = !isZarr(name);
    List<Geometry> levels = new ArrayList<>(List.of(layout.geometry()));
    // In OME-TIFF, all levels have the same slices.
    for (Geometry last = layout.geometry();
        (tiff ? (double) last.size()[0] * last.size()[1] : last.pixels()) > SMALLEST_PIXELS;
        levels.add(last)) {
      factors.add(
          tiff ? Arrays.copyOf(new int[] {2, 2, 1}, last.dimensions()) : Binning.factors(last, 2));
      last = Binning.binned(last, factors.get(factors.size() - 1));
    }
    store = ZarrStore.create(work.file(name + ".partial"), layout, levels, side(layout.geometry()));
  }

  /** Of a cell, in pixels. */
  public static int side(Geometry image) {
    return image.dimensions() == 2 ? 1024 : 128;
  }

  public static boolean isZarr(String name) {
    return name.toLowerCase(Locale.ROOT).endsWith(".zarr");
  }

  public static boolean isNamed(String name) {
    return name.matches("(?i).*\\.(zarr|ome\\.tiff?)");
  }

  public static void requireName(String name) {
    if (!isNamed(name)) {
      throw new InputException(
          "An image of this size cannot be saved as '"
              + name
              + "'. End the name in .ome.zarr or .ome.tif.");
    }
  }

  /** Tasks write its level 0. */
  public ZarrStore store() {
    return store;
  }

  /** Adds the pyramid, and returns the finished image, which still lies within the work. */
  public Path finish(boolean labels, Work.Phase phase) {
    Work.Phase pyramid = phase.part("Making the pyramid", 0, tiff ? 0.3 : 1);
    for (int level = 1; level < store.levels().size(); level++) {
      work.run(
          name + "-level-" + level,
          new Halving(store, level, factors.get(level - 1), labels),
          Boolean.class,
          IntStream.range(0, store.cells(level).count()).toArray(),
          Binning.BYTES,
          pyramid.part(pyramid.name(), level == 1 ? 0 : 1, 1));
    }
    Path file = work.file(name + ".finished");
    if (tiff) {
      PyramidWriter.write(
          ImageFiles.source(Path.of(store.folder())),
          layout,
          file,
          share ->
              work.host()
                  .progress(phase.part("", 0.3, 0.3 + 0.69 * share).to(), "Writing " + name));
      return file;
    }
    // What a killed task was writing.
    try (Stream<Path> files = Files.walk(Path.of(store.folder()))) {
      files
          .filter(entry -> String.valueOf(entry.getFileName()).startsWith(".partial-"))
          .forEach(entry -> entry.toFile().delete());
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
    return Path.of(store.folder());
  }

  private record Halving(ZarrStore store, int level, int[] factors, boolean labels)
      implements Work.Job<Boolean> {
    @Override
    public IntFunction<Boolean> open() {
      Chunked fine = Chunked.of(ImageFiles.source(Path.of(store.folder())), level - 1);
      return number -> {
        Region region = store.cells(level).region(number);
        for (int stack = 0; stack < store.channels() * store.frames(); stack++) {
          int frame = stack / store.channels();
          int[] channel = {stack % store.channels()};
          if (!fine.isAbsent(region.scaled(factors), frame, channel)) {
            store.write(
                level,
                number,
                frame,
                channel[0],
                Binning.read(
                    part -> fine.read(part, frame, channel),
                    fine.size(),
                    1,
                    factors,
                    region,
                    labels)[0],
                fine.layout().samples.integers());
          }
        }
        return true;
      };
    }
  }
}
