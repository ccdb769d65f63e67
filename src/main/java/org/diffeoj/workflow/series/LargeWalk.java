package org.diffeoj.workflow.series;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.diffeoj.grid.Region;
import org.diffeoj.job.Amendments;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Phase;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Model;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.workflow.blocks.BlockRegistration;
import org.diffeoj.workflow.blocks.LargeChain;
import org.diffeoj.workflow.blocks.LargeMean;
import org.diffeoj.workflow.blocks.Side;
import org.diffeoj.workflow.series.SeriesFrame.Status;

/** Registers the frames of a series by blocks, in the ways that {@link Series} does in memory. */
public final class LargeWalk {
  private final List<Side> frames;
  private final Settings settings;
  private final Amendments amendments;
  private final Checkpoints work;
  private final Phase phase;
  private final Consumer<Placed> results;
  private final Anchors anchors;

  /**
   * @param coarse what became of the coarse copy, for the table
   * @param file the transform, within the work
   */
  record Placed(SeriesFrame coarse, Path file) {}

  /** The frames are reported in their order. */
  LargeWalk(
      List<Side> frames,
      Settings settings,
      Amendments amendments,
      Checkpoints work,
      Phase phase,
      Consumer<Placed> results) {
    this.frames = frames;
    this.settings = settings;
    this.amendments = amendments;
    this.work = work;
    this.phase = phase;
    this.results = results;
    anchors = new Anchors(frames.size(), index -> coarsest(index, phase));
  }

  public void toFirst() {
    toImage(frames.get(anchors.first()));
  }

  public void toFrame(int index) {
    toImage(frames.get(anchors.chosen(index)));
  }

  public void toImage(Side reference) {
    for (int t = 0; t < frames.size(); t++) {
      results.accept(register("frame-", reference, t, phase.step(t, frames.size())));
    }
  }

  public void toMean() {
    Side middle = frames.get(anchors.middle());
    List<Side> placed = new ArrayList<>();
    List<Path> transforms = new ArrayList<>();
    for (int t = 0; t < frames.size(); t++) {
      Placed frame = register("draft-", middle, t, phase.part("", 0, 0.45).step(t, frames.size()));
      if (!frame.coarse.isFlagged()) {
        placed.add(frames.get(t));
        transforms.add(frame.file);
      }
    }
    Side mean =
        new LargeMean(work, placed, transforms, middle.geometry())
            .asReference("first-mean", phase.part("Averaging", 0.45, 0.55));
    for (int t = 0; t < frames.size(); t++) {
      results.accept(register("frame-", mean, t, phase.part("", 0.55, 1).step(t, frames.size())));
    }
  }

  public void toPrevious() {
    int first = anchors.first();
    Side anchor = frames.get(first);
    Steps steps = new Steps(anchor);
    for (int t = 0; t < frames.size(); t++) {
      Phase own = phase.step(t, frames.size());
      results.accept(t <= first ? register("frame-", anchor, t, own) : steps.next(t, own));
    }
  }

  /** Registers each frame to the last good one, and chains the maps. */
  private final class Steps {
    private final Geometry anchor;
    private final SeriesChain coarse = new SeriesChain();
    private final LargeChain fine;
    private Side last;

    Steps(Side first) {
      anchor = first.geometry();
      last = first;
      fine = new LargeChain(anchor, settings.reduction(), work);
    }

    Placed next(int index, Phase own) {
      // Corrections name the pixels of the frame itself.
      Side reference =
          amendments.of(index).isEmpty() ? dithered(index, own.part("Reading", 0, 0.1)) : last;
      Placed step = register("step-", reference, index, own.part("", 0.1, 0.95));
      SeriesFrame small = step.coarse;
      if (small.isFlagged()) {
        return unmoved("frame-", anchor, index, small.status(), small.notes());
      }
      last = frames.get(index);
      Geometry copy = small.transform().template();
      int side = Arrays.stream(copy.size()).max().orElseThrow();
      SeriesFrame chained =
          coarse.extend(
              small.with(small.transform().between(Placement.reduced(anchor, side), copy)));
      Path file = work.file("chained-" + index + ".diffeoj");
      chained.transform().between(anchor, last.geometry()).save(file);
      if (settings.model() != Model.DEFORMABLE || copy.equals(last.geometry())) {
        return new Placed(chained, file);
      }
      LargeChain.Link link =
          fine.follow("frame-" + index, step.file, file, own.part("Chaining", 0.95, 1));
      return new Placed(SeriesChain.withError(chained, link.error()), link.file());
    }

    private Side dithered(int index, Phase own) {
      Path still = work.file("still-" + index + ".diffeoj");
      DeformationMap.identity(last.geometry()).save(still);
      // With as many pixels as the frame, it is matched on the same levels.
      Geometry grid =
          Placement.crop(
              Dither.grid(last.geometry(), index),
              Placement.interval(Region.of(last.geometry().size())));
      return new LargeMean(work, List.of(last), List.of(still), grid)
          .asReference("dithered-" + index, own);
    }
  }

  private Placed register(String pass, Side reference, int index, Phase own) {
    Side frame = frames.get(index);
    if (frame.equals(reference)) {
      return unmoved(pass, reference.geometry(), index, Status.REFERENCE, List.of());
    } else if (Anchors.isBlank(coarsest(index, own))) {
      return unmoved(pass, reference.geometry(), index, Status.BLANK, List.of());
    }
    BlockRegistration found =
        new BlockRegistration(
            pass + index,
            reference,
            frame,
            settings,
            amendments.of(index),
            UnaryOperator.identity(),
            work,
            own);
    if (found.verdict() == Verdict.FAILED) {
      return unmoved(pass, reference.geometry(), index, Status.FAILED, found.warnings());
    }
    return new Placed(
        SeriesFrame.registered(index, found.coarse())
            .judged(found.verdict(), found.error().mean(), found.warnings()),
        found.file());
  }

  private Placed unmoved(
      String pass, Geometry reference, int index, Status status, List<String> notes) {
    SeriesFrame frame =
        SeriesFrame.unmoved(index, status, reference, frames.get(index).geometry(), notes);
    Path file = work.file(pass + index + "-unmoved.diffeoj");
    frame.transform().save(file);
    return new Placed(frame, file);
  }

  private Image coarsest(int index, Phase own) {
    return frames.get(index).coarsest(work, own.part("Reading frame " + (index + 1), 0, 0));
  }
}
