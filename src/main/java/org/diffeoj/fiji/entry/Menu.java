package org.diffeoj.fiji.entry;

import ij.IJ;
import ij.Macro;
import ij.plugin.PlugIn;
import org.diffeoj.fiji.MenuEntry;
import org.diffeoj.fiji.OpenSamples;

/** What {@code plugins.config} names. Its argument is a command's word, or the samples to open. */
public final class Menu implements PlugIn {
  private static final String OPEN = "open ";

  /** For ImageJ to call. */
  public Menu() {}

  static boolean isJavaRecent() {
    return Double.parseDouble(System.getProperty("java.specification.version")) >= 17;
  }

  @Override
  public void run(String argument) {
    if (!isJavaRecent()) {
      IJ.error(
          "DiffeoJ",
          "DiffeoJ needs Java 17 or later, and this is Java "
              + System.getProperty("java.version")
              + ".\nInstall Fiji's \"latest\" download, which brings it.");
      throw new RuntimeException(Macro.MACRO_CANCELED);
    }
    if (argument.startsWith(OPEN)) {
      OpenSamples.run(argument.substring(OPEN.length()));
    } else {
      MenuEntry.run(argument);
    }
  }
}
