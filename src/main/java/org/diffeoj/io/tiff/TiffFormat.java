package org.diffeoj.io.tiff;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.format.ImageFormat;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.io.format.Source;

/** TIFF and BigTIFF, with the descriptions that ImageJ and others add. */
public final class TiffFormat implements ImageFormat {
  @Override
  public boolean recognises(Path file, byte[] start) {
    return TiffFile.recognises(start);
  }

  @Override
  public boolean hasCompanions() {
    return true;
  }

  @Override
  public Source open(Path file) throws IOException {
    return TiffReader.open(file);
  }

  @Override
  public List<String> writtenExtensions() {
    return List.of(".tif", ".tiff");
  }

  @Override
  public Optional<String> obstacle(Layout layout, Path file) {
    return TiffWriter.obstacle(layout);
  }

  @Override
  public PlaneWriter.Encoder encoder(Layout layout, Path file) throws IOException {
    return new TiffWriter(layout, file);
  }
}
