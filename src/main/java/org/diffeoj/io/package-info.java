/**
 * Images, points and transforms, to and from files and ImageJ's {@code ImagePlus}. Internal.
 *
 * <p>An image is a {@link org.diffeoj.io.Layout} plus planes, each a pixel array as ImageJ holds
 * it, in ImageJ's order: channel, then slice, then frame. Readers return all of a file or throw
 * {@link org.diffeoj.InputException}; none opens a dialog. Writers are given paths that {@link
 * org.diffeoj.io.Outputs} has reserved, which makes their files appear whole or not at all.
 */
package org.diffeoj.io;
