package org.diffeoj.tools.studies;

import static org.diffeoj.tools.studies.Table.NONE;
import static org.diffeoj.tools.studies.Table.scientific;

import java.io.PrintStream;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.diffeoj.transport.Transport;

/** The paper's studies of its transport schemes. */
record TransportStudies(PrintStream out, boolean quick) {
  private static final List<Method> SELF_METHODS =
      List.of(Method.RK2, Method.RK2A, Method.sl(0.2), Method.sl(1), Method.sl(5));

  /** By method, for 64², 128² and 256². */
  private static final double[][] SELF_STATE = {
    {1.25e-5, 3.28e-6, 8.19e-7},
    {1.25e-5, 3.28e-6, 8.19e-7},
    {3.79e-6, 8.63e-7, 2.00e-7},
    {4.93e-5, 1.52e-5, 4.26e-6},
    {3.19e-4, 1.69e-4, 6.75e-5}
  };

  private static final double[][] SELF_ADJOINT = {
    {1.28e-4, 3.40e-5, 8.52e-6},
    {1.28e-4, 3.40e-5, 8.52e-6},
    {8.33e-5, 2.25e-5, 5.66e-6},
    {1.39e-3, 4.47e-4, 1.28e-4},
    {8.36e-3, 4.61e-3, 1.93e-3}
  };

  private static final List<Method> CFL_METHODS =
      List.of(Method.sl(10), Method.sl(5), Method.sl(2), Method.sl(1), Method.sl(0.2), Method.RK2A);

  /** By method: the errors of state, adjoint and gradient at 256². */
  private static final double[][] TO_RK2A = {
    {2.67e-4, 7.43e-3, 2.54e-3},
    {9.86e-5, 2.84e-3, 9.08e-4},
    {2.10e-5, 6.21e-4, 2.19e-4},
    {5.96e-6, 1.75e-4, 1.31e-4},
    {4.92e-7, 8.61e-6, 1.21e-4},
    {8.19e-7, 8.52e-6, 1.21e-4}
  };

  private static final double[] ADJOINT_ERROR = {
    3.28e-3, 1.26e-3, 2.75e-4, 7.72e-5, 3.30e-6, 1.24e-16
  };

  void selfConvergence() {
    selfConvergence("SMOOTH A", n -> Problem.smoothA(n, n), true);
    selfConvergence("a stand-in for SMOOTH B", Problem::smoothB, false);
  }

  private void selfConvergence(String name, IntFunction<Problem> problems, boolean published) {
    Table table =
        new Table(
            out,
            "Self-convergence on " + name,
            "Relative error against a grid twice as fine. Rounding dominates below about 1e-5.",
            "Scheme",
            "Grid",
            "Steps",
            "State",
            "Paper",
            "Adjoint",
            "Paper");
    for (int m = 0; m < SELF_METHODS.size(); m++) {
      Method method = SELF_METHODS.get(m);
      for (int level = 0; level < (quick ? 2 : 3); level++) {
        Problem coarse = problems.apply(64 << level);
        Problem fine = problems.apply(128 << level);
        table.row(
            method,
            coarse.grid(),
            coarse.transport(method).steps(),
            selfError(coarse, fine, p -> p.state(p.transport(method))),
            published ? scientific(SELF_STATE[m][level]) : NONE,
            selfError(coarse, fine, p -> p.adjoint(p.transport(method))),
            published ? scientific(SELF_ADJOINT[m][level]) : NONE);
      }
    }
  }

  private static String selfError(Problem coarse, Problem fine, Function<Problem, float[]> solve) {
    return unlessBlownUp(
        () ->
            coarse.error(
                new float[][] {solve.apply(coarse)}, fine, new float[][] {solve.apply(fine)}));
  }

  void stability() {
    Table table =
        new Table(
            out,
            "Stability",
            "The state's relative distance from SL(1)'s, under a flow that no grid resolves.",
            "Grid",
            Method.RK2.toString(),
            Method.RK2A.toString(),
            Method.sl(5).toString());
    for (int size = 64; size <= (quick ? 128 : 256); size *= 2) {
      Problem problem = Problem.unresolved(size);
      float[] stable = problem.state(problem.transport(Method.sl(1)));
      Function<Method, String> distance =
          method ->
              unlessBlownUp(
                  () -> Problem.relativeError(problem.state(problem.transport(method)), stable));
      table.row(
          problem.grid(),
          distance.apply(Method.RK2),
          distance.apply(Method.RK2A),
          distance.apply(Method.sl(5)));
    }
  }

  private static String unlessBlownUp(DoubleSupplier error) {
    try {
      return scientific(error.getAsDouble());
    } catch (ArithmeticException e) {
      return "blew up";
    }
  }

  void convergenceToRk2a() {
    int fine = quick ? 256 : 512;
    convergenceToRk2a("SMOOTH A", Problem.smoothA(256, 256), Problem.smoothA(fine, fine), true);
    convergenceToRk2a("a stand-in for SMOOTH B", Problem.smoothB(128), Problem.smoothB(256), false);
  }

  private void convergenceToRk2a(String name, Problem problem, Problem fine, boolean published) {
    Table table =
        new Table(
            out,
            "SL against RK2A on " + name,
            "Relative error at "
                + problem.grid()
                + " against RK2A(0.2) at "
                + fine.grid()
                + "; H2, beta 1e-1.",
            "Scheme",
            "Steps",
            "State",
            "Paper",
            "Adjoint",
            "Paper",
            "Gradient",
            "Paper");
    float[][][] better = solutions(fine, Method.RK2A);
    for (int m = 0; m < CFL_METHODS.size(); m++) {
      Method method = CFL_METHODS.get(m);
      float[][][] ours = solutions(problem, method);
      Object[] row = new Object[2 + 2 * ours.length];
      row[0] = method;
      row[1] = problem.transport(method).steps();
      for (int q = 0; q < ours.length; q++) {
        row[2 + 2 * q] = scientific(problem.error(ours[q], fine, better[q]));
        row[3 + 2 * q] = published ? scientific(TO_RK2A[m][q]) : NONE;
      }
      table.row(row);
    }
  }

  private static float[][][] solutions(Problem problem, Method method) {
    Transport transport = problem.transport(method);
    return new float[][][] {
      {problem.state(transport)},
      {problem.adjoint(transport)},
      new Kkt(problem, method, 1e-1).gradient()
    };
  }

  void adjointError() {
    Table table =
        new Table(
            out,
            "Adjoint error",
            "SMOOTH A at 256 x 256. Single precision cannot show less than about 1e-7.",
            "Scheme",
            "Steps",
            "Error",
            "Paper");
    Problem problem = Problem.smoothA(256, 256);
    for (int m = 0; m < CFL_METHODS.size(); m++) {
      Transport transport = problem.transport(CFL_METHODS.get(m));
      table.row(
          CFL_METHODS.get(m),
          transport.steps(),
          scientific(problem.adjointError(transport)),
          scientific(ADJOINT_ERROR[m]));
    }
  }
}
