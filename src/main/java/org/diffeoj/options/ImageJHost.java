package org.diffeoj.options;

import ij.IJ;
import ij.ImagePlus;
import ij.Prefs;
import ij.WindowManager;
import java.io.File;
import java.nio.file.Path;
import java.util.function.Function;
import org.diffeoj.InputException;

/** ImageJ's status bar, Log window, Esc key and open images. It works headless too. */
public final class ImageJHost implements Host {
  /** An Esc from before the run does not count. */
  public ImageJHost() {
    IJ.resetEscape();
  }

  @Override
  public void progress(double fraction, String status) {
    IJ.showProgress(fraction);
    IJ.showStatus("DiffeoJ: " + status);
  }

  @Override
  public boolean cancelled() {
    return IJ.escapePressed();
  }

  @Override
  public void warn(String message) {
    IJ.log("DiffeoJ warning: " + message);
  }

  @Override
  public void record(String line) {
    IJ.log("DiffeoJ: " + line);
  }

  @Override
  public void print(String line) {
    IJ.log(line);
  }

  @Override
  public int threads() {
    return Prefs.getThreads();
  }

  @Override
  public ImagePlus image(String name, Function<Path, ImagePlus> opener) {
    ImagePlus found = null;
    int[] ids = WindowManager.getIDList();
    for (int id : ids == null ? new int[0] : ids) {
      ImagePlus image = WindowManager.getImage(id);
      if (image != null && image.getTitle().equals(name)) {
        // In batch mode, ImageJ may list an image twice.
        if (found != null && found.getID() != image.getID()) {
          throw new InputException(
              "Several open images are titled \"" + name + "\". Rename or close all but one.");
        }
        found = image;
      }
    }
    if (found != null) {
      return found;
    }
    if (name.isEmpty()
        || !(new File(name).exists() || new File(name.replaceFirst("#\\d+$", "")).isFile())) {
      throw new InputException(
          "No open image is titled \""
              + name
              + "\", and there is no such file. Give a window's exact title or a full path.");
    }
    return opener.apply(Path.of(name));
  }
}
