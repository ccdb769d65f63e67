package org.diffeoj.workflow.pair;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.diffeoj.engine.quality.ErrorMap;
import org.diffeoj.files.JsonFile;
import org.diffeoj.job.Job;
import org.diffeoj.job.Member;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Quantity;
import org.diffeoj.map.TransformFile;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.view.Maps;
import org.diffeoj.view.Overview;

/** A pair's results, all but the deformed image. Users' scripts rely on their names. */
public final class PairFolder {
  public static final String TRANSFORM = "transform.diffeoj";
  public static final String REPORT = "report.json";

  private final Job job;

  /** Claims every file, so that a folder that will not do is found before the solve. */
  public PairFolder(Job job) {
    this.job = job;
    List.of("velocity", "displacement", "jacobian", "agreement", "uncertainty")
        .forEach(job::reserveImage);
    List.of(TRANSFORM, "overview.png", REPORT).forEach(job::reserve);
  }

  public Path overview() {
    return job.reserve("overview.png");
  }

  public void writeMaps(DeformationMap transform) {
    Maps.write(Quantity.velocity(transform), job.reserveImage("velocity"));
    Maps.write(Quantity.displacement(transform), job.reserveImage("displacement"));
    Maps.write(Quantity.jacobian(transform), job.reserveImage("jacobian"));
  }

  /** The error map gets the pixels of this grid. */
  public void write(DeformationMap transform, Image agreement, ErrorMap error, Geometry grid) {
    Maps.agreement(agreement).write(job.reserveImage("agreement"));
    Maps.uncertainty(grid, error).write(job.reserveImage("uncertainty"));
    TransformFile.write(transform, job.reserve(TRANSFORM));
  }

  /** All images of a pair in memory. The overview is drawn while the others are written. */
  public void write(Result result, MatchedPair pair, int threads, Runnable deformed) {
    DeformationMap transform = result.map();
    Parallel.beside(
        threads,
        () -> {
          deformed.run();
          writeMaps(transform);
          write(transform, result.agreementMap(), result.errorMap(), transform.reference());
        },
        () ->
            Overview.write(
                pair.reference(),
                pair.template(),
                transform,
                result.verdict(),
                result.agreement(),
                result.errorMap(),
                overview()));
  }

  public void commit(String name, Verdict verdict, double error, Map<String, Object> report) {
    JsonFile.write(report, job.reserve(REPORT));
    job.add(Member.of(name, TRANSFORM, verdict, error, String.join(" ", job.host().warnings())));
    job.commit();
  }
}
