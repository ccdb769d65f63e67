package org.diffeoj.fiji.review;

import java.awt.Color;
import org.diffeoj.register.Result;
import org.diffeoj.view.Scenery;
import org.diffeoj.workflow.review.Review;

/** What the review window says. */
final class Advice {
  private Advice() {}

  static String verdict(Review review) {
    Result result = review.result().orElse(null);
    if (review.isSolving() || result == null) {
      return "Matching the images… Stop keeps the result so far.";
    }
    String verdict =
        switch (result.verdict()) {
          case GOOD -> "Good: the images match.";
          case CHECK -> "Check this result.";
          case FAILED -> "Failed: do not use this result.";
        };
    return verdict + " " + String.join(" ", result.warnings());
  }

  static Color colour(Review review) {
    return new Color(
        review
            .result()
            .filter(result -> !review.isSolving())
            .map(
                result ->
                    switch (result.verdict()) {
                      case GOOD -> 0xD2EFD2;
                      case CHECK -> 0xFFE9A8;
                      case FAILED -> 0xF9C6C2;
                    })
            .orElse(0xE4E8F0));
  }

  static String of(Scenery.View view) {
    return switch (view) {
      case BEFORE, AFTER ->
          "The reference is magenta and the template green. They are grey where they agree.";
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
          "Drag from a point of the template (green) to its place in the reference (magenta). A right click removes it."
              + (dimensions == 2 ? "" : " Turn the wheel on the way for another slice.");
      case IGNORE -> "Paint what has no counterpart. Shift and drag moves the view.";
    };
  }
}
