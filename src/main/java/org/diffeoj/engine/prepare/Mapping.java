package org.diffeoj.engine.prepare;

import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.grid.Grid;
import org.diffeoj.interpolation.Cell;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.space.Affine;
import org.jspecify.annotations.Nullable;

/**
 * The map found so far, which each stage takes and hands on: alignment ∘ exp(−velocity), from
 * positions along the reference's axes to those along the template's.
 *
 * @param velocity null while there is no flow
 */
public record Mapping(Affine alignment, @Nullable Velocity velocity) {
  public static Mapping of(Affine alignment) {
    return new Mapping(alignment, null);
  }

  /**
   * From the template to the reference, with its velocity on these nodes. That is the reversed one,
   * carried through the alignment, and constant beyond its own domain.
   */
  public Mapping inverse(Lattice nodes) {
    Affine back = alignment.inverse();
    if (velocity == null) {
      return of(back);
    }
    Grid grid = velocity.grid();
    Affine toCells = back.then(new Lattice(grid, velocity.first()).toPosition().inverse());
    float[][] reversed = nodes.grid().newVectorField();
    Cell cell = new Cell(grid);
    float[] at = new float[3];
    for (int i = 0; i < nodes.grid().points(); i++) {
      double[] index = toCells.apply(nodes.position(i));
      for (int a = 0; a < index.length; a++) {
        at[a] = (float) Math.max(0, Math.min(grid.size(a) - 1, index[a]));
      }
      cell.moveTo(at[0], at[1], at[2]);
      for (int b = 0; b < index.length; b++) {
        float component = cell.trilinear(velocity.components()[b]);
        for (int a = 0; a < index.length; a++) {
          reversed[a][i] -= (float) alignment.get(a, b) * component;
        }
      }
    }
    return new Mapping(back, new Velocity(nodes.grid(), nodes.first(), reversed));
  }
}
