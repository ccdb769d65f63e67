package org.diffeoj.workflow.batch;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.diffeoj.engine.prepare.SharedReference;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.Unread;
import org.diffeoj.job.Request;
import org.diffeoj.parallel.Lazy;
import org.jspecify.annotations.Nullable;

/** Keeps the latest pair's reference, read and prepared, for the pairs that share it. */
public final class LastReference {
  private @Nullable Entry last;

  /** A reference as it was read, and as the solver takes it. */
  public record Entry(Object key, Lazy<ImagePlus> image, SharedReference prepared) {}

  /** The template has a say in which channels are compared. */
  public synchronized Entry of(BatchPair pair, ImagePlus reference, Layout template) {
    Request typed = pair.asTyped();
    Map<String, List<Path>> files = new TreeMap<>(typed.inputs());
    files.keySet().removeIf(option -> !option.startsWith("reference"));
    String stamp = new Request(typed.command(), files, typed.options()).stamp();
    Object key = List.of(files, stamp, template.channels(), template.valueChannels());
    if (last == null || !last.key.equals(key)) {
      last = new Entry(key, new Lazy<>(() -> Unread.loaded(reference)), new SharedReference());
    }
    return last;
  }
}
