package org.diffeoj.io.hdf5;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileNames;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.format.ArrayChunks;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.format.ImageFormat;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.format.StoredArray;
import org.diffeoj.transform.Geometry;
import org.jspecify.annotations.Nullable;

/** HDF5 files whose arrays are images or movies, and those of BigDataViewer. */
public final class Hdf5Format implements ImageFormat {
  private static final Cleaner CLEANER = Cleaner.create();

  /** Imaris's files are HDF5 too, but are left to Bio-Formats. */
  @Override
  public boolean recognises(Path file, byte[] start) {
    return FileNames.extension(file).equals(".xml")
        ? new String(start, ISO_8859_1).contains("<SpimData")
        : Hdf5File.recognises(start) && !FileNames.extension(file).equals(".ims");
  }

  @Override
  public boolean hasCompanions() {
    return true;
  }

  @Override
  public Source open(Path file) throws IOException {
    return open(file, file, 0);
  }

  /**
   * One of its images.
   *
   * @param number of the image, from 1; 0 takes the first, with a note if there are others
   */
  public Source open(Path name, Path file, int number) throws IOException {
    Optional<SpimData> viewer = SpimData.of(file);
    Path data = viewer.map(SpimData::data).orElse(file);
    HdfFile hdf = Hdf5File.guarded(data, () -> new HdfFile(data));
    try {
      Source source =
          Hdf5File.guarded(
              data,
              () ->
                  viewer.isPresent()
                      ? viewer.get().image(name, hdf, number)
                      : plain(name, data, hdf, number));
      // An image has no end to its use, so its file is closed when nothing can read it any more.
      CLEANER.register(source.levels().get(0), hdf::close);
      return source;
    } catch (InputException e) {
      hdf.close();
      throw e;
    }
  }

  private static Source plain(Path name, Path file, HdfFile hdf, int number) {
    List<Dataset> all =
        Hdf5File.arrays(hdf, 0)
            .sorted(Comparator.comparingLong(array -> -array.getSize()))
            .toList();
    List<String> notes = new ArrayList<>();
    Dataset dataset = all.get(Source.choose(file, all.size(), number, notes));
    Hdf5Array array =
        new Hdf5Array(file, List.of(dataset), new int[0], Hdf5Array.typeOf(file, dataset));
    String letters = letters(dataset);
    if (!ArrayChunks.areAxes(letters, array.shape().length)) {
      throw new InputException(
          "'"
              + file
              + "' does not say which of its "
              + array.shape().length
              + " axes are x, y, z, channel and time. Label its dimensions with those letters.");
    }
    Object voxel = attribute(dataset, "element_size_um");
    double[] zyx = voxel == null ? new double[0] : Hdf5File.numbers(voxel);
    double[] spacing =
        IntStream.range(0, zyx.length).mapToDouble(a -> zyx[zyx.length - 1 - a]).toArray();
    return source(
        name,
        List.of(new ArrayChunks(array, ArrayChunks.axes(letters), new double[0])),
        "µm",
        spacing,
        notes,
        List.of(file));
  }

  private static @Nullable Object attribute(Dataset dataset, String name) {
    Attribute found = dataset.getAttribute(name);
    return found == null ? null : found.getData();
  }

  /** As h5py or ilastik label them. Unlabelled, a short last axis holds channels. */
  private static String letters(Dataset dataset) {
    if (attribute(dataset, "DIMENSION_LABELS") instanceof String[] words) {
      return Stream.of(words)
          .map(word -> word.isEmpty() ? "?" : word.substring(0, 1))
          .collect(Collectors.joining())
          .toLowerCase(Locale.ROOT);
    }
    if (attribute(dataset, "axistags") instanceof String json) {
      return Pattern.compile("\"key\":\\s*\"(\\w)")
          .matcher(json)
          .results()
          .map(key -> key.group(1))
          .collect(Collectors.joining());
    }
    int[] shape = dataset.getDimensions();
    boolean channels = shape.length > 2 && shape[shape.length - 1] <= 4;
    return shape.length > (channels ? 4 : 3)
        ? ""
        : (channels ? "zyxc" : "zyx").substring((channels ? 4 : 3) - shape.length);
  }

  /**
   * @param spacing along x, y and z, as far as it is known
   */
  static Source source(
      Path name,
      List<ArrayChunks> levels,
      String unit,
      double[] spacing,
      List<String> notes,
      List<Path> files) {
    ArrayChunks finest = levels.get(0);
    int d = finest.length(2) > 1 ? 3 : 2;
    Source.requireSize(name, 1, 1, (double) finest.length(2) * finest.length(3) * finest.length(4));
    levels.forEach(level -> StoredArray.bytes(name, level.array().chunk(), level.array().type()));
    Geometry geometry = Geometry.of(Arrays.copyOf(finest.size(), d));
    if (spacing.length >= d) {
      geometry = geometry.withSpacing(unit, Arrays.copyOf(spacing, d));
    } else if (d == 3) {
      notes.add(Source.NO_SLICE_SPACING);
    }
    Layout layout =
        Layout.plain(geometry, finest.length(3), finest.array().type(), List.of())
            .withFrames(finest.length(4));
    return new Source(
        name,
        layout,
        new Chunked(name, layout, finest).planes(),
        notes,
        List.copyOf(levels),
        files);
  }
}
