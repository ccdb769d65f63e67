/**
 * A registration's result as a map between two image geometries: {@link
 * org.diffeoj.transform.Transform} carries images and points and measures the deformation, and
 * {@link org.diffeoj.transform.Chain} joins and reverses transforms.
 */
package org.diffeoj.transform;
