package org.diffeoj.io.nifti;

import ij.measure.Calibration;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.FileNames;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.format.Compression;
import org.diffeoj.io.format.ImageFormat;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.io.format.RawVolume;
import org.diffeoj.io.format.Source;
import org.jspecify.annotations.Nullable;

/** NIfTI-1 and NIfTI-2, plain or gzipped, in one file or as .hdr and .img. */
public final class NiftiFormat implements ImageFormat {
  private static final Pattern PAIR = Pattern.compile("(?i)(.*)\\.(hdr|img)(\\.gz)?");

  @Override
  public boolean recognises(Path file, byte[] start) {
    return FileNames.extension(file).startsWith(".nii")
        || PAIR.matcher(String.valueOf(file.getFileName())).matches();
  }

  @Override
  public boolean hasCompanions() {
    return true;
  }

  /** Whether a file is NIfTI, with displacements along its own RAS axes, as Slicer writes them. */
  public boolean holdsRasVectors(Path file) throws IOException {
    return recognises(file, new byte[0]) && header(file).holdsRasVectors();
  }

  private static NiftiHeader header(Path file) throws IOException {
    Path headerFile = part(file, "hdr");
    Compression packed = compression(headerFile);
    try (InputStream stream = Files.newInputStream(headerFile);
        InputStream in = packed == null ? stream : packed.expanding(stream)) {
      return new NiftiHeader(file, in.readNBytes(NiftiVersion.TWO.length));
    }
  }

  @Override
  public Source open(Path file) throws IOException {
    Path headerFile = part(file, "hdr");
    NiftiHeader header = header(file);
    Path pixels = part(file, "img");
    Calibration calibration = new Calibration();
    calibration.frameInterval = header.frameInterval();
    return new RawVolume(
            pixels,
            0,
            compression(pixels),
            header.pixelsStart(pixels.equals(headerFile)),
            header.type(),
            header.order(),
            false)
        .open(
            file,
            header.geometry(),
            header.size(4),
            header.size(3),
            calibration,
            header.slope(),
            header.intercept())
        .withCompanions(headerFile, pixels);
  }

  @Override
  public List<String> writtenExtensions() {
    return List.of(".nii", ".nii.gz");
  }

  @Override
  public Optional<String> obstacle(Layout layout, Path file) {
    return NiftiWriter.obstacle(layout);
  }

  @Override
  public PlaneWriter.Encoder encoder(Layout layout, Path file) throws IOException {
    return new NiftiWriter(layout, file);
  }

  /** One of a pair of files; of a single file, that itself. */
  private static Path part(Path file, String extension) {
    Matcher name = PAIR.matcher(String.valueOf(file.getFileName()));
    if (!name.matches()) {
      return file;
    }
    String other =
        name.group(1)
            + "."
            + (Character.isUpperCase(name.group(2).charAt(0))
                ? extension.toUpperCase(Locale.ROOT)
                : extension);
    return FileErrors.requirePart(
        file,
        other
            + (Files.exists(file.resolveSibling(other + ".gz"))
                    && !Files.exists(file.resolveSibling(other))
                ? ".gz"
                : ""));
  }

  /** Raw pixels may begin as gzip does, so an .img goes by its name. */
  private static @Nullable Compression compression(Path file) throws IOException {
    byte[] start = ImageFormat.start(file);
    return start[0] == 0x1f && start[1] == (byte) 0x8b && !FileNames.extension(file).equals(".img")
        ? Compression.GZIP
        : null;
  }
}
