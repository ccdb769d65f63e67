package org.diffeoj.command;

import java.io.File;
import java.nio.file.Path;
import org.diffeoj.InputException;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.map.TransformFile;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Hint;
import org.diffeoj.transform.Transform;
import org.diffeoj.workflow.pair.LatestTransform;
import org.diffeoj.workflow.pair.TransformFolder;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;

/** A command that puts the result of a registration to work. */
public abstract class TransformCommand extends DiffeoCommand {
  @Parameter(
      label = "Transform (empty: latest)",
      description =
          "The transform.diffeoj that a registration wrote. Apply and measure also take the folder of a series.",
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
    if (series() != null) {
      throw new InputException(
          "'" + transform + "' is a folder. This needs one of its .diffeoj files.");
    }
    return transform == null ? LatestTransform.get(host()) : TransformFile.read(transform.toPath());
  }

  /** A file from which other processes can read the transform. */
  final Path transformFile(Transform latest, Checkpoints work) {
    if (transform != null) {
      return transform.toPath().toAbsolutePath();
    }
    work.forget(); // The latest transform may not be the one that was begun with.
    latest.save(work.file("latest.diffeoj"));
    return work.file("latest.diffeoj");
  }

  /** The transforms, if a folder of them was given. */
  final @Nullable TransformFolder series() {
    return transform != null && transform.isDirectory()
        ? new TransformFolder(transform.toPath())
        : null;
  }
}
