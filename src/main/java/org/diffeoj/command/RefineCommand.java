package org.diffeoj.command;

import ij.ImagePlus;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.diffeoj.InputException;
import org.diffeoj.job.Corrections;
import org.diffeoj.job.Request;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Hint;
import org.diffeoj.register.Result;
import org.diffeoj.workflow.pair.Report;
import org.diffeoj.workflow.review.Review;
import org.diffeoj.workflow.review.Reviewed;
import org.jspecify.annotations.Nullable;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Corrects the latest registration. The review window runs it, and so a macro can. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Refine",
    description =
        "Goes on from the latest registration with these corrections, and renews its open results. The review window records it.",
    visible = false,
    headless = true)
public final class RefineCommand extends DiffeoCommand {
  @Parameter(
      label = "Landmarks",
      description =
          "Pairs of pixels that must meet: x,y in the reference and x,y in the template, with z in 3D, counted from 0. Semicolons part the pairs.",
      required = false,
      persist = false)
  @Nullable String landmarks;

  @Parameter(
      label = "Ignore",
      description =
          "Discs or balls of the reference that are not matched: x,y,radius or x,y,z,radius in pixels. Semicolons part them.",
      required = false,
      persist = false)
  @Nullable String ignore;

  @Parameter(
      label = "Smoothness",
      description = "A factor on the automatic stiffness: above 1 is stiffer, below 1 looser.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.DEFAULT, value = "the registration's"))
  @Nullable Double smoothness;

  @Parameter(
      label = "Turn",
      description = "Start afresh with the template turned clockwise by so many degrees.",
      required = false,
      persist = false)
  @Nullable Double turn;

  @Parameter(
      label = "Flip",
      description = "Start afresh with its left and right exchanged.",
      required = false,
      persist = false)
  boolean flip;

  @Parameter(
      label = "Undo",
      description = "Instead, return to the result before the last refinement.",
      required = false,
      persist = false)
  boolean undo;

  @Parameter(type = ItemIO.OUTPUT, label = "Velocity")
  @Nullable ImagePlus velocity;

  @Parameter(type = ItemIO.OUTPUT, label = "Jacobian determinant")
  @Nullable ImagePlus jacobian;

  @Parameter(type = ItemIO.OUTPUT, label = "Deformed template")
  @Nullable ImagePlus deformed;

  /** Has every option at its default. */
  public RefineCommand() {}

  @Override
  protected void execute() {
    Reviewed reviewed = Reviewed.latest();
    Review review = reviewed.review();
    Map<String, String> options = new HashMap<>(Request.of(this).options());
    options.remove("undo");
    Corrections corrections =
        Corrections.parse(review.reference().geometry().dimensions(), options);
    if (undo && !corrections.options().isEmpty()) {
      throw new InputException("The option undo takes no corrections. Leave them out.");
    }
    if (!undo) {
      review.correct(corrections);
    }
    Result result =
        undo
            ? Objects.requireNonNull(review.undoRefinement().result())
            : review.refine(threads(), host());
    reviewed.makeLatest();
    result.warnings().forEach(host()::warn);
    deformed = reviewed.stacks().deformed(result.map());
    velocity = reviewed.stacks().velocity(result.map());
    jacobian = reviewed.stacks().jacobian(result.map());
    host()
        .record(review.name() + (undo ? ", as before: " : ", refined: ") + Report.verdict(result));
    host().progress(1, Report.summary(result));
  }
}
