package org.diffeoj.workflow.blocks;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.diffeoj.grid.Cells;
import org.diffeoj.grid.Region;
import org.diffeoj.map.Resampler;
import org.diffeoj.map.Warp;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.transform.Interpolation;

/** Deforms a region of an image of any size, and reads only what that needs. */
public final class Regions {
  /** So many values of the input are held at a time. */
  private static final double HELD = 7e6;

  /** The pixels that cubic interpolation reads beyond a position. */
  private static final int REACH = 2;

  private Regions() {}

  /** The warp's output, one array for each value of {@code fills}. */
  public static float[][] resample(
      Warp warp, Function<Region, float[][]> input, Interpolation interpolation, float... fills) {
    Region whole = Region.of(warp.output().size());
    float[][] out = new float[fills.length][(int) whole.points()];
    Deque<Region> parts = new ArrayDeque<>(List.of(whole));
    while (!parts.isEmpty()) {
      Region part = parts.pop();
      Warp local = warp.loaded().within(Placement.interval(part));
      double[][] bounds = local.bounds();
      Region source = Region.around(bounds[0], bounds[1], REACH).within(warp.input().size());
      if (source.points() * fills.length > HELD && part.points() > 1) {
        parts.addAll(part.halves());
        continue;
      }
      float[][] values = source.isEmpty() ? new float[fills.length][] : input.apply(source);
      int length = source.size(0) * source.size(1);
      for (int c = 0; c < fills.length; c++) {
        float[] channel = values[c];
        float[][] plane = {new float[part.size(0) * part.size(1)]};
        Arrays.fill(plane[0], fills[c]);
        Resampler resampler =
            source.isEmpty()
                ? null
                : new Resampler(
                    local.from(Placement.interval(source)),
                    z -> new float[][] {Arrays.copyOfRange(channel, z * length, (z + 1) * length)},
                    1,
                    interpolation,
                    fills[c],
                    Long.MAX_VALUE);
        for (int z = 0; z < part.size(2); z++) {
          if (resampler != null) {
            resampler.plane(z, plane);
          }
          new Region(
                  new int[] {part.min(0), part.min(1), part.min(2) + z},
                  new int[] {part.size(0), part.size(1), 1})
              .copy(plane[0], whole, out[c]);
        }
      }
    }
    return out;
  }

  /**
   * A generous guess at the region of the input that a warp's output comes from. It takes a few
   * points only.
   */
  static Region roughSource(Warp warp) {
    int[] size = warp.output().size();
    Cells probes = new Cells(Arrays.stream(size).map(own -> 3).toArray(), new int[] {1, 1, 1});
    List<double[]> origins =
        IntStream.range(0, probes.count())
            .mapToObj(probes::index)
            .map(
                index ->
                    warp.roughOrigin(
                        IntStream.range(0, size.length)
                            .mapToDouble(a -> index[a] * (size[a] - 1) / 2.0)
                            .toArray()))
            .toList();
    Region around =
        Region.around(
            IntStream.range(0, size.length)
                .mapToDouble(a -> origins.stream().mapToDouble(at -> at[a]).min().orElseThrow())
                .toArray(),
            IntStream.range(0, size.length)
                .mapToDouble(a -> origins.stream().mapToDouble(at -> at[a]).max().orElseThrow())
                .toArray(),
            REACH);
    return around.grown(a -> around.size(a) / 2 + 32);
  }
}
