/**
 * The bridge from ImageJ's menus and macros to the commands.
 *
 * <p>{@code plugins.config} owns the menu entries, and not SciJava. Its own handling would let
 * unknown keys and mistyped titles pass, reuse the previous run's values, withhold outputs from
 * headless macros, and let a macro go on after an error. The bridge also works in plain ImageJ.
 */
package org.diffeoj.fiji;
