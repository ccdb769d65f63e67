package org.diffeoj.tools.threads;

import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import org.diffeoj.imagej.Images;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.register.Registration;
import org.diffeoj.settings.Settings;
import org.diffeoj.tools.studies.Timings;
import org.diffeoj.transform.Image;

/**
 * Times the default solve on one thread and on two, in a warm JVM. Two separate solves at once show
 * the most that the machine allows, since its cores may share memory, caches or a host.
 */
public final class Scaling {
  private static final int WARM_UP = 3;
  private static final int ROUNDS = 21;

  private final Image reference;
  private final Image template;

  private Scaling(Path reference, Path template) {
    this.reference = Images.forMatching(ImageFiles.open(reference), 0);
    this.template = Images.forMatching(ImageFiles.open(template), 0);
  }

  public static void main(String[] args) {
    if (args.length != 2) {
      System.err.println("Usage: tools/run threads REFERENCE TEMPLATE");
      System.exit(2);
    }
    Scaling pair = new Scaling(Path.of(args[0]), Path.of(args[1]));
    double[] seconds =
        Timings.medians(
            WARM_UP, ROUNDS, () -> pair.solve(1), () -> pair.solve(2), pair::solveTwice);
    System.out.printf(
        Locale.ROOT,
        "Medians of %d rounds%n1 thread: %.3f s%n2 threads: %.3f s, a gain of %.2f%n"
            + "2 solves at once: %.3f s, a gain of %.2f%n",
        ROUNDS,
        seconds[0],
        seconds[1],
        seconds[0] / seconds[1],
        seconds[2],
        2 * seconds[0] / seconds[2]);
  }

  private double solve(int threads) {
    Settings settings = Settings.builder().threads(threads).build();
    return Registration.of(reference, template).settings(settings).run().seconds();
  }

  private double solveTwice() {
    CompletableFuture<Double> other = CompletableFuture.supplyAsync(() -> solve(1));
    return (solve(1) + other.join()) / 2;
  }
}
