package org.diffeoj.io.format;

import ij.ImagePlus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.diffeoj.files.FileErrors;
import org.diffeoj.grid.Cells;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.Samples;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.transform.Image;

/** One resolution of an image of any size, of which any region can be read on any thread. */
public record Chunked(Path path, Layout layout, Chunks chunks) {
  /** A format without chunks is read into memory, where each plane is one. */
  public static Chunked of(Source source, int level) {
    return new Chunked(
        source.path(),
        source.layout(),
        source.levels().isEmpty() ? new InMemory(source.load()) : source.levels().get(level));
  }

  /** Along x, y and, in a volume, z. */
  public int[] size() {
    return Arrays.copyOf(chunks.size(), layout.geometry().dimensions());
  }

  /** Whether the region is 0 for want of any stored chunk. */
  public boolean isAbsent(Region region, int frame, int[] channels) {
    return chunks.fill() == 0
        && cells()
            .touching(region)
            .allMatch(number -> chunks.isAbsent(cells().index(number), frame, channels));
  }

  /** The values of a region within the image, one array per channel. */
  public float[][] read(Region region, int frame, int... channels) {
    float[][] values = new float[channels.length][Math.toIntExact((long) region.points())];
    Cells cells = cells();
    cells
        .touching(region)
        .forEach(
            number -> {
              Parallel.checkCancelled();
              try {
                List<Optional<Chunks.Strided>> stored =
                    chunks.read(cells.index(number), frame, channels);
                for (int c = 0; c < channels.length; c++) {
                  copy(stored.get(c), cells.region(number), region, values[c]);
                }
              } catch (IOException e) {
                throw FileErrors.reading(path, e);
              }
            });
    Samples samples = layout.samples;
    for (int c = 0;
        c < values.length && samples.isCalibrated() && !(chunks instanceof InMemory);
        c++) {
      samples.rescaled(values[c], samples.slope(), samples.offset());
    }
    return values;
  }

  /** Plane by plane, through slabs as thick as a chunk if memory allows. */
  public Source.Planes planes() {
    int[] size = chunks.size();
    int[] channels = IntStream.range(0, layout.valueChannels()).toArray();
    double planeBytes = (double) Float.BYTES * size[0] * size[1] * channels.length;
    int thickness =
        (int)
            Math.max(
                1,
                Math.min(
                    chunks.chunkSize()[2], Runtime.getRuntime().maxMemory() / 8.0 / planeBytes));
    return new Source.Planes() {
      private long held = -1;
      private float[][] slab = {};

      @Override
      public synchronized Object read(int index) {
        int z = index / layout.channels() % size[2];
        int frame = index / layout.channels() / size[2];
        int first = z - z % thickness;
        if (held != (long) frame * size[2] + first) {
          slab =
              Chunked.this.read(
                  new Region(new int[] {0, 0, first}, new int[] {size[0], size[1], thickness})
                      .within(size),
                  frame,
                  channels);
          held = (long) frame * size[2] + first;
        }
        int colours = channels.length / layout.channels();
        int channel = index % layout.channels() * colours;
        return layout.encode(
            Arrays.copyOfRange(slab, channel, channel + colours),
            (z - first) * layout.planePixels());
      }
    };
  }

  private Cells cells() {
    return new Cells(chunks.size(), chunks.chunkSize());
  }

  private void copy(Optional<Chunks.Strided> stored, Region chunk, Region region, float[] out) {
    Region shared = chunk.intersection(region);
    for (int z = shared.min(2); z < shared.end(2); z++) {
      for (int y = shared.min(1); y < shared.end(1); y++) {
        int at = region.indexOf(shared.min(0), y, z);
        if (stored.isEmpty()) {
          Arrays.fill(out, at, at + shared.size(0), (float) chunks.fill());
          continue;
        }
        int[] strides = stored.get().strides();
        int from =
            stored.get().offset()
                + (shared.min(0) - chunk.min(0)) * strides[0]
                + (y - chunk.min(1)) * strides[1]
                + (z - chunk.min(2)) * strides[2];
        convertRow(stored.get(), from, out, at, shared.size(0));
      }
    }
  }

  private void convertRow(Chunks.Strided stored, int from, float[] out, int at, int count) {
    ByteBuffer in = stored.bytes();
    SampleType type = stored.type();
    int step = stored.strides()[0];
    if (type == SampleType.UINT8) {
      for (int x = 0; x < count; x++) {
        out[at + x] = in.get(from + x * step) & 0xff;
      }
    } else if (type == SampleType.UINT16) {
      for (int x = 0; x < count; x++) {
        out[at + x] = in.getChar(2 * (from + x * step));
      }
    } else {
      for (int x = 0; x < count; x++) {
        out[at + x] = type.value(in, from + x * step, layout.samples.integers());
      }
    }
  }

  private record InMemory(ImagePlus image) implements Chunks {
    @Override
    public int[] size() {
      return new int[] {image.getWidth(), image.getHeight(), image.getNSlices()};
    }

    @Override
    public int[] chunkSize() {
      return new int[] {image.getWidth(), image.getHeight(), 1};
    }

    @Override
    public List<Optional<Strided>> read(int[] index, int frame, int[] channels) {
      Image section = Images.section(image, index[2], frame);
      return Arrays.stream(channels)
          .mapToObj(
              channel -> {
                ByteBuffer bytes =
                    ByteBuffer.allocate(
                        Math.multiplyExact(Float.BYTES, image.getWidth() * image.getHeight()));
                bytes.asFloatBuffer().put(Pixels.plane(section, channel, 0));
                return Optional.of(
                    new Strided(bytes, SampleType.FLOAT32, 0, new int[] {1, image.getWidth(), 0}));
              })
          .toList();
    }
  }
}
