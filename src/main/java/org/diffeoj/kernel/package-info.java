/** Internal. The innermost loops, in plain Java and in the Vector API. */
package org.diffeoj.kernel;
