/** The shell: turns arguments into a command's inputs, and its failures into exit statuses. */
package org.diffeoj.cli;
