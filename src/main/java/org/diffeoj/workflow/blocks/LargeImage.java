package org.diffeoj.workflow.blocks;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.tiff.PyramidWriter;
import org.diffeoj.io.zarr.ZarrStore;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Phase;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.transform.Geometry;
import org.diffeoj.view.LazyImage;

/**
 * A result of any size. Its cells are written by tasks into an OME-Zarr within the work, and it
 * leaves that only when it is whole.
 */
public final class LargeImage {
  /** The pyramid ends with a level that a viewer can show at once. */
  private static final double SMALLEST_PIXELS = 1 << 21;

  private final Checkpoints work;
  private final String name;
  private final Layout layout;
  private final Geometry grid;
  private final Region canvas;
  private final boolean tiff;
  private final List<int[]> factors = new ArrayList<>();
  private final ZarrStore store;

  /**
   * The part of the image that one input fills.
   *
   * @param canvas the store's pixels on the grid
   * @param firstChannel where the input's channels begin in the store
   * @param firstFrame the input's frames are those from this one up to just before the end
   * @param frameShift what is added to those in the store
   */
  public record Slot(
      ZarrStore store,
      Geometry grid,
      Region canvas,
      int firstChannel,
      int firstFrame,
      int endFrame,
      int frameShift)
      implements Serializable {}

  /** For a file of this name, on the layout's own grid. */
  public LargeImage(Checkpoints work, String name, Layout layout) {
    this(work, name, layout, Region.of(layout.geometry().size()));
  }

  /** The same on a box of that grid. */
  public LargeImage(Checkpoints work, String name, Layout onGrid, Region canvas) {
    this.work = work;
    this.name = name;
    this.canvas = canvas;
    grid = onGrid.geometry();
    layout = onGrid.on(Placement.crop(grid, Placement.interval(canvas)));
    requireWritable(name, layout);
    tiff = !isZarr(name);
    List<Geometry> levels = new ArrayList<>(List.of(layout.geometry()));
    // In OME-TIFF, all levels have the same slices.
    for (Geometry last = layout.geometry();
        isNamed(name)
            && (tiff ? (double) last.size()[0] * last.size()[1] : last.pixels()) > SMALLEST_PIXELS;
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

  /** Other formats than those with tiles are written plane by plane. */
  public static void requireWritable(String name, Layout layout) {
    if (!isNamed(name)) {
      ImageFiles.checkWritable(Path.of(name), layout);
    }
    Geometry plane = Geometry.of(layout.width(), layout.height());
    if (!isNamed(name) && Sizes.isLarge(plane, layout.valueChannels())) {
      throw new InputException(
          "An image of this size cannot be saved as '"
              + name
              + "'. Choose the format ome-zarr or ome-tiff, or end the name in .ome.zarr or .ome.tif.");
    }
  }

  /** Tasks write its level 0. */
  public ZarrStore store() {
    return store;
  }

  /** For all frames of an input. */
  public Slot slot(int firstChannel) {
    return new Slot(store, grid, canvas, firstChannel, 0, store.frames(), 0);
  }

  /** For one frame of an input, as one frame of this image. */
  Slot slotOfFrame(int from, int to) {
    return new Slot(store, grid, canvas, 0, from, from + 1, to - from);
  }

  /** Adds the pyramid, and returns what takes the finished image out of the work. */
  public Consumer<Path> finish(boolean labels, Phase phase) {
    if (!isNamed(name)) {
      return planes()::write;
    }
    Phase pyramid = phase.part("Making the pyramid", 0, tiff ? 0.3 : 1);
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
      return work.moving(file);
    }
    // What a killed task was writing.
    store.finish(layout);
    try (Stream<Path> files = Files.walk(Path.of(store.folder()))) {
      files
          .filter(entry -> String.valueOf(entry.getFileName()).startsWith(".partial-"))
          .forEach(entry -> entry.toFile().delete());
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
    return work.moving(Path.of(store.folder()));
  }

  /** The store may have each colour as a channel, and has calibrated values as floats. */
  private LazyImage planes() {
    Source stored = ImageFiles.source(Path.of(store.folder()));
    boolean wide = layout.samples.type().isWideInteger();
    int parts = stored.layout().channels() / layout.channels();

    return new LazyImage(
        wide ? stored.layout() : layout,
        sink -> {
          for (int p = 0; p < layout.planeCount(); p++) {
            float[][] values =
                IntStream.range(p * parts, (p + 1) * parts)
                    .mapToObj(part -> stored.layout().decode(stored.plane(part)))
                    .flatMap(Stream::of)
                    .toArray(float[][]::new);
            sink.accept(wide ? values[0] : layout.encode(values, 0));
          }
        });
  }

  private record Halving(ZarrStore store, int level, int[] factors, boolean labels)
      implements Checkpoints.Tasks<Boolean> {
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
