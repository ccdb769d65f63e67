package org.diffeoj.view;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import org.diffeoj.InputException;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.map.Composition;
import org.diffeoj.map.Resampler;
import org.diffeoj.map.Warp;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.register.Monitor;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.jspecify.annotations.Nullable;

/**
 * An ImageJ image carried through transforms, in its own type, channels, frames and colours. A 2D
 * transform moves every slice of a stack alike. Planes are read as they are needed, so a virtual
 * stack may be larger than the heap.
 */
public final class Deformation {
  /** The share of the heap that the planes of an input volume may take. */
  private static final int HEAP_PARTS = 4;

  private final ImagePlus image;
  private final Warp warp;
  private final Layout layout;
  private final Interpolation interpolation;
  private final double fill;
  private Monitor monitor = Monitor.SILENT;
  private @Nullable Watcher watcher;

  /** Gets each plane before it is rounded, with NaN beyond the image, and may keep it. */
  @FunctionalInterface
  public interface Watcher {
    void see(int channel, int z, float[] values);
  }

  /** The warp starts from the image's {@link #layoutFor} its chain. */
  public Deformation(ImagePlus image, Warp warp, Interpolation interpolation, double fill) {
    Layout input = layoutFor(image, warp.input());
    this.image = image;
    this.warp = warp;
    this.layout = input.on(warp.output());
    boolean blendsIndices = input.isIndexed() && interpolation != Interpolation.LABELS;
    this.interpolation = blendsIndices ? Interpolation.NEAREST : interpolation;
    this.fill = fill;
  }

  /** The result is as much finer or coarser than the chain's target as the image is. */
  public static Deformation of(
      ImagePlus image, Composition chain, Interpolation interpolation, double fill) {
    Layout input = layoutFor(image, chain);
    return new Deformation(image, chain.warp(input.geometry()), interpolation, fill);
  }

  /** The result has the pixels of the chain's target, whatever the image's resolution. */
  public static Deformation ontoTarget(
      ImagePlus image, Composition chain, Interpolation interpolation, double fill) {
    Layout input = layoutFor(image, chain);
    return new Deformation(
        image, chain.warp(input.geometry(), chain.target()), interpolation, fill);
  }

  public static Layout layoutFor(ImagePlus image, Composition chain) {
    return layoutFor(image, chain.source());
  }

  private static Layout layoutFor(ImagePlus image, Geometry source) {
    Layout layout = Layout.of(image);
    if (source.dimensions() == 2) {
      return layout.withSections(layout.slices());
    }
    if (layout.slices() == 1 && source.size()[2] > 1) {
      throw new InputException(
          "The transform is 3D, but '"
              + image.getTitle()
              + "' has one slice. If its frames or channels are"
              + " really slices, correct that in Image > Properties.");
    }
    return layout;
  }

  public Warp warp() {
    return warp;
  }

  /** The same, onto a box on the result's grid. */
  public Deformation onto(Region canvas) {
    return new Deformation(image, warp.onto(canvas), interpolation, fill);
  }

  /** The layout of the result. */
  public Layout layout() {
    return layout;
  }

  public void reportTo(Monitor newMonitor) {
    monitor = newMonitor;
  }

  public void showTo(Watcher newWatcher) {
    watcher = newWatcher;
  }

  public ImagePlus toImage(String title) {
    return new LazyImage(layout, this::allFrames).toImage(title);
  }

  public void write(Path file) {
    new LazyImage(layout, this::allFrames).write(file);
  }

  /** Hands on the planes of one frame, counted from 0, in ImageJ's order. */
  public void frame(int frame, Consumer<Object> sink) {
    if (layout.geometry().dimensions() == 3) {
      volume(frame, sink);
    } else {
      for (int slice = 0; slice < layout.slices(); slice++) {
        section(Images.section(image, slice, frame), sink);
        report(frame, slice);
      }
    }
  }

  private void allFrames(Consumer<Object> sink) {
    for (int frame = 0; frame < layout.frames(); frame++) {
      frame(frame, sink);
    }
  }

  /** Hands on the planes of a 2D image. Channels take turns if they would fill much of the heap. */
  public void section(Image section, Consumer<Object> sink) {
    float[][] out = newPlanes(valuesPerPixel());
    double bytes =
        (double) Float.BYTES * out.length * (section.geometry().pixels() + out[0].length);
    int together = bytes * HEAP_PARTS < budget() ? out.length : 1;
    for (int c = 0; c < layout.valueChannels(); c += together) {
      float[][] in = new float[together][];
      for (int k = 0; k < together; k++) {
        in[k] = Pixels.plane(section, c + k, 0);
      }
      Resampler resampler =
          new Resampler(warp, z -> in, together, interpolation, fill, Long.MAX_VALUE);
      resample(resampler, c, 0, Arrays.copyOfRange(out, c % out.length, c % out.length + together));
      if ((c + together) % out.length == 0) {
        sink.accept(layout.encode(out, 0));
      }
    }
  }

  private static long budget() {
    return Runtime.getRuntime().maxMemory() / HEAP_PARTS;
  }

  private void volume(int frame, Consumer<Object> sink) {
    Resampler resampler =
        new Resampler(
            warp, z -> slice(z, frame), layout.valueChannels(), interpolation, fill, budget());
    float[][] out = newPlanes(layout.valueChannels());
    float[][] channel = new float[valuesPerPixel()][];
    for (int z = 0; z < layout.slices(); z++) {
      resample(resampler, 0, z, out);
      for (int first = 0; first < out.length; first += channel.length) {
        System.arraycopy(out, first, channel, 0, channel.length);
        sink.accept(layout.encode(channel, 0));
      }
      report(frame, z);
    }
  }

  private void resample(Resampler resampler, int firstChannel, int z, float[][] out) {
    if (watcher == null) {
      resampler.plane(z, out);
      return;
    }
    float[][] unfilled = resampler.planeAndUnfilled(z, out);
    for (int c = 0; c < unfilled.length; c++) {
      watcher.see(firstChannel + c, z, unfilled[c]);
    }
  }

  private float[][] slice(int z, int frame) {
    Image section = Images.section(image, z, frame);
    float[][] planes = new float[layout.valueChannels()][];
    for (int c = 0; c < planes.length; c++) {
      planes[c] = Pixels.plane(section, c, 0);
    }
    return planes;
  }

  private float[][] newPlanes(int count) {
    int[] size = layout.geometry().size();
    if ((long) size[0] * size[1] >= Integer.MAX_VALUE) {
      throw new InputException(
          "The result would have "
              + layout.geometry()
              + " pixels, more in a plane than ImageJ can hold. Scale the image down.");
    }
    return new float[count][size[0] * size[1]];
  }

  private void report(int frame, int slice) {
    monitor.progress((frame + (slice + 1.0) / layout.slices()) / layout.frames(), "Deforming");
  }

  private int valuesPerPixel() {
    return layout.valueChannels() / layout.channels();
  }
}
