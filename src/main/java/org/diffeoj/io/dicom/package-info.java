/** Internal. DICOM. */
package org.diffeoj.io.dicom;
