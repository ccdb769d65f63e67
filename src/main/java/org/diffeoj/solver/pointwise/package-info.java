/**
 * Internal. The default's derivatives: the paper's equations along their characteristics, with a
 * pointwise Hessian.
 */
package org.diffeoj.solver.pointwise;
