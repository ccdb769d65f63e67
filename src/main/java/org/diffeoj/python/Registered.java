package org.diffeoj.python;

import org.diffeoj.register.Result;
import org.diffeoj.view.Maps;
import org.diffeoj.workflow.review.Reviewed;
import org.diffeoj.workflow.review.Stacks;

/** A result whose images are made only if Python asks for them. */
public final class Registered {
  private final Result result;
  private final Stacks stacks;

  Registered(Reviewed reviewed) {
    result = reviewed.review().result().orElseThrow();
    stacks = reviewed.stacks();
  }

  public Result result() {
    return result;
  }

  public Task<NumpyImage> deformed() {
    return Task.startOnAllCores(
        host -> NumpyImage.of(stacks.deformation(result.map(), host).toImage("deformed")));
  }

  public Task<NumpyImage> uncertainty() {
    return Task.startOnAllCores(
        host ->
            NumpyImage.of(
                Maps.uncertainty(result.transform().reference(), result.errorMap())
                    .toImage("uncertainty")));
  }
}
