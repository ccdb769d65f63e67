package org.diffeoj.io.bioformats;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.format.Chunks;

/** One resolution of an image in Bio-Formats. Its reader serves one thread at a time. */
final class Tiles implements Chunks {
  /** A file's own tiles are joined or cut to about this side. */
  private static final int SIDE = 1024;

  private final Remote reader;
  private final int level;
  private final SampleType type;
  private final int[] size;
  private final int[] tile;

  Tiles(Remote reader, int level, SampleType type) throws IOException {
    this.reader = reader;
    this.level = level;
    this.type = type;
    reader.call("setResolution", level);
    size = new int[] {reader.count("getSizeX"), reader.count("getSizeY"), reader.count("getSizeZ")};
    tile =
        new int[] {
          side(reader.count("getOptimalTileWidth")), side(reader.count("getOptimalTileHeight")), 1
        };
  }

  @Override
  public int[] size() {
    return size.clone();
  }

  @Override
  public int[] chunkSize() {
    return tile.clone();
  }

  @Override
  public List<Optional<Strided>> read(int[] index, int frame, int[] channels) throws IOException {
    int x = index[0] * tile[0];
    int y = index[1] * tile[1];
    int width = Math.min(tile[0], size[0] - x);
    int height = Math.min(tile[1], size[1] - y);
    Map<Integer, byte[]> planes = new HashMap<>();
    List<Optional<Strided>> found = new ArrayList<>();
    synchronized (reader) {
      reader.call("setResolution", level);
      int samples = reader.count("getRGBChannelCount");
      int step = reader.get(Boolean.class, "isInterleaved") ? samples : 1;
      ByteOrder order =
          reader.get(Boolean.class, "isLittleEndian")
              ? ByteOrder.LITTLE_ENDIAN
              : ByteOrder.BIG_ENDIAN;
      for (int channel : channels) {
        int plane = reader.count("getIndex", index[2], channel / samples, frame);
        if (!planes.containsKey(plane)) {
          planes.put(plane, reader.get(byte[].class, "openBytes", plane, x, y, width, height));
        }
        found.add(
            Optional.of(
                new Strided(
                    ByteBuffer.wrap(planes.get(plane)).order(order),
                    type,
                    channel % samples * (step > 1 ? 1 : width * height),
                    new int[] {step, step * width, 0})));
      }
    }
    return found;
  }

  private static int side(int own) {
    return own < 1 || own > 4 * SIDE ? SIDE : own * Math.max(1, SIDE / own);
  }
}
