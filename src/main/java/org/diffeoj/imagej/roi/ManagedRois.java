package org.diffeoj.imagej.roi;

import ij.gui.Roi;
import ij.plugin.frame.RoiManager;
import java.awt.GraphicsEnvironment;
import java.util.List;
import org.diffeoj.InputException;

/** The ROIs in ImageJ's ROI Manager. */
public final class ManagedRois {
  private ManagedRois() {}

  public static List<Roi> all() {
    RoiManager manager = GraphicsEnvironment.isHeadless() ? null : RoiManager.getInstance2();
    if (manager == null || manager.getCount() == 0) {
      throw new InputException(
          "The ROI Manager is closed or empty. Add ROIs to it, or choose a file of ROIs.");
    }
    return List.of(manager.getRoisAsArray());
  }
}
