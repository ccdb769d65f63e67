package org.diffeoj.options;

/** The names of the {@code @Attr}s that say where and how an option is offered. */
public final class Hint {
  /** In the shell it is a required argument without a flag, in the order of declaration. */
  public static final String POSITIONAL = "positional";

  /** The shell requires it although Fiji does not. */
  public static final String SHELL_REQUIRED = "shell-required";

  /** A positional list that may be empty. */
  public static final String SHELL_OPTIONAL = "shell-optional";

  /** A file that may also be a folder. */
  public static final String OR_FOLDER = "or-folder";

  /** It is refused unless results are saved. */
  public static final String WITH_OUT = "with-out";

  /** The shell leaves it out. */
  public static final String FIJI_ONLY = "fiji-only";

  /** The dialog keeps it behind "More options". */
  public static final String ADVANCED = "advanced";

  /** It tunes the solver, and the dialog keeps it behind "Expert options". */
  public static final String EXPERT = "expert";

  /**
   * An image that is given as a file may be of any size: the command gets it {@link
   * org.diffeoj.io.Unread}.
   */
  public static final String BY_CHUNK = "by-chunk";

  /** A number that may also be the word "background". */
  public static final String FILL = "fill";

  /**
   * An output table for macros. The review window stands in for it, and a headless run drops it
   * rather than let it replace the Results.
   */
  public static final String INCIDENTAL = "incidental";

  /** Its value says in words what happens when the option is left out. */
  public static final String DEFAULT = "default";

  private Hint() {}
}
