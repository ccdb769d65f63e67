package org.diffeoj.workflow.atlas;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.imglib2.view.Views;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Pyramid;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.grid.Region;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TypedImages;
import org.diffeoj.map.Warp;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.register.Registration;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.workflow.pair.Canvas;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.diffeoj.workflow.pair.RunningMean;
import org.jspecify.annotations.Nullable;

/** The atlas between two rounds: the members that one has placed, averaged in their mean shape. */
final class Draft {
  private final Map<Integer, Supplier<DeformationMap>> members;
  private final IntFunction<Image> images;
  private final Composition toMeanShape;

  /** On the last round's grid, a box around the frames of all members. */
  private final Region frames;

  private final RunningMean mean;
  private final @Nullable IntFunction<Image> labels;
  private final Lazy<Image> majority = new Lazy<>(this::majority);

  /** The atlas within that box. */
  private final Region grid;

  /** The grid has this size, and grows alike on both sides where the members need more. */
  Draft(
      int[] size,
      Map<Integer, Supplier<DeformationMap>> members,
      IntFunction<Image> images,
      @Nullable IntFunction<Image> labels) {
    this.labels = labels;
    this.members = new TreeMap<>(members);
    this.images = images;
    List<Supplier<DeformationMap>> placed = List.copyOf(members.values());
    Geometry last = placed.get(0).get().reference();
    MeanShape meanShape = new MeanShape(last);
    placed.forEach(member -> meanShape.add(member.get()));
    toMeanShape = Composition.of(meanShape.transform()).inverse();

    Region least = Region.of(last.size()).grown(a -> (size[a] - last.size()[a]) / 2);
    Region union = Canvas.UNION.region(placed.size(), i -> warp(placed.get(i).get()), any -> {});
    frames = least.grown(a -> Math.min(size[a], reach(least, union, a)));
    mean = new RunningMean(Placement.crop(last, Placement.interval(frames)));
    members.forEach(
        (index, member) -> mean.add(images.apply(index), warp(member.get()).onto(frames)));

    Region usual = Region.of(frames.size()).grown(a -> (size[a] - frames.size(a)) / 2);
    Region content = content(ChannelChoice.mean(mean.mean()));
    grid =
        usual
            .grown(a -> reach(usual, content, a))
            .grown(a -> reach(usual, content, a) > 0 ? (int) Math.ceil(Tuning.NEAR * size[a]) : 0)
            .within(frames.size());
  }

  /**
   * Registers an image to the mean of the others. With its own copy in that mean, a misplaced image
   * would find itself again, and pass for good.
   */
  Registration registration(int index) {
    Image image = images.apply(index);
    Supplier<DeformationMap> member = members.get(index);
    Image others =
        member == null ? mean.mean() : mean.meanWithout(image, warp(member.get()).onto(frames));
    Registration pair = Registration.of(cropped(others), image);
    return labels == null
        ? pair
        : pair.labels(majority.get().channels().get(0), labels.apply(index).channels().get(0));
  }

  /** By Boyer and Moore's vote, which holds one member's labels at a time. */
  private Image majority() {
    Geometry box = mean.mean().geometry();
    float[] leaders = box.grid().newField();
    int[] leads = new int[leaders.length];
    members.forEach(
        (index, member) -> {
          float[] votes =
              Pixels.toFloats(
                  TypedImages.deform(
                      warp(member.get()).onto(frames),
                      Objects.requireNonNull(labels).apply(index),
                      Interpolation.LABELS,
                      0),
                  0);
          for (int i = 0; i < votes.length; i++) {
            leaders[i] = leads[i] == 0 ? votes[i] : leaders[i];
            leads[i] += leaders[i] == votes[i] ? 1 : -1;
          }
        });
    return cropped(Pixels.wrap(box, List.of(leaders)));
  }

  private Warp warp(DeformationMap member) {
    return Composition.of(member).then(toMeanShape).warp(member.template());
  }

  private Image cropped(Image image) {
    return Image.of(
        Placement.crop(image.geometry(), Placement.interval(grid)),
        image.channels().stream()
            .map(channel -> Views.zeroMin(Views.interval(channel, Placement.interval(grid))))
            .toList());
  }

  /** The pixels around all that differs from the background, once the noise is smoothed away. */
  private static Region content(Image image) {
    Lattice pixels = Lattice.of(image.geometry().grid());
    Raster smooth = new Pyramid(new Raster(pixels, Pixels.toFloats(image, 0), true)).on(pixels, 2);
    float[] values = smooth.values();
    // The first value that each row has data for lies at the edge of a member's frame.
    int width = pixels.grid().size(0);
    double[] edges =
        IntStream.range(0, pixels.grid().rows())
            .mapToObj(row -> IntStream.range(row * width, (row + 1) * width))
            .flatMapToDouble(
                row -> row.mapToDouble(i -> values[i]).filter(Double::isFinite).limit(1))
            .sorted()
            .toArray();
    double[] low = Placement.centre(Geometry.of(pixels.grid().size()));
    double[] high = low.clone();
    for (int i = 0; i < values.length; i++) {
      if (Math.abs(values[i] - edges[edges.length / 2]) > Tuning.BACKGROUND_TOLERANCE) {
        for (int a = 0; a < low.length; a++) {
          int index = i / pixels.grid().stride(a) % pixels.grid().size(a);
          low[a] = Math.min(low[a], index);
          high[a] = Math.max(high[a], index);
        }
      }
    }
    return Region.around(low, high, 0);
  }

  /** How far one box reaches beyond another, on either side. */
  private static int reach(Region inner, Region outer, int axis) {
    return Math.max(
        0, Math.max(inner.min(axis) - outer.min(axis), outer.end(axis) - inner.end(axis)));
  }
}
