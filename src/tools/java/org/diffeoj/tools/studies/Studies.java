package org.diffeoj.tools.studies;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.diffeoj.InputException;
import org.diffeoj.parallel.Parallel;

/** The command behind {@code tools/run studies}. */
public final class Studies {
  private static final String USAGE =
      "Usage: tools/run studies [--quick] [--only STUDY[,STUDY]...] [REFERENCE TEMPLATE]";

  private Studies() {}

  public static void main(String[] args) {
    try {
      run(System.out, args);
    } catch (InputException e) {
      System.err.println(e.getMessage());
      System.exit(2);
    }
  }

  static void run(PrintStream out, String... args) {
    List<String> words = new ArrayList<>(List.of(args));
    boolean quick = words.remove("--quick");
    boolean help = words.remove("--help");
    List<String> chosen = takeChoice(words);
    if (words.isEmpty()) {
      Path samples = Path.of(System.getProperty("diffeoj.samples", "sample-images"));
      words.add(samples.resolve("tissue-reference.tif").toString());
      words.add(samples.resolve("tissue-template.tif").toString());
    }
    if (words.size() != 2 || words.stream().anyMatch(word -> word.startsWith("--"))) {
      throw new InputException("Did not expect " + words + ". " + USAGE);
    }
    ImagePair images = ImagePair.read(Path.of(words.get(0)), Path.of(words.get(1)));
    Map<String, Runnable> studies = all(out, quick, images);
    String names = "The studies are " + String.join(", ", studies.keySet()) + ".";
    if (help) {
      out.println(USAGE + "\n" + names);
      return;
    }
    if (!studies.keySet().containsAll(chosen)) {
      throw new InputException("Not all of " + chosen + " exist. " + names);
    }
    studies.keySet().removeIf(name -> !chosen.isEmpty() && !chosen.contains(name));
    Parallel.call(
        () -> {
          studies.values().forEach(Runnable::run);
          return studies;
        });
  }

  /** Removes "--only" and its value from the words, and returns the names that it lists. */
  private static List<String> takeChoice(List<String> words) {
    int at = words.indexOf("--only");
    if (at < 0 || at == words.size() - 1) {
      return List.of();
    }
    words.remove(at);
    return List.of(words.remove(at).split(",", -1));
  }

  private static Map<String, Runnable> all(PrintStream out, boolean quick, ImagePair images) {
    TransportStudies transport = new TransportStudies(out, quick);
    PreconditionerStudies preconditioners = new PreconditionerStudies(out, quick, images);
    InversionStudies inversions = new InversionStudies(out, quick, images);
    Map<String, Runnable> studies = new LinkedHashMap<>();
    studies.put("self-convergence", transport::selfConvergence);
    studies.put("stability", transport::stability);
    studies.put("sl-against-rk2a", transport::convergenceToRk2a);
    studies.put("adjoint-error", transport::adjointError);
    studies.put("eigenvalues", preconditioners::eigenvalues);
    studies.put("kkt-error", preconditioners::kktError);
    studies.put("kkt-iterations", preconditioners::kktIterations);
    studies.put("compressible", inversions::compressible);
    studies.put("near-incompressible", inversions::nearIncompressible);
    studies.put("incompressible", inversions::incompressible);
    studies.put("headline", inversions::headline);
    studies.put("matvec", new MatvecStudy(out, quick)::run);
    return studies;
  }
}
