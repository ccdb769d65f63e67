/**
 * Draws the sample images, and scenes of any size for the tests. A scene is a function of position
 * and a warp is a formula, so a pair's true deformation is exact and owes nothing to DiffeoJ's own
 * interpolation or flows. The same seed always gives the same pixels.
 */
package org.diffeoj.tools.samples;
