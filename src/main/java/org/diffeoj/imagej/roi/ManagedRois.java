package org.diffeoj.imagej.roi;

import ij.gui.Roi;
import ij.plugin.frame.RoiManager;
import java.awt.GraphicsEnvironment;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.diffeoj.InputException;

/** The ROIs in ImageJ's ROI Manager. */
public final class ManagedRois {
  private ManagedRois() {}

  /**
   * The selected ones, or else all. What was carried before, and stands beside its original, is
   * left out.
   */
  public static List<Roi> toCarry(String suffix) {
    RoiManager manager = manager();
    // One that was added without a name has only its line in the list.
    for (int index = 0; index < manager.getCount(); index++) {
      if (manager.getRoi(index).getName() == null) {
        manager.getRoi(index).setName(manager.getName(index));
      }
    }
    List<Roi> chosen = List.of(manager.getSelectedRoisAsArray());
    Set<String> names =
        chosen.stream().map(roi -> String.valueOf(roi.getName())).collect(Collectors.toSet());
    return chosen.stream()
        .filter(
            roi ->
                original(roi, suffix).equals(roi.getName())
                    || !names.contains(original(roi, suffix)))
        .toList();
  }

  /** Gives carried ROIs names that the manager does not have yet. */
  public static void name(List<Roi> carried, String suffix) {
    Set<String> taken =
        all().stream().map(roi -> String.valueOf(roi.getName())).collect(Collectors.toSet());
    for (Roi roi : carried) {
      String wanted = original(roi, suffix) + " " + suffix;
      String name = wanted;
      for (int n = 1; taken.contains(name); n++) {
        name = wanted + "-" + n;
      }
      roi.setName(name);
    }
  }

  public static List<Roi> all() {
    return List.of(manager().getRoisAsArray());
  }

  private static String original(Roi roi, String suffix) {
    return String.valueOf(roi.getName()).replaceFirst(" " + suffix + "(-\\d+)?$", "");
  }

  private static RoiManager manager() {
    RoiManager manager = GraphicsEnvironment.isHeadless() ? null : RoiManager.getInstance2();
    if (manager == null || manager.getCount() == 0) {
      throw new InputException(
          "The ROI Manager is closed or empty. Add ROIs to it, or choose a file of ROIs.");
    }
    return manager;
  }
}
