package org.diffeoj.engine.select;

import java.util.Arrays;
import java.util.Comparator;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.similarity.Holdout;
import org.diffeoj.engine.similarity.Score;
import org.diffeoj.engine.solve.BlockFlow;
import org.diffeoj.engine.solve.LinearSolver;
import org.diffeoj.engine.solve.Problem;
import org.diffeoj.engine.solve.VelocitySpectrum;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.parallel.Lazy;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.settings.Model;
import org.jspecify.annotations.Nullable;

/**
 * The candidates from one pose. No one way through the coarse levels suits all images, and they are
 * cheap, so several are tried. Of two, the simpler stands unless the other's {@link Score} is
 * clearly higher.
 */
final class FlowSearch {
  private final Problem problem;
  private final @Nullable Velocity given;
  private final Holdout blocks;
  private final Lazy<VelocitySpectrum> blockFlow;

  /** The flow that is given, if any, is where all begin. */
  FlowSearch(Problem problem, @Nullable Velocity given) {
    this.problem = problem;
    this.given = given;
    blocks = Holdout.on(problem.scoringLevel(), problem.images(), problem.alignment());
    blockFlow = new Lazy<>(() -> BlockFlow.from(problem, start(null)));
  }

  /** Under the problem's own similarity or, unless that does well, under either. */
  Candidate best(boolean eitherSimilarity, boolean grows) {
    Candidate first = cautious(problem);
    // A volume's trial level shows little but its shape, which says nothing of contrast.
    boolean flat = problem.alignment().dimensions() == 2;
    boolean both =
        eitherSimilarity && first.agreement().overall() < (flat ? Tuning.MAJORITY : Tuning.FAIR);
    Candidate[] all = new Candidate[both ? 2 : 1];
    Parallel.tasks(
        all.length, i -> all[i] = orDetail(i == 0 ? first : cautious(problem.byOtherSimilarity())));
    Arrays.sort(all, Comparator.comparing(candidate -> candidate.problem().detail()));
    Candidate best = both && beats(all[1], all[0]) ? all[1] : all[0];
    if (given == null && best.reach() > Tuning.NEAR) {
      best = grows ? grown(orSupple(best)) : orSupple(best);
    }
    Candidate still = Candidate.unsolved(best.problem(), null);
    boolean misled =
        given == null
            && best.agreement().overall() < Tuning.FAIR
            && problem.mayStayLinear()
            && still.agreement().overall() > best.agreement().overall();
    return misled ? still : best;
  }

  /** A given flow has been through the coarsest levels already, unless landmarks pull at it. */
  private Candidate cautious(Problem way) {
    if (way.plan().settings().model() != Model.DEFORMABLE) {
      return Candidate.unsolved(LinearSolver.fitted(way, 0), null);
    }
    if (way.detail()) {
      return Candidate.solved(way, given == null ? blockFlow.get() : start(given), 0, false);
    }
    boolean fresh = given == null || way.images().landmarks().count() > 0;
    int above = fresh ? way.levels().size() : Math.max(0, 2 - way.trialLevel());
    return Candidate.solved(way, start(given), above, false);
  }

  /**
   * Detail alone also wins if it is as good while it hardly moves. Then a field stop drags on the
   * other, or a periodic pattern has slipped.
   */
  private Candidate orDetail(Candidate whole) {
    // A volume's outline is its specimen's, unless all speaks against it.
    boolean outlined = problem.alignment().dimensions() == 3 && problem.images().hasBackground();
    if ((outlined && whole.agreement().overall() > Tuning.FAIR) || whole.leavesNothingToFind()) {
      return whole;
    }
    Candidate detail = cautious(whole.problem().ofDetail());
    boolean nearer =
        whole.reach() > Math.max(Tuning.NEAR, detail.reach() / Tuning.EMPTY)
            && detail.agreement().overall() > Tuning.UNANIMOUS * whole.agreement().overall();
    return nearer || beats(detail, whole) ? detail : whole;
  }

  /** A flow that reaches far may have been held back on the coarsest levels. */
  private Candidate orSupple(Candidate cautious) {
    Problem way = cautious.problem();
    if (way.detail()) {
      return cautious;
    }
    Candidate supple = Candidate.solved(way, start(null), way.levels().size(), true);
    return score(supple, cautious).beats(score(cautious, supple)) ? supple : cautious;
  }

  /**
   * Under a strong bend, the pose fits one region, and a flow somewhat more. So the flow's own pose
   * is nearer to that of the whole, and blocks carry the match on from there.
   */
  private Candidate grown(Candidate first) {
    Candidate best = first;
    for (int i = 0; i < 2 * Tuning.RETRIES && best.isPartial(); i++) {
      Problem way = best.refitted();
      Candidate next =
          Candidate.solved(way, BlockFlow.from(way, best.velocityAfter(way.alignment())), 1, true);
      if (!score(next, best).beats(score(best, next))) {
        break;
      }
      best = next;
    }
    return best;
  }

  private VelocitySpectrum start(@Nullable Velocity flow) {
    return Candidate.unsolved(problem, flow).velocity();
  }

  private boolean beats(Candidate challenger, Candidate holder) {
    return challenger.agreement().overall() > 0
        && score(challenger, holder).clearlyBeats(score(holder, challenger));
  }

  private Score score(Candidate candidate, Candidate other) {
    return Score.ofFinerEdges(candidate.agreement(), other.agreement(), blocks);
  }
}
