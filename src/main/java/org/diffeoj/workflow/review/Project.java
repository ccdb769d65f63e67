package org.diffeoj.workflow.review;

import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.InputException;
import org.diffeoj.job.Amendments;
import org.diffeoj.job.Corrections;
import org.diffeoj.job.Format;
import org.diffeoj.job.Manifest;
import org.diffeoj.job.Member;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.pixels.Placement;
import org.diffeoj.options.Commands;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.Host;
import org.diffeoj.options.Option;
import org.diffeoj.register.Verdict;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Geometry;
import org.diffeoj.workflow.pair.PairFolder;
import org.jspecify.annotations.Nullable;

/**
 * A finished job, in its folder or in memory.
 *
 * @param maps by the member's index; only those that have a transform are asked for
 */
public record Project(
    Reviewable command,
    @Nullable Path folder,
    List<Member> members,
    IntFunction<DeformationMap> maps) {
  /** The map between two members is as smooth as theirs, so it is found on a small grid. */
  private static final int JOINED_SIDE = 192;

  /** Soft, because the images of a finished job must not crowd out the next. */
  private static volatile Reference<@Nullable Supplier<Project>> latest = new SoftReference<>(null);

  /** With the command and the options that its manifest names. */
  public static Project open(Path folder, Host host) {
    Manifest.Entry job = jobIn(folder);
    Path parent = folder.toAbsolutePath().normalize().getParent();
    if (!job.fingerprint().isEmpty()
        && parent != null
        && Manifest.of(parent).job("batch").isPresent()) {
      throw new InputException(
          "'" + folder + "' is one pair of a batch. Review the batch's folder, '" + parent + "'.");
    }
    if (job.version().isEmpty()) {
      throw new InputException(
          "'"
              + folder
              + "' is from an earlier DiffeoJ, which did not note the job's images. Run the job again to review it.");
    }
    DiffeoCommand command = Commands.inShell(job.command());
    command.setHost(host);
    for (Option option : Option.inputsOf(command.getClass())) {
      try {
        job.inputs()
            .getOrDefault(
                option.name(), Stream.ofNullable(job.options().get(option.name())).toList())
            .forEach(text -> option.parse(command, text));
      } catch (InputException lost) {
        boolean hadNoFile =
            option.kind() == Option.Kind.IMAGE && !job.inputs().containsKey(option.name());
        throw !hadNoFile
            ? lost
            : new InputException(
                "The "
                    + option.words()
                    + " of this job was in memory, and in no file. Save it, and run the job again.");
      }
      if (option.isDestination()) {
        option.set(command, folder.toFile());
      }
    }
    return of((Reviewable) command, folder);
  }

  /** What this command has written there. */
  public static Project of(Reviewable command, Path folder) {
    List<Member> members = jobIn(folder).members();
    return new Project(
        command,
        folder,
        members,
        index -> TransformFile.read(folder.resolve(members.get(index).transform())));
  }

  /** Null if the latest job was one pair in memory, which is {@link Reviewed}. */
  public static void setLatest(@Nullable Supplier<Project> project) {
    latest = new SoftReference<>(project);
  }

  public static Optional<Project> latest() {
    return Optional.ofNullable(latest.get()).map(Supplier::get);
  }

  public String name() {
    return folder == null
        ? "the latest result"
        : String.valueOf(folder.toAbsolutePath().normalize().getFileName());
  }

  /** From the text of {@link Amendments}. */
  public Amendments parse(String text) {
    return Amendments.parse(
        text,
        members.size(),
        index -> command.subject(this, index).reference().get().geometry().dimensions());
  }

  /** One member, as it is stored. It reads the images. */
  public Review review(int index) {
    Subject subject = command.subject(this, index);
    Geometry reference = subject.reference().get().geometry();
    Member member = members.get(index);
    Corrections stored = Corrections.parse(reference.dimensions(), member.corrections());
    Geometry template = subject.template().apply(stored).geometry();
    DeformationMap map =
        member.transform().isEmpty()
            ? Review.start(stored, reference, template)
            : subject.partner() < 0 ? maps.apply(index) : between(subject.partner(), index);
    if (!Arrays.equals(map.reference().size(), reference.size())
        || !Arrays.equals(map.template().size(), template.size())) {
      throw new InputException(
          "The images of "
              + member.name()
              + " have changed in size since they were registered. Run the job again.");
    }
    return new Review(
        member.name(),
        subject,
        new Review.Outcome(
            map,
            member.verdict().isEmpty() ? null : Names.constant(Verdict.class, member.verdict()),
            Objects.requireNonNullElse(member.uncertainty(), Double.NaN),
            member.note(),
            null),
        stored,
        errorMap(member));
  }

  /** Runs the job again, with these corrections in place of the same members' stored ones. */
  public Project solve(Amendments changed, Host host) {
    Map<Integer, Corrections> all = new TreeMap<>();
    for (int index = 0; index < members.size(); index++) {
      Corrections made = changed.byMember().get(index);
      if (made != null || !members.get(index).corrections().isEmpty()) {
        all.put(index, checked(index, made));
      }
    }
    Project solved = command.solve(new Amendments(all), host);
    if (folder != null && Manifest.of(folder).jobs().size() > 1) {
      host.warn(
          "The measurements or checks in '"
              + folder
              + "' are from before the corrections. Run them again.");
    }
    return solved;
  }

  private Corrections checked(int index, @Nullable Corrections made) {
    Subject subject = command.subject(this, index);
    Corrections corrections =
        made != null
            ? made
            : Corrections.parse(
                subject.reference().get().geometry().dimensions(),
                members.get(index).corrections());
    if (corrections.isEmpty()) {
      return Corrections.NONE;
    }
    if (subject.registration() == null
        || (subject.plane().isEmpty() && !corrections.plane().isEmpty())) {
      throw new InputException(
          members.get(index).name()
              + (subject.registration() == null
                  ? " is not registered to anything, so it takes no corrections."
                  : " lies in no volume, so it has no plane.")
              + " Leave that out.");
    }
    corrections.appliedTo(
        subject.settings()); // Refuses a wrong smoothness, which would else fail this member alone.
    return corrections.partner() > 0 ? corrections : corrections.withPartner(subject.partner() + 1);
  }

  /**
   * The nearest placed member before this one, or else after it; or the one that its corrections
   * name.
   */
  public int partnerOf(int index) {
    String stored = members.get(index).corrections().get("partner");
    return stored != null
        ? Integer.parseInt(stored) - 1
        : IntStream.concat(
                IntStream.range(0, index).map(back -> index - 1 - back),
                IntStream.range(index + 1, members.size()))
            .filter(other -> !members.get(other).verdict().equals(Names.of(Verdict.FAILED)))
            .findFirst()
            .orElse(index == 0 ? 1 : index - 1);
  }

  private DeformationMap between(int partner, int index) {
    List<DeformationMap> ends = List.of(maps.apply(partner), maps.apply(index));
    List<Composition> small =
        ends.stream()
            .map(
                map ->
                    Composition.of(
                        map.between(
                            Placement.reduced(map.reference(), JOINED_SIDE),
                            Placement.reduced(map.template(), JOINED_SIDE))))
            .toList();
    return small
        .get(1)
        .then(small.get(0).inverse())
        .joined()
        .between(ends.get(0).template(), ends.get(1).template());
  }

  /** Only a pair's folder stores one. */
  private @Nullable Path errorMap(Member member) {
    return folder == null || !member.transform().endsWith(PairFolder.TRANSFORM)
        ? null
        : Stream.of(Format.values())
            .map(
                format ->
                    folder
                        .resolve(member.transform())
                        .resolveSibling(format.fileName("uncertainty")))
            .filter(Files::exists)
            .findFirst()
            .orElse(null);
  }

  private static Manifest.Entry jobIn(Path folder) {
    return Manifest.of(folder).jobs().stream()
        .filter(job -> !job.members().isEmpty())
        .reduce((first, last) -> last)
        .orElseThrow(
            () ->
                new InputException(
                    "'"
                        + folder
                        + "' holds no registration. Give the output folder of a finished job."));
  }
}
