package org.diffeoj.workflow.sections;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.diffeoj.engine.prealign.Motions;
import org.diffeoj.engine.prealign.PointFit;
import org.diffeoj.engine.prepare.Freedom;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.similarity.BlockMatch;
import org.diffeoj.grid.Grid;
import org.diffeoj.interpolation.Cell;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.VelocityFit;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.settings.Model;
import org.diffeoj.space.Affine;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;

/**
 * A coarse lattice on the canvas, at whose nodes maps are compared and combined. Positions are
 * calibrated.
 */
final class Nodes {
  private static final int CELLS = 32;

  /** A node that a fit misses by this share of the canvas counts half. */
  private static final double TOLERANCE = 0.03;

  private final Geometry canvas;
  private final Grid resolution;
  private final Lattice lattice;
  private final Box box;

  Nodes(Geometry canvas) {
    this.canvas = canvas;
    Lattice pixels = Lattice.of(canvas.grid());
    resolution = pixels.coarsened(Box.of(pixels).meanSide() / CELLS).grid();
    lattice = Lattice.of(new VelocityFit(canvas, resolution).lattice());
    box = Box.of(pixels).mapped(canvas.axesToWorld());
  }

  Grid grid() {
    return lattice.grid();
  }

  double side() {
    return box.meanSide();
  }

  /** From the canvas to a section that lies in its middle. */
  Affine centredOn(Geometry section) {
    return Affine.translation(box.centre())
        .inverse()
        .then(Affine.scaling(2, Units.factor(canvas.unit(), section.unit())))
        .then(Affine.translation(Placement.centre(section)));
  }

  /** map(x) − x at the nodes, along the canvas's axes. */
  float[][] displacement(UnaryOperator<double[]> map) {
    Affine toAxes = canvas.axesToWorld().inverse();
    float[][] displacement = grid().newVectorField();
    for (int i = 0; i < grid().points(); i++) {
      double[] moved = toAxes.apply(map.apply(position(i)));
      for (int a = 0; a < 2; a++) {
        displacement[a][i] = (float) (moved[a] - lattice.position(i)[a]);
      }
    }
    return displacement;
  }

  /** The map that is linear between the nodes, and constant beyond them. */
  UnaryOperator<double[]> map(float[][] displacement) {
    Affine toAxes = canvas.axesToWorld().inverse();
    Cell cell = new Cell(grid());
    return x -> {
      double[] position = toAxes.apply(x);
      cell.moveTo(index(position, 0), index(position, 1));
      return canvas
          .axesToWorld()
          .apply(
              position[0] + cell.bilinear(displacement[0]),
              position[1] + cell.bilinear(displacement[1]));
    };
  }

  /** The map of a linear model, near a start, that is closest to another. */
  Affine fit(Model model, Affine start, UnaryOperator<double[]> map) {
    List<BlockMatch.Match> pairs =
        IntStream.range(0, grid().points())
            .mapToObj(i -> new BlockMatch.Match(position(i), map.apply(position(i))))
            .toList();
    return PointFit.fit(new Motions(new Freedom(model), box), start, pairs, TOLERANCE * side(), 0);
  }

  /**
   * The turn, shift and perhaps mirror of a map onto a section, of which {@code linear} is roughly
   * the linear part.
   */
  Affine rigidPart(UnaryOperator<double[]> map, Affine linear, Geometry section) {
    Affine mirror =
        Affine.diagonal(new double[] {1, Math.signum(linear.determinant())}, new double[2]);
    Affine turn =
        mirror.then(Affine.rotation(2, 0, 1, Math.atan2(linear.get(1, 0), linear.get(0, 0))));
    Affine start =
        Affine.translation(box.centre())
            .inverse()
            .then(turn)
            .then(centredOn(section).linear())
            .then(Affine.translation(map.apply(box.centre())));
    return fit(Model.RIGID, start, map);
  }

  /** The transform of a model that is closest to a map from the canvas to a section. */
  DeformationMap transform(
      Model model, UnaryOperator<double[]> map, Affine pose, Geometry section) {
    if (model != Model.DEFORMABLE) {
      return new DeformationMap(canvas, section, fit(model, pose, map), Velocity.zero(canvas));
    }
    Affine rigid = fit(Model.RIGID, pose, map);
    return new DeformationMap(
        canvas,
        section,
        rigid,
        new VelocityFit(canvas, resolution)
            .velocityFor(displacement(x -> rigid.inverse().apply(map.apply(x)))));
  }

  private double[] position(int node) {
    return canvas.axesToWorld().apply(lattice.position(node));
  }

  private float index(double[] position, int axis) {
    return (float)
        Math.max(0, Math.min(grid().size(axis) - 1, position[axis] / grid().spacing(axis)));
  }
}
