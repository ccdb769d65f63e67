package org.diffeoj.workflow.pair;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.diffeoj.InputException;
import org.diffeoj.files.FileNames;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.table.Results;
import org.diffeoj.io.zarr.ZarrFormat;
import org.diffeoj.job.Job;
import org.diffeoj.job.Member;
import org.diffeoj.options.Host;
import org.diffeoj.register.Verdict;
import org.diffeoj.text.Names;

/**
 * The image files of a job, and the table of what became of each. A bad one is named, and stops
 * nothing.
 */
public final class Group {
  private static final List<String> COLUMNS =
      List.of("image", "file", "verdict", "agreement", "note", "uncertainty");

  private static final String SUMMARY = "summary.csv";

  private final List<Path> files = new ArrayList<>();
  private final Map<Integer, Row> rows = new TreeMap<>();
  private final Host host;

  private record Row(Verdict verdict, double agreement, double error, String note) {}

  /** A folder that is given alone stands for the images in it. */
  public Group(File[] given, Host host) {
    this.host = host;
    for (File file : given) {
      files.addAll(
          given.length == 1 && file.isDirectory() && !ZarrFormat.recognises(file.toPath())
              ? ImageFiles.list(file.toPath())
              : List.of(file.toPath()));
    }
  }

  /** For a job that relates its images to each other. */
  public static Group ofSeveral(File[] given, Host host) {
    Group group = new Group(given, host);
    if (group.size() < 2) {
      throw new InputException(
          "This job needs at least two images. Give several files, or their folder.");
    }
    return group;
  }

  /** One file of labels for each of these images. */
  public Group labelledBy(File[] given) {
    Group labels = new Group(given, host);
    if (labels.size() != size()) {
      throw new InputException(
          "There are "
              + size()
              + " images, but "
              + labels.size()
              + " files of labels. Give one for each image, in the same order.");
    }
    return labels;
  }

  public int size() {
    return files.size();
  }

  public Path file(int index) {
    return files.get(index);
  }

  public String name(int index) {
    return FileNames.stem(String.valueOf(file(index).getFileName()))
        .replaceFirst("(?i)\\.ome$", "");
  }

  /** What the work gives, or nothing if it is bad input, which is then noted. */
  public <T> Optional<T> attempt(int index, Supplier<T> work) {
    try {
      return Optional.of(work.get());
    } catch (InputException | ArithmeticException e) {
      note(index, Verdict.FAILED, Double.NaN, Double.NaN, String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  /** Replaces what was noted of an image. */
  public void note(int index, Verdict verdict, double agreement, double error, String warnings) {
    String note = verdict == Verdict.FAILED ? "Left out. " + warnings : warnings;
    rows.put(index, new Row(verdict, agreement, error, note));
  }

  /** Warns of each image that has a note, and returns the table of all. */
  public Results conclude() {
    Results table = new Results(COLUMNS);
    rows.forEach(
        (index, row) -> {
          if (!row.note.isEmpty()) {
            host.warn(file(index).getFileName() + ": " + row.note);
          }
          table
              .rows()
              .add(
                  List.of(
                      index + 1,
                      file(index).toString(),
                      Names.of(row.verdict),
                      (float) row.agreement,
                      row.note,
                      (float) row.error));
        });
    return table;
  }

  /** Claims the table and the transforms, and says where to write those. */
  public List<Path> reserve(Job job) {
    job.reserve(SUMMARY);
    return TransformFolder.reserve(job, size());
  }

  /** As {@link #conclude}, into the job's folder. */
  public void commit(Job job) {
    conclude().write(job.reserve(SUMMARY));
    members().forEach(job::add);
    job.commit();
  }

  public List<Member> members() {
    return rows.entrySet().stream()
        .map(
            entry -> {
              Row row = entry.getValue();
              return Member.of(
                  name(entry.getKey()),
                  row.verdict == Verdict.FAILED ? "" : TransformFolder.name(entry.getKey()),
                  row.verdict,
                  row.error,
                  row.note);
            })
        .toList();
  }
}
