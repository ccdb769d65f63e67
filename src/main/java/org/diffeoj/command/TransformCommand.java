package org.diffeoj.command;

import java.io.File;
import org.diffeoj.map.TransformFile;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Hint;
import org.diffeoj.transform.Transform;
import org.diffeoj.workflow.pair.LatestTransform;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;

/** A command that puts the result of a registration to work. */
public abstract class TransformCommand extends DiffeoCommand {
  @Parameter(
      label = "Transform (empty: latest)",
      description = "The transform.diffeoj that a registration wrote.",
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.POSITIONAL),
        @Attr(name = Hint.DEFAULT, value = "in Fiji, the latest registration")
      })
  @Nullable File transform;

  TransformCommand() {}

  /** Without a file, that of the latest registration. */
  final Transform readTransform() {
    return transform == null ? LatestTransform.get() : TransformFile.read(transform.toPath());
  }
}
