package org.diffeoj.io.dicom;

import ij.io.Opener;
import java.io.IOException;
import java.nio.file.Path;
import org.diffeoj.io.format.ImageFormat;
import org.diffeoj.io.format.ImageJFormats;
import org.diffeoj.io.format.Source;

/** DICOM files of one slice or of several frames. */
public enum DicomFormat implements ImageFormat {
  /** Its preamble may be a TIFF header, so this is asked before TIFF. */
  WITH_PREAMBLE,
  /** Old files, which only a guess can tell, so this is asked after the other formats. */
  WITHOUT_PREAMBLE;

  @Override
  public boolean recognises(Path file, byte[] start) {
    return this == WITH_PREAMBLE
        ? DicomTags.recognises(start)
        : ImageJFormats.format(file) == Opener.DICOM;
  }

  @Override
  public Source open(Path file) throws IOException {
    return new Dicom(file).source();
  }

  /**
   * Whether a DICOM file is an image, unlike the index and the notes that scanners put beside them.
   */
  public static boolean isImage(Path file) {
    return new Dicom(file).isImage();
  }
}
