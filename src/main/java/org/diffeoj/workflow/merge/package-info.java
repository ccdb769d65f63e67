/** Internal. Rounds of staining as one image. */
package org.diffeoj.workflow.merge;
