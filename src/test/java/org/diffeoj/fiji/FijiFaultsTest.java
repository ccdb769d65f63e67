package org.diffeoj.fiji;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import ij.IJ;
import ij.ImagePlus;
import java.awt.event.KeyEvent;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarFile;
import net.imglib2.img.array.ArrayImgs;
import org.diffeoj.command.RegisterCommand;
import org.diffeoj.command.SmallPair;
import org.diffeoj.io.Jvm;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.scijava.Context;
import org.scijava.command.CommandService;
import org.scijava.console.ConsoleService;
import org.scijava.module.Module;

/** What goes wrong only in Fiji's ways of running a command. */
class FijiFaultsTest {
  @TempDir Path folder;
  private String open;

  @BeforeEach
  void saveAPair() {
    open =
        "open('%s'); open('%s');"
            .formatted(
                Macros.path(SmallPair.save(SmallPair.reference(), folder)),
                Macros.path(SmallPair.save(SmallPair.template(), folder)));
  }

  @Test
  void inBatchModeASecondResultHasATitleOfItsOwn() {
    Macros.Outcome outcome =
        Macros.run(
            open
                + """
        setBatchMode(true);
        run('DiffeoJ Register', 'reference=reference.tif template=template.tif');
        run('DiffeoJ Register', 'reference=reference.tif template=template.tif model=translation');
        selectImage('template jacobian-1');
        getStatistics(area, mean, min, max);
        print(max);
        run('DiffeoJ Measure', 'table_only');
        """);

    assertThat(outcome.log()).last().isEqualTo("1");
    assertThat(outcome.finished()).isTrue();
    assertThat(Macros.shared().verdicts)
        .last()
        .asString()
        .endsWith("latest transform, of template.tif onto reference.tif.");
  }

  @Test
  void anEarlierEscapeDoesNotCancelAScriptWhichMayGivePlainImages() throws Exception {
    try (Context context = new Context()) {
      IJ.setKeyDown(KeyEvent.VK_ESCAPE);

      Module done =
          context
              .service(CommandService.class)
              .run(
                  RegisterCommand.class,
                  false,
                  "reference",
                  img(SmallPair.reference()),
                  "template",
                  img(SmallPair.template()))
              .get();

      assertThat(((ImagePlus) done.getOutput("deformed")).getProcessor().getf(11, 9))
          .isCloseTo(SmallPair.reference().getProcessor().getf(11, 9), within(10f));
    }
  }

  @ParameterizedTest
  @CsvSource({"template.tif, 0, verdict", "missing.tif, 2, no such file"})
  void runOnTheCommandLineEndsWithOneLineAndAStatus(String template, int status, String words)
      throws Exception {
    ProcessBuilder fiji =
        Jvm.of(
            Console.class,
            "--run",
            "DiffeoJ Register",
            "reference='%s',template='%s',maxIterations=3,out='%s'"
                .formatted(
                    Macros.path(folder.resolve("reference.tif")),
                    Macros.path(folder.resolve(template)),
                    Macros.path(folder.resolve("out"))));
    Process process = fiji.redirectErrorStream(true).start();

    assertThat(
            process
                .inputReader(StandardCharsets.UTF_8)
                .lines()
                .filter(line -> line.contains("DiffeoJ") || line.contains("\tat ")))
        .singleElement()
        .asString()
        .contains(words);
    assertThat(process.waitFor()).isEqualTo(status);
    assertThat(Files.exists(folder.resolve("out/report.json"))).isEqualTo(status == 0);
  }

  @Test
  void allThatWeUseOfImageJIsInTheOldestFiji() throws IOException {
    JavaClasses oldest;
    try (JarFile jar = new JarFile("target/oldest/ij-1.54g.jar")) {
      oldest = new ClassFileImporter().importJar(jar);
    }

    assertThat(
            new ClassFileImporter()
                .importPath("target/classes").stream()
                    .flatMap(type -> type.getAccessesFromSelf().stream())
                    .map(JavaAccess::getTarget)
                    .filter(target -> target.getOwner().getName().startsWith("ij.")))
        .isNotEmpty()
        .allMatch(
            target ->
                oldest.get(target.getOwner().getName()).getAllMembers().stream()
                    .anyMatch(
                        member ->
                            member
                                .getFullName()
                                .substring(member.getOwner().getName().length())
                                .equals(
                                    target
                                        .getFullName()
                                        .substring(target.getOwner().getName().length()))));
  }

  private static Object img(ImagePlus image) {
    return ArrayImgs.floats(
        (float[]) image.getProcessor().getPixels(), image.getWidth(), image.getHeight());
  }

  /** SciJava's part of Fiji's launcher. */
  public static final class Console {
    private Console() {}

    public static void main(String[] arguments) {
      System.setProperty("java.awt.headless", "true");
      System.setProperty(MenuEntry.EXIT_ON_ERROR, "true");
      new Context().service(ConsoleService.class).processArgs(arguments);
      System.exit(0);
    }
  }
}
