/** Internal. Images larger than memory, block by block. */
package org.diffeoj.workflow.blocks;
