package org.diffeoj.engine.prepare;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.settings.Model;
import org.diffeoj.settings.Settings;
import org.diffeoj.settings.Similarity;

/**
 * Everything that is decided for a pair as a whole. Regions that are solved under one plan, on
 * whatever machine, scale and compare their pixels alike.
 *
 * @param settings with the defaults that depend on the images' size and on the heap
 * @param referenceRanges for each channel, the values that become 0 and 1
 * @param halvings how often the finest level is halved, since it shows more noise than detail
 * @param brightnessShare how much plain brightness is added to local contrast
 * @param templateLevels for each channel, the template's scaled values that stand for the
 *     reference's 0 and 1; empty until the images are aligned
 * @param similarities for each channel, if they differ; else empty
 */
public record Plan(
    Settings settings,
    List<ValueRange> referenceRanges,
    List<ValueRange> templateRanges,
    int halvings,
    double brightnessShare,
    List<ValueRange> templateLevels,
    List<Similarity> similarities)
    implements Serializable {
  public Plan {
    referenceRanges = List.copyOf(referenceRanges);
    templateRanges = List.copyOf(templateRanges);
    templateLevels = List.copyOf(templateLevels);
  }

  public Protocol protocol() {
    return Protocol.of(settings);
  }

  /** The levels and steps for these images, which may be a region of the pair. */
  public Schedule schedule(ImagePair images) {
    return new Schedule(images.referenceLattice(), settings, halvings);
  }

  public Plan withContrast(double share, List<ValueRange> levels) {
    return new Plan(
        settings, referenceRanges, templateRanges, halvings, share, levels, similarities);
  }

  Plan withHalvings(int count) {
    return new Plan(
        settings,
        referenceRanges,
        templateRanges,
        count,
        brightnessShare,
        templateLevels,
        similarities);
  }

  public Plan comparing(Similarity similarity) {
    return with(settings.toBuilder().similarity(similarity), List.of());
  }

  /** With one for each channel. If they differ, the settings say auto. */
  public Plan comparing(List<Similarity> each) {
    return Set.copyOf(each).size() == 1
        ? comparing(each.get(0))
        : with(settings.toBuilder().similarity(Similarity.AUTO), List.copyOf(each));
  }

  public Similarity similarity(int channel) {
    return similarities.isEmpty() ? settings.similarity() : similarities.get(channel);
  }

  public Plan withBeta(double beta) {
    return with(settings.toBuilder().betaFound(beta), similarities);
  }

  private Plan with(Settings.Builder others, List<Similarity> each) {
    return new Plan(
        others.build(),
        referenceRanges,
        templateRanges,
        halvings,
        brightnessShare,
        templateLevels,
        each);
  }

  /** The linear map that is sought, alone or before a flow; none if the images stay as they lie. */
  public Optional<Freedom> freedom() {
    return linearModel().map(model -> new Freedom(model, settings.axes()));
  }

  private Optional<Model> linearModel() {
    if (settings.model() != Model.DEFORMABLE) {
      return Optional.of(settings.model());
    }
    return switch (settings.prealignment()) {
      case NONE -> Optional.empty();
      case RIGID -> Optional.of(Model.RIGID);
      case AFFINE -> Optional.of(Model.AFFINE);
    };
  }
}
