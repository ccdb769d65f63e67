/** Internal. The third stage: the flow, from coarse to fine. */
package org.diffeoj.engine.solve;
