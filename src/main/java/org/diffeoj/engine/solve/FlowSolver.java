package org.diffeoj.engine.solve;

import java.util.List;
import java.util.Optional;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.prepare.Mapping;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.map.Affine;
import org.diffeoj.map.Units;
import org.diffeoj.map.ValueRange;
import org.diffeoj.map.Velocity;
import org.diffeoj.settings.BetaChoice;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Transform;

/** The third stage: the flow that follows an alignment, with a β that keeps it from folding. */
public final class FlowSolver {
  /** A flow that squeezes any volume to less than this share is too close to folding. */
  private static final double MIN_JACOBIAN = 0.03;

  private static final int MAX_EASINGS = 3;

  /** Easing reaches this far above the floor, since it shifts the squeeze a little. */
  private static final double EASING_MARGIN = 0.03;

  private static final double RESTIFFENING = 3;
  private static final int MAX_RESTIFFENINGS = 20;

  /** Tripling a far smaller β would only fold again. */
  private static final double MIN_STIFFENED_BETA = 0.01;

  private final Plan plan;
  private final ImagePair images;
  private final Affine alignment;
  private final Continuation continuation;

  private FlowSolver(Continuation continuation) {
    this.continuation = continuation;
    plan = continuation.problem().plan();
    images = continuation.problem().images();
    alignment = continuation.problem().alignment();
  }

  /** Keeps the start's alignment, and goes on from its flow. The similarity must be settled. */
  public static Solved solve(Plan plan, ImagePair images, Mapping start, StepListener listener) {
    return solve(plan, images, start, listener, MIN_JACOBIAN);
  }

  /** For a flow that may squeeze no volume to less than a share. */
  public static Solved solve(
      Plan plan, ImagePair images, Mapping start, StepListener listener, double floor) {
    Problem problem = new Problem(plan, images, start.alignment(), Approach.CAUTIOUS);
    Continuation chosen =
        plan.protocol().periodic() || images.isBlank()
            ? new Continuation(problem, start.velocity(), listener)
            : Trial.bestWithSoundLandmarks(problem, start.velocity(), listener).continuation();
    chosen.approach();
    FlowSolver solver = new FlowSolver(chosen);
    return plan.settings().betaChoice() == BetaChoice.SEARCH
        ? solver.search()
        : solver.solveWithoutFolding(floor);
  }

  private Solved search() {
    double bound = plan.settings().jacobianBound();
    Geometry reference = images.referenceGeometry();
    Affine none = Affine.identity(reference.dimensions());
    return solved(
        continuation.search(
            velocity -> {
              ValueRange range =
                  new Transform(reference, reference, none, velocity).jacobianRange();
              return range.min() >= bound && range.max() <= 1 / bound;
            }));
  }

  private Solved solveWithoutFolding(double floor) {
    double beta = continuation.beta();
    Solved solved = solved(continuation.finish(beta));
    if (!plan.protocol().restiffens()) {
      return solved;
    }
    solved = eased(solved, floor);
    for (int i = 0; !(smallestFlowJacobian(solved.transform()) > floor); i++) {
      if (i == MAX_RESTIFFENINGS) {
        throw new ArithmeticException(
            "No map without folds was found. Check the landmarks' order.");
      }
      double stiffer = Math.max(RESTIFFENING * solved.beta(), MIN_STIFFENED_BETA);
      solved = eased(solved(continuation.finish(Continuation.rounded(stiffer))), floor);
    }
    return solved.beta() > beta && plan.settings().beta().isPresent()
        ? solved.withWarning(
            "With beta "
                + beta
                + " the map came close to folding, so "
                + solved.beta()
                + " was used.")
        : solved;
  }

  private Solved eased(Solved solved, double floor) {
    Transform map = solved.transform();
    for (int i = 0; i < MAX_EASINGS && !(smallestFlowJacobian(map) > floor); i++) {
      Optional<Velocity> velocity =
          Easing.around(map, (floor + EASING_MARGIN) * linearJacobian(map));
      if (velocity.isEmpty()) {
        break;
      }
      map = images.transformOf(new Mapping(alignment, velocity.get()));
    }
    return new Solved(map, solved.beta(), solved.solution(), solved.warnings());
  }

  private Solved solved(Continuation.Outcome outcome) {
    return new Solved(
        images.transformOf(new Mapping(alignment, outcome.velocity())),
        outcome.beta(),
        outcome.solution().withoutVelocity(),
        List.of());
  }

  /** Without the share of the pre-alignment. */
  public static double smallestFlowJacobian(Transform transform) {
    return transform.jacobianRange().min() / linearJacobian(transform);
  }

  private static double linearJacobian(Transform transform) {
    Geometry reference = transform.reference();
    double unit = Units.factor(transform.template().unit(), reference.unit());
    return Math.abs(transform.prealignment().determinant())
        * Math.pow(unit, reference.dimensions());
  }
}
