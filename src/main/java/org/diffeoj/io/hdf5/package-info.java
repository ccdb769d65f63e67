/** HDF5 files: arrays as images, BigDataViewer, and ITK transforms. Internal. */
package org.diffeoj.io.hdf5;
