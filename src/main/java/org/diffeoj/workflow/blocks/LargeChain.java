package org.diffeoj.workflow.blocks;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.diffeoj.grid.Fields;
import org.diffeoj.grid.Grid;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Phase;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Sampled;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.VelocityFit;
import org.diffeoj.map.field.PointMap;
import org.diffeoj.map.field.Tiling;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.jspecify.annotations.Nullable;

/**
 * Composes large maps, one step after the other. Each block follows its own nodes exactly, and fits
 * a velocity to what a coarse composition leaves over. So no error builds up, and no map grows.
 */
public final class LargeChain {
  private static final long BYTES = 96 << 20;

  private final Checkpoints work;
  private final Tiling tiling;
  private final int[] steps;
  private Checkpoints.@Nullable Finished<Followed> latest;

  /** A map, and the mean distance in pixels by which its worst block misses. */
  public record Link(Path file, double error) {}

  /** Where a patch's nodes lie in the latest image, one array per axis, and their fit. */
  private record Followed(double[][] positions, Patch patch, double error)
      implements Serializable {}

  /** It resolves what a registration with this reduction does. */
  public LargeChain(Geometry reference, int reduction, Checkpoints work) {
    this.work = work;
    Geometry level = Binning.binned(reference, Binning.factors(reference, reduction));
    tiling = BlockSolver.tiling(level, reference);
    steps = Sampled.steps(level);
  }

  /**
   * Gives the map of all steps so far.
   *
   * @param step the file of the map from the image of the last step to the next
   * @param coarse the file of the same composition without fine detail
   */
  public Link follow(String name, Path step, Path coarse, Phase phase) {
    int[] blocks = IntStream.range(0, tiling.blocks().count()).toArray();
    Checkpoints.Finished<Followed> followed =
        work.run(
            name,
            new Following(step.toString(), coarse.toString(), tiling, steps, latest),
            Followed.class,
            blocks,
            BYTES,
            phase);
    latest = followed;
    double reach = 0;
    double error = 0;
    for (int number : blocks) {
      Followed block = followed.apply(number);
      reach = Math.max(reach, block.patch.reach());
      error = Math.max(error, block.error);
    }
    Path file = work.file(name + ".diffeoj");
    Patch.addLevel(
        TransformFile.read(coarse),
        tiling,
        blocks,
        reach,
        number -> followed.apply(number).patch,
        file);
    return new Link(file, error);
  }

  private record Following(
      String step,
      String coarse,
      Tiling tiling,
      int[] steps,
      Checkpoints.@Nullable Finished<Followed> before)
      implements Checkpoints.Tasks<Followed> {
    @Override
    public IntFunction<Followed> open() {
      PointMap onwards = TransformFile.read(Path.of(step)).toTemplate();
      DeformationMap rough = TransformFile.read(Path.of(coarse));
      PointMap back = rough.toReference().then(rough.axesToWorld().inverse());
      return number -> {
        double[][] positions = before == null ? nodes(number) : before.apply(number).positions;
        if (before == null) {
          rough.axesToWorld().applyToEach(positions);
        }
        onwards.applyToEach(positions);
        double[][] left = Arrays.stream(positions).map(double[]::clone).toArray(double[][]::new);
        back.applyToEach(left);
        return fit(number, positions, left);
      };
    }

    /** The fit counts in pixels, so that its lattice is exactly that of the patch. */
    private Followed fit(int number, double[][] positions, double[][] left) {
      Grid patch = tiling.patch();
      int d = steps.length;
      double[] pixel =
          IntStream.range(0, d).mapToDouble(a -> patch.spacing(a) / steps[a]).toArray();
      double[] apart = Arrays.stream(steps).asDoubleStream().toArray();
      double[][] nodes = nodes(number);
      float[][] wanted = patch.newVectorField();
      for (int a = 0; a < d; a++) {
        for (int i = 0; i < patch.points(); i++) {
          wanted[a][i] = (float) ((left[a][i] - nodes[a][i]) / pixel[a]);
        }
      }
      VelocityFit fit =
          new VelocityFit(
              Geometry.of(
                  IntStream.range(0, d).map(a -> (patch.size(a) - 1) * steps[a] + 1).toArray()),
              new Grid(patch.size(), apart));
      float[][] velocity =
          fit.velocityFor(wanted).at(patch.size(), Affine.diagonal(apart, new double[d]));
      for (int a = 0; a < d; a++) {
        Fields.scale(pixel[a], velocity[a], velocity[a]);
      }
      float[][] steep = Fields.copyOf(velocity);
      Patch limited = Patch.of(velocity, tiling, number);
      double lost = 0;
      for (int a = 0; a < d; a++) {
        for (int i = 0; i < patch.points(); i++) {
          lost += Math.abs(steep[a][i] - velocity[a][i]) / pixel[a] / patch.points();
        }
      }
      return new Followed(positions, limited, fit.error() + lost);
    }

    /** Along the reference's axes. */
    private double[][] nodes(int number) {
      Grid patch = tiling.patch();
      int[] block = tiling.blocks().index(number);
      double[][] nodes = new double[block.length][patch.points()];
      for (int a = 0; a < block.length; a++) {
        for (int i = 0; i < patch.points(); i++) {
          nodes[a][i] =
              patch.spacing(a) * (tiling.first(block, a) + i / patch.stride(a) % patch.size(a));
        }
      }
      return nodes;
    }
  }
}
