package org.diffeoj.tools.studies;

import static org.diffeoj.tools.studies.Table.fixed;
import static org.diffeoj.tools.studies.Table.power;
import static org.diffeoj.tools.studies.Table.scientific;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.diffeoj.settings.CoarseSolver;
import org.diffeoj.solver.Newton;
import org.diffeoj.solver.StepPreconditioner;
import org.diffeoj.solver.paper.TransportMisfit;
import org.diffeoj.solver.paper.TwoLevel;
import org.diffeoj.tools.studies.Kkt.Strategy;

/** The paper's studies of its preconditioners. Its figures for images are those for HAND. */
record PreconditionerStudies(PrintStream out, boolean quick, ImagePair images) {
  private static final double[] BETAS = {1e-1, 1e-2, 1e-3};
  private static final String[] EIGENVALUES = {
    "27.3 / 25.0 / 27.3", "263.9 / 220.4 / 263.9", "2630.5 / 2133.6 / 2630.5"
  };

  /** By grid, 64² and 128², and then by β. */
  private static final String[][] ITERATIONS_SMOOTH = {
    {"4 / 2 / 2", "6 / 2 / 3", "16 / 2 / 6"}, {"4 / 2 / 2", "6 / 3 / 3", "16 / 3 / 6"}
  };

  private static final String[][] ITERATIONS_HAND = {
    {"19 / 7 / 6", "47 / 8 / 8", "138 / 10 / 24"}, {"22 / 7 / 6", "54 / 7 / 9", "160 / 9 / 27"}
  };

  void eigenvalues() {
    Table table =
        new Table(
            out,
            "Eigenvalues",
            "The coarse system's largest eigenvalue, estimated afresh at every Newton step.",
            "Beta",
            "First / least / most",
            "Paper (HAND)");
    Problem problem = images.problem(ImagePair.SIZE);
    for (int b = 0; b < BETAS.length; b++) {
      List<Double> estimates = new ArrayList<>();
      TransportMisfit misfit = problem.misfit(Method.sl(5), false);
      StepPreconditioner afresh =
          (v, regularizer, tolerance) -> {
            TwoLevel twoLevel = new TwoLevel(misfit, CoarseSolver.CHEBYSHEV, 10);
            var inverse = twoLevel.at(v, regularizer, tolerance);
            estimates.add(twoLevel.largestEigenvalue(regularizer.beta()));
            return inverse;
          };
      new Newton(misfit, afresh, Newton.Limits.paper(quick ? 1e-2 : 1e-3, 50), step -> {})
          .solve(Kkt.h2(BETAS[b]), problem.fourier().newVectorSpectrum());
      String ours =
          String.join(
              " / ",
              fixed(estimates.get(0), 1),
              fixed(Collections.min(estimates), 1),
              fixed(Collections.max(estimates), 1));
      table.row(power(BETAS[b]), ours, EIGENVALUES[b]);
    }
  }

  void kktError() {
    int size = quick ? 128 : 256;
    Problem problem = Problem.smoothA(size, size);
    Table table =
        new Table(
            out,
            "KKT error",
            "Relative error of a known solution; SMOOTH A at "
                + problem.grid()
                + ", beta 1e-2. We solve to 1e-7 in single precision, the paper to 1e-12 in double.",
            "Preconditioner",
            "Scheme",
            "Error",
            "Paper");
    kktError(table, problem, Strategy.REGULARIZATION, Method.RK2A, 4.14e-14);
    kktError(table, problem, Strategy.CHEBYSHEV, Method.sl(0.2), 4.51e-15);
    double[] cfl = {1, 2, 5, 10};
    double[] nested = {9.03e-14, 6.30e-14, 2.48e-13, 1.14e-13};
    double[] chebyshev = {6.77e-15, 1.05e-14, 2.88e-14, 1.14e-13};
    for (int c = 0; c < cfl.length; c++) {
      kktError(table, problem, Strategy.NESTED_PCG, Method.sl(cfl[c]), nested[c]);
      kktError(table, problem, Strategy.CHEBYSHEV, Method.sl(cfl[c]), chebyshev[c]);
    }
  }

  private static void kktError(
      Table table, Problem problem, Strategy strategy, Method method, double published) {
    double error = new Kkt(problem, method, 1e-2).solutionError(strategy);
    table.row(strategy, method, scientific(error), scientific(published));
  }

  void kktIterations() {
    Table table =
        new Table(
            out,
            "KKT iterations",
            "PCG steps to 1e-6, as regularisation with RK2A(0.2) / two-level with nested PCG /"
                + " two-level with CHEB(10), the last two with SL(5).",
            "Grid",
            "Beta",
            "SMOOTH A",
            "Paper",
            "Image",
            "Paper (HAND)");
    for (int level = 0; level < (quick ? 1 : 2); level++) {
      int size = 64 << level;
      Problem smooth = Problem.smoothA(size, size);
      for (int b = 0; b < BETAS.length; b++) {
        table.row(
            smooth.grid(),
            power(BETAS[b]),
            iterations(smooth, BETAS[b]),
            ITERATIONS_SMOOTH[level][b],
            iterations(images.problem(size), BETAS[b]),
            ITERATIONS_HAND[level][b]);
      }
    }
  }

  private static String iterations(Problem problem, double beta) {
    return Arrays.stream(Strategy.values())
        .map(strategy -> Integer.toString(Kkt.iterationsAtSolution(problem, strategy, beta)))
        .collect(Collectors.joining(" / "));
  }
}
