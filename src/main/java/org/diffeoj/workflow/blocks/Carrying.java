package org.diffeoj.workflow.blocks;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.diffeoj.grid.Region;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.format.Source;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Phase;
import org.diffeoj.map.Warp;
import org.diffeoj.map.pixels.Fill;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.workflow.pair.Rendering;
import org.diffeoj.workflow.pair.Route;

/**
 * Carries an image of any size through transforms, into channels of a store.
 *
 * @param fills for each channel
 */
public record Carrying(
    String image, Route route, Interpolation interpolation, float[] fills, LargeImage.Slot slot)
    implements Checkpoints.Tasks<ValueRange> {
  static final String FOLDS =
      "The map folds: its Jacobian is not positive everywhere. Raise the smoothness.";

  private static final long BYTES = 160 << 20;

  /** Colours are read together, since they are stored together. */
  static final int CHANNELS_AT_ONCE = 3;

  private static final int CORNER = 32;

  public static Carrying of(Source image, Route route, Rendering rendering, LargeImage.Slot slot) {
    Interpolation interpolation = rendering.interpolation();
    double fill = rendering.fill();
    float[] fills = new float[image.layout().valueChannels()];
    for (int c = 0; c < fills.length; c++) {
      fills[c] = fill == Fill.BACKGROUND ? background(Chunked.of(image, 0), c) : (float) fill;
    }
    Interpolation method =
        image.layout().isIndexed() && interpolation != Interpolation.LABELS
            ? Interpolation.NEAREST
            : interpolation;
    return new Carrying(image.path().toAbsolutePath().toString(), route, method, fills, slot);
  }

  /**
   * Returns the range of the Jacobian wherever the transforms have details, and warns of a fold.
   * The name must start with that of the result and a hyphen.
   */
  public ValueRange run(String name, Checkpoints work, Phase phase) {
    int[] cells = IntStream.range(0, slot.store().cells(0).count()).toArray();
    ValueRange jacobian =
        Arrays.stream(cells)
            .mapToObj(work.run(name, this, ValueRange.class, cells, BYTES, phase))
            .reduce(ValueRange.EMPTY, ValueRange::union);
    if (jacobian.min() <= 0) {
      work.host().warn(FOLDS);
    }
    return jacobian;
  }

  /** Whether the values are not blended, and so should not be in a pyramid either. */
  public boolean keepsValues() {
    return interpolation == Interpolation.NEAREST || interpolation == Interpolation.LABELS;
  }

  @Override
  public IntFunction<ValueRange> open() {
    Chunked input = Chunked.of(ImageFiles.source(Path.of(image)), 0);

    Warp warp = route.chain().warpOnto(input.layout().geometry(), slot.grid()).onto(slot.canvas());
    return number -> {
      Warp local = warp.within(Placement.interval(slot.store().cells(0).region(number)));
      boolean carried = false;
      for (int frame = slot.firstFrame(); frame < slot.endFrame(); frame++) {
        for (int first = 0; first < fills.length; first += CHANNELS_AT_ONCE) {
          carried |=
              carry(
                  input,
                  local,
                  number,
                  frame,
                  IntStream.range(first, Math.min(fills.length, first + CHANNELS_AT_ONCE))
                      .toArray());
        }
      }
      return carried ? local.jacobianOfDetails() : ValueRange.EMPTY;
    };
  }

  private boolean carry(Chunked input, Warp warp, int number, int frame, int[] channels) {
    float[] outside = Arrays.copyOfRange(fills, channels[0], channels[0] + channels.length);
    if (Arrays.equals(outside, new float[outside.length])
        && input.isAbsent(Regions.roughSource(warp), frame, channels)) {
      return false;
    }
    float[][] values =
        Regions.resample(
            warp, region -> input.read(region, frame, channels), interpolation, outside);
    for (int c = 0; c < channels.length; c++) {
      slot.store()
          .write(
              0,
              number,
              frame + slot.frameShift(),
              slot.firstChannel() + channels[c],
              values[c],
              input.layout().samples.integers());
    }
    return true;
  }

  /** The median in the corners of the middle slice. */
  private static float background(Chunked image, int channel) {
    int[] size = image.chunks().size();
    double[] values =
        IntStream.range(0, 4)
            .mapToObj(
                corner ->
                    new Region(
                            new int[] {
                              corner % 2 * (size[0] - CORNER),
                              corner / 2 * (size[1] - CORNER),
                              size[2] / 2
                            },
                            new int[] {CORNER, CORNER, 1})
                        .within(size))
            .mapToDouble(
                region -> Fill.background(image.read(region, 0, channel)[0], region.size(0)))
            .sorted()
            .toArray();
    return (float) values[2];
  }
}
