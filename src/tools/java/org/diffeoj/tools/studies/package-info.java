/**
 * Reruns the numerical studies of Mang and Biros (2017) and prints them as Markdown tables beside
 * the published figures. The tests check a part of the same numbers through the same classes.
 */
package org.diffeoj.tools.studies;
