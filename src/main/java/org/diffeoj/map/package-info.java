/**
 * Internal. What is behind a transform: its parts, its file, its derivatives, and resampling
 * through it.
 */
package org.diffeoj.map;
