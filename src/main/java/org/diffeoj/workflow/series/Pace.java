package org.diffeoj.workflow.series;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.Landmarks;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;

/** How fast a series moves, and so how many frames can share one start. */
final class Pace {
  static final int GROUP_LENGTH = 8;

  /** How far the last frame of a group may be expected to lie from the group's start. */
  private static final double REACH_PIXELS = 6;

  /**
   * Frames jitter, and do not travel, if a group's length takes them less far than so many steps.
   */
  private static final double JITTER = 1.5;

  /** The weight of the past in the mean distances. */
  private static final double MEMORY = 0.8;

  private static final int PROBES_PER_AXIS = 4;

  private final List<double[]> probes = new ArrayList<>();
  private final Affine toIndex;
  private final double side;
  private final Deque<List<double[]>> recent = new ArrayDeque<>();
  private double steps;
  private double spans;

  Pace(Geometry geometry) {
    side = Math.pow(geometry.pixels(), 1.0 / geometry.dimensions());
    toIndex = geometry.indexToWorld().inverse();
    for (int probe = 0; probe < Math.pow(PROBES_PER_AXIS, geometry.dimensions()); probe++) {
      double[] index = new double[geometry.dimensions()];
      for (int a = 0, rest = probe; a < index.length; a++, rest /= PROBES_PER_AXIS) {
        index[a] = (rest % PROBES_PER_AXIS + 0.5) * geometry.size()[a] / PROBES_PER_AXIS;
      }
      probes.add(geometry.indexToWorld().apply(index));
    }
    recent.add(probes.stream().map(toIndex::apply).toList());
  }

  /** Takes the next frame's map, and gives the length of the next group. */
  int framesInReach(DeformationMap map) {
    List<double[]> now = places(map);
    double step = pixelsApart(recent.getLast(), now);
    if (recent.size() == GROUP_LENGTH) {
      steps = MEMORY * steps + step;
      spans = MEMORY * spans + pixelsApart(recent.removeFirst(), now);
    }
    recent.add(now);
    return spans < JITTER * steps
        ? GROUP_LENGTH
        : Integer.highestOneBit((int) Math.max(1, Math.min(GROUP_LENGTH, REACH_PIXELS / step)));
  }

  /** Whether their maps are different answers. */
  boolean areFarApart(SeriesFrame first, SeriesFrame second) {
    return pixelsApart(places(first.transform()), places(second.transform()))
        > Tuning.DISTINCT * side;
  }

  private List<double[]> places(DeformationMap map) {
    return probes.stream().map(map::applyInverse).map(toIndex::apply).toList();
  }

  private static double pixelsApart(List<double[]> before, List<double[]> after) {
    return IntStream.range(0, before.size())
        .mapToDouble(p -> Landmarks.distance(before.get(p), after.get(p)))
        .average()
        .orElseThrow();
  }
}
