package org.diffeoj.workflow.atlas;

import ij.ImagePlus;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.diffeoj.imagej.Layout;
import org.diffeoj.view.LazyImage;
import org.diffeoj.workflow.measure.LabelImage;

/**
 * The majority vote of label images on one grid, plane by plane. A tie goes to the smaller label.
 */
final class Consensus {
  private Consensus() {}

  /** In the deepest of their types. */
  static LazyImage of(List<ImagePlus> labels) {
    Layout layout =
        Layout.of(Collections.max(labels, Comparator.comparingInt(ImagePlus::getBitDepth)));
    List<LabelImage> voters =
        labels.stream().map(image -> new LabelImage(image, layout.geometry(), "")).toList();
    return new LazyImage(
        layout,
        sink -> {
          for (int z = 0; z < layout.slices(); z++) {
            int plane = z;
            long[][] votes =
                voters.stream().map(voter -> voter.plane(plane)).toArray(long[][]::new);
            float[] winners = new float[layout.planePixels()];
            long[] ballot = new long[votes.length];
            for (int i = 0; i < winners.length; i++) {
              for (int v = 0; v < ballot.length; v++) {
                ballot[v] = votes[v][i];
              }
              winners[i] = layout.samples.integers().toFloat(commonest(ballot));
            }
            sink.accept(layout.encode(new float[][] {winners}, 0));
          }
        });
  }

  private static long commonest(long[] ballot) {
    Arrays.sort(ballot);
    long winner = ballot[0];
    for (int v = 1, run = 1, most = 1; v < ballot.length; v++) {
      run = ballot[v] == ballot[v - 1] ? run + 1 : 1;
      if (run > most) {
        most = run;
        winner = ballot[v];
      }
    }
    return winner;
  }
}
