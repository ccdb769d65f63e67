package org.diffeoj.map.field;

/** A map of positions that is not affine. */
@FunctionalInterface
public interface Displacing {
  /** Moves points in place. They are stored one array per axis. */
  void displace(double[][] points);
}
