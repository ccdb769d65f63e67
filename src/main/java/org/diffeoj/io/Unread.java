package org.diffeoj.io;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.Optional;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.format.Source;

/**
 * An image that was given by its path, and may be too large for ImageJ: it has a title and a
 * header, but no pixels.
 */
public final class Unread extends ImagePlus {
  private final Source source;

  public Unread(Path path) {
    source = ImageFiles.source(path);
    source.describe(this);
    setTitle(source.title());
  }

  /** The file that an image waits in, if it does. */
  public static Optional<Source> source(ImagePlus image) {
    return image instanceof Unread unread ? Optional.of(unread.source) : Optional.empty();
  }

  public static Layout layout(ImagePlus image) {
    return source(image).map(Source::layout).orElseGet(() -> Layout.of(image));
  }

  /** The image with its pixels in memory. */
  public static ImagePlus loaded(ImagePlus image) {
    return source(image).map(Source::load).orElse(image);
  }

  /** The image, with each plane read when it is asked for. */
  public static ImagePlus streamed(ImagePlus image) {
    return source(image).map(Source::virtual).orElse(image);
  }
}
