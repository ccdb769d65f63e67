package org.diffeoj.workflow.sections;

import ij.ImagePlus;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.diffeoj.InputException;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.zarr.ZarrFormat;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Format;
import org.diffeoj.job.Phase;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Geometry;
import org.diffeoj.view.Maps;
import org.diffeoj.workflow.blocks.Side;
import org.diffeoj.workflow.blocks.Sizes;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.jspecify.annotations.Nullable;

/**
 * A folder of slides as sections. Their alignment has no fine detail, so it is found on coarse
 * copies, and only the deforming goes by blocks.
 */
public record LargeSections(List<Side> sections) {
  /** Empty if the sections can be held whole, as the first tells. */
  public static Optional<LargeSections> of(
      Path input, @Nullable String channel, Settings settings, Format format) {
    if (!Files.isDirectory(input) || ZarrFormat.recognises(input)) {
      return Optional.empty();
    }
    List<Path> files = ImageFiles.list(input);
    Source first;
    try {
      first = ImageFiles.source(files.get(0));
    } catch (InputException bridgedLater) {
      return Optional.empty();
    }
    return Sizes.goByBlocks(first, first, 1, settings, format)
        ? Optional.of(new LargeSections(files.stream().map(f -> side(f, first, channel)).toList()))
        : Optional.empty();
  }

  public SectionStack coarse(Checkpoints work) {
    return SectionStack.of(
        sections.stream().map(side -> side.image().path()).toList(),
        index -> coarse(index, work),
        index -> sections.get(index).image().layout().geometry());
  }

  /** Of the result, with a frame for each section. */
  public Layout layout(Geometry coarseCanvas) {
    Layout first = sections.get(0).image().layout();
    Geometry like = first.geometry();
    int[] size = coarseCanvas.size();
    Arrays.setAll(
        size, a -> (int) Math.round(size[a] * coarseCanvas.spacing()[a] / like.spacing()[a]));
    return first
        .withFrames(sections.size())
        .on(Geometry.of(size).withSpacing(like.unit(), like.spacing()).withOrigin(like.origin()));
  }

  /** A coarse copy's transform, between the whole images. */
  public DeformationMap whole(int index, DeformationMap coarse) {
    return coarse.between(
        layout(coarse.reference()).geometry(), sections.get(index).image().layout().geometry());
  }

  private ImagePlus coarse(int index, Checkpoints work) {
    Side section = sections.get(index);
    Phase phase = new Phase("Reading " + section.image().title(), 0, 0);
    return Maps.floats(section.coarsest(work, phase)).toImage(section.image().title());
  }

  private static Side side(Path file, Source first, @Nullable String channel) {
    Source section = ImageFiles.source(file);
    Layout own = section.layout();
    if (own.planeCount() != first.layout().channels()
        || own.samples.type() != first.layout().samples.type()) {
      throw new InputException(
          "'"
              + file
              + "' is not one section of the same type as the first. Convert it, or take it out of the folder.");
    }
    return new Side(section, 0, ChannelChoice.of(channel, own, own).template(), null);
  }
}
