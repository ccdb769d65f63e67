package org.diffeoj.workflow.sections;

import ij.ImagePlus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.diffeoj.InputException;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.zarr.ZarrFormat;
import org.diffeoj.transform.Chain;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.transform.Transform;
import org.diffeoj.view.Deformation;
import org.diffeoj.view.LazyImage;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.jspecify.annotations.Nullable;

/**
 * Serial sections: the slices or frames of a stack, or the files of a folder, which may differ in
 * size.
 */
public final class SectionStack {
  private final int count;
  private final IntFunction<ImagePlus> files;
  private final boolean separate;
  private final @Nullable String channel;
  private final Map<Integer, String> unreadable = new TreeMap<>();
  private final List<Geometry> geometries = new ArrayList<>();
  private final Layout layout;

  private SectionStack(
      int count, IntFunction<ImagePlus> files, boolean separate, @Nullable String channel) {
    this.count = count;
    this.files = files;
    this.separate = separate;
    this.channel = channel;
    Layout first = null;
    int[] size = {1, 1};
    for (int i = 0; i < count; i++) {
      Layout own = separate || first == null ? layoutOf(i, first) : first;
      first = first == null ? own : first;
      Geometry geometry = own == null ? Geometry.of(1, 1) : own.geometry();
      geometries.add(geometry);
      Arrays.setAll(size, a -> Math.max(size[a], geometry.size()[a]));
    }
    if (first == null || count < 2) {
      throw new InputException(
          unreadable.values().stream()
              .findFirst()
              .orElse("There is only one section. Give a stack, or a folder of sections."));
    }
    Geometry like = first.geometry();
    Geometry canvas =
        Geometry.of(size)
            .withSpacing(like.unit(), like.spacing())
            .withOrigin(like.origin())
            .withDirection(like.direction());
    layout = first.withFrames(1).withSections(count).on(canvas);
    unreadable.keySet().forEach(index -> geometries.set(index, canvas));
  }

  public static SectionStack of(ImagePlus stack, @Nullable String channel) {
    if (stack.getNSlices() > 1 && stack.getNFrames() > 1) {
      throw new InputException(
          "'" + stack.getTitle() + "' has both slices and frames. Give one stack of sections.");
    }
    return new SectionStack(
        stack.getNSlices() * stack.getNFrames(), index -> stack, false, channel);
  }

  public static SectionStack of(Path path, @Nullable String channel) {
    if (!Files.isDirectory(path) || ZarrFormat.recognises(path)) {
      return of(ImageFiles.openVirtual(path), channel);
    }
    List<Path> files = ImageFiles.list(path);
    return new SectionStack(
        files.size(), index -> ImageFiles.open(files.get(index)), true, channel);
  }

  public int count() {
    return count;
  }

  /** The frame of the result, which holds the largest section. */
  Geometry canvas() {
    return layout.geometry();
  }

  Geometry geometry(int index) {
    return geometries.get(index);
  }

  /** Why a section cannot be read, if it cannot. */
  Optional<String> fault(int index) {
    return Optional.ofNullable(unreadable.get(index));
  }

  Image forMatching(int index) {
    ImagePlus file = files.apply(index);
    Image image = Images.sectionForMatching(file, slice(file, index), frame(file, index));
    int channels = image.channels().size();
    return ChannelChoice.of(channel, channels, channels, channels > file.getNChannels())
        .ofTemplate(image);
  }

  /** Every section on the canvas, in all channels. One that cannot be read is filled. */
  public LazyImage deformed(IntFunction<Transform> maps, Interpolation interpolation, double fill) {
    return new LazyImage(
        layout,
        sink -> {
          for (int index = 0; index < count; index++) {
            if (unreadable.containsKey(index)) {
              float[][] planes = new float[layout.valueChannels()][layout.planePixels()];
              Arrays.stream(planes).forEach(plane -> Arrays.fill(plane, (float) fill));
              layout.planes(planes).forEach(sink);
            } else {
              ImagePlus file = files.apply(index);
              Deformation.ontoTarget(file, Chain.of(maps.apply(index)), interpolation, fill)
                  .section(Images.section(file, slice(file, index), frame(file, index)), sink);
            }
          }
        });
  }

  private @Nullable Layout layoutOf(int index, @Nullable Layout first) {
    try {
      ImagePlus file = files.apply(index);
      Layout own = Layout.of(file);
      boolean unlike =
          first != null
              && (own.channels() != first.channels() || own.samples.type() != first.samples.type());
      if (unlike || (separate && own.planeCount() > own.channels())) {
        throw new InputException(
            "'"
                + file.getTitle()
                + "' is not one section of the same type as the first. Convert it, or take it out of the folder.");
      }
      return own.withSections(own.slices());
    } catch (InputException e) {
      unreadable.put(index, String.valueOf(e.getMessage()));
      return null;
    }
  }

  private int slice(ImagePlus file, int index) {
    return separate ? 0 : index % file.getNSlices();
  }

  private int frame(ImagePlus file, int index) {
    return separate ? 0 : index / file.getNSlices();
  }
}
