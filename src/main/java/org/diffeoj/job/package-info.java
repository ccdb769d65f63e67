/**
 * Internal. A job's place on disk: its manifest, its lock, what can be resumed, and its results.
 */
package org.diffeoj.job;
