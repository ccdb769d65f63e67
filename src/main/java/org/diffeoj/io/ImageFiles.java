package org.diffeoj.io;

import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileInfo;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.diffeoj.InputException;

/** Opens images by their content, and saves them by their extension. */
public final class ImageFiles {
  private ImageFiles() {}

  /** Reads an image file, or a folder of slices. Its title is the file's name. */
  public static ImagePlus open(Path path) {
    return source(path).load();
  }

  /** As {@link #open}, but TIFF, NIfTI and folders are read plane by plane when asked. */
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

  /** The images in a folder, with numbers in their names in order: 2 before 10. */
  public static List<Path> list(Path folder) {
    return SliceFolder.images(folder);
  }

  /** Writes an image to a path from {@link Outputs#reserve}. */
  public static void save(ImagePlus image, Path file) {
    ImageStack stack = image.getImageStack();
    try (PlaneWriter writer = writer(Layout.of(image), file)) {
      for (int p = 0; p < stack.size(); p++) {
        writer.write(Images.plane(image, stack, p));
      }
    }
  }

  /** Starts to write an image to a path from {@link Outputs#reserve}. */
  public static PlaneWriter writer(Layout layout, Path file) {
    checkWritable(file, layout);
    try {
      return new PlaneWriter(
          file,
          layout,
          switch (Format.of(file)) {
            case TIFF -> new TiffWriter(layout, file);
            case NIFTI -> new NiftiWriter(layout, file);
            case PICTURE -> Pictures.encoder(layout, file);
          });
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  /** Refuses a file whose extension names no format that can hold such an image. */
  public static void checkWritable(Path file, Layout layout) {
    Optional<String> obstacle =
        switch (Format.of(file)) {
          case TIFF -> TiffWriter.obstacle(layout);
          case NIFTI -> NiftiWriter.obstacle(layout);
          case PICTURE -> Pictures.obstacle(layout, file);
        };
    if (obstacle.isPresent()) {
      throw new InputException("Cannot write '" + file.getFileName() + "': " + obstacle.get());
    }
  }

  /** A file name or title without its extension, of which {@code .nii.gz} is one. */
  public static String stem(String name) {
    return name.substring(0, name.length() - extension(name).length());
  }

  /** In lower case, with its dot; empty if there is none. */
  static String extension(Path file) {
    return extension(String.valueOf(file.getFileName()));
  }

  private static String extension(String name) {
    if (name.regionMatches(true, name.length() - 7, ".nii.gz", 0, 7)) {
      return ".nii.gz";
    }
    int dot = name.lastIndexOf('.');
    String tail = dot > 0 ? name.substring(dot).toLowerCase(Locale.ROOT) : "";
    // The 5 in "section 1.5" is part of the name.
    return tail.matches("\\.[a-z][a-z0-9]{0,6}") ? tail : "";
  }

  static Source source(Path path) {
    try {
      if (Files.isDirectory(path)) {
        return SliceFolder.open(path);
      }
      byte[] start = start(path);
      if (DicomTags.recognises(start)) {
        return new Dicom(path).source();
      }
      if (TiffFile.recognises(start)) {
        return TiffReader.open(path);
      }
      if (extension(path).startsWith(".nii")) {
        return NiftiReader.open(path);
      }
      return Pictures.recognises(start) ? Pictures.open(path) : ImageJFormats.open(path);
    } catch (IOException e) {
      throw FileErrors.reading(path, e);
    }
  }

  /** The bytes by which formats are told apart, padded with zeros. */
  static byte[] start(Path file) throws IOException {
    FileErrors.requireFile(file);
    byte[] start = new byte[132];
    try (InputStream in = Files.newInputStream(file)) {
      in.readNBytes(start, 0, start.length);
    }
    return start;
  }

  private enum Format {
    TIFF,
    NIFTI,
    PICTURE;

    static Format of(Path file) {
      return switch (extension(file)) {
        case ".tif", ".tiff" -> TIFF;
        case ".nii", ".nii.gz" -> NIFTI;
        case ".png", ".jpg", ".jpeg" -> PICTURE;
        default ->
            throw new InputException(
                "Cannot tell an image format from the name '"
                    + file.getFileName()
                    + "'. End it in .tif, .nii, .nii.gz, .png or .jpg.");
      };
    }
  }
}
