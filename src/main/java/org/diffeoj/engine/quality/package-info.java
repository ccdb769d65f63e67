/** Internal. The last stage: how far off a result may be, and whether it can be trusted. */
package org.diffeoj.engine.quality;
