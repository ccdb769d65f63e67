package org.diffeoj.tools.studies;

import org.diffeoj.grid.Fields;
import org.diffeoj.krylov.ConjugateGradients;
import org.diffeoj.settings.CoarseSolver;
import org.diffeoj.settings.Norm;
import org.diffeoj.settings.Volume;
import org.diffeoj.solver.NewtonSystem;
import org.diffeoj.solver.Objective;
import org.diffeoj.solver.Regularizer;
import org.diffeoj.solver.StepPreconditioner;
import org.diffeoj.solver.paper.TransportMisfit;
import org.diffeoj.solver.paper.TwoLevel;

/** The paper's KKT system: the Gauss–Newton Hessian under H², at a problem's velocity. */
public final class Kkt {
  private static final int MAX_ITERATIONS = 1000;

  /** The paper's three ways to precondition it. */
  public enum Strategy {
    REGULARIZATION("regularisation"),
    NESTED_PCG("two-level, PCG"),
    CHEBYSHEV("two-level, CHEB(10)");

    private final String label;

    Strategy(String label) {
      this.label = label;
    }

    /** The scheme that the paper pairs it with. */
    public Method usualMethod() {
      return this == REGULARIZATION ? Method.RK2A : Method.sl(5);
    }

    @Override
    public String toString() {
      return label;
    }

    StepPreconditioner preconditioner(TransportMisfit misfit) {
      return switch (this) {
        case REGULARIZATION -> StepPreconditioner.regularization(misfit);
        case NESTED_PCG -> new TwoLevel(misfit, CoarseSolver.PCG, 0);
        case CHEBYSHEV -> new TwoLevel(misfit, CoarseSolver.CHEBYSHEV, 10);
      };
    }
  }

  private final Problem problem;
  private final TransportMisfit misfit;
  private final Regularizer regularizer;
  private final float[][] velocity;
  private final float[][] gradient;

  public Kkt(Problem problem, Method method, double beta) {
    this.problem = problem;
    misfit = problem.misfit(method, false);
    regularizer = h2(beta);
    velocity = problem.velocitySpectrum();
    gradient = Fields.zerosLike(velocity);
    Objective objective = new Objective(misfit, regularizer);
    objective.evaluate(velocity);
    objective.linearize(gradient);
  }

  /** The compressible H² model. */
  public static Regularizer h2(double beta) {
    return new Regularizer(Norm.H2, Volume.FREE, beta, 0);
  }

  /** The PCG steps that reduce the residual of H·ṽ = −g by 1e-6, where the velocity is exact. */
  public static int iterationsAtSolution(Problem problem, Strategy strategy, double beta) {
    Method method = strategy.usualMethod();
    Kkt kkt = new Kkt(problem.solvedByItsVelocity(method), method, beta);
    return kkt.solve(strategy, kkt.gradient, Fields.zerosLike(kkt.gradient), 1e-6).iterations();
  }

  /** The reduced gradient, in space. */
  public float[][] gradient() {
    float[][] field = problem.grid().newVectorField();
    problem.fourier().inverse(gradient, field);
    return field;
  }

  /**
   * How far the solution of H·ṽ = H·(−v) is from −v, relatively. The velocity must be SMOOTH A's.
   */
  public double solutionError(Strategy strategy) {
    float[][] force = problem.grid().newVectorField();
    misfit.applyHessian(problem.velocity(), force);
    float[][] product = problem.spectrum(force);
    // Every mode of that velocity has |k|² = 2, so βΔ² multiplies it by 4β.
    Fields.add(4 * regularizer.beta(), velocity, product);
    float[][] solution = Fields.zerosLike(velocity);
    solve(strategy, product, solution, 1e-7);
    Fields.scale(-1, solution, solution);
    return Problem.relativeError(solution, velocity);
  }

  private ConjugateGradients.Outcome solve(
      Strategy strategy, float[][] g, float[][] step, double tolerance) {
    ConjugateGradients.Outcome outcome =
        new NewtonSystem(misfit, regularizer, strategy.preconditioner(misfit))
            .solve(velocity, g, step, tolerance, MAX_ITERATIONS);
    if (outcome.stop() != ConjugateGradients.Stop.CONVERGED) {
      throw new ArithmeticException("The solve with " + strategy + " ended with " + outcome);
    }
    return outcome;
  }
}
