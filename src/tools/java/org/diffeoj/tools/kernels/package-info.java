/** JMH benchmarks of the hot kernels, on one thread. Run them with {@code tools/run kernels}. */
package org.diffeoj.tools.kernels;
