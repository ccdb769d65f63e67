package org.diffeoj.workflow.atlas;

import ij.ImagePlus;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.view.LazyImage;
import org.diffeoj.workflow.measure.LabelImage;

/**
 * The vote of label images on one grid, plane by plane. A tie goes to the smaller label.
 *
 * @param weights an image for each, or none if all count alike
 */
public record Consensus(List<ImagePlus> voters, List<ImagePlus> weights) {
  /** In the deepest of their types. */
  public LazyImage labels() {
    Layout layout = layout();
    return new LazyImage(
        layout,
        sink ->
            count(
                (winners, shares) -> sink.accept(layout.encode(new float[][] {winners}, 0)),
                layout));
  }

  /** The share of the weight that the winner has. */
  public LazyImage confidence() {
    Layout layout = layout();
    return new LazyImage(
        Layout.floats(layout.geometry(), "confidence"),
        sink -> count((winners, shares) -> sink.accept(shares), layout));
  }

  private Layout layout() {
    return Layout.of(Collections.max(voters, Comparator.comparingInt(ImagePlus::getBitDepth)));
  }

  private void count(BiConsumer<float[], float[]> planes, Layout layout) {
    List<LabelImage> images =
        voters.stream().map(image -> new LabelImage(image, layout.geometry(), "")).toList();
    for (int z = 0; z < layout.slices(); z++) {
      int plane = z;
      long[][] votes = images.stream().map(voter -> voter.plane(plane)).toArray(long[][]::new);
      float[][] counts =
          weights.stream()
              .map(image -> Pixels.plane(Images.section(image, plane, 0), 0, 0))
              .toArray(float[][]::new);
      float[] winners = new float[layout.planePixels()];
      float[] shares = new float[winners.length];
      Map<Long, Double> ballot = new TreeMap<>();
      for (int i = 0; i < winners.length; i++) {
        ballot.clear();
        double all = 0;
        for (int v = 0; v < votes.length; v++) {
          double weight = counts.length == 0 ? 1 : counts[v][i];
          ballot.merge(votes[v][i], weight, Double::sum);
          all += weight;
        }
        Map.Entry<Long, Double> winner =
            Collections.max(ballot.entrySet(), Map.Entry.comparingByValue());
        winners[i] = layout.samples.integers().toFloat(winner.getKey());
        shares[i] = all > 0 ? (float) (winner.getValue() / all) : 0;
      }
      planes.accept(winners, shares);
    }
  }
}
