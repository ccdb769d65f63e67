/**
 * Internal. The Newton–Krylov solver: objective, Hessians, preconditioners and the search for β.
 */
package org.diffeoj.solver;
