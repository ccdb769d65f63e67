package org.diffeoj.command;

import ij.gui.Roi;
import ij.plugin.frame.RoiManager;
import java.awt.GraphicsEnvironment;
import java.io.File;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.io.TransformFile;
import org.diffeoj.transform.Transform;
import org.jspecify.annotations.Nullable;

/** Finds the transforms and ROIs that options name, in files or in ImageJ. */
final class Sources {
  private Sources() {}

  /** Without a file, the latest registration. */
  static Transform transform(@Nullable File file) {
    return file == null ? LatestTransform.get() : TransformFile.read(file.toPath());
  }

  static List<Roi> managedRois() {
    RoiManager manager = GraphicsEnvironment.isHeadless() ? null : RoiManager.getInstance2();
    if (manager == null || manager.getCount() == 0) {
      throw new InputException(
          "The ROI Manager is closed or empty. Add ROIs to it, or choose a file of ROIs.");
    }
    return List.of(manager.getRoisAsArray());
  }
}
