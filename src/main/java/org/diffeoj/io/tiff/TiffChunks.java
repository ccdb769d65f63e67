package org.diffeoj.io.tiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.diffeoj.io.format.Chunks;

/** One resolution of a TIFF file's image, tile by tile. */
record TiffChunks(TiffStack stack, int level) implements Chunks {
  @Override
  public int[] size() {
    TiffPage page = stack.levels().get(level).get(0);
    return new int[] {page.width, page.height, stack.order().count('Z')};
  }

  @Override
  public int[] chunkSize() {
    return stack.levels().get(level).get(0).chunkSize();
  }

  @Override
  public List<Optional<Strided>> read(int[] index, int frame, int[] channels) throws IOException {
    List<Optional<Strided>> all = new ArrayList<>();
    // Samples that lie side by side are decoded once.
    Map<Integer, Optional<Strided>> decoded = new HashMap<>();
    for (int channel : channels) {
      TiffStack.Plane plane = stack.plane(level, channel, index[2], frame);
      if (!Arrays.equals(plane.page().chunkSize(), chunkSize())) {
        throw new IOException("its pages have tiles of different sizes");
      }
      int place = plane.sample() % plane.page().samples.interleaved;
      int key = stack.order().stored(channel, index[2], frame) - place;
      Optional<Strided> chunk =
          decoded.containsKey(key)
              ? decoded.get(key)
              : plane.page().chunk(plane.sample(), index[0], index[1], plane.z());
      decoded.put(key, chunk);
      all.add(
          chunk.map(
              own -> new Strided(own.bytes(), own.type(), own.offset() + place, own.strides())));
    }
    return all;
  }
}
