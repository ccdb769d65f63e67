package org.diffeoj.workflow.pair;

import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.job.Manifest;
import org.diffeoj.job.Member;
import org.diffeoj.map.Composition;
import org.diffeoj.map.TransformFile;
import org.jspecify.annotations.Nullable;

/** A chain of transforms by their files, which any process can follow. */
public record Route(List<Step> steps) implements Serializable {
  public static final Route NONE = new Route(List.of());

  public record Step(String file, boolean inverse) implements Serializable {}

  public static Route of(Path file) {
    return new Route(List.of(new Step(file.toAbsolutePath().toString(), false)));
  }

  /**
   * From one member of a job to another. Without a name, it starts or ends on their common
   * reference.
   */
  public static Route between(Path folder, @Nullable String from, @Nullable String to) {
    Path start = from == null ? null : fileOf(folder, from);
    Path end = to == null ? null : fileOf(folder, to);
    if (start != null && end != null && !referenceOf(start).equals(referenceOf(end))) {
      throw new InputException(
          "'"
              + from
              + "' and '"
              + to
              + "' were registered to different references, so no way leads between them.");
    }
    return (start == null ? NONE : of(start)).then(end == null ? NONE : of(end).inverse());
  }

  public Route then(Route next) {
    return new Route(Stream.concat(steps.stream(), next.steps.stream()).toList());
  }

  public Route inverse() {
    List<Step> back = new ArrayList<>();
    steps.forEach(step -> back.add(0, new Step(step.file, !step.inverse)));
    return new Route(back);
  }

  public Stream<Composition> links() {
    return steps.stream()
        .map(
            step -> {
              Composition link = Composition.of(TransformFile.read(Path.of(step.file)));
              return step.inverse ? link.inverse() : link;
            });
  }

  public Composition chain() {
    return links().reduce(Composition::then).orElseThrow();
  }

  /** By the member's name, with or without its extension, or else by its number. */
  private static Path fileOf(Path folder, String name) {
    List<Member> members =
        Manifest.of(folder).jobs().stream().flatMap(job -> job.members().stream()).toList();
    String wanted = name.strip();
    List<Member> found =
        members.stream().filter(member -> plain(member.name()).equals(plain(wanted))).toList();
    if (found.isEmpty() && wanted.matches("[1-9][0-9]{0,8}")) {
      Path numbered = new TransformFolder(folder).file(Integer.parseInt(wanted) - 1);
      if (Files.exists(numbered)) {
        return numbered;
      }
    }
    if (found.size() != 1) {
      throw new InputException(
          "'"
              + folder
              + "' has "
              + (found.isEmpty() ? "no member" : "several members")
              + " named "
              + name
              + ". Give a number from 1, or one of: "
              + members.stream().limit(20).map(Member::name).collect(Collectors.joining(", "))
              + ".");
    }
    if (found.get(0).transform().isEmpty() || "failed".equals(found.get(0).verdict())) {
      throw new InputException(
          "'"
              + name
              + "' could not be registered, so nothing can be carried from or to it. Mend it with review.");
    }
    return folder.resolve(found.get(0).transform());
  }

  private static String plain(String name) {
    return name.replaceFirst("(?i)(\\.ome)?\\.(tiff?|zarr|nii(\\.gz)?|png|jpe?g|svs|nrrd)$", "")
        .toLowerCase(Locale.ROOT);
  }

  /** Each pair of a batch may have its own. */
  private static Optional<List<String>> referenceOf(Path transform) {
    return Manifest.of(transform.resolveSibling("."))
        .job("register")
        .map(job -> job.inputs().get("reference"));
  }
}
