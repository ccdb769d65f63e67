package org.diffeoj.io.nifti;

/** Where the fields of a NIfTI header lie. The second version has 64-bit sizes and reals. */
enum NiftiVersion {
  ONE(348, 344, 40, 70, 76, 108, 112, 123, 252, 256, 280),
  TWO(540, 4, 16, 12, 104, 168, 176, 500, 344, 352, 400);

  final int length;
  final int magic;
  final int dim;
  final int datatype;
  final int pixdim;
  final int voxOffset;
  final int slope;
  final int units;
  final int qformCode;
  final int quaternion;
  final int sform;

  NiftiVersion(int... offsets) {
    length = offsets[0];
    magic = offsets[1];
    dim = offsets[2];
    datatype = offsets[3];
    pixdim = offsets[4];
    voxOffset = offsets[5];
    slope = offsets[6];
    units = offsets[7];
    qformCode = offsets[8];
    quaternion = offsets[9];
    sform = offsets[10];
  }
}
