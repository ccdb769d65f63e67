/** Internal. NIfTI-1. */
package org.diffeoj.io.nifti;
