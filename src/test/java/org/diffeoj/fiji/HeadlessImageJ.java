package org.diffeoj.fiji;

import static java.nio.charset.StandardCharsets.UTF_8;

import ij.IJ;
import ij.Macro;
import ij.macro.Interpreter;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import net.imagej.patcher.LegacyInjector;

/**
 * ImageJ as Fiji runs it without a display. It reads a macro file's path and argument from each
 * pair of input lines, and answers with what the macro prints and then one of two last lines.
 */
public final class HeadlessImageJ {
  static final String FINISHED = "<macro finished>";
  static final String STOPPED = "<macro stopped>";

  private HeadlessImageJ() {}

  public static void main(String[] none) throws IOException {
    LegacyInjector.preinit();
    System.setOut(new PrintStream(System.out, true, UTF_8));
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String file = requests.readLine(); file != null; file = requests.readLine()) {
      boolean finished = run(Files.readString(Path.of(file)), requests.readLine());
      IJ.runMacro("close('*'); run('Clear Results'); setBatchMode(false);");
      System.out.println(finished ? FINISHED : STOPPED);
    }
    System.exit(0);
  }

  private static boolean run(String code, String argument) {
    Interpreter interpreter = new Interpreter();
    try {
      interpreter.run(code, argument);
      return !interpreter.wasError();
    } catch (RuntimeException e) {
      if (!Macro.MACRO_CANCELED.equals(e.getMessage())) {
        e.printStackTrace();
      }
      return false;
    }
  }
}
