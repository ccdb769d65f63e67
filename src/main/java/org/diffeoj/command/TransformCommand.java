package org.diffeoj.command;

import java.io.File;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.Internal;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Hint;
import org.diffeoj.workflow.pair.LatestTransform;
import org.diffeoj.workflow.pair.PairFolder;
import org.diffeoj.workflow.pair.Route;
import org.diffeoj.workflow.pair.TransformFolder;
import org.jspecify.annotations.Nullable;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;

/** A command that puts the result of a registration to work. */
public abstract class TransformCommand extends DiffeoCommand {
  @Parameter(
      label = "Transform (empty: latest)",
      description =
          "The transform.diffeoj that a registration wrote, or a folder of results. Apply and measure take that of a series or of located sections as a whole.",
      required = false,
      persist = false,
      attrs = {
        @Attr(name = Hint.POSITIONAL),
        @Attr(name = Hint.OR_FOLDER),
        @Attr(name = Hint.DEFAULT, value = "in Fiji, the latest registration")
      })
  @Nullable File transform;

  @Parameter(
      label = "From the member",
      description =
          "In a folder of several transforms, the image to start from, by its name or its number.",
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.ADVANCED), @Attr(name = Hint.DEFAULT, value = "their reference")})
  @Nullable String from;

  @Parameter(
      label = "To the member",
      description = "The image to end on.",
      required = false,
      persist = false,
      attrs = {@Attr(name = Hint.ADVANCED), @Attr(name = Hint.DEFAULT, value = "their reference")})
  @Nullable String to;

  @Parameter(
      label = "Then",
      description =
          "A further transform, whose template is the previous one's reference. An image is still interpolated once.",
      required = false,
      persist = false,
      attrs = @Attr(name = Hint.ADVANCED))
  File @Nullable [] then;

  private @Nullable DeformationMap inMemory;

  TransformCommand() {}

  /** Takes the place of the latest registration. */
  @Internal
  public final void use(DeformationMap given) {
    inMemory = given;
  }

  private DeformationMap latest() {
    return inMemory != null ? inMemory : LatestTransform.get(host());
  }

  /** Without a file, it starts with the latest registration. */
  final Composition readChain() {
    return extended(
        transform == null && !namesMembers() ? Composition.of(latest()) : start().chain());
  }

  final DeformationMap readTransform() {
    return readChain().joined();
  }

  /** With the further transforms. */
  final Composition extended(Composition first) {
    return further().links().reduce(first, Composition::then);
  }

  /** The chain in files, from which other processes can read it. */
  final Route route(Checkpoints work) {
    if (transform != null) {
      return start().then(further());
    }
    work.forget(); // The latest transform may not be the one that was begun with.
    latest().save(work.file("latest.diffeoj"));
    return Route.of(work.file("latest.diffeoj")).then(further());
  }

  /** The transforms, if a folder of several was given as a whole. */
  final @Nullable TransformFolder series() {
    return transform != null
            && transform.isDirectory()
            && !namesMembers()
            && !new File(transform, PairFolder.TRANSFORM).exists()
        ? new TransformFolder(transform.toPath())
        : null;
  }

  private boolean namesMembers() {
    return from != null || to != null;
  }

  private Route start() {
    if (transform == null || (namesMembers() && !transform.isDirectory())) {
      throw new InputException(
          "The options from and to name members of a job. Give its folder as the transform.");
    }
    if (series() != null) {
      throw new InputException(
          "'"
              + transform
              + "' is a folder. This needs one of its .diffeoj files, or a member with the option from or to.");
    }
    Path path = transform.toPath();
    return namesMembers()
        ? Route.between(path, from, to)
        : Route.of(transform.isDirectory() ? path.resolve(PairFolder.TRANSFORM) : path);
  }

  final Route further() {
    return then == null
        ? Route.NONE
        : Stream.of(then).map(file -> Route.of(file.toPath())).reduce(Route.NONE, Route::then);
  }
}
