package org.diffeoj.io.format;

import ij.ImagePlus;
import ij.VirtualStack;
import ij.io.FileInfo;
import ij.process.ByteProcessor;
import ij.process.ColorProcessor;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import ij.process.ShortProcessor;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.transform.Geometry;
import org.jspecify.annotations.Nullable;

/**
 * An image file whose header has been read and checked, and whose planes can be fetched.
 *
 * @param notes what had to be assumed, for the user to know
 * @param levels its resolutions, the finest first, if it can be read by chunk
 * @param companions the other files that hold its header or its pixels
 */
public record Source(
    Path path,
    Layout layout,
    Planes planes,
    List<String> notes,
    List<Chunks> levels,
    List<Path> companions) {
  /** The most planes in one image, over all channels, slices and frames. */
  static final int MAX_PLANES = 10_000_000;

  /** The property of an opened image that holds the notes. */
  public static final String NOTES = "DiffeoJ.notes";

  public static final String NO_SLICE_SPACING =
      "It does not say how far apart its slices are, so they are taken to be as far apart as a pixel is wide. If they are not, set the voxel depth in Image > Properties.";

  /** Reads planes by their place in ImageJ's order, counted from 0. */
  @FunctionalInterface
  public interface Planes {
    Object read(int index) throws IOException;
  }

  public Source(Path path, Layout layout, Planes planes) {
    this(path, layout, planes, List.of(), List.of(), List.of());
  }

  /** An open image. */
  public static Source of(ImagePlus image) {
    return new Source(
        Path.of("open.tif"), Layout.of(image), p -> Images.plane(image, image.getImageStack(), p));
  }

  /** An image that is in memory already. */
  static Source of(Path path, Layout layout, List<Object> planes) {
    return new Source(path, layout, planes::get);
  }

  public Source withCompanions(Path... files) {
    List<Path> others = Stream.of(files).filter(file -> !file.equals(path)).distinct().toList();
    return new Source(path, layout, planes, notes, levels, others);
  }

  /**
   * The index of the image that a number from 1 chooses. 0 takes the first, with a note of any
   * others.
   */
  public static int choose(Path file, int images, int number, List<String> notes) {
    if (images == 0) {
      throw new InputException("'" + file + "' holds no image. Check the path.");
    }
    if (number > images) {
      throw new InputException(
          "'" + file + "' has no image " + number + ". Choose one from 1 to " + images + ".");
    }
    if (number == 0 && images > 1) {
      notes.add(
          "It holds "
              + images
              + " images, of which the first is used. For another, add its number to the path: "
              + file.getFileName()
              + "#2.");
    }
    return Math.max(0, number - 1);
  }

  /** Refuses a size from a header before anything is allocated for it. */
  public static void requireSize(Path path, long width, long height, double planes) {
    if (width < 1 || height < 1 || planes < 1) {
      throw FileErrors.damaged(path, "its header gives an image without pixels");
    }
    if ((double) width * (double) height > Geometry.MAX_PIXELS || planes > MAX_PLANES) {
      throw new InputException(
          ("'" + path + "' has " + (long) planes + " plane(s) of " + width + " x " + height)
              + (" pixels, but DiffeoJ reads at most " + MAX_PLANES + " planes of ")
              + (Geometry.MAX_PIXELS + " pixels. Scale it down or crop it."));
    }
  }

  /** Reads all planes. */
  public ImagePlus load() {
    requireSize(path, layout.width(), layout.height(), layout.planeCount());
    FileErrors.requireMemory(path, layout.bytes());
    List<Object> all = new ArrayList<>();
    for (int p = 0; p < layout.planeCount(); p++) {
      all.add(plane(p));
    }
    return describe(layout.wrap(title(), all));
  }

  /** Reads each plane when it is asked for. */
  public ImagePlus virtual() {
    requireSize(path, layout.width(), layout.height(), layout.planeCount());
    FileErrors.requireMemory(path, layout.bytes() / layout.planeCount());
    return layout.planeCount() == 1 ? load() : describe(layout.wrap(title(), new Stack(this)));
  }

  public Object plane(int index) {
    Parallel.checkCancelled();
    try {
      return planes.read(index);
    } catch (IOException e) {
      throw FileErrors.reading(path, e);
    }
  }

  public String title() {
    return String.valueOf(path.toAbsolutePath().normalize().getFileName());
  }

  /** Lets ImageJ and the commands tell where the image came from. */
  public ImagePlus describe(ImagePlus image) {
    FileInfo file = new FileInfo();
    file.directory = path.toAbsolutePath().normalize().getParent() + File.separator;
    file.fileName = title();
    image.setFileInfo(file);
    if (!notes.isEmpty()) {
      image.setProperty(NOTES, String.join(" ", notes));
    }
    return image;
  }

  /** Unlike ImageJ's own virtual stacks, it never passes off a failed read as a black plane. */
  private static final class Stack extends VirtualStack {
    private final Source source;

    Stack(Source source) {
      super(source.layout.width(), source.layout.height());
      this.source = source;
      setBitDepth(source.layout.samples.type().bitDepth);
    }

    @Override
    public int size() {
      return source.layout.planeCount();
    }

    @Override
    public int getSize() {
      return size();
    }

    @Override
    public @Nullable String getSliceLabel(int n) {
      String name = source.layout.name(n - 1);
      return name.isEmpty() ? null : name;
    }

    @Override
    public Object getPixels(int n) {
      return source.plane(n - 1);
    }

    @Override
    public ImageProcessor getProcessor(int n) {
      Object plane = getPixels(n);
      return switch (getBitDepth()) {
        case 8 -> new ByteProcessor(getWidth(), getHeight(), (byte[]) plane);
        case 16 -> new ShortProcessor(getWidth(), getHeight(), (short[]) plane, null);
        case 24 -> new ColorProcessor(getWidth(), getHeight(), (int[]) plane);
        default -> new FloatProcessor(getWidth(), getHeight(), (float[]) plane);
      };
    }
  }
}
