package org.diffeoj.job;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.Folders;
import org.diffeoj.files.Outputs;
import org.diffeoj.files.Outputs.Place;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.options.NotingHost;
import org.diffeoj.options.Version;
import org.diffeoj.parallel.Lazy;
import org.jspecify.annotations.Nullable;

/**
 * One run into a folder, or into one file. It has that place to itself until it is closed.
 *
 * <pre>{@code
 * try (Job job = Job.inFolder(command, folder)) {
 *   Path table = job.reserve("frames.csv"); // before the long work
 *   ...                                     // which may keep its progress in job.checkpoints
 *   job.commit();
 * }
 * }</pre>
 */
public final class Job implements AutoCloseable {
  /** These only read a registration, so their results may lie beside it. */
  private static final Set<String> READERS = Set.of("measure", "check");

  private final Request request;
  private final Place place;
  private final NotingHost host;
  private final Outputs outputs;
  private final boolean overwrite;
  private final Map<String, Path> results = new LinkedHashMap<>();
  private final List<Member> members = new ArrayList<>();

  /** The earlier jobs in the folder that this one leaves in place. */
  private final List<Manifest.Entry> others = new ArrayList<>();

  private String fingerprint = "";
  private String stamp = "";
  private Amendments amendments = Amendments.NONE;
  private @Nullable Checkpoints checkpoints;

  public Job(Request request, Place place, Outputs outputs, boolean overwrite, NotingHost host) {
    this.request = request;
    this.place = place;
    this.outputs = outputs;
    this.overwrite = overwrite;
    this.host = host;
    try {
      others.addAll(place.name().isEmpty() ? Manifest.of(place.folder()).jobs() : List.of());
    } catch (RuntimeException e) {
      outputs.close();
      throw e;
    }
  }

  public static Job inFolder(DiffeoCommand command, Path folder) {
    return of(command, Place.ofFolder(folder));
  }

  /** It has no manifest. */
  public static Job ofFile(DiffeoCommand command, Path file) {
    return of(command, Place.ofFile(file));
  }

  /** A whole job that writes one file. */
  public static void write(DiffeoCommand command, Path file, Consumer<Path> writer) {
    try (Job job = ofFile(command, file)) {
      job.deliver(Map.of(job.place.name(), writer));
    }
  }

  private static Job of(DiffeoCommand command, Place place) {
    Request request = Request.of(command);
    Job job =
        new Job(
            request,
            place,
            new Outputs(place, new Lazy<>(request::files)),
            command.overwrite,
            command.host());
    return command instanceof Amendments.Amended amended
        ? job.amendedBy(amended.amendments())
        : job;
  }

  public Path folder() {
    return place.folder();
  }

  public NotingHost host() {
    return host;
  }

  /** Checks that a result may and can be written, and says where. It need not be written. */
  public synchronized Path reserve(String name) {
    Path file = outputs.reserve(name, overwrite);
    results.put(name, file);
    for (Manifest.Entry earlier : List.copyOf(others)) {
      if (replaces(earlier, name)) {
        others.remove(earlier);
        earlier.results().keySet().stream()
            .filter(old -> others.stream().noneMatch(other -> other.results().containsKey(old)))
            .forEach(old -> outputs.reserve(old, overwrite));
      }
    }
    return file;
  }

  /** The format of the images: the user's, or else this one. */
  public Format format(Format usual) {
    return Format.of(request.options().get("format"), usual);
  }

  /** As {@link #reserve}, for an image that is a TIFF unless the user has chosen. */
  public Path reserveImage(String stem) {
    return reserve(format(Format.TIFF).fileName(stem));
  }

  public Job amendedBy(Amendments made) {
    amendments = made;
    return this;
  }

  public Amendments amendments() {
    return amendments;
  }

  /** Takes the members in their order. */
  public void add(Member member) {
    members.add(member.with(amendments.of(members.size())));
  }

  /** What an earlier run of the same request has finished, and a place for what this one does. */
  public Checkpoints checkpoints(int threads) {
    if (checkpoints == null) {
      stamp = stamp.isEmpty() ? request.stamp() : stamp;
      String key = request.command() + "-" + Version.number() + "-" + stamp.substring(0, 32);
      String amended =
          amendments.byMember().isEmpty()
              ? ""
              : "-" + UUID.nameUUIDFromBytes(amendments.text().getBytes(StandardCharsets.UTF_8));
      checkpoints = new Checkpoints(work().resolve(key + amended), host, threads);
    }
    return checkpoints;
  }

  /**
   * Whether the folder holds the whole results of the same inputs and options, from a run that also
   * asked this.
   */
  public boolean isFinished() {
    stamp = request.stamp();
    fingerprint = request.fingerprint();
    Optional<Manifest.Entry> same =
        earlier()
            .filter(job -> job.fingerprint().equals(fingerprint) && job.isIntactIn(folder()))
            .filter(
                job ->
                    amendments.byMember().entrySet().stream()
                        .allMatch(
                            asked ->
                                job.members()
                                    .get(asked.getKey())
                                    .corrections()
                                    .equals(asked.getValue().options())));
    if (same.isPresent() && !same.get().stamp().equals(stamp)) {
      others.replaceAll(job -> job.equals(same.get()) ? job.stamped(stamp) : job);
      new Manifest(others).write(outputs.reserve(Manifest.NAME, true));
      outputs.commit();
    }
    return same.isPresent();
  }

  /** Moves the results of an earlier run that asked {@link #isFinished} into a subfolder. */
  public Optional<Path> setEarlierAside() {
    Optional<Manifest.Entry> earlier = earlier().filter(job -> !job.fingerprint().isEmpty());
    if (overwrite || earlier.isEmpty()) {
      return Optional.empty();
    }
    Path aside = folder().resolve("earlier-1");
    for (int n = 2; Files.exists(aside); n++) {
      aside = folder().resolve("earlier-" + n);
    }
    try {
      for (String name : earlier.get().results().keySet()) {
        outputs.requireNoInput(name);
      }
      for (String name : earlier.get().results().keySet()) {
        if (Files.exists(folder().resolve(name))) {
          Files.move(folder().resolve(name), Files.createDirectories(aside).resolve(name));
        }
      }
    } catch (IOException e) {
      throw FileErrors.writing(aside, e);
    }
    others.remove(earlier.get());
    Optional<Path> kept = Optional.of(aside).filter(Files::exists);
    kept.ifPresent(path -> new Manifest(List.of(earlier.get())).write(path.resolve(Manifest.NAME)));
    return kept;
  }

  /** Checks every name before the first writer starts its work, and commits. */
  public void deliver(Map<String, Consumer<Path>> writers) {
    writers.keySet().forEach(this::reserve);
    writers.forEach((name, writer) -> writer.accept(reserve(name)));
    commit();
  }

  /** Puts the results and the manifest in place, and removes the checkpoints. */
  public void commit() {
    if (!stamp.isEmpty() && !stamp.equals(request.stamp())) {
      throw new IllegalStateException(
          "An input changed during the run, so the results could mix old and new. Run it again.");
    }
    if (place.name().isEmpty()) {
      others.add(entry());
      new Manifest(others).write(outputs.reserve(Manifest.NAME, true));
    }
    outputs.commit();
    if (checkpoints != null) {
      Folders.remove(work());
      if (place.name().isEmpty()) {
        OlderFolders.tidyWork(folder(), request.command());
      }
    }
  }

  @Override
  public void close() {
    outputs.close();
  }

  private Path work() {
    return place.own(".diffeoj-work");
  }

  private Optional<Manifest.Entry> earlier() {
    return new Manifest(others).job(request.command());
  }

  /** A registration is of no use once one of its files is another's. */
  private boolean replaces(Manifest.Entry earlier, String name) {
    boolean same = earlier.command().equals(request.command());
    return READERS.contains(request.command())
        ? same && overwrite
        : same || (!READERS.contains(earlier.command()) && earlier.results().containsKey(name));
  }

  private Manifest.Entry entry() {
    Map<String, Long> sizes = new TreeMap<>();
    results.forEach(
        (name, file) -> {
          if (Files.exists(file)) {
            sizes.put(name, Manifest.sizeOf(file));
          }
        });
    return request.toEntry(members, host.warnings(), sizes, fingerprint, stamp);
  }
}
