package org.diffeoj.io.nifti;

import ij.measure.Calibration;
import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Appearance;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.Samples;
import org.diffeoj.io.format.ImageFormat;
import org.diffeoj.io.format.RawPlanes;
import org.diffeoj.io.format.Source;

/** Reads a NIfTI-1 file, plain or gzipped. Scaled pixels become floats that hold their values. */
final class NiftiReader implements Source.Planes {
  private static final int BEST_GZIP_RATIO = 1032;

  private final Path path;
  private final boolean gzipped;
  private final NiftiHeader header;
  private final Samples stored;
  private final Layout layout;
  private final RawPlanes raw;
  private final long planeBytes;

  /**
   * Gzip cannot seek, and a file holds channel after channel. So each channel's stream stays open
   * between planes, at the plane after the last one read.
   */
  private final Map<Integer, DataInputStream> streamAtPlane = new HashMap<>();

  private NiftiReader(Path path) throws IOException {
    this.path = path;
    byte[] start = ImageFormat.start(path);
    gzipped = start[0] == 0x1f && start[1] == (byte) 0x8b;
    byte[] headerBytes = new byte[NiftiHeader.LENGTH];
    try (DataInputStream in = openAt(0)) {
      in.readFully(headerBytes);
    }
    header = new NiftiHeader(path, headerBytes);
    double planes = (double) header.size(2) * header.size(3) * header.size(4);
    planeBytes = (long) header.size(0) * header.size(1) * header.type().bytes;
    double room = (double) Files.size(path) * (gzipped ? BEST_GZIP_RATIO : 1);
    if ((double) header.pixelsStart() + planes * (double) planeBytes > room) {
      throw FileErrors.truncated(path);
    }
    Source.requireSize(path, header.size(0), header.size(1), planes);
    stored = Samples.of(header.type());
    Calibration calibration = new Calibration();
    calibration.frameInterval = header.frameInterval();
    layout =
        new Layout(
            header.geometry(),
            header.size(4),
            header.size(2),
            header.size(3),
            isScaled() ? Samples.of(SampleType.FLOAT32) : stored,
            Appearance.PLAIN,
            calibration,
            List.of());
    raw = new RawPlanes(header.type(), stored.integers(), header.order(), layout.planePixels());
  }

  static Source open(Path path) throws IOException {
    NiftiReader reader = new NiftiReader(path);
    return new Source(path, reader.layout, reader);
  }

  @Override
  public synchronized Object read(int index) throws IOException {
    int perChannel = layout.slices() * layout.frames();
    int position = index % layout.channels() * perChannel + index / layout.channels();
    DataInputStream in = streamAtPlane.remove(position);
    if (in == null) {
      closeStreamOf(position / perChannel, perChannel);
      in = openAt(header.pixelsStart() + position * planeBytes);
    }
    boolean keep = false;
    try {
      Object plane = header.type().newPlane(layout.planePixels());
      raw.read(in, plane, 0, layout.planePixels());
      if (gzipped && position + 1 == layout.planeCount()) {
        in.transferTo(OutputStream.nullOutputStream()); // Reaches the checksum.
      }
      keep = gzipped && (position + 1) % perChannel != 0;
      return isScaled() ? stored.rescaled(plane, header.slope(), header.intercept()) : plane;
    } finally {
      if (keep) {
        streamAtPlane.put(position + 1, in);
      } else {
        in.close();
      }
    }
  }

  private void closeStreamOf(int channel, int perChannel) throws IOException {
    for (int position : List.copyOf(streamAtPlane.keySet())) {
      if (position / perChannel == channel) {
        streamAtPlane.remove(position).close();
      }
    }
  }

  private boolean isScaled() {
    return header.slope() != 1 || header.intercept() != 0;
  }

  private DataInputStream openAt(long offset) throws IOException {
    InputStream in = new FileInputStream(path.toFile());
    try {
      if (gzipped) {
        in = new GZIPInputStream(in, 1 << 16);
      }
      in.skipNBytes(offset);
      return new DataInputStream(in);
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }
}
