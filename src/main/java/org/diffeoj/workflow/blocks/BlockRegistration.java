package org.diffeoj.workflow.blocks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.quality.ErrorMap;
import org.diffeoj.grid.Region;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Corrections;
import org.diffeoj.job.Phase;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.field.Tiling;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Hessian;
import org.diffeoj.settings.Model;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.view.Overview;

/**
 * Registers a pair of any size. A coarse copy is solved whole. Each finer level is then solved in
 * overlapping blocks, whose velocities are blended.
 */
public final class BlockRegistration {
  /**
   * So many blocks are solved first, to settle a level's plan and to see whether it gains anything.
   */
  private static final int PILOTS = 5;

  /**
   * If more than this share of the content finds no match, though most does, the result is in
   * doubt.
   */
  private static final double MAX_UNMATCHED = 0.08;

  private final String name;
  private final Checkpoints work;
  private final Settings settings;
  private final List<Scale> references;
  private final List<Scale> templates;
  private final Image coarseReference;
  private final Image coarseTemplate;
  private final Result coarse;
  private final float[] agreement;
  private final float[] error;
  private final List<String> warnings = new ArrayList<>();
  private final List<Map<String, Object>> levels = new ArrayList<>();
  private Path file;
  private boolean doubted;

  /**
   * Does all the work.
   *
   * @param name tells this pair from others in the same job
   * @param guidance adds landmarks or a start to the coarse registration
   */
  public BlockRegistration(
      String name,
      Side reference,
      Side template,
      Settings asked,
      Corrections corrections,
      UnaryOperator<Registration> guidance,
      Checkpoints work,
      Phase phase) {
    Settings given = corrections.appliedTo(asked);
    this.name = name;
    this.work = work;
    settings = given.toBuilder().reduction(1).build();
    references = Scales.of(Scale.of(reference), work, phase.part("Reading the reference", 0, 0.02));
    templates = Scales.of(Scale.of(template), work, phase.part("Reading the template", 0.02, 0.04));

    if (references.size() + templates.size() > 2 && given.hessian() != Hessian.POINTWISE) {
      throw new InputException(
          "These images are registered by blocks, which needs the standard preset and hessian pointwise. Leave those options out, or scale the images down.");
    }
    coarseReference = references.get(references.size() - 1).load();
    coarseTemplate = templates.get(templates.size() - 1).load();
    Phase whole = phase.part("", 0.04, 0.05);
    coarse =
        corrections
            .guide(
                guidance.apply(Registration.of(coarseReference, coarseTemplate)),
                references.get(0).geometry(),
                templates.get(0).geometry())
            .settings(references.size() == 1 ? given : settings)
            .monitor((share, status) -> work.host().progress(whole.part("", 0, share).to(), status))
            .run();
    warnings.addAll(coarse.warnings());
    agreement = Pixels.toFloats(coarse.agreementMap(), 0);
    error = Pixels.toFloats(coarse.uncertainty(), 0);
    file = work.file(name + "-coarse.diffeoj");
    coarse.map().between(references.get(0).geometry(), templates.get(0).geometry()).save(file);
    if (given.model() == Model.DEFORMABLE && coarse.verdict() != Verdict.FAILED) {
      refine(given.reduction(), phase.part("", 0.05, 1));
    }
  }

  /** The file of the transform, within the folder of the work. */
  public Path file() {
    return file;
  }

  /** The registration of the coarse copies. */
  public Result coarse() {
    return coarse;
  }

  /** Whether the coarse copies are the images themselves. */
  public boolean isWhole() {
    return references.size() == 1;
  }

  public Verdict verdict() {
    return doubted && coarse.verdict() == Verdict.GOOD ? Verdict.CHECK : coarse.verdict();
  }

  public List<String> warnings() {
    return warnings;
  }

  /** For the report: what each finer level did. */
  public List<Map<String, Object>> levels() {
    return levels;
  }

  /** On the coarse grid, from the finest level that was used at each place. */
  public Image agreement() {
    return Pixels.wrap(coarseReference.geometry(), List.of(agreement));
  }

  /** As the {@link #agreement}. */
  public ErrorMap error() {
    return levels.isEmpty()
        ? coarse.errorMap()
        : ErrorMap.of(
            new Raster(Lattice.of(coarseReference.geometry().grid()), error, false), agreement);
  }

  public void writeOverview(Path picture) {
    Overview.write(
        coarseReference,
        coarseTemplate,
        coarse.map(),
        verdict(),
        coarse.agreement(),
        error(),
        picture);
  }

  private void refine(int reduction, Phase phase) {
    Content content = new Content(coarseReference);
    double scale = ImagePair.scale(coarse.map().prealignment());
    double all =
        references.stream()
            .limit(references.size() - 1L)
            .mapToDouble(level -> level.geometry().pixels())
            .sum();
    double done = 0;
    for (int index = references.size() - 2; index >= 0; index--) {
      Scale level = references.get(index);
      double pixel = pixel(level);
      Scale template =
          templates.stream()
              .filter(own -> pixel(own) < 1.5 * scale * pixel)
              .reduce((finer, coarser) -> coarser)
              .orElse(templates.get(0));
      String label = "Level " + (references.size() - 1 - index) + " of " + (references.size() - 1);
      boolean wanted =
          pixel > 0.9 * reduction * pixel(references.get(0)) && pixel(template) < 3 * scale * pixel;
      if (!wanted
          || !refine(
              name + "-level-" + index,
              level,
              template,
              content,
              phase.part(label, done / all, (done + level.geometry().pixels()) / all))) {
        work.host()
            .record(
                "The images were matched down to pixels of "
                    + (float) pixel(references.get(index + 1))
                    + " "
                    + level.geometry().unit()
                    + (wanted ? ", since finer detail does not correspond." : "."));
        return;
      }
      done += level.geometry().pixels();
    }
  }

  /** Adds a level to the transform, unless it gains nothing. */
  private boolean refine(
      String level, Scale reference, Scale template, Content content, Phase phase) {
    Tiling tiling = BlockSolver.tiling(reference.geometry(), reference.whole());
    Geometry grid = coarseReference.geometry();
    double[] shares =
        IntStream.range(0, tiling.blocks().count())
            .mapToDouble(
                number ->
                    content.share(BlockSolver.pixels(tiling, number, reference.whole(), grid)))
            .toArray();
    int[] blocks = IntStream.range(0, shares.length).filter(number -> shares[number] > 0).toArray();
    Settings.Builder found = settings.toBuilder().similarity(coarse.settings().similarity());
    double[] weights = coarse.settings().weights();
    Settings alike = (weights.length > 0 ? found.weights(weights) : found).build();
    List<FillMask> fills = List.of(FillMask.of(coarseReference), FillMask.of(coarseTemplate));
    BlockSolver pilot =
        new BlockSolver(file.toString(), reference, template, fills, grid, alike, null);
    Optional<Plan> plan = plan(level, pilot, blocks, shares, phase.part(phase.name(), 0, 0.02));
    if (plan.isEmpty()) {
      return false;
    }
    IntFunction<BlockSolver.Outcome> outcomes =
        work.run(
            level,
            new BlockSolver(file.toString(), reference, template, fills, grid, alike, plan.get()),
            BlockSolver.Outcome.class,
            blocks,
            pilot.bytes(),
            phase.part(phase.name(), 0.02, 1));
    IntStream.Builder trusted = IntStream.builder();
    double reach = 0;
    double[] matched = new double[2];
    for (int number : blocks) {
      BlockSolver.Outcome outcome = outcomes.apply(number);
      if (outcome.isTrusted()) {
        trusted.add(number);
        reach = Math.max(reach, Objects.requireNonNull(outcome.patch()).reach());
      }
      if (outcome.local().length > 0) {
        matched[outcome.isTrusted() ? 1 : 0] += shares[number];
        outcome.covered().copy(outcome.local(), Region.of(grid.size()), agreement);
      }
      if (outcome.isTrusted()) {
        outcome.covered().copy(outcome.error(), Region.of(grid.size()), error);
      }
    }
    for (int i = 0; i < agreement.length; i++) {
      agreement[i] = agreement[i] > 0 ? Math.min(1, agreement[i]) : 0;
    }
    int[] stored = trusted.build().toArray();
    DeformationMap before = TransformFile.read(file);
    file = work.file(level + ".diffeoj");
    Patch.addLevel(
        before,
        tiling,
        stored,
        reach,
        number -> Objects.requireNonNull(outcomes.apply(number).patch()),
        file);
    levels.add(
        new TreeMap<>(
            Map.of(
                "pixel",
                pixel(reference),
                "blocks",
                shares.length,
                "with_content",
                blocks.length,
                "matched",
                stored.length,
                "beta",
                plan.get().settings().beta().orElse(Double.NaN))));
    judge(matched[0] / (matched[0] + matched[1]));
    return true;
  }

  /**
   * That of the pilot with the widest range of values, with the median β; none if no pilot finds a
   * match.
   */
  private Optional<Plan> plan(
      String level, BlockSolver pilot, int[] blocks, double[] shares, Phase phase) {
    double most = Arrays.stream(shares).max().orElse(0);
    int[] full = Arrays.stream(blocks).filter(number -> shares[number] > most / 2).toArray();
    int count = Math.min(PILOTS, (full.length + 3) / 4);
    int[] numbers =
        IntStream.range(0, count)
            .map(i -> full[(int) ((2L * i + 1) * full.length / (2L * count))])
            .toArray();
    List<Plan> plans = trustedPlans(level, pilot, numbers, phase);
    if (plans.isEmpty()) {
      // Before a whole level is given up, it gets a wider look.
      plans =
          trustedPlans(
              level,
              pilot,
              IntStream.range(0, Math.min(full.length, 3 * PILOTS))
                  .map(
                      i -> full[(int) ((long) i * full.length / Math.min(full.length, 3 * PILOTS))])
                  .toArray(),
              phase);
    }
    double[] betas =
        plans.stream().mapToDouble(plan -> plan.settings().beta().orElseThrow()).sorted().toArray();
    return plans.stream()
        .max(Comparator.comparingDouble(plan -> plan.referenceRanges().get(0).width()))
        .map(plan -> plan.withBeta(betas[betas.length / 2]));
  }

  private List<Plan> trustedPlans(String level, BlockSolver pilot, int[] numbers, Phase phase) {
    return Arrays.stream(numbers)
        .mapToObj(
            work.run(
                level + "-pilots", pilot, BlockSolver.Outcome.class, numbers, pilot.bytes(), phase))
        .filter(BlockSolver.Outcome::isTrusted)
        .map(BlockSolver.Outcome::plan)
        .toList();
  }

  private void judge(double unmatched) {
    if (unmatched > MAX_UNMATCHED && !doubted) {
      doubted = true;
      warnings.add(
          "In about "
              + Math.round(100 * unmatched)
              + "% of the image, fine detail finds no match, so the coarser map stands there. The agreement map shows where.");
    }
  }

  /** The mean length of a pixel. */
  private static double pixel(Scale scale) {
    return ImagePair.scale(scale.geometry().indexToWorld());
  }
}
