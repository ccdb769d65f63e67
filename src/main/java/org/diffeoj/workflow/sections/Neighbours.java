package org.diffeoj.workflow.sections;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.diffeoj.grid.Fields;
import org.diffeoj.job.Amendments;
import org.diffeoj.job.Corrections;
import org.diffeoj.map.Composition;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.BetaChoice;
import org.diffeoj.settings.Model;
import org.diffeoj.settings.Settings;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Image;

/**
 * Matches each section to those before it, and gives it a first, rigid pose. It holds only the last
 * few.
 */
final class Neighbours {
  private static final int LINKS = 2;

  /** So many sections back are tried, to bridge those that match nothing. */
  private static final int REACH = 4;

  /** A link that disagrees with a better one by this share of the canvas is wrong. */
  private static final double CONTRADICTION = 0.08;

  /**
   * A structure that runs through the sections at a slant truly moves from one to the next, and a
   * pair's own β would follow it. Only the wide bend of cutting is to be undone.
   */
  private static final double STIFFENING = 16;

  final List<Link> links = new ArrayList<>();

  /** From the canvas to each section that is not blank. */
  final SortedMap<Integer, Affine> poses = new TreeMap<>();

  private final SectionStack stack;
  private final Settings settings;
  private final Amendments amendments;
  private final Nodes nodes;
  private final Map<Integer, List<Link>> spanning = new HashMap<>();
  private final Deque<Held> held = new ArrayDeque<>();

  private record Held(int index, Image image) {}

  Neighbours(SectionStack stack, Settings settings, Amendments amendments, Nodes nodes) {
    this.stack = stack;
    this.settings = settings;
    this.amendments = amendments;
    this.nodes = nodes;
  }

  private static Settings stiffened(Settings settings) {
    boolean chooses =
        settings.model() == Model.DEFORMABLE && settings.betaChoice() == BetaChoice.AUTO;
    return chooses
        ? settings.toBuilder().smoothness(STIFFENING * settings.smoothness()).build()
        : settings;
  }

  /** Takes the sections in order. */
  void add(int index, Image image) {
    Map<Integer, Result> matches = new HashMap<>();
    Held own = new Held(index, image);
    for (Held earlier : held) {
      // A corrected section is linked to its partner alone, since the corrections are drawn on
      // that.
      boolean corrected =
          !amendments.of(index).isEmpty() || !amendments.of(earlier.index).isEmpty();
      if (corrected ? isPartner(earlier, own) || isPartner(own, earlier) : matches.size() < LINKS) {
        Result result =
            isPartner(own, earlier) && !isPartner(earlier, own)
                ? match(own, earlier)
                : match(earlier, own);
        if (result.verdict() != Verdict.FAILED && result.agreement() > 0) {
          matches.put(earlier.index, result);
        }
      }
    }
    Comparator<Map.Entry<Integer, Result>> trust =
        Comparator.comparing((Map.Entry<Integer, Result> match) -> match.getValue().verdict())
            .thenComparing(match -> -match.getValue().agreement());
    matches.entrySet().stream()
        .sorted(trust)
        .forEach(match -> link(match.getKey(), index, match.getValue()));
    poses.putIfAbsent(
        index,
        amendments
            .of(index)
            .placement(stack.canvas(), stack.canvas())
            .then(nodes.centredOn(stack.geometry(index))));
    held.addFirst(own);
    if (held.size() > REACH) {
      held.removeLast();
    }
  }

  /** The links that begin at, end at or pass over a section. */
  List<Link> near(int index) {
    return spanning.getOrDefault(index, List.of());
  }

  private boolean isPartner(Held partner, Held section) {
    return amendments.of(section.index).partner() == partner.index + 1;
  }

  private Result match(Held reference, Held template) {
    Corrections corrections = amendments.of(template.index);
    return corrections
        .guide(
            Registration.of(reference.image, template.image),
            stack.whole(reference.index),
            stack.whole(template.index))
        .settings(stiffened(corrections.appliedTo(settings)))
        .run();
  }

  private void link(int from, int to, Result result) {
    boolean backwards =
        amendments.of(from).partner() == to + 1 && amendments.of(to).partner() != from + 1;
    Composition way =
        backwards ? Composition.of(result.map()).inverse() : Composition.of(result.map());
    Composition toLater = way.inverse();
    Affine earlier = Objects.requireNonNull(poses.get(from));
    UnaryOperator<double[]> toSection = x -> toLater.apply(earlier.apply(x));
    Affine pose =
        poses.computeIfAbsent(
            to,
            key ->
                nodes.rigidPart(toSection, earlier.then(way.prealignment()), stack.geometry(to)));
    UnaryOperator<double[]> onCanvas = x -> pose.inverse().apply(toSection.apply(x));
    float[][] bending = nodes.displacement(onCanvas);
    float[][] rigid =
        nodes.displacement(nodes.fit(Model.RIGID, Affine.identity(2), onCanvas)::apply);
    Fields.add(-1, rigid, bending);
    if (Fields.maxAbs(rigid) < CONTRADICTION * nodes.side()) {
      Link link =
          new Link(
              from,
              to,
              result.verdict() == Verdict.GOOD,
              result.agreement(),
              result.error(),
              rigid,
              bending);
      links.add(link);
      IntStream.rangeClosed(from, to)
          .forEach(i -> spanning.computeIfAbsent(i, key -> new ArrayList<>()).add(link));
    }
  }
}
