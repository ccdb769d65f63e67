package org.diffeoj.workflow.series;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.diffeoj.map.Pixels;
import org.diffeoj.transform.Chain;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.jspecify.annotations.Nullable;

/** The running mean of registered frames. Each pixel averages the frames that cover it. */
final class SeriesMean {
  private final IntFunction<Image> frames;
  private final List<float[]> means = new ArrayList<>();
  private final List<int[]> counts = new ArrayList<>();
  private @Nullable Geometry geometry;

  SeriesMean(IntFunction<Image> frames) {
    this.frames = frames;
  }

  void add(SeriesFrame registered) {
    if (registered.isFlagged()) {
      return;
    }
    Image frame = frames.apply(registered.index());
    geometry = frame.geometry();
    for (int c = 0; c < frame.channels().size(); c++) {
      // As floats, so that NaN can mark what lies outside the frame.
      Image channel = Pixels.wrap(frame.geometry(), List.of(Pixels.toFloats(frame, c)));
      Image aligned =
          Chain.of(registered.transform()).apply(channel, Interpolation.CUBIC, Double.NaN);
      add(c, Pixels.toFloats(aligned, 0));
    }
  }

  private void add(int channel, float[] values) {
    if (channel == means.size()) {
      means.add(values.clone());
      counts.add(new int[values.length]);
    }
    float[] mean = means.get(channel);
    int[] count = counts.get(channel);
    for (int i = 0; i < values.length; i++) {
      if (Float.isFinite(values[i])) {
        count[i]++;
        mean[i] = count[i] == 1 ? values[i] : mean[i] + (values[i] - mean[i]) / count[i];
      }
    }
  }

  Image image() {
    return Pixels.wrap(Objects.requireNonNull(geometry), means);
  }
}
