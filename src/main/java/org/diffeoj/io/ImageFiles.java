package org.diffeoj.io;

import ij.ImagePlus;
import ij.io.FileInfo;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.FileNames;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.bioformats.BioFormats;
import org.diffeoj.io.dicom.DicomFormat;
import org.diffeoj.io.format.ImageFormat;
import org.diffeoj.io.format.ImageJFormats;
import org.diffeoj.io.format.Pictures;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.hdf5.Hdf5Format;
import org.diffeoj.io.nifti.NiftiFormat;
import org.diffeoj.io.raw.MetaImage;
import org.diffeoj.io.raw.Nrrd;
import org.diffeoj.io.tiff.TiffFormat;
import org.diffeoj.io.zarr.ZarrFormat;
import org.diffeoj.io.zarr.ZarrWriter;

/** Opens images by their content, and saves them by their extension. */
public final class ImageFiles {
  /** A file is read by the first that recognises it. */
  private static final List<ImageFormat> FORMATS =
      List.of(
          DicomFormat.WITH_PREAMBLE,
          new TiffFormat(),
          new NiftiFormat(),
          new Nrrd(),
          new MetaImage(),
          new Hdf5Format(),
          new Pictures(),
          DicomFormat.WITHOUT_PREAMBLE,
          new ImageJFormats());

  private ImageFiles() {}

  /** Reads an image file, or a folder of slices. Its title is the file's name. */
  public static ImagePlus open(Path path) {
    return source(path).load();
  }

  /** As {@link #open}, but most formats are read plane by plane when asked. */
  public static ImagePlus openVirtual(Path path) {
    return source(path).virtual();
  }

  /** The file or folder that an image was opened from, here or by ImageJ. */
  public static Optional<Path> origin(ImagePlus image) {
    FileInfo file = image.getOriginalFileInfo();
    try {
      return file == null || file.directory == null || file.directory.isEmpty()
          ? Optional.empty()
          : Optional.of(Path.of(file.directory, file.fileName == null ? "" : file.fileName));
    } catch (InvalidPathException notOnDisk) {
      return Optional.empty();
    }
  }

  /** What had to be assumed when an image was read. */
  public static Optional<String> notes(ImagePlus image) {
    return Optional.ofNullable(image.getProperty(Source.NOTES))
        .map(notes -> "'" + image.getTitle() + "': " + notes);
  }

  /** The images in a folder, with numbers in their names in order: 2 before 10. */
  public static List<Path> list(Path folder) {
    return SliceFolder.images(folder);
  }

  /** The files that a path stands for: a store's chunks, a folder's images, a header's pixels. */
  public static List<Path> parts(Path path) {
    try {
      if (ZarrFormat.recognises(path)) {
        return ZarrFormat.parts(path);
      } else if (Files.isDirectory(path)) {
        return list(path).stream().flatMap(file -> parts(file).stream()).distinct().toList();
      }
      Path file = withoutNumber(path);
      boolean alone = file.equals(path) && !formatToRead(path).hasCompanions();
      List<Path> companions = alone ? List.of() : file(path).companions();
      return Stream.concat(Stream.of(file), companions.stream()).distinct().toList();
    } catch (IOException e) {
      throw FileErrors.reading(path, e);
    }
  }

  /** Starts to write an image to a path from {@link Outputs#reserve}. */
  public static PlaneWriter writer(Layout layout, Path file) {
    checkWritable(file, layout);
    try {
      return new PlaneWriter(
          file,
          layout,
          isStore(file) ? new ZarrWriter(layout, file) : formatToWrite(file).encoder(layout, file));
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  /** Refuses a file whose extension names no format that can hold such an image. */
  public static void checkWritable(Path file, Layout layout) {
    Optional<String> obstacle =
        isStore(file) ? Optional.empty() : formatToWrite(file).obstacle(layout, file);
    if (obstacle.isPresent()) {
      throw new InputException("Cannot write '" + file.getFileName() + "': " + obstacle.get());
    }
  }

  public static Source source(Path path) {
    try {
      if (ZarrFormat.recognises(path)) {
        return ZarrFormat.open(path);
      }
      if (Files.isDirectory(path)) {
        return SliceFolder.open(path);
      }
      return file(path);
    } catch (IOException e) {
      throw FileErrors.reading(path, e);
    }
  }

  /** A path may end in # and the number of one of its file's images, counted from 1. */
  public static Path withoutNumber(Path path) {
    String name = String.valueOf(path.getFileName());
    Path file = path.resolveSibling(name.replaceFirst("(?<=.)#[1-9][0-9]{0,8}$", ""));
    return !Files.exists(path) && Files.isRegularFile(file) ? file : path;
  }

  /**
   * Bio-Formats takes the TIFFs that we cannot read, and the formats that we do not know. It gets
   * no medical file, since it would drop the orientation.
   */
  private static Source file(Path path) throws IOException {
    Path file = withoutNumber(path);
    if (!file.equals(path)) {
      int number = Integer.parseInt(path.toString().replaceFirst(".*#", ""));
      if (formatToRead(file) instanceof Hdf5Format hdf5) {
        return hdf5.open(path, file, number);
      }
      return bioFormats("Choosing an image in '" + file + "' needs Bio-Formats.")
          .open(path, file, number);
    }
    ImageFormat format = formatToRead(path);
    try {
      return format.open(path);
    } catch (InputException refusal) {
      if (!FileErrors.isUnsupported(refusal)
          || !(format instanceof TiffFormat || format instanceof ImageJFormats)) {
        throw refusal;
      }
      return bioFormats(String.valueOf(refusal.getMessage())).open(path, file, 0);
    }
  }

  private static BioFormats bioFormats(String otherwise) {
    return BioFormats.present()
        .orElseThrow(
            () ->
                new InputException(
                    otherwise
                        + " In the shell, set "
                        + BioFormats.VARIABLE
                        + " to the path of bioformats_package.jar."));
  }

  private static boolean isStore(Path file) {
    return FileNames.extension(file).equals(".zarr");
  }

  private static ImageFormat formatToRead(Path file) throws IOException {
    byte[] start = ImageFormat.start(file);
    return FORMATS.stream().filter(each -> each.recognises(file, start)).findFirst().orElseThrow();
  }

  private static ImageFormat formatToWrite(Path file) {
    for (ImageFormat format : FORMATS) {
      if (format.writtenExtensions().contains(FileNames.extension(file))) {
        return format;
      }
    }
    throw new InputException(
        "Cannot tell an image format from the name '"
            + file.getFileName()
            + "'. End it in .tif, .ome.tif, .ome.zarr, .nii, .nii.gz, .nrrd, .mha, .png or .jpg.");
  }
}
