package org.diffeoj.workflow.blocks;

import java.util.stream.Stream;
import org.diffeoj.engine.prepare.Footprint;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.zarr.ZarrFormat;
import org.diffeoj.job.Format;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Geometry;

/** Decides which jobs go by blocks. */
public final class Sizes {
  private static final int MAX_REDUCTION = 16;

  private Sizes() {}

  public static boolean isStore(Source image) {
    return ZarrFormat.recognises(image.path());
  }

  /** The format in which an image that goes by blocks is written unless the user chooses. */
  public static Format usualFormat(Source image) {
    return isStore(image) ? Format.OME_ZARR : Format.OME_TIFF;
  }

  /**
   * The rule for every job that registers. From a store into a store it always goes by blocks, so
   * that all machines give the same bits. Anything else does if it must.
   */
  public static boolean goByBlocks(
      Source reference, Source template, int channels, Settings settings, Format result) {
    boolean indexed = reference.layout().isIndexed() || template.layout().isIndexed();
    return (isStore(template) && result == Format.OME_ZARR)
        || (!indexed && needBlocks(reference, template, channels, settings));
  }

  /**
   * Whether a pair is too large to be registered whole. A store or a pyramid is meant to be matched
   * at full resolution, whereas any other image is reduced for as long as that helps.
   */
  private static boolean needBlocks(
      Source reference, Source template, int channels, Settings settings) {
    boolean meant =
        Stream.of(reference, template)
            .anyMatch(image -> isStore(image) || image.levels().size() > 1);
    Geometry fixed = reference.layout().geometry();
    Geometry moving = template.layout().geometry();
    long heap = Runtime.getRuntime().maxMemory();
    return fixed.dimensions() == moving.dimensions()
        && !(reference.levels().isEmpty() && template.levels().isEmpty())
        && (Math.max(fixed.pixels(), moving.pixels()) > Geometry.MAX_PIXELS
            || Footprint.bytes(
                    fixed,
                    moving,
                    channels,
                    meant ? settings : settings.toBuilder().reduction(MAX_REDUCTION).build())
                > heap);
  }

  /** Whether a frame would be solved whole even by blocks, or cannot be read by them. */
  public static boolean isOneBlock(Source image, int channels) {
    return image.levels().isEmpty()
        || image.layout().geometry().pixels() * channels <= Scales.WHOLE;
  }

  /** Whether an image on this grid cannot be worked on plane by plane. */
  public static boolean isLarge(Geometry grid, int channels) {
    return grid.pixels() > Geometry.MAX_PIXELS
        || 24.0 * channels * grid.size()[0] * grid.size()[1] > Runtime.getRuntime().maxMemory();
  }
}
