/** Internal. Parallel loops, and the threads behind them. */
package org.diffeoj.parallel;
