/** Internal. OME-Zarr and N5: folders of chunks. */
package org.diffeoj.io.zarr;
