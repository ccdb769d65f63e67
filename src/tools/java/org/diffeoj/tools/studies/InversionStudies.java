package org.diffeoj.tools.studies;

import static org.diffeoj.tools.studies.Table.fixed;
import static org.diffeoj.tools.studies.Table.power;
import static org.diffeoj.tools.studies.Table.scientific;

import java.io.PrintStream;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.register.Result;
import org.diffeoj.settings.Norm;
import org.diffeoj.settings.Preconditioner;
import org.diffeoj.settings.Preset;
import org.diffeoj.settings.Scheme;
import org.diffeoj.settings.Settings;
import org.diffeoj.settings.Volume;

/**
 * The paper's three kinds of inversion and its headline, run as users run them: through the
 * registration with the paper's preset. The quick form leaves out the slow original solver.
 */
record InversionStudies(PrintStream out, boolean quick, ImagePair images) {
  private static final String NEW = "two-level, SL(5)";
  private static final String ORIGINAL = "regularisation, RK2A(0.2)";

  void compressible() {
    Table table = table("Compressible inversion", "H2.", "Beta", "HAND");
    compare(table, "1e-1", paper(1e-1), "0.242, 8 / 21", "0.242, 8 / 58");
    compare(table, "1e-2", paper(1e-2), "0.100, 9 / 30", "0.100, 8 / 97");
    compare(table, "1e-3", paper(1e-3), "0.065, 11 / 67", "0.065, 11 / 401");
  }

  void nearIncompressible() {
    Table table = table("Near-incompressible inversion", "H1.", "Beta, beta w", "HAND");
    penalized(table, 1e-1, 1e-3, "0.157, 10 / 29", "0.155, 10 / 119");
    penalized(table, 1e-1, 1e-4, "0.150, 9 / 25", "0.148, 9 / 99");
    penalized(table, 1e-2, 1e-3, "0.066, 13 / 60", "0.066, 14 / 731");
    penalized(table, 1e-2, 1e-4, "0.054, 13 / 60", "0.053, 13 / 513");
  }

  private void penalized(Table table, double beta, double betaW, String ofNew, String ofOriginal) {
    Settings.Builder settings = paper(beta).norm(Norm.H1).volume(Volume.PENALIZED).betaW(betaW);
    compare(table, power(beta) + ", " + power(betaW), settings, ofNew, ofOriginal);
  }

  void incompressible() {
    Table table =
        table(
            "Incompressible inversion",
            "Beta 1e-2. The paper's figures are for other images and an unstated beta.",
            "Norm",
            "UT");
    compare(table, "H1", preserved(Norm.H1), "0.014, 13 / 43", "0.014, 12 / 137");
    compare(table, "H2", preserved(Norm.H2), "0.190, 16 / 53", "0.190, 17 / 177");
    compare(table, "H3", preserved(Norm.H3), "0.624, 36 / 111", "0.624, 34 / 402");
  }

  private static Settings.Builder preserved(Norm norm) {
    return paper(1e-2).norm(norm).volume(Volume.PRESERVED);
  }

  void headline() {
    // Neither side should pay for compiling the code that they share.
    images.register(original(paper(1e-1)).maxIterations(2).build());
    images.register(paper(1e-1).build());
    Result slow = images.register(original(paper(1e-3)).build());
    Result fast = images.register(paper(1e-3).build());
    Table table =
        new Table(
            out,
            "Headline",
            "H2, beta 1e-3, one after the other in a warm JVM.",
            "Solver",
            "Mismatch",
            "Steps / matvecs",
            "Seconds",
            "Speed-up",
            "Paper (HAND)");
    table.row(ORIGINAL, fixed(slow.mismatch(), 4), work(slow), fixed(slow.seconds(), 2), 1, 1);
    String speedUp = fixed(slow.seconds() / fast.seconds(), 1);
    table.row(NEW, fixed(fast.mismatch(), 4), work(fast), fixed(fast.seconds(), 2), speedUp, 14.9);
  }

  private Table table(String title, String note, String varied, String publishedPair) {
    return new Table(
        out,
        title,
        note,
        varied,
        "Solver",
        "Mismatch",
        "Steps / matvecs",
        "Paper (" + publishedPair + ")",
        "Gradient",
        "Jacobian");
  }

  private void compare(
      Table table, String label, Settings.Builder settings, String ofNew, String ofOriginal) {
    row(table, label, NEW, settings.build(), ofNew);
    if (!quick) {
      row(table, label, ORIGINAL, original(settings).build(), ofOriginal);
    }
  }

  private void row(Table table, String label, String solver, Settings settings, String published) {
    Result result = images.register(settings);
    ValueRange jacobian = result.map().jacobianRange();
    table.row(
        label,
        solver,
        fixed(result.mismatch(), 4),
        work(result),
        published,
        scientific(result.gradient()),
        fixed(jacobian.min(), 3) + " to " + fixed(jacobian.max(), 3));
  }

  private static String work(Result result) {
    return result.iterations() + " / " + result.matvecs();
  }

  private static Settings.Builder paper(double beta) {
    return Settings.builder().preset(Preset.PAPER).beta(beta);
  }

  private static Settings.Builder original(Settings.Builder settings) {
    return settings.scheme(Scheme.RK2A).preconditioner(Preconditioner.REGULARIZATION);
  }
}
