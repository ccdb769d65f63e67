package org.diffeoj.workflow.pair;

import java.util.List;

/** The names in a folder of results. Users' scripts rely on them. */
public final class PairFiles {
  public static final String DEFORMED = "deformed.tif";
  public static final String VELOCITY = "velocity.tif";
  public static final String DISPLACEMENT = "displacement.tif";
  public static final String JACOBIAN = "jacobian.tif";
  public static final String AGREEMENT = "agreement.tif";
  public static final String UNCERTAINTY = "uncertainty.tif";
  public static final String TRANSFORM = "transform.diffeoj";
  public static final String OVERVIEW = "overview.png";
  public static final String CONVERGENCE = "convergence.png";
  public static final String REPORT = "report.json";

  /** What the register command writes. Anything else in its folder is the user's. */
  public static final List<String> ALL =
      List.of(
          DEFORMED,
          VELOCITY,
          DISPLACEMENT,
          JACOBIAN,
          AGREEMENT,
          UNCERTAINTY,
          TRANSFORM,
          OVERVIEW,
          CONVERGENCE,
          REPORT);

  private PairFiles() {}
}
