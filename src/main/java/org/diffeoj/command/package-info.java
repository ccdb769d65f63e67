/** The SciJava commands. Their class names and their parameters' names are public. */
package org.diffeoj.command;
