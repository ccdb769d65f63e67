package org.diffeoj.fiji;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ij.Executer;
import ij.IJ;
import ij.ImageJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.Roi;
import ij.plugin.frame.Recorder;
import ij.plugin.frame.RoiManager;
import java.awt.event.KeyEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.command.FaceDown;
import org.diffeoj.command.SmallPair;
import org.diffeoj.fiji.review.OpenReview;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.options.Commands;
import org.diffeoj.transform.Transform;
import org.diffeoj.workflow.pair.TransformFolder;
import org.diffeoj.workflow.review.Reviewed;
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
  private static final String EXPERT = "Expert options...";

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
    OpenReview.closeAll();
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
        .tick("Plot the convergence")
        .close(EXPERT);
    OpenDialog.titled(REGISTER + ": expert options").set("Tolerance", "1e-4").close("OK");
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
    assertThat(WindowManager.getWindow("DiffeoJ iterations")).isNull();
  }

  @Test
  void aResultIsCorrectedTakenBackSavedAndRepeatedByTheMacro()
      throws InterruptedException, IOException {
    double[] corner = {5, 27};
    int recordedBefore = recorder.getText().length();
    Thread command = choose(REGISTER);
    OpenDialog.titled(REGISTER).close("OK");
    command.join();
    OpenReview window = OpenReview.await();
    Transform first = latest();
    float[] shown = (float[]) WindowManager.getImage("day 2 deformed").getProcessor().getPixels();
    float[] firstPixels = shown.clone();
    assertThat(window.verdict()).startsWith("Good");
    window.click("Landmark").drag(new double[] {7, 27}, corner);
    assertThat(latest()).isSameAs(first);

    window.click("Refine");
    assertThat(latest().applyInverse(corner))
        .containsExactly(first.applyInverse(7, 27), within(0.4));
    assertThat(shown).isNotEqualTo(firstPixels);

    window.click("Undo");
    assertThat(latest()).isSameAs(first);
    assertThat(shown).isEqualTo(firstPixels);

    window
        .click("Ignore")
        .drag(new double[] {30, 8}, new double[] {26, 8})
        .click("Refine")
        .click("Save...");
    Path saved = folder.resolve("saved.diffeoj");
    OpenDialog.titled("DiffeoJ Save Transform").set("Output file", saved.toString()).close("OK");
    OpenDialog.await(
        "the recording",
        () -> Optional.of(lastRecordedRun()).filter(line -> line.contains("Save")));
    assertThat(Transform.load(saved).applyInverse(corner))
        .isEqualTo(latest().applyInverse(corner))
        .isNotEqualTo(first.applyInverse(corner));
    assertThat(WindowManager.getImageCount()).isEqualTo(5);

    byte[] byHand = Files.readAllBytes(saved);
    Files.delete(saved);
    Macros.run(
        "open('%s'); open('%s'); %s"
            .formatted(
                Macros.path(reference),
                Macros.path(template),
                recorder.getText().substring(recordedBefore)));
    assertThat(saved).hasBinaryContent(byHand);
  }

  @Test
  void aFailedSectionIsMendedWithTheMouseAndReplayedHeadless()
      throws InterruptedException, IOException {
    FaceDown images = FaceDown.in(folder.resolve("in"), 2);
    Path out = folder.resolve("out");
    ShellRun.of("sections", images.folder(), "--out", out);
    Thread command = choose("DiffeoJ Review");
    OpenDialog.titled("DiffeoJ Review").set("Folder (empty: latest)", out.toString()).close("OK");
    command.join();
    OpenReview window = OpenReview.await();
    assertThat(window.verdict()).startsWith("Failed");

    window
        .click("Flip left and right")
        .click("Turn")
        .drag(new double[] {96, 56}, new double[] {76, 91})
        .click("Refine");
    assertThat(window.verdict()).startsWith("Good");
    assertThat(window.questionOnClosing()).contains("not saved");
    window.click("Save");

    assertThat(lastRecordedRun()).containsPattern("corrections=\\[3 turn=(59|60|61) flip]");
    TransformFolder found = new TransformFolder(out);
    assertThat(images.apart(2, found.read(2), 4, found.read(4))).isLessThan(1);
    byte[] byHand = Files.readAllBytes(out.resolve("deformed.tif"));
    Files.delete(out.resolve("deformed.tif"));
    Macros.run("run('DiffeoJ Review', 'folder=[%s] replay');".formatted(Macros.path(out)));
    assertThat(out.resolve("deformed.tif")).hasBinaryContent(byHand);
  }

  @Test
  void aSeriesAsksWhatToRemoveAndEndsInTheReview() throws InterruptedException {
    SmallPair.volume("movie", 4, 0).show();
    Thread command = choose("DiffeoJ Register Series");
    OpenDialog.titled("DiffeoJ Register Series: what to remove").close("OK");
    OpenDialog.titled("DiffeoJ Register Series").set("Stack", "movie").close("OK");
    command.join();
    assertThat(lastRecordedRun()).contains("model=translation");
    assertThat(OpenReview.await().window().getTitle()).endsWith("the latest result");
    WindowManager.getWindow("Frames").dispose();
  }

  @Test
  void aMacroOpensNoReviewAndCarriesTheSelectedRoisOnce() {
    IJ.run(REGISTER, "reference=[day 1 [a].tif] template=[day 2.tif]");
    RoiManager manager = RoiManager.getRoiManager();
    for (String name : Arrays.asList("a", null)) {
      Roi roi = new Roi(10, 10, 8, 8);
      roi.setName(name);
      manager.addRoi(roi);
    }

    manager.select(1);
    IJ.run("DiffeoJ Apply", "roi_manager");
    manager.deselect();
    IJ.run("DiffeoJ Apply", "roi_manager");

    assertThat(manager.getRoisAsArray())
        .extracting(Roi::getName)
        .containsExactly(
            "a", "0014-0014", "0014-0014 deformed", "a deformed", "0014-0014 deformed-1");
    assertThat(OpenReview.all()).isEmpty();
    assertThat(WindowManager.getWindow("DiffeoJ iterations")).isNotNull();
    manager.close();
    WindowManager.getWindow("DiffeoJ iterations").dispose();
    WindowManager.removeWindow(WindowManager.getWindow("DiffeoJ iterations"));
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
    OpenDialog.titled(REGISTER + ": more options").set("Threads", "2").close(EXPERT);
    OpenDialog.titled(REGISTER + ": expert options")
        .set("Scheme", "rk2a")
        .set("CFL number", "0.01")
        .set("Beta", "1e-6")
        .set("Tolerance", "1e-8")
        .set("Max iterations", "10000")
        .close("OK");
    OpenDialog.titled(REGISTER).close("OK");
    OpenDialog.await("the solver", DialogIT::worker);

    IJ.setKeyDown(KeyEvent.VK_ESCAPE);

    command.join();
    OpenDialog.await(
        "the review to close",
        () -> Optional.of(command).filter(done -> OpenReview.all().findAny().isEmpty()));
    assertThat(worker()).isEmpty();
    assertThat(WindowManager.getImageCount()).isEqualTo(2);
  }

  @ParameterizedTest
  @FieldSource("org.diffeoj.options.Commands#NAMES")
  void everyDialogHasHelp(String name) throws InterruptedException {
    String label = Commands.declaration(Commands.create(name)).label();
    Thread command = choose(label);
    if (name.equals("series")) {
      OpenDialog.titled(label + ": what to remove").close("OK");
    }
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

  private static Transform latest() {
    return Reviewed.latest().review().result().orElseThrow().transform();
  }
}
