package org.diffeoj.workflow.blocks;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.WideIntegers;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.zarr.ZarrStore;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Phase;
import org.diffeoj.map.Warp;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.workflow.pair.Route;
import org.diffeoj.workflow.pair.RunningMean;

/** The mean of images of any size, as their transforms carry them onto one grid. */
public record LargeMean(Checkpoints work, List<Side> images, List<Path> transforms, Geometry grid) {
  private static final long BYTES = 224 << 20;

  /** It stays in the work, to be registered to. It is NaN where no image has data. */
  public Side asReference(String name, Phase phase) {
    ZarrStore store =
        ZarrStore.create(work.file(name + ".zarr"), layout(), List.of(grid), LargeImage.side(grid));
    average(name, store, Region.of(grid.size()), Float.NaN, phase);
    return new Side(ImageFiles.source(Path.of(store.folder())), 0, List.of(0), null, grid);
  }

  /** Gives the writer of a result, which is 0 where no image has data. */
  public Consumer<Path> asResult(String name, Region canvas, Phase phase) {
    LargeImage image = new LargeImage(work, name, layout(), canvas);
    average(name + "-cells", image.store(), canvas, 0, phase.part(phase.name(), 0, 0.9));
    return image.finish(false, phase.part("", 0.9, 1));
  }

  private Layout layout() {
    return Layout.plain(grid, Scale.of(images.get(0)).count(), SampleType.FLOAT32, List.of());
  }

  private void average(String name, ZarrStore store, Region canvas, float missing, Phase phase) {
    work.run(
        name,
        new Averaging(
            images.stream().map(Scale::of).toList(),
            transforms.stream().map(Route::of).toList(),
            grid,
            canvas,
            missing,
            store),
        Boolean.class,
        IntStream.range(0, store.cells(0).count()).toArray(),
        BYTES,
        phase);
  }

  private record Averaging(
      List<Scale> images,
      List<Route> routes,
      Geometry grid,
      Region canvas,
      float missing,
      ZarrStore store)
      implements Checkpoints.Tasks<Boolean> {
    @Override
    public IntFunction<Boolean> open() {
      Map<String, Chunked> files = new HashMap<>();
      images.forEach(image -> files.computeIfAbsent(image.file(), file -> image.chunked()));
      return number -> {
        for (int first = 0; first < store.channels(); first += Carrying.CHANNELS_AT_ONCE) {
          Image mean = mean(store.cells(0).region(number), first, files);
          for (int c = 0; c < mean.channels().size(); c++) {
            float[] values = Pixels.toFloats(mean, c);
            for (int i = 0; i < values.length; i++) {
              values[i] = Float.isNaN(values[i]) ? missing : values[i];
            }
            store.write(0, number, 0, first + c, values, new WideIntegers());
          }
        }
        return true;
      };
    }

    /** As one row. Each transform is read anew, since those of a long series would not all fit. */
    private Image mean(Region cell, int firstChannel, Map<String, Chunked> files) {
      RunningMean mean = new RunningMean(Geometry.of((int) cell.points(), 1));
      for (int i = 0; i < images.size(); i++) {
        Scale image = images.get(i).part(firstChannel, Carrying.CHANNELS_AT_ONCE);
        Geometry own = image.geometry();
        Warp warp = routes.get(i).chain().warpInPlace(own, grid);
        float[] gaps = new float[image.count()];
        Arrays.fill(gaps, Float.NaN);
        float[][] values =
            Regions.resample(
                warp.onto(canvas).within(Placement.interval(cell)),
                image.reader(Objects.requireNonNull(files.get(image.file()))),
                Interpolation.CUBIC,
                gaps);
        for (int c = 0; c < values.length; c++) {
          mean.add(c, 0, values[c]);
        }
      }
      return mean.mean();
    }
  }
}
