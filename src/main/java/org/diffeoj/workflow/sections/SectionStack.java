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
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.zarr.ZarrFormat;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.options.Values;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.view.Deformation;
import org.diffeoj.view.LazyImage;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.diffeoj.workflow.pair.Rendering;
import org.jspecify.annotations.Nullable;

/**
 * Serial sections: the slices or frames of a stack, or the files of a folder, which may differ in
 * size.
 */
public final class SectionStack {
  private final int count;
  private final IntFunction<ImagePlus> files;
  private final boolean separate;
  private final List<String> names;
  private final @Nullable String channel;
  private final Map<Integer, String> unreadable = new TreeMap<>();
  private final List<Geometry> geometries = new ArrayList<>();
  private final Layout layout;
  private IntFunction<Geometry> whole = this::geometry;

  private SectionStack(
      int count, IntFunction<ImagePlus> files, List<String> names, @Nullable String channel) {
    this.count = count;
    this.names = names;
    this.files = files;
    separate = !names.isEmpty();
    this.channel = channel;
    Layout first = null;
    int[] size = {1, 1};
    for (int i = 0; i < count; i++) {
      Layout own = separate || first == null ? layoutOf(i, first) : first;
      first = first == null ? own : first;
      Geometry geometry = own == null ? Geometry.of(1, 1) : own.geometry();
      geometries.add(geometry);
      if (own != null && first != null) {
        int[] needed = inPixelsOf(first.geometry(), geometry);
        Arrays.setAll(size, a -> Math.max(size[a], needed[a]));
      }
    }
    if (first == null || count < 2) {
      throw new InputException(
          unreadable.values().stream()
              .findFirst()
              .orElse(
                  "There is only one section. Give a stack, or a folder of sections. If its channels are really sections, correct that in Image > Properties."));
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
        stack.getNSlices() * stack.getNFrames(), index -> stack, List.of(), channel);
  }

  public static SectionStack of(Path path, @Nullable String channel) {
    if (!Files.isDirectory(path) || ZarrFormat.recognises(path)) {
      return of(ImageFiles.openVirtual(path), channel);
    }
    List<Path> files = ImageFiles.list(path);
    return new SectionStack(
        files.size(), index -> ImageFiles.open(files.get(index)), names(files), channel);
  }

  /** Each image is one section, of which all channels are matched. */
  static SectionStack of(
      List<Path> files, IntFunction<ImagePlus> copies, IntFunction<Geometry> whole) {
    SectionStack stack = new SectionStack(files.size(), copies, names(files), null);
    stack.whole = whole;
    return stack;
  }

  /** The pixels of a section of which this may hold a copy. */
  Geometry whole(int index) {
    return whole.apply(index);
  }

  /** The index of the section with this number, counted from 1, or with this file's name. */
  public int indexOf(String section) {
    String word = section.strip();
    for (int index = 0; index < names.size(); index++) {
      if (word.equals(names.get(index))) {
        return index;
      }
    }
    if (!word.matches("[1-9][0-9]{0,8}") || Integer.parseInt(word) > count) {
      throw Values.refusal(
          "reference", "a number from 1 to " + count + ", or a file's name", section);
    }
    return Integer.parseInt(word) - 1;
  }

  String name(int index) {
    return separate ? names.get(index) : "section " + (index + 1);
  }

  private static List<String> names(List<Path> files) {
    return files.stream().map(file -> String.valueOf(file.getFileName())).toList();
  }

  /** A section's size in the pixels of another. */
  private static int[] inPixelsOf(Geometry unit, Geometry section) {
    int[] size = section.size();
    if (Units.comparable(section.unit(), unit.unit())) {
      double factor = Units.factor(section.unit(), unit.unit());
      Arrays.setAll(
          size, a -> (int) Math.round(size[a] * factor * section.spacing()[a] / unit.spacing()[a]));
    }
    return size;
  }

  public int count() {
    return count;
  }

  /** The frame of the result, which holds the largest section. */
  public Geometry canvas() {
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
  public LazyImage deformed(IntFunction<DeformationMap> maps, Rendering rendering, Region canvas) {
    Layout result = layout.on(Placement.crop(canvas(), Placement.interval(canvas)));
    double fill = rendering.fill();
    return new LazyImage(
        result,
        sink -> {
          for (int index = 0; index < count; index++) {
            if (unreadable.containsKey(index)) {
              float[][] planes = new float[result.valueChannels()][result.planePixels()];
              Arrays.stream(planes).forEach(plane -> Arrays.fill(plane, (float) fill));
              result.planes(planes).forEach(sink);
            } else {
              ImagePlus file = files.apply(index);
              Deformation.ontoTarget(
                      file, Composition.of(maps.apply(index)), rendering.interpolation(), fill)
                  .onto(canvas)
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
