package org.diffeoj.fiji.entry;

import ij.IJ;
import org.scijava.Priority;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/**
 * Puts Register first in Fiji's search bar, which shows only eight menu entries, in the order of
 * the alphabet.
 */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Register...",
    description = "Bends one image onto another.",
    priority = Priority.HIGH)
public final class SearchHit implements Command {
  /** For SciJava to call. */
  public SearchHit() {}

  @Override
  public void run() {
    IJ.doCommand("DiffeoJ Register");
  }
}
