package org.diffeoj.job;

import org.diffeoj.text.Names;
import org.jspecify.annotations.Nullable;

/** The formats in which a folder of results can hold its images. */
public enum Format {
  TIFF(".tif"),
  OME_TIFF(".ome.tif"),
  OME_ZARR(".ome.zarr"),
  NIFTI(".nii.gz"),
  NRRD(".nrrd");

  private final String extension;

  Format(String extension) {
    this.extension = extension;
  }

  /** The one that the option names, or else the usual one. */
  public static Format of(@Nullable String option, Format usual) {
    return option == null ? usual : Names.constant(Format.class, option);
  }

  public String fileName(String stem) {
    return stem + extension;
  }
}
