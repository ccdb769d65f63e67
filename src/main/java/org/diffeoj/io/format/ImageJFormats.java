package org.diffeoj.io.format;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileInfo;
import ij.io.Opener;
import ij.plugin.AVI_Reader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.FileNames;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.jspecify.annotations.Nullable;

/** The formats that ImageJ reads for us: FITS, PGM, AVI and zipped TIFF. */
public final class ImageJFormats implements ImageFormat {
  /** ImageJ would open anything else in an editor or table, or hand it to some plugin. */
  private static final Set<Integer> IMAGES =
      Set.of(Opener.FITS, Opener.PGM, Opener.AVI, Opener.ZIP);

  private static final int SHORTEST_PGM_HEADER = "P5 1 1 1 ".length();

  /** It is the last resort, and names the cause if it cannot open a file. */
  @Override
  public boolean recognises(Path file, byte[] start) {
    return true;
  }

  @Override
  public Source open(Path path) throws IOException {
    ImagePlus image = image(path);
    List<Object> planes = new ArrayList<>();
    ImageStack stack = image.getImageStack();
    for (int p = 0; p < stack.size(); p++) {
      planes.add(Images.plane(image, stack, p));
    }
    return Source.of(path, Layout.of(image), planes);
  }

  /** One at a time, since ImageJ reports errors through static fields. */
  private static synchronized ImagePlus image(Path path) throws IOException {
    String name = path.toAbsolutePath().toString();
    Opener opener = new Opener();
    int format = format(path);
    if (!IMAGES.contains(format)) {
      throw FileErrors.unsupported(path, "it is not in an image format that DiffeoJ knows");
    }
    ImagePlus image;
    boolean redirected = IJ.redirectingErrorMessages();
    IJ.redirectErrorMessages(true); // No dialog.
    try {
      opener.setSilentMode(true);
      image = format == Opener.AVI ? movie(name) : opener.openImage(name);
    } catch (RuntimeException | OutOfMemoryError e) {
      throw FileErrors.unsupported(path, "it is damaged, or too large for ImageJ's reader");
    } finally {
      IJ.redirectErrorMessages(redirected);
    }
    if (image == null || image.getWidth() == 0) {
      String reason = String.valueOf(IJ.getErrorMessage()).strip().replaceAll("\\s+", " ");
      throw FileErrors.unsupported(
          path, "ImageJ cannot open it" + (reason.equals("null") ? "" : " (" + reason + ")"));
    }
    requireWhole(path, format, image);
    return image;
  }

  /** The opener would ask for options in a dialog, and return the start of a broken movie. */
  private static @Nullable ImagePlus movie(String path) {
    AVI_Reader reader = new AVI_Reader();
    ImageStack frames = reader.makeStack(path, 1, 0, false, false, false);
    return frames == null || reader.getErrorText() != null ? null : new ImagePlus(path, frames);
  }

  /** One of the file types of {@link Opener}. */
  public static int format(Path path) {
    return new Opener().getFileType(path.toAbsolutePath().toString());
  }

  /** ImageJ pads a truncated file with zeros. */
  private static void requireWhole(Path path, int format, ImagePlus image) throws IOException {
    double bytes = 0;
    if (format == Opener.FITS && !FileNames.extension(path).equals(".gz")) {
      FileInfo stored = image.getOriginalFileInfo();
      bytes = (double) stored.width * stored.height * stored.getBytesPerPixel() * stored.nImages;
      bytes += (double) stored.getOffset();
    } else if (format == Opener.PGM && ImageFormat.start(path)[1] >= '5') { // Binary: P5 and P6.
      bytes = (double) image.getWidth() * image.getHeight() * image.getStackSize();
      bytes = bytes * image.getBitDepth() / 8 + SHORTEST_PGM_HEADER;
    }
    if (bytes > (double) Files.size(path)) {
      throw FileErrors.truncated(path);
    }
  }
}
