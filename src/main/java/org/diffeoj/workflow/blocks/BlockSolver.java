package org.diffeoj.workflow.blocks;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.diffeoj.engine.prealign.Pose;
import org.diffeoj.engine.prepare.Footprint;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Inputs;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.prepare.Preparation;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.quality.Assessment;
import org.diffeoj.engine.quality.Quality;
import org.diffeoj.engine.select.Candidate;
import org.diffeoj.engine.select.CrossValidation;
import org.diffeoj.engine.select.Selection;
import org.diffeoj.engine.solve.FlowSolver;
import org.diffeoj.engine.solve.Solved;
import org.diffeoj.grid.Region;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Sampled;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.Warp;
import org.diffeoj.map.field.Tiling;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.settings.Settings;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Interpolation;
import org.jspecify.annotations.Nullable;

/**
 * Finds, in one block of the reference, the velocity that the map so far leaves over.
 *
 * @param transform the file of the map so far
 * @param fills the reference's and the template's
 * @param coarse the grid on which the agreement is reported
 * @param plan the same for all blocks of a level; without one, each block makes its own
 */
record BlockSolver(
    String transform,
    Scale reference,
    Scale template,
    List<FillMask> fills,
    Geometry coarse,
    Settings settings,
    @Nullable Plan plan)
    implements Checkpoints.Tasks<BlockSolver.Outcome> {
  /** In 2D and in 3D, in pixels: a block's own side, and what it sees beyond that on each side. */
  private static final int[] SIDE = {960, 96};

  private static final int[] HALO = {32, 12};

  /** A block in which more than this share has no data is not solved. */
  private static final double MAX_GAPS = 0.9;

  /**
   * The flows of all levels may squeeze the same place. A block stops short of this Jacobian for
   * them together, but may always squeeze as far as the second figure.
   */
  private static final double LEAST_JACOBIAN = 0.1;

  private static final double SLIGHT_SQUEEZE = 0.8;

  /**
   * @param patch none if the match is not trusted
   * @param local the agreement in {@code covered}, a region of the coarse grid; empty if there was
   *     nothing to match
   * @param error the expected error there
   */
  record Outcome(
      @Nullable Patch patch,
      double agreement,
      Region covered,
      float[] local,
      float[] error,
      @Nullable Plan plan)
      implements Serializable {
    boolean isTrusted() {
      return patch != null;
    }
  }

  /** The blocks of a level. Their nodes count from the first pixel of the whole image. */
  static Tiling tiling(Geometry level, Geometry whole) {
    int d = level.dimensions();
    int[] steps = Sampled.steps(level);
    double[] spacing = new double[d];
    int[] nodes = new int[d];
    int[] core = new int[d];
    for (int a = 0; a < d; a++) {
      spacing[a] = steps[a] * level.spacing()[a];
      nodes[a] = (int) Math.ceil((whole.size()[a] - 1) * whole.spacing()[a] / spacing[a]) + 1;
      // Blocks of equal size, so that none is a sliver.
      int blocks = (int) Math.max(1, Math.ceil((nodes[a] - 2.0) * steps[a] / SIDE[d - 2]));
      core[a] = (nodes[a] - 1) / blocks + 1;
    }
    return new Tiling(spacing, nodes, core, d == 2 ? 3 : 2);
  }

  /** The pixels of a grid over the reference that lie in a block's own nodes. */
  static Region pixels(Tiling tiling, int number, Geometry whole, Geometry grid) {
    Region nodes = tiling.blocks().region(number);
    int d = grid.dimensions();
    Affine toIndex = whole.axesToWorld().then(grid.indexToWorld().inverse());
    double[] from =
        toIndex.apply(
            IntStream.range(0, d)
                .mapToDouble(a -> (nodes.min(a) - 0.5) * tiling.spacing()[a])
                .toArray());
    double[] to =
        toIndex.apply(
            IntStream.range(0, d)
                .mapToDouble(a -> (nodes.end(a) - 0.5) * tiling.spacing()[a])
                .toArray());
    int[] min = Arrays.stream(from).mapToInt(x -> (int) Math.round(x)).toArray();
    return new Region(
            min, IntStream.range(0, d).map(a -> (int) Math.round(to[a]) - min[a]).toArray())
        .within(grid.size());
  }

  /** The memory that one block takes. */
  long bytes() {
    int d = coarse.dimensions();
    Geometry block =
        Geometry.of(
            Arrays.stream(reference.geometry().size())
                .map(size -> Math.min(size, SIDE[d - 2] + 2 * HALO[d - 2]))
                .toArray());
    return Footprint.bytes(block, block, reference.count(), settings);
  }

  @Override
  public IntFunction<Outcome> open() {
    Function<Region, float[][]> fixed = reference.reader(fills.get(0));
    Function<Region, float[][]> moving = template.reader(fills.get(1));
    Geometry grid = reference.geometry();
    Warp warp =
        Composition.of(TransformFile.read(Path.of(transform)))
            .warpInPlace(template.geometry(), grid);
    Tiling tiling = tiling(grid, reference.whole());
    return number -> {
      Region region =
          pixels(tiling, number, reference.whole(), grid)
              .grown(a -> HALO[grid.dimensions() - 2])
              .within(grid.size());
      float[] gaps = new float[template.count()];
      Arrays.fill(gaps, Float.NaN);
      Warp local = warp.within(Placement.interval(region));
      float[][] still = fixed.apply(region);
      float[][] carried = Regions.resample(local, moving, Interpolation.CUBIC, gaps);
      Region covered = pixels(tiling, number, reference.whole(), coarse);
      return shows(still[0], carried[0])
          ? solve(
              new Inputs(
                  Pixels.wrap(local.output(), List.of(still)),
                  Pixels.wrap(local.output(), List.of(carried))),
              tiling,
              number,
              covered,
              Math.min(
                  SLIGHT_SQUEEZE,
                  LEAST_JACOBIAN / Math.abs(FlowSolver.smallestFlowJacobian(local.sampled()))))
          : new Outcome(null, 0, covered, new float[0], new float[0], null);
    };
  }

  private static boolean shows(float[] fixed, float[] moving) {
    int gaps = 0;
    for (int i = 0; i < fixed.length; i++) {
      gaps += Float.isNaN(fixed[i] + moving[i]) ? 1 : 0;
    }
    return gaps < MAX_GAPS * fixed.length;
  }

  private Outcome solve(Inputs inputs, Tiling tiling, int number, Region covered, double floor) {
    Geometry block = inputs.reference().geometry();
    Affine still = Affine.identity(block.dimensions());
    Preparation prepared =
        plan == null
            ? Preparation.ofBlock(inputs, settings)
            : new Preparation(plan, Preparation.read(plan, inputs));
    ImagePair images = prepared.images();
    if (images.isBlank()) {
      return new Outcome(null, 0, covered, new float[0], new float[0], null);
    }
    Pose start = new Pose(new Mapping(still, Velocity.zero(block)));
    Selection selection = new Selection(prepared.plan(), images);
    selection.consider(start);
    Candidate winner = selection.winner();
    Solved solved =
        new FlowSolver(winner.problem(), winner.velocity(), (levels, index, step) -> {})
            .solve(CrossValidation.beta(winner), floor);
    Quality quality = Assessment.assess(winner.problem(), solved, start);
    Patch patch =
        Patch.of(
            atNodes(solved.transform(), tiling, tiling.blocks().index(number)), tiling, number);
    // A block cannot know of what lies far beyond its halo.
    boolean trusted =
        quality.support() >= 1
            && patch.reach() * Arrays.stream(Sampled.steps(block)).min().orElseThrow()
                <= 2 * HALO[block.dimensions() - 2];

    return new Outcome(
        trusted ? patch : null,
        quality.agreement(),
        covered,
        onCoarseGrid(block, covered, lattice -> quality.local().through(lattice, still).values()),
        onCoarseGrid(block, covered, quality.error().local()::enlarged),
        plan == null ? winner.problem().plan().withBeta(solved.beta()) : null);
  }

  /** The block's velocity at the nodes of its patch. */
  private float[][] atNodes(DeformationMap local, Tiling tiling, int[] index) {
    double[] corner =
        IntStream.range(0, index.length)
            .mapToDouble(a -> tiling.first(index, a) * tiling.spacing()[a])
            .toArray();
    double[] shift =
        reference.whole().axesToWorld().then(local.axesToWorld().inverse()).apply(corner);
    return local.velocity().at(tiling.patch().size(), Affine.diagonal(tiling.spacing(), shift));
  }

  private float[] onCoarseGrid(Geometry block, Region covered, Function<Lattice, float[]> field) {
    if (covered.isEmpty()) {
      return new float[1];
    }
    Geometry grid = Placement.crop(coarse, Placement.interval(covered));
    double[] first = grid.axesToWorld().then(block.axesToWorld().inverse()).shift();
    return field.apply(new Lattice(grid.grid(), first));
  }
}
