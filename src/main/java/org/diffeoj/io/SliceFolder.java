package org.diffeoj.io;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.FileNames;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.Samples;
import org.diffeoj.io.dicom.DicomFormat;
import org.diffeoj.io.dicom.DicomSeries;
import org.diffeoj.io.dicom.DicomTags;
import org.diffeoj.io.format.ImageFormat;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.zarr.ZarrFormat;
import org.diffeoj.transform.Geometry;

/**
 * A folder read as one image: each 2D file is a slice, each 3D file a frame, and movies are joined.
 */
final class SliceFolder implements Source.Planes {
  private static final Set<String> EXTENSIONS =
      Set.of(
          ".tif", ".tiff", ".nii", ".nii.gz", ".png", ".jpg", ".jpeg", ".gif", ".bmp", ".dcm",
          ".nrrd", ".nhdr", ".mha", ".mhd", ".hdr", ".pgm", ".ppm", ".fits", ".svs", ".ndpi",
          ".qptiff", ".czi", ".lif", ".nd2", ".jp2", ".h5", ".hdf5");
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  private final List<Path> files;
  private final Source first;
  private Source current;

  private SliceFolder(List<Path> files, Source first) {
    this.files = files;
    this.first = first;
    this.current = first;
  }

  static Source open(Path folder) throws IOException {
    List<Path> files = images(folder);
    Source first = ImageFiles.source(files.get(0));
    Layout one = first.layout();
    if (files.size() == 1
        || (first.companions().size() > 1
            && FileNames.extension(first.path()).startsWith(".tif"))) {
      return new Source(folder, one, first.planes(), first.notes(), first.levels(), List.of());
    }
    if (one.frames() > 1) {
      return Movie.join(folder, files.size(), index -> ImageFiles.source(files.get(index)));
    }
    Source.requireSize(folder, one.width(), one.height(), (double) one.planeCount() * files.size());
    Layout layout;
    if (one.slices() > 1) {
      layout = one.withFrames(files.size());
    } else if (DicomTags.recognises(ImageFormat.start(first.path()))) {
      DicomSeries series = DicomSeries.of(folder, files, one.geometry());
      SliceFolder slices = new SliceFolder(series.files(), first);
      return series.rescaled()
          ? new Source(folder, one.on(series.geometry()).asFloats(), slices::values)
          : new Source(folder, one.on(series.geometry()), slices);
    } else {
      layout = one.on(stacked(one.geometry(), files.size()));
    }
    List<String> notes =
        Movie.hasBarePages(first)
            ? List.of(
                "Each file is taken for a volume, although its pages have no slice spacing. If they are frames of one movie, list the files instead of their folder.")
            : List.of();
    return new Source(folder, layout, new SliceFolder(files, first), notes, List.of(), List.of());
  }

  /** The image files, by name. Hidden files and notes beside the images are passed over. */
  static List<Path> images(Path folder) {
    List<Path> files = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      for (Path file : entries) {
        if (isImage(file)) {
          files.add(file);
        }
      }
    } catch (IOException e) {
      throw FileErrors.reading(folder, e);
    }
    if (files.isEmpty()) {
      throw new InputException("The folder '" + folder + "' holds no images. Check the path.");
    }
    files.sort(Comparator.comparing(SliceFolder::sortKey).thenComparing(Comparator.naturalOrder()));
    return files;
  }

  /** Files do not say how far apart they are; cubic voxels distort the least. */
  static Geometry stacked(Geometry slice, int count) {
    int[] size = slice.size();
    double[] spacing = slice.spacing();
    double[] origin = slice.origin();
    return Geometry.of(size[0], size[1], count)
        .withSpacing(slice.unit(), spacing[0], spacing[1], spacing[0])
        .withOrigin(origin[0], origin[1], 0);
  }

  @Override
  public synchronized Object read(int index) throws IOException {
    Source file = fileOf(index);
    Samples samples = file.layout().samples;
    if (samples.type() != first.layout().samples.type()) {
      throw unlike(file);
    }
    Object plane = file.plane(index % first.layout().planeCount());
    if (samples.type().isWideInteger()) {
      // Each file chose its own stand-ins for large labels.
      float[] labels = ((float[]) plane).clone();
      for (int i = 0; i < labels.length; i++) {
        labels[i] = first.layout().samples.integers().toFloat(samples.integers().toLong(labels[i]));
      }
      return labels;
    }
    return plane;
  }

  private synchronized Object values(int index) {
    Source file = fileOf(index);
    if (file.layout().samples.type() == SampleType.RGB) {
      throw unlike(file);
    }
    return file.layout().samples.values(file.plane(index % first.layout().planeCount()));
  }

  private Source fileOf(int index) {
    Layout one = first.layout();
    Path file = files.get(index / one.planeCount());
    if (!file.equals(current.path())) {
      Source next = ImageFiles.source(file);
      Layout other = next.layout();
      if (other.width() != one.width()
          || other.height() != one.height()
          || other.channels() != one.channels()
          || other.planeCount() != one.planeCount()) {
        throw unlike(next);
      }
      current = next;
    }
    return current;
  }

  private InputException unlike(Source file) {
    return new InputException(
        ("'" + file.path() + "' (" + file.layout().geometry() + ") differs in size or type from '")
            + (first.path().getFileName() + "' (" + first.layout().geometry() + ").")
            + " Keep only the slices of one image in a folder.");
  }

  private static boolean isImage(Path file) throws IOException {
    if (Files.isDirectory(file) && !file.toFile().isHidden()) {
      return ZarrFormat.recognises(file);
    }
    String name = String.valueOf(file.getFileName());
    if (name.startsWith(".") || name.equalsIgnoreCase("DICOMDIR") || !Files.isRegularFile(file)) {
      return false;
    }
    // Scanners often write DICOM without an extension.
    boolean dicom = Files.size(file) > 0 && DicomTags.recognises(ImageFormat.start(file));
    return dicom ? DicomFormat.isImage(file) : EXTENSIONS.contains(FileNames.extension(file));
  }

  private static String sortKey(Path file) {
    return DIGITS
        .matcher(String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT))
        .replaceAll(
            digits -> "0".repeat(Math.max(0, 20 - digits.group().length())) + digits.group());
  }
}
