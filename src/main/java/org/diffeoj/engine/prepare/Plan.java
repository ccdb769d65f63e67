package org.diffeoj.engine.prepare;

import java.io.Serializable;
import java.util.List;
import org.diffeoj.map.ValueRange;
import org.diffeoj.settings.Settings;
import org.diffeoj.settings.Similarity;

/**
 * Everything that is decided for a pair as a whole. Regions that are solved under one plan, on
 * whatever machine, scale and compare their pixels alike.
 *
 * @param settings with the defaults that depend on the images' size and on the heap
 * @param referenceRanges for each channel, the values that become 0 and 1
 * @param brightnessShare how much plain brightness is added to local contrast
 */
public record Plan(
    Settings settings,
    List<ValueRange> referenceRanges,
    List<ValueRange> templateRanges,
    double brightnessShare)
    implements Serializable {
  public Plan {
    referenceRanges = List.copyOf(referenceRanges);
    templateRanges = List.copyOf(templateRanges);
  }

  public Protocol protocol() {
    return Protocol.of(settings);
  }

  /** The levels and steps for these images, which may be a region of the pair. */
  public Schedule schedule(ImagePair images) {
    return new Schedule(images.referenceLattice(), settings);
  }

  /** With the similarity settled, which takes an alignment. */
  public Plan comparing(Similarity similarity, double share) {
    return new Plan(
        settings.toBuilder().similarity(similarity).build(),
        referenceRanges,
        templateRanges,
        share);
  }
}
