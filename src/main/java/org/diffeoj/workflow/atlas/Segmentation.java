package org.diffeoj.workflow.atlas;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.diffeoj.InputException;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.Intensities;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.similarity.Correlation;
import org.diffeoj.engine.similarity.Features;
import org.diffeoj.grid.Fields;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.job.Amendments;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.view.Deformation;
import org.diffeoj.view.Maps;
import org.diffeoj.workflow.measure.LabelImage;
import org.diffeoj.workflow.pair.ChannelChoice;
import org.diffeoj.workflow.pair.Group;
import org.diffeoj.workflow.pair.MatchedPair;
import org.diffeoj.workflow.pair.RunningMean;
import org.jspecify.annotations.Nullable;

/**
 * Labels an image from labelled atlases. Each is registered to it, and its vote counts for more
 * where it looks more alike (Artaechevarria et al., 2009). It holds one atlas at a time.
 */
public record Segmentation(
    ImagePlus image,
    Group atlases,
    Group labels,
    @Nullable String channel,
    Settings settings,
    Amendments amendments,
    Checkpoints work) {
  /** The σ, in pixels, of the patches that are compared. */
  private static final double PATCH = 1;

  /**
   * A vote counts as the patch's squared difference to this power. A steeper one trusts fewer
   * atlases.
   */
  private static final double POWER = -2;

  private static final String PREFIX = "atlas";

  /** Hands on the transform of each atlas that has a vote. */
  public Consensus vote(BiConsumer<Integer, DeformationMap> transforms) {
    Consensus votes = new Consensus(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < atlases.size(); i++) {
      int index = i;
      work.host()
          .progress(
              0.95 * i / atlases.size(),
              "Atlas " + (i + 1) + " of " + atlases.size() + ": " + atlases.name(i));
      Match.of(atlases, index, work, PREFIX, this::register)
          .ifPresent(
              match -> {
                transforms.accept(index, TransformFile.read(Match.file(work, PREFIX, index)));
                votes.voters().add(ImageFiles.openVirtual(file("labels", index)));
                votes.weights().add(ImageFiles.openVirtual(file("weights", index)));
              });
    }
    if (votes.voters().isEmpty()) {
      atlases.conclude();
      throw new InputException(
          "No atlas could be registered to '" + image.getTitle() + "'. See the warnings.");
    }
    return votes;
  }

  private Result register(int index) {
    MatchedPair pair =
        MatchedPair.of(image, ImageFiles.open(atlases.file(index)), channel, work.host()::warn);
    ImagePlus own = ImageFiles.openVirtual(labels.file(index));
    LabelImage.check(
        own, pair.template().geometry(), "Give the labels in the order of the atlases.");
    Result result =
        amendments.of(index).run(Registration.of(pair.reference(), pair.template()), settings);
    Composition chain = Composition.of(result.map());
    Deformation.ontoTarget(own, chain, Interpolation.LABELS, 0).write(file("labels", index));
    Maps.floats(weights(pair, chain)).write(file("weights", index));
    return result;
  }

  /** 0 where the atlas does not reach. */
  private static Image weights(MatchedPair pair, Composition chain) {
    RunningMean carried = new RunningMean(pair.reference().geometry());
    carried.add(ChannelChoice.mean(pair.template()), chain);
    Raster fixed = contrast(ChannelChoice.mean(pair.reference()));
    float[] moving = contrast(carried.mean()).values();
    double sign = Math.signum(Correlation.of(fixed.values(), moving).coefficient());
    float[] squares = fixed.grid().newField();
    Fields.combine(1, fixed.values(), -sign, moving, squares);
    Fields.multiply(squares, squares, squares);
    float[] weights =
        new Raster(fixed.lattice(), squares, true).resampled(fixed.lattice(), PATCH).values();
    for (int i = 0; i < weights.length; i++) {
      weights[i] =
          (float) Math.pow(weights[i] + Tuning.CONTRAST_FLOOR * Tuning.CONTRAST_FLOOR, POWER);
    }
    return Pixels.wrap(pair.reference().geometry(), List.of(weights));
  }

  private static Raster contrast(Image image) {

    return Features.localContrast(Intensities.scaled(image, "image"), 0, Tuning.CONTRAST_FLOOR);
  }

  private Path file(String kind, int index) {
    return work.newFile(kind + "-" + index + ".tif");
  }
}
