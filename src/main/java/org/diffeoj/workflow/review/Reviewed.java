package org.diffeoj.workflow.review;

import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.util.Optional;
import org.diffeoj.InputException;
import org.diffeoj.register.Result;
import org.diffeoj.workflow.pair.LatestTransform;
import org.jspecify.annotations.Nullable;

/** A review with its images in ImageJ. The latest is the one that a macro refines. */
public record Reviewed(Review review, Stacks stacks) {
  /** Soft, because the images of a finished pair must not crowd out the next. */
  private static volatile Reference<@Nullable Reviewed> latest = new SoftReference<>(null);

  public static Reviewed latest() {
    return ifAny()
        .orElseThrow(
            () ->
                new InputException(
                    "There is no registration to refine or review. Run DiffeoJ Register first, on images that fit in memory."));
  }

  public static Optional<Reviewed> ifAny() {
    return Optional.ofNullable(latest.get()).filter(Reviewed::isLatest);
  }

  /** Before another pair is registered. */
  public static void forget() {
    latest.clear();
  }

  public boolean isLatest() {
    return review.result().map(Result::map).filter(LatestTransform::is).isPresent();
  }

  /** Makes its result the one that other commands use. */
  public void makeLatest() {
    LatestTransform.set(review.result().orElseThrow().map(), review.name());
    latest = new SoftReference<>(this);
  }
}
