package org.diffeoj.tools.samples;

import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/** A film of tissue that drifts, turns, bends and bleaches to half its brightness, under noise. */
public record TimeLapse(Geometry geometry, int frames, long seed) {
  private static final double NOISE = 0.05;

  /** The map from the first frame, number 0, to a frame. */
  public Warp motion(int frame) {
    double time = frame / (double) frames;
    double side = Frame.of(geometry).longestSide();
    double[] drift = new double[geometry.dimensions()];
    drift[0] = 0.04 * side * time;
    drift[1] = 0.015 * side * Math.sin(5 * time);
    return Warp.bending(geometry, 0.022 * side * Math.sin(2.2 * time), seed)
        .turned(4 * time, geometry, geometry)
        .then(Affine.translation(drift));
  }

  public Image frame(int frame) {
    Scene moved = new Tissue(geometry, seed).movedBy(motion(frame));
    double brightness = Math.pow(0.5, frame / (double) frames);
    return Pair.photograph(geometry, NOISE, 1000 * seed + frame, x -> brightness * moved.at(x));
  }

  /** The first frame as the reference of another. */
  public Pair pair(int frame) {
    return new Pair(frame(0), frame(frame), motion(frame));
  }
}
