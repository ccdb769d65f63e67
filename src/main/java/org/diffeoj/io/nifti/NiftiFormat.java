package org.diffeoj.io.nifti;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.diffeoj.files.FileNames;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.format.ImageFormat;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.io.format.Source;

/** NIfTI-1, plain or gzipped. */
public final class NiftiFormat implements ImageFormat {
  @Override
  public boolean recognises(Path file, byte[] start) {
    return FileNames.extension(file).startsWith(".nii");
  }

  @Override
  public Source open(Path file) throws IOException {
    return NiftiReader.open(file);
  }

  @Override
  public List<String> writtenExtensions() {
    return List.of(".nii", ".nii.gz");
  }

  @Override
  public Optional<String> obstacle(Layout layout, Path file) {
    return NiftiWriter.obstacle(layout);
  }

  @Override
  public PlaneWriter.Encoder encoder(Layout layout, Path file) throws IOException {
    return new NiftiWriter(layout, file);
  }
}
