/** Internal. The first stage: from inputs and settings to a plan and scaled images. */
package org.diffeoj.engine.prepare;
