package org.diffeoj.engine.prealign;

import org.diffeoj.map.Affine;

/** A map of reference positions to template positions, and how well the images agree under it. */
record Candidate(Affine alignment, double score) {}
