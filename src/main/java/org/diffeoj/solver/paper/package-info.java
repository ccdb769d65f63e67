/**
 * Internal. The paper's derivatives, from the transport equations, and its two-level
 * preconditioner.
 */
package org.diffeoj.solver.paper;
