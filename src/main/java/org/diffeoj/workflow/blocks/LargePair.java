package org.diffeoj.workflow.blocks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.diffeoj.io.format.Source;
import org.diffeoj.map.Quantity;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.ValueRange;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Settings;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.transform.Transform;
import org.diffeoj.view.Maps;
import org.diffeoj.workflow.pair.LatestTransform;
import org.diffeoj.workflow.pair.PairFiles;
import org.diffeoj.workflow.pair.Report;

/** The register command's work and results, for a pair that goes by blocks. */
public record LargePair(
    DiffeoCommand command, int threads, Path folder, Interpolation interpolation, double fill) {
  /** Returns the report, to which {@code options} are added. */
  public Map<String, Object> register(
      BlockRegistration.Side reference,
      BlockRegistration.Side template,
      Settings settings,
      UnaryOperator<Registration> guidance,
      Map<String, Object> options) {
    long began = System.nanoTime();
    Work work = new Work(folder, command, threads);
    String deformed = deformedName(template.image());
    List<String> names =
        List.of(
            deformed,
            PairFiles.VELOCITY,
            PairFiles.DISPLACEMENT,
            PairFiles.JACOBIAN,
            PairFiles.AGREEMENT,
            PairFiles.UNCERTAINTY,
            PairFiles.TRANSFORM,
            PairFiles.OVERVIEW,
            PairFiles.REPORT);
    work.check(command, names.stream().map(folder::resolve).toList());
    Work.Phase all = new Work.Phase("", 0, 1);
    BlockRegistration found =
        new BlockRegistration(
            "pair", reference, template, settings, guidance, work, all.part("", 0, 0.8));
    Transform transform = Transform.load(found.file());

    LargeImage image =
        new LargeImage(work, deformed, template.image().layout().on(transform.reference()));
    Carrying carrying =
        Carrying.of(
            template.image(), List.of(found.file()), false, interpolation, fill, image.store(), 0);
    ValueRange jacobian =
        carrying
            .run(deformed + "-cells", work, all.part("Deforming", 0.8, 0.93))
            .union(found.coarse().transform().jacobianRange());
    Path finished = image.finish(carrying.keepsValues(), all.part("", 0.93, 1));

    List<String> warnings = new ArrayList<>(found.warnings());
    Verdict verdict = found.verdict();
    if (!(jacobian.min() > 0) && verdict != Verdict.FAILED) {
      warnings.add("The map folds: its Jacobian is not positive everywhere. Raise the smoothness.");
      verdict = Verdict.FAILED;
    }
    warnings.forEach(command.host()::warn);
    Map<String, Object> report = Report.of(found.coarse(), options, warnings);
    report.put("jacobian", Report.range(jacobian));
    report.put(
        "quality", Report.quality(found.coarse().agreement(), found.error().mean(), verdict));
    report.put("seconds", (System.nanoTime() - began) / 1e9);
    report.put("levels", found.levels());

    Map<Path, Consumer<Path>> files = new LinkedHashMap<>();
    Map<String, Function<Transform, Quantity>> maps =
        Map.of(
            PairFiles.VELOCITY,
            Quantity::velocity,
            PairFiles.DISPLACEMENT,
            Quantity::displacement,
            PairFiles.JACOBIAN,
            Quantity::jacobian);
    // Those of an earlier run go, even if there are no new ones.
    maps.forEach(
        (name, map) ->
            files.put(
                folder.resolve(name),
                found.isWhole() ? file -> Maps.write(map.apply(transform), file) : file -> {}));
    files.put(folder.resolve(PairFiles.AGREEMENT), Maps.agreement(found.agreement())::write);
    files.put(
        folder.resolve(PairFiles.UNCERTAINTY),
        Maps.uncertainty(found.agreement().geometry(), found.error())::write);
    files.put(folder.resolve(PairFiles.TRANSFORM), file -> TransformFile.write(transform, file));
    files.put(folder.resolve(PairFiles.OVERVIEW), found::writeOverview);
    files.put(folder.resolve(deformed), work.moving(finished));
    files.put(folder.resolve(PairFiles.REPORT), file -> Report.write(report, file));
    work.deliver(command, files);
    LatestTransform.set(
        Transform.load(folder.resolve(PairFiles.TRANSFORM)),
        template.image().title() + " onto " + reference.image().title());
    command
        .host()
        .progress(
            1,
            "done: verdict "
                + Names.of(verdict)
                + ", Jacobian from "
                + jacobian.min()
                + " to "
                + jacobian.max());
    return report;
  }

  public static String deformedName(Source template) {
    return Sizes.isStore(template) ? "deformed.ome.zarr" : "deformed.ome.tif";
  }
}
