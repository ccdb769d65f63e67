package org.diffeoj.workflow.blocks;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.diffeoj.io.format.Source;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Job;
import org.diffeoj.job.Phase;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.options.NotingHost;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Settings;
import org.diffeoj.text.Names;
import org.diffeoj.workflow.pair.LatestTransform;
import org.diffeoj.workflow.pair.PairFolder;
import org.diffeoj.workflow.pair.Rendering;
import org.diffeoj.workflow.pair.Report;
import org.diffeoj.workflow.pair.Route;

/** The register command's work and results, for a pair that goes by blocks. */
public record LargePair(Job job, Rendering rendering) {
  /** Commits the job. The options are added to the report. */
  public void register(
      Side reference,
      Side template,
      Settings settings,
      UnaryOperator<Registration> guidance,
      Map<String, Object> options) {
    long began = System.nanoTime();
    NotingHost host = job.host();
    Source moving = template.image();
    String name = deformedName(moving);
    Path deformed = job.reserve(name);
    PairFolder folder = new PairFolder(job);
    LargeImage.requireWritable(name, moving.layout().on(reference.image().layout().geometry()));
    Checkpoints work = job.checkpoints(settings.threads());

    BlockRegistration found =
        new BlockRegistration(
            "pair",
            reference,
            template,
            settings,
            job.amendments().of(0),
            guidance,
            work,
            new Phase("", 0, 0.8));
    DeformationMap transform = TransformFile.read(found.file());
    LargeImage image =
        new LargeImage(
            work,
            name,
            moving.layout().on(transform.reference()),
            rendering.region(List.of(found.file()), host));
    Carrying carrying = Carrying.of(moving, Route.of(found.file()), rendering, image.slot(0));
    ValueRange jacobian =
        carrying
            .run(name + "-cells", work, new Phase("Deforming", 0.8, 0.93))
            .union(found.coarse().map().jacobianRange());
    Consumer<Path> finished = image.finish(carrying.keepsValues(), new Phase("", 0.93, 1));

    found.warnings().forEach(host::warn);
    Verdict verdict = found.verdict();
    if (!(jacobian.min() > 0) && verdict != Verdict.FAILED) {
      host.warn(Carrying.FOLDS);
      verdict = Verdict.FAILED;
    }
    Map<String, Object> report = Report.of(found.coarse(), options, host.warnings());
    report.put("jacobian", Report.range(jacobian));
    report.put(
        "quality", Report.quality(found.coarse().agreement(), found.error().mean(), verdict));
    report.put("seconds", (System.nanoTime() - began) / 1e9);
    report.put("levels", found.levels());

    if (found.isWhole()) {
      folder.writeMaps(transform);
    }
    folder.write(transform, found.agreement(), found.error(), found.agreement().geometry());
    found.writeOverview(folder.overview());
    finished.accept(deformed);
    folder.commit(moving.title(), verdict, found.error().mean(), report);

    LatestTransform.set(
        TransformFile.read(job.folder().resolve(PairFolder.TRANSFORM)),
        moving.title() + " onto " + reference.image().title());
    host.progress(
        1,
        ("done: verdict " + Names.of(verdict))
            + (", Jacobian from " + jacobian.min() + " to " + jacobian.max())
            + rendering.advice(transform));
  }

  public String deformedName(Source template) {
    return job.format(Sizes.usualFormat(template)).fileName("deformed");
  }
}
