package org.diffeoj.solver.paper;

import org.diffeoj.fft.Fourier;
import org.diffeoj.fft.Modes;
import org.diffeoj.grid.Fields;
import org.diffeoj.krylov.Chebyshev;
import org.diffeoj.krylov.ConjugateGradients;
import org.diffeoj.krylov.Lanczos;
import org.diffeoj.krylov.LinearOperator;
import org.diffeoj.settings.CoarseSolver;
import org.diffeoj.solver.Probe;
import org.diffeoj.solver.Regularizer;
import org.diffeoj.solver.SplitHessian;
import org.diffeoj.solver.StepPreconditioner;
import org.jspecify.annotations.Nullable;

/**
 * The paper's nested preconditioner: it solves the split system inexactly for the modes that a grid
 * of half the size resolves, and leaves the other modes as they are.
 */
public final class TwoLevel implements StepPreconditioner {
  /** Lanczos approaches e_max from below, and too low a bound makes the result indefinite. */
  private static final double EIGENVALUE_MARGIN = 1.05;

  private static final double NESTED_ACCURACY = 0.1;
  private static final int MAX_NESTED_ITERATIONS = 500;

  private final TransportMisfit fine;
  private final TransportMisfit coarse;
  private final CoarseSolver solver;
  private final int chebyshevSteps;
  private final Chebyshev chebyshev;
  private final ConjugateGradients conjugateGradients;
  private final float[][] velocity;
  private final float[][] low;
  private final float[][] solved;
  private @Nullable Regularizer regularizer;
  private @Nullable SplitHessian hessian;

  /** β·(e_max − 1), which hardly depends on β or the velocity; NaN until estimated. */
  private double scaledEigenvalue = Double.NaN;

  private boolean estimateIsFresh;
  private int estimates;

  public TwoLevel(TransportMisfit fine, CoarseSolver solver, int chebyshevSteps) {
    this.fine = fine;
    this.solver = solver;
    this.chebyshevSteps = chebyshevSteps;
    coarse = fine.coarsened();
    velocity = coarse.fourier().grid().newVectorField();
    low = coarse.fourier().newVectorSpectrum();
    solved = coarse.fourier().newVectorSpectrum();
    chebyshev = new Chebyshev(low);
    conjugateGradients = new ConjugateGradients(low);
  }

  @Override
  public LinearOperator at(float[][] v, Regularizer current, double tolerance) {
    Fourier fourier = coarse.fourier();
    Modes fineModes = fine.fourier().modes();
    fineModes.copyShared(v, fourier.modes(), low);
    fourier.inverse(low, velocity);
    coarse.follow(fine, velocity);
    if (hessian == null || !current.equals(regularizer)) {
      regularizer = current;
      hessian = new SplitHessian(coarse, current);
    }
    LinearOperator system = withoutNyquist(hessian);
    estimateIsFresh = false;
    if (solver == CoarseSolver.CHEBYSHEV && Double.isNaN(scaledEigenvalue)) {
      estimate(system, current.beta());
    }
    return (r, out) -> {
      fineModes.copyShared(r, fourier.modes(), low);
      solveCoarse(system, current.beta(), tolerance);
      Fields.copy(r, out);
      fourier.modes().copyShared(solved, fineModes, out);
    };
  }

  /** The current estimate of the coarse system's e_max at this β. */
  public double largestEigenvalue(double beta) {
    return 1 + scaledEigenvalue / beta;
  }

  /** How often Lanczos has run. */
  public int estimates() {
    return estimates;
  }

  private void solveCoarse(LinearOperator system, double beta, double tolerance) {
    if (solver == CoarseSolver.PCG) {
      conjugateGradients.solve(
          system, Fields::copy, low, solved, NESTED_ACCURACY * tolerance, MAX_NESTED_ITERATIONS);
    } else if (!runChebyshev(system, beta) && !estimateIsFresh) {
      estimate(system, beta);
      runChebyshev(system, beta);
    }
  }

  private boolean runChebyshev(LinearOperator system, double beta) {
    double max = EIGENVALUE_MARGIN * largestEigenvalue(beta);
    return chebyshev.solve(system, low, solved, chebyshevSteps, 1, max);
  }

  private void estimate(LinearOperator system, double beta) {
    float[][] start = Probe.whiteNoise(coarse.fourier());
    coarse.fourier().modes().dropNyquist(start);
    scaledEigenvalue = beta * Math.max(0, Lanczos.largestEigenvalue(system, start) - 1);
    estimateIsFresh = true;
    estimates++;
  }

  private LinearOperator withoutNyquist(LinearOperator system) {
    return (x, out) -> {
      system.apply(x, out);
      coarse.fourier().modes().dropNyquist(out);
    };
  }
}
