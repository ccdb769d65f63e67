package org.diffeoj.fiji.entry;

import org.diffeoj.options.DiffeoCommand;
import org.scijava.Priority;
import org.scijava.module.Module;
import org.scijava.module.ModuleItem;
import org.scijava.module.process.AbstractPreprocessorPlugin;
import org.scijava.module.process.PreprocessorPlugin;
import org.scijava.plugin.Plugin;

/**
 * Leaves an option that a script omits at its default. SciJava's later preprocessors would set an
 * omitted number to 0, and ask for the rest in a dialog.
 */
@Plugin(type = PreprocessorPlugin.class, priority = Priority.EXTREMELY_HIGH)
public final class OmittedOptions extends AbstractPreprocessorPlugin {
  /** For SciJava to call. */
  public OmittedOptions() {}

  @Override
  public void process(Module module) {
    if (Menu.isJavaRecent() && module.getDelegateObject() instanceof DiffeoCommand) {
      for (ModuleItem<?> input : module.getInfo().inputs()) {
        if (!input.isRequired()) {
          module.resolveInput(input.getName());
        }
      }
    }
  }
}
