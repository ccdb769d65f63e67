package org.diffeoj.fiji.review;

import java.awt.Color;
import org.diffeoj.text.Names;
import org.diffeoj.view.ErrorScale;
import org.diffeoj.workflow.review.Review;
import org.diffeoj.workflow.review.Scenery;

/** What the review window says. */
final class Advice {
  static final String REFUSED =
      "A landmark is refused where the images match clearly elsewhere, or other landmarks contradict it. Force has the images ignored around it.";

  private Advice() {}

  static String verdict(Review review) {
    Review.Outcome outcome = review.outcome().orElse(null);
    if (review.isSolving() || outcome == null) {
      return "Matching the images… Stop keeps the result so far.";
    }
    String verdict =
        outcome.verdict() == null
            ? "It was not registered."
            : switch (outcome.verdict()) {
              case GOOD -> "Good: the images match.";
              case CHECK -> "Check this result.";
              case FAILED -> "Failed: do not use this result.";
            };
    String error =
        Double.isNaN(outcome.error())
            ? ""
            : "Expected error: "
                + ErrorScale.text(outcome.error())
                + " "
                + outcome.transform().reference().unit()
                + ".";
    return String.join(" ", verdict, outcome.note(), error).replace("  ", " ").strip();
  }

  static Color colour(Review review) {
    return colour(
        review
            .outcome()
            .filter(outcome -> !review.isSolving())
            .map(Review.Outcome::verdict)
            .map(Names::of)
            .orElse(""));
  }

  static Color colour(String verdict) {
    return new Color(
        switch (verdict) {
          case "good" -> 0xD2EFD2;
          case "check" -> 0xFFE9A8;
          case "failed" -> 0xF9C6C2;
          default -> 0xE4E8F0;
        });
  }

  static String of(Scenery.View view) {
    return switch (view) {
      case OVERLAY ->
          "The reference is magenta and the template green. They are grey where they agree.";
      case BLEND -> "The template lies over the reference. The slider sets its opacity.";
      case WIPE ->
          "The reference is on the left, and the template on the right. The slider moves the border.";
      case SIDE_BY_SIDE -> "The cursor shows the same place in both.";
      case ERROR -> "The brighter, the farther off the map may be.";
      case FLICKER -> "The two images take turns. What jumps does not match.";
      case CHECKERBOARD -> "Edges should run on from square to square.";
      case GRID -> "This grid was square on the template. It should bend gently.";
      case JACOBIAN ->
          "Red where the template's structure is larger than the reference's, blue where it is smaller.";
      case AGREEMENT ->
          "Yellow where the edges coincide, purple where they do not, or where there are none.";
    };
  }

  static String of(Viewer.Tool tool, int dimensions) {
    return switch (tool) {
      case MOVE ->
          dimensions == 2
              ? "Drag to move. The wheel zooms."
              : "Drag to move. The wheel changes the slice, and zooms with Ctrl.";
      case LANDMARK ->
          "Drag from a point of the template to its place in the reference. A right click removes it."
              + (dimensions == 2 ? "" : " Turn the wheel on the way for another slice.");
      case TURN -> "Drag around the middle until the template lies about right.";
      case IGNORE -> "Paint what has no counterpart. Shift and drag moves the view.";
    };
  }
}
