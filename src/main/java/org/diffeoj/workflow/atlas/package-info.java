/** Internal. The mean of a group of images, biased to none of them. */
package org.diffeoj.workflow.atlas;
