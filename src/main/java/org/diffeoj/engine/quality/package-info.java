/** Internal. The fourth stage: whether a result can be trusted. */
package org.diffeoj.engine.quality;
