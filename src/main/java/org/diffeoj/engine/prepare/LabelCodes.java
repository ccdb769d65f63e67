package org.diffeoj.engine.prepare;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.diffeoj.InputException;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Pyramid;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Grid;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.transform.Image;
import org.jspecify.annotations.Nullable;

/**
 * Two label images as a few channels, however many regions they have. Each region is 1 or −1 in one
 * channel, and regions near each other differ, as the colours on a map do. The ids play no part but
 * to say which regions are the same.
 */
final class LabelCodes {
  /** Regions this many pixels apart could be mistaken for each other, the nearer the sooner. */
  private static final int[] DISTANCES = {1, 4, 16};

  private static final int BACKGROUND = -1;

  /** For each image, each pixel's region, counted as they first appear. */
  private final List<int[]> pixels = new ArrayList<>();

  private final Map<Double, Integer> numbers = new HashMap<>();
  private final List<Label> regions = new ArrayList<>();
  private final int channels;

  private static final class Label {
    final long[] pixels = new long[2];
    final Map<Integer, Double> contacts = new HashMap<>();
    int code = BACKGROUND;

    boolean isShared() {
      return pixels[0] > 0 && pixels[1] > 0;
    }

    long size() {
      return pixels[0] + pixels[1];
    }
  }

  LabelCodes(Image reference, Image template) {
    read(reference, "reference");
    read(template, "template");
    List<Label> shared =
        regions.stream()
            .filter(Label::isShared)
            .sorted(Comparator.comparingLong(region -> -region.size()))
            .toList();
    if (shared.isEmpty()) {
      throw new InputException(
          "The two label images have no label in common. Give each region the same number in both.");
    }
    channels = Math.min(shared.size(), mostChannels(reference.geometry().dimensions()));
    colour(shared);
  }

  /** A plane needs four colours, and a volume more. */
  static int mostChannels(int dimensions) {
    return dimensions + 2;
  }

  /** Of the reference (0) or the template (1), slightly blurred so that a border has a slope. */
  List<Pyramid> channels(int side, Lattice lattice, float @Nullable [] mask) {
    return IntStream.range(0, channels)
        .mapToObj(
            c ->
                drawn(
                    side,
                    lattice,
                    mask,
                    code -> code % channels != c ? 0 : code < channels ? 1 : -1))
        .toList();
  }

  /** One grey for each code, so that every border shows. */
  Pyramid picture(int side, Lattice lattice, float @Nullable [] mask) {
    return drawn(side, lattice, mask, code -> (code + 2.0) / (2 * channels + 1));
  }

  private Pyramid drawn(
      int side, Lattice lattice, float @Nullable [] mask, IntToDoubleFunction ofCode) {
    double[] ofRegion =
        regions.stream()
            .mapToDouble(
                region -> region.isShared() ? ofCode.applyAsDouble(region.code) : Double.NaN)
            .toArray();
    int[] own = pixels.get(side);
    float[] values = new float[own.length];
    boolean gaps = false;
    for (int i = 0; i < values.length; i++) {
      values[i] =
          mask != null && !(Math.abs(mask[i]) > 0)
              ? Float.NaN
              : own[i] == BACKGROUND ? 0 : (float) ofRegion[own[i]];
      gaps |= Float.isNaN(values[i]);
    }
    return new Pyramid(new Raster(lattice, values, gaps).resampled(lattice, Tuning.SMOOTHING));
  }

  private void read(Image labels, String role) {
    Grid grid = labels.geometry().grid();
    int[] own = new int[grid.points()];
    double last = 0;
    int number = BACKGROUND;
    int i = 0;
    for (RealType<?> pixel : Views.flatIterable(labels.channels().get(0))) {
      double id = Double.isNaN(pixel.getRealDouble()) ? 0 : pixel.getRealDouble();
      number = id == last ? number : numberOf(id, role);
      last = id;
      own[i++] = number;
      if (number != BACKGROUND) {
        regions.get(number).pixels[pixels.size()]++;
      }
    }
    pixels.add(own);
    for (int a = 0; a < grid.dimensions(); a++) {
      for (int distance : DISTANCES) {
        countContacts(grid, own, a, distance);
      }
    }
  }

  private int numberOf(double id, String role) {
    if (id != Math.rint(id)) {
      throw new InputException(
          "The "
              + role
              + "'s labels have the value "
              + (float) id
              + ". Labels are whole numbers; carry them with the interpolation 'labels'.");
    }
    return id == 0
        ? BACKGROUND
        : numbers.computeIfAbsent(
            id,
            key -> {
              regions.add(new Label());
              return regions.size() - 1;
            });
  }

  private void countContacts(Grid grid, int[] own, int axis, int distance) {
    Parallel.checkCancelled();
    int offset = distance * grid.stride(axis);
    // More pixels straddle a border at a greater distance, so fewer of them are looked at.
    for (int i = 0; i < own.length - offset; i += (distance * distance) | 1) {
      int other = own[i + offset];
      if (own[i] != other
          && Math.min(own[i], other) != BACKGROUND
          && i / grid.stride(axis) % grid.size(axis) + distance < grid.size(axis)) {
        regions.get(own[i]).contacts.merge(other, 1.0, Double::sum);
        regions.get(other).contacts.merge(own[i], 1.0, Double::sum);
      }
    }
  }

  /** Each takes the code that it touches least, and of equals the one least used. */
  private void colour(List<Label> largestFirst) {
    long[] used = new long[2 * channels];
    for (Label region : largestFirst) {
      double[] touched = new double[used.length];
      region.contacts.forEach(
          (other, contact) -> {
            if (regions.get(other).code != BACKGROUND) {
              touched[regions.get(other).code] += contact;
            }
          });
      region.code =
          IntStream.range(0, used.length)
              .boxed()
              .min(
                  Comparator.<Integer>comparingDouble(code -> touched[code])
                      .thenComparingLong(code -> used[code]))
              .orElseThrow();
      used[region.code] += region.size();
    }
  }
}
