/** Measures what a second thread gains. Run it with {@code tools/run threads}. */
package org.diffeoj.tools.threads;
