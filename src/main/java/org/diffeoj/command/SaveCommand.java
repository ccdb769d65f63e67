package org.diffeoj.command;

import java.io.File;
import java.nio.file.Path;
import java.util.Locale;
import org.diffeoj.job.Job;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.options.DiffeoCommand;
import org.diffeoj.workflow.pair.LatestTransform;
import org.diffeoj.workflow.pair.PairFolder;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Saves a result after the fact. */
@Plugin(
    type = Command.class,
    label = "DiffeoJ Save Transform",
    description = "Saves the transform of the latest registration, with its corrections.",
    visible = false,
    headless = true)
public final class SaveCommand extends DiffeoCommand {
  @Parameter(
      label = "Output file",
      description =
          "A file whose name ends in .diffeoj. Any other path is a folder, which gets transform.diffeoj.",
      style = "save",
      persist = false)
  File out;

  /** Has every option at its default. */
  public SaveCommand() {}

  @Override
  protected void execute() {
    DeformationMap transform = LatestTransform.get(host());
    Path file =
        out.getName().toLowerCase(Locale.ROOT).endsWith(".diffeoj")
            ? out.toPath()
            : out.toPath().resolve(PairFolder.TRANSFORM);
    Job.write(this, file, path -> TransformFile.write(transform, path));
    host().progress(1, "saved " + file);
  }
}
