/** Internal. The fourth stage: the flow, from coarse to fine. */
package org.diffeoj.engine.solve;
