/** Internal. The second stage: the linear map that the flow starts from. */
package org.diffeoj.engine.prealign;
