package org.diffeoj.fiji;

import static org.assertj.core.api.Assertions.assertThat;

import ij.Executer;
import ij.IJ;
import ij.ImageJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.plugin.frame.Recorder;
import java.awt.event.KeyEvent;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.diffeoj.command.SmallPair;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.options.Commands;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The dialogs in a real ImageJ. They need a display. */
@DisabledIf("java.awt.GraphicsEnvironment#isHeadless")
@Timeout(120)
class DialogIT {
  private static final String REGISTER = "DiffeoJ Register";
  private static final String MORE = "More options...";
  private static Recorder recorder;

  @TempDir Path folder;
  Path reference;
  Path template;

  @BeforeAll
  static void startImageJ() throws IOException {
    System.setProperty("plugins.dir", Macros.homeWithMenus().toString());
    new ImageJ(ImageJ.EMBEDDED).exitWhenQuitting(false);
    recorder = new Recorder();
  }

  @BeforeEach
  void openAPairOfUnequalSizes() {
    CommandDialog.forgetAnswers();
    reference =
        SmallPair.save(new ImagePlus("day 1 [a].tif", SmallPair.blobs(40, 32, 0, 0)), folder);
    template = SmallPair.save(new ImagePlus("day 2.tif", SmallPair.blobs(47, 35, 0, 1.5)), folder);
    ImageFiles.open(reference).show();
    ImageFiles.open(template).show();
  }

  @AfterEach
  void closeImages() {
    IJ.resetEscape();
    for (int id : WindowManager.getIDList()) {
      WindowManager.getImage(id).close();
    }
  }

  @Test
  void theRecordedMacroGivesTheSamePixelsHeadless() throws InterruptedException {
    Thread command = choose(REGISTER);
    OpenDialog.titled(REGISTER).set("Model", "deformable").close(MORE);
    OpenDialog.titled(REGISTER + ": more options")
        .set("Pre-alignment", "rigid")
        .set("Tolerance", "1e-4")
        .tick("Plot the convergence")
        .close("OK");
    OpenDialog.titled(REGISTER).close("OK");
    command.join();

    String recorded = lastRecordedRun();
    Path replayed = folder.resolve("replayed.tif");
    Macros.run(
        "open('%s'); open('%s'); %s selectImage('day 2 deformed'); save('%s');"
            .formatted(
                Macros.path(reference), Macros.path(template), recorded, Macros.path(replayed)));

    assertThat(recorded)
        .isEqualTo(
            "run(\"DiffeoJ Register\", \"reference=[day 1 [a].tif] template=[day 2.tif] plot model=deformable prealignment=rigid tolerance=1e-4\");");
    assertThat(ImageFiles.open(replayed).getProcessor().getPixels())
        .isEqualTo(WindowManager.getImage("day 2 deformed").getProcessor().getPixels());
    assertThat(WindowManager.getImageTitles())
        .contains("day 2 velocity", "day 2 jacobian", "day 2 convergence");
    assertThat(WindowManager.getWindow("DiffeoJ iterations")).isNotNull();
  }

  @Test
  void afterBadInputTheDialogComesBackAsItWas() throws InterruptedException {
    String recordedBefore = lastRecordedRun();
    Thread command = choose(REGISTER);
    OpenDialog.titled(REGISTER).set("Smoothness", "-3").close("OK");

    OpenDialog.titled("DiffeoJ").close("OK");

    OpenDialog again = OpenDialog.titled(REGISTER);
    assertThat(again.get("Smoothness")).isEqualTo("-3");
    assertThat(again.labels()).doesNotContain("Beta", "Scheme");
    again.close("Cancel");
    command.join();
    assertThat(WindowManager.getImageCount()).isEqualTo(2);
    assertThat(lastRecordedRun()).isEqualTo(recordedBefore);
  }

  @Test
  void escapeStopsTheRunAndItsThreads() throws InterruptedException {
    Thread command = choose(REGISTER);
    OpenDialog.titled(REGISTER).close(MORE);
    OpenDialog.titled(REGISTER + ": more options")
        .set("Scheme", "rk2a")
        .set("CFL number", "0.01")
        .set("Beta", "1e-6")
        .set("Tolerance", "1e-8")
        .set("Max iterations", "10000")
        .set("Threads", "2")
        .close("OK");
    OpenDialog.titled(REGISTER).close("OK");
    OpenDialog.await("the solver", DialogIT::worker);

    IJ.setKeyDown(KeyEvent.VK_ESCAPE);

    command.join();
    assertThat(worker()).isEmpty();
    assertThat(WindowManager.getImageCount()).isEqualTo(2);
  }

  @ParameterizedTest
  @FieldSource("org.diffeoj.options.Commands#NAMES")
  void everyDialogHasHelp(String name) throws InterruptedException {
    String label = Commands.declaration(Commands.create(name)).label();
    Thread command = choose(label);
    OpenDialog dialog = OpenDialog.titled(label);

    dialog.press("Help");

    OpenDialog help = OpenDialog.titled(label + " Help");
    assertThat(help.window().getHeight()).isLessThan(900);
    help.window().dispose();
    dialog.close("Cancel");
    command.join();
  }

  /** As a click in the menu does. */
  private static Thread choose(String label) {
    Thread command = new Thread(new Executer(label), label);
    command.start();
    return command;
  }

  private static String lastRecordedRun() {
    return recorder
        .getText()
        .lines()
        .filter(line -> line.startsWith("run(\"DiffeoJ"))
        .reduce("", (earlier, later) -> later);
  }

  private static Optional<Thread> worker() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("DiffeoJ worker"))
        .findFirst();
  }
}
