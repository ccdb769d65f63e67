package org.diffeoj.tools.studies;

import static org.diffeoj.tools.studies.Table.fixed;

import java.io.PrintStream;
import org.diffeoj.grid.Fields;
import org.diffeoj.interpolation.Stencil;
import org.diffeoj.solver.SplitHessian;
import org.diffeoj.solver.paper.TransportMisfit;

/**
 * Times one Gauss–Newton matvec with SL(5). The interpolations and transforms that it makes are
 * timed alone, where they find warmer caches, so the remainder is if anything overstated.
 */
record MatvecStudy(PrintStream out, boolean quick) {
  private static final Method METHOD = Method.sl(5);

  void run() {
    Table table =
        new Table(
            out,
            "One matvec",
            "Gauss-Newton with SL(5) on SMOOTH A; median milliseconds, on all cores.",
            "Grid",
            "Steps",
            "Total",
            "Interpolation",
            "FFT",
            "Rest",
            "Rest's share");
    row(table, Problem.smoothA(512, 512));
    row(table, Problem.smoothA(128, 128, 128));
  }

  private void row(Table table, Problem problem) {
    TransportMisfit misfit = problem.misfit(METHOD, false);
    float[][] field = problem.grid().newVectorField();
    misfit.evaluate(problem.velocity());
    misfit.linearize(field);
    SplitHessian hessian = new SplitHessian(misfit, Kkt.h2(1e-2));
    float[][] direction = problem.spectrum(field);
    float[][] product = Fields.zerosLike(direction);

    int steps = problem.transport(METHOD).steps();
    Stencil feet = new Stencil(problem.grid());
    feet.locate(-1.0 / steps, problem.velocity());
    Runnable interpolations =
        () -> {
          // The incremental state and the incremental adjoint each take one per step.
          for (int i = 0; i < 2 * steps; i++) {
            feet.interpolate(problem.template(), field[0]);
          }
        };
    Runnable transforms =
        () -> {
          problem.fourier().inverse(direction, field);
          problem.fourier().forward(field, product);
        };

    int rounds = quick ? 7 : 25;
    double[] time =
        Timings.medians(
            rounds / 2,
            rounds,
            () -> Timings.milliseconds(() -> hessian.apply(direction, product)),
            () -> Timings.milliseconds(interpolations),
            () -> Timings.milliseconds(transforms));
    double rest = time[0] - time[1] - time[2];
    table.row(
        problem.grid(),
        steps,
        fixed(time[0], 1),
        fixed(time[1], 1),
        fixed(time[2], 1),
        fixed(rest, 1),
        fixed(100 * rest / time[0], 0) + "%");
  }
}
