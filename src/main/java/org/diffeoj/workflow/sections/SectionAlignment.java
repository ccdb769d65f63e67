package org.diffeoj.workflow.sections;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import org.diffeoj.InputException;
import org.diffeoj.grid.Fields;
import org.diffeoj.job.Amendments;
import org.diffeoj.job.Member;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.register.Monitor;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Model;
import org.diffeoj.settings.Settings;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.workflow.pair.Canvas;
import org.diffeoj.workflow.pair.TransformFolder;
import org.diffeoj.workflow.series.Anchors;

/**
 * Lines up serial sections. Each is matched to several neighbours, and all are solved together.
 *
 * <p>Cutting and mounting bend each section on its own, whereas the specimen changes steadily from
 * one to the next. So each section's bending is held towards none, and errors cannot add up.
 */
public final class SectionAlignment {
  /** How firmly a section keeps its own shape, relative to a link. */
  private static final double SHAPE_HOLD = 0.5;

  /** Turns and shifts are free; this only settles where the whole stack lies. */
  private static final double POSE_HOLD = 1e-4;

  /**
   * A section is damaged if it agrees with its neighbours by less than this share of how they agree
   * across it.
   */
  private static final double DAMAGED = 0.8;

  /** A link with less than this share of the typical agreement bends nothing. */
  private static final double SURE = 0.5;

  /** The hold on the section that is to stay as it is. */
  private static final double PINNED = 1e6;

  private final SectionStack stack;
  private final int reference;
  private final Model model;
  private final Nodes nodes;
  private final Neighbours neighbours;
  private final Map<Integer, String> notes = new TreeMap<>();
  private final Set<Integer> damaged = new HashSet<>();
  private final double typicalAgreement;
  private final float[][][] corrections;
  private final Affine turn;
  private final double[][] course;

  /** Comes before all else, and brings the reference back to where it lies. */
  private final Affine anchor;

  /** The reference is the index of the section that stays, or negative for none. */
  public SectionAlignment(
      SectionStack stack,
      int reference,
      Settings settings,
      Amendments amendments,
      Monitor monitor) {
    this.stack = stack;
    this.reference = reference;
    model = settings.model();
    nodes = new Nodes(stack.canvas());
    neighbours = new Neighbours(stack, settings, amendments, nodes);
    for (int index = 0; index < stack.count(); index++) {
      monitor.progress(
          0.9 * index / stack.count(), "Matching section " + (index + 1) + " of " + stack.count());
      add(index);
    }
    typicalAgreement =
        neighbours.links.stream()
            .mapToDouble(Link::agreement)
            .sorted()
            .skip(neighbours.links.size() / 2)
            .findFirst()
            .orElse(0);
    neighbours.poses.keySet().forEach(this::judge);
    if (reference >= 0 && linksOf(reference).isEmpty()) {
      throw new InputException(
          "Section "
              + (reference + 1)
              + " matches none of its neighbours. Choose another reference.");
    }
    corrections =
        BandedSystem.solve(
            stack.count(), nodes.grid(), neighbours.links, Link::rigid, holds(POSE_HOLD));
    // What a damaged section says of bending is not to be trusted; the links across it remain.
    List<Link> sound =
        neighbours.links.stream()
            .filter(link -> !damaged.contains(link.from()) && !damaged.contains(link.to()))
            .filter(this::isSure)
            .toList();
    float[][][] bendings =
        BandedSystem.solve(stack.count(), nodes.grid(), sound, Link::bending, holds(SHAPE_HOLD));
    Map<Integer, double[]> places = new HashMap<>();
    double[] heading = new double[2];
    double[] centre = Placement.centre(stack.canvas());
    neighbours.poses.forEach(
        (index, pose) -> {
          Fields.add(1, bendings[index], corrections[index]);
          if (!linksOf(index).isEmpty()) {
            double[] place =
                nodes.centredOn(stack.geometry(index)).inverse().apply(pose.apply(centre));
            places.put(index, new double[] {place[0] - centre[0], place[1] - centre[1]});
            // A mirror image has no heading of its own.
            Arrays.setAll(heading, a -> heading[a] + (pose.determinant() > 0 ? pose.get(a, 0) : 0));
          }
        });
    turn = Affine.rotation(2, 0, 1, -Math.atan2(heading[1], heading[0]));
    course = Course.of(stack.count(), places);
    anchor =
        reference < 0
            ? Affine.identity(2)
            : staying().then(framing(reference).then(poseOf(reference)).inverse());
  }

  /** From the canvas to a section. One that matches nothing lies in the middle, as it is. */
  public DeformationMap transform(int index) {
    Geometry section = stack.geometry(index);
    Affine pose = neighbours.poses.get(index);
    if (pose == null || linksOf(index).isEmpty()) {
      return new DeformationMap(
          stack.canvas(), section, nodes.centredOn(section), Velocity.zero(stack.canvas()));
    }
    if (index == reference) {
      return new DeformationMap(stack.canvas(), section, staying(), Velocity.zero(stack.canvas()));
    }
    Affine framing = anchor.then(framing(index));
    UnaryOperator<double[]> corrected = nodes.map(corrections[index]);
    return nodes.transform(
        model, x -> pose.apply(corrected.apply(framing.apply(x))), framing.then(pose), section);
  }

  /** What is amiss with the sections that have a note, by index. */
  public Map<Integer, String> notes() {
    return notes;
  }

  /** The columns of {@link #row}. */
  public static List<String> header() {
    return List.of(
        "frame",
        "status",
        "shift_x",
        "shift_y",
        "angle",
        "jacobian_min",
        "jacobian_max",
        "neighbours",
        "agreement",
        "note",
        "uncertainty",
        "unit",
        "cut_off");
  }

  public List<Object> row(int index, DeformationMap transform) {
    List<Link> links = linksOf(index);
    double[] centre = Placement.centre(stack.canvas());
    double[] place =
        nodes.centredOn(stack.geometry(index)).inverse().apply(transform.applyInverse(centre));
    Affine pose = transform.prealignment();
    String status =
        !links.isEmpty()
            ? "registered"
            : neighbours.poses.containsKey(index) || stack.fault(index).isPresent()
                ? "failed"
                : "blank";
    return List.of(
        index + 1,
        status,
        (float) (place[0] - centre[0]),
        (float) (place[1] - centre[1]),
        (float) Math.toDegrees(Math.atan2(pose.get(1, 0), pose.get(0, 0))),
        transform.jacobianRange().min(),
        transform.jacobianRange().max(),
        links.size(),
        (float) links.stream().mapToDouble(Link::agreement).max().orElse(Double.NaN),
        notes.getOrDefault(index, ""),
        (float) leastError(links),
        stack.canvas().unit(),
        (float) Canvas.cutOff(transform));
  }

  public Member member(int index) {
    List<Link> links = linksOf(index);
    String note = notes.getOrDefault(index, "");
    Verdict verdict =
        links.isEmpty() ? Verdict.FAILED : note.isEmpty() ? Verdict.GOOD : Verdict.CHECK;
    return Member.of(
        stack.name(index), TransformFolder.name(index), verdict, leastError(links), note);
  }

  /** A poor match has no error, and says nothing against the others. */
  private static double leastError(List<Link> links) {
    return links.stream()
        .mapToDouble(Link::error)
        .filter(Double::isFinite)
        .min()
        .orElse(Double.NaN);
  }

  private IntToDoubleFunction holds(double usual) {
    return index -> index == reference ? PINNED : usual;
  }

  private Affine framing(int index) {
    Affine centre = Affine.translation(Placement.centre(stack.canvas()));
    return Affine.translation(course[index]).then(centre).inverse().then(turn).then(centre);
  }

  private Affine poseOf(int index) {
    return Objects.requireNonNull(neighbours.poses.get(index));
  }

  /** The reference in the middle of the canvas, with its pixels on the canvas's own. */
  private Affine staying() {
    Affine centred = nodes.centredOn(stack.geometry(reference));
    Affine toWorld = stack.geometry(reference).indexToWorld();
    double[] first = toWorld.inverse().apply(centred.apply(stack.canvas().origin()));
    Arrays.setAll(first, a -> Math.ceil(first[a] - 0.01) - first[a]);
    return centred.then(Affine.translation(toWorld.linear().apply(first)));
  }

  /**
   * Across lost sections, little is left that corresponds. A match there may be chance, and what it
   * says of bending is the specimen's own change at best.
   */
  private boolean isSure(Link link) {
    return link.good() && link.agreement() > SURE * typicalAgreement;
  }

  private void add(int index) {
    Optional<String> fault = stack.fault(index);
    if (fault.isPresent()) {
      notes.put(index, fault.get() + " Its place is left empty, and bridged.");
      return;
    }
    Image image = stack.forMatching(index);
    if (Anchors.isBlank(image)) {
      notes.put(index, "It is blank, and was bridged.");
    } else {
      neighbours.add(index, image);
    }
  }

  private void judge(int index) {
    double own = linksOf(index).stream().mapToDouble(Link::agreement).max().orElse(0);
    OptionalDouble across =
        neighbours.near(index).stream()
            .filter(link -> link.from() < index && link.to() > index)
            .mapToDouble(Link::agreement)
            .max();
    if (own == 0) {
      notes.put(
          index,
          "It matches none of its neighbours, so it was left as it lies, and bridged. Check its place in the order. If it lies face down, flip it in the review, or set allow-mirror.");
    } else if (own < DAMAGED * across.orElse(0)) {
      damaged.add(index);
      notes.put(
          index,
          "It matches its neighbours worse than they match each other. It may be torn, folded or face down, so it was placed without bending, and bridged.");
    } else if (across.isEmpty()
        && linksOf(index).stream().noneMatch(link -> link.to() == index)
        && neighbours.links.get(0).from() < index) {
      notes.put(
          index, "The stack breaks here: nothing from this section on matches those before it.");
    } else if (linksOf(index).stream().anyMatch(link -> link.to() == index)
        && neighbours.near(index).stream().noneMatch(link -> link.from() < index && isSure(link))) {
      notes.put(
          index,
          "It matches those before it only weakly, as when sections are lost. The stack was joined here without bending; check the joint.");
    }
  }

  private List<Link> linksOf(int index) {
    return neighbours.near(index).stream()
        .filter(link -> link.from() == index || link.to() == index)
        .toList();
  }
}
