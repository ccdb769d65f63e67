package org.diffeoj.io.format;

import ij.measure.Calibration;
import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Appearance;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.Samples;
import org.diffeoj.transform.Geometry;
import org.jspecify.annotations.Nullable;

/**
 * Pixels that lie end to end in a file, as in NIfTI, NRRD and MetaImage. Slices follow each other,
 * and then frames.
 *
 * @param compression zlib or gzip, of all that follows {@code start}
 * @param skip the bytes before the first pixel, counted after expanding
 * @param interleaved whether a pixel's channels lie side by side; else channel follows channel
 */
public record RawVolume(
    Path file,
    long start,
    @Nullable Compression compression,
    long skip,
    SampleType type,
    ByteOrder order,
    boolean interleaved) {
  private static final int BEST_RATIO = 1032;

  /** Checks that the file is long enough. Scaled pixels become floats that hold their values. */
  public Source open(
      Path path,
      Geometry geometry,
      int channels,
      int frames,
      Calibration calibration,
      double slope,
      double intercept)
      throws IOException {
    int[] size = Arrays.copyOf(geometry.size(), 3);
    double bytes = geometry.pixels() * channels * frames * type.bytes;
    if ((double) skip + bytes
            > (double) (Files.size(file) - start) * (compression == null ? 1 : BEST_RATIO)
        || skip < 0) {
      throw FileErrors.truncated(path);
    }
    Source.requireSize(path, size[0], size[1], (double) Math.max(1, size[2]) * channels * frames);
    Source.requireSize(path, (long) size[0] * (interleaved ? channels : 1), size[1], 1);
    Samples stored = Samples.of(type);
    boolean scaled = slope != 1 || intercept != 0;
    Layout layout =
        new Layout(
            geometry,
            channels,
            1,
            frames,
            scaled ? Samples.of(SampleType.FLOAT32) : stored,
            Appearance.PLAIN,
            calibration,
            List.of());
    Reader reader = new Reader(this, layout, stored);
    return new Source(
            path,
            layout,
            index ->
                scaled ? stored.rescaled(reader.read(index), slope, intercept) : reader.read(index))
        .withCompanions(file);
  }

  private DataInputStream openAt(long offset) throws IOException {
    InputStream in = new FileInputStream(file.toFile());
    try {
      in.skipNBytes(start);
      in = compression == null ? in : compression.expanding(in);
      in.skipNBytes(skip + offset);
      return new DataInputStream(in);
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  private static final class Reader {
    private final RawVolume volume;
    private final Layout layout;
    private final int together;
    private final int values;
    private final RawPlanes raw;

    /**
     * A compressed file cannot seek. So each channel's stream stays open between planes, at the one
     * after the last read.
     */
    private final Map<Integer, DataInputStream> streamAtPosition = new HashMap<>();

    private int heldPosition = -1;
    private Object held = new byte[0];

    Reader(RawVolume volume, Layout layout, Samples stored) {
      this.volume = volume;
      this.layout = layout;
      together = volume.interleaved ? layout.channels() : 1;
      values = layout.planePixels() * together;
      raw = new RawPlanes(volume.type, stored.integers(), volume.order, values);
    }

    synchronized Object read(int index) throws IOException {
      int channel = index % layout.channels();
      int section = index / layout.channels();
      if (together == 1) {
        return readAt(channel * sections() + section);
      }
      if (heldPosition != section) {
        held = readAt(section);
        heldPosition = section;
      }
      Object plane = volume.type.newPlane(layout.planePixels());
      for (int i = 0; i < layout.planePixels(); i++) {
        System.arraycopy(held, i * together + channel, plane, i, 1);
      }
      return plane;
    }

    private int sections() {
      return layout.slices() * layout.frames();
    }

    private Object readAt(int position) throws IOException {
      DataInputStream in = streamAtPosition.remove(position);
      if (in == null) {
        for (int other : List.copyOf(streamAtPosition.keySet())) {
          if (other / sections() == position / sections()) {
            streamAtPosition.remove(other).close();
          }
        }
        in = volume.openAt((long) position * values * volume.type.bytes);
      }
      boolean keep = false;
      try {
        Object plane = volume.type.newPlane(values);
        raw.read(in, plane, 0, values);
        if (volume.compression != null && (position + 1) * together == layout.planeCount()) {
          in.transferTo(OutputStream.nullOutputStream()); // Reaches the checksum.
        }
        keep = volume.compression != null && (position + 1) % sections() != 0;
        return plane;
      } finally {
        if (keep) {
          streamAtPosition.put(position + 1, in);
        } else {
          in.close();
        }
      }
    }
  }
}
