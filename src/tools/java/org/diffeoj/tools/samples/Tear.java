package org.diffeoj.tools.samples;

import static org.diffeoj.tools.samples.Texture.step;

import org.diffeoj.transform.Geometry;

/** A ragged wedge that is missing from the top of a section, with a bright curled edge. */
public final class Tear {
  private final Frame frame;
  private final Texture ragged;

  public Tear(Geometry geometry) {
    frame = Frame.of(geometry);
    ragged = new Texture(7, frame.longestSide() / 20);
  }

  /** A scene with the wedge torn out. */
  public Scene through(Scene whole) {
    return position -> {
      double gap = distance(position);
      double curl = 1 + 1.2 * step(0.04, 0.01, gap);
      return 0.04 + (whole.at(position) - 0.04) * curl * step(-0.01, 0.01, gap);
    };
  }

  /** 1 where the section is intact, and 0 in and near the tear. */
  public Scene mask() {
    return position -> distance(position) > 0.05 ? 1 : 0;
  }

  /** Negative inside the wedge. */
  private double distance(double[] position) {
    double[] unit = frame.normalised(position);
    double halfWidth = 0.2 * (0.15 - unit[1]);
    return Math.abs(unit[0] - 0.1 + 0.25 * unit[1]) - halfWidth + 0.03 * ragged.clouds(position);
  }
}
