/**
 * The SciJava commands. Each option is declared once, as an annotated field; the dialog, the macro
 * keys, the shell's flags, the help and the checks are all derived from it by {@link
 * org.diffeoj.command.Option}.
 *
 * <p>The commands' class names and their parameters' names are public; all else here is internal.
 */
package org.diffeoj.command;
