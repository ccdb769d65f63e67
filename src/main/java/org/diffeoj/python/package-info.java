/** Internal. What the Python package in {@code src/python} calls. */
package org.diffeoj.python;
