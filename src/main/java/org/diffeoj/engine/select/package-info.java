/** Internal. The third stage: the candidate that best predicts hidden pixels, and its β. */
package org.diffeoj.engine.select;
