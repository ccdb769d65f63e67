package org.diffeoj.io.tiff;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.WideIntegers;
import org.diffeoj.io.format.Chunks;
import org.diffeoj.io.format.RawPlanes;
import org.diffeoj.io.format.Source;

/**
 * The pixels of one image in a TIFF file, in strips or tiles, which this class calls blocks. A page
 * has one plane for each sample and, if it is a volume, each slice.
 */
final class TiffPage {
  /** Uncompressed strips are read in pieces of this size, however long they are. */
  private static final int[] PIECE = {512, 64, 1};

  final int width;
  final int height;
  final int depth;
  final TiffSamples samples;
  final boolean tiled;

  private final Path path;
  private final ByteOrder order;
  private final TiffCodec codec;
  private final int[] block;
  private final long[] offsets;
  private final long[] lengths;

  TiffPage(TiffFile file, TiffFile.Directory tags) throws IOException {
    path = file.path;
    order = file.order;
    codec = TiffCodec.of(path, tags);
    samples = new TiffSamples(file, tags, codec);
    tiled = tags.number(TiffFile.TILE_WIDTH, 0) != 0;
    width = size(tags, TiffFile.WIDTH, 0);
    height = size(tags, TiffFile.HEIGHT, 0);
    depth = size(tags, TiffFile.DEPTH, 1);
    block =
        tiled
            ? new int[] {
              size(tags, TiffFile.TILE_WIDTH, 0),
              size(tags, TiffFile.TILE_HEIGHT, 0),
              size(tags, TiffFile.TILE_DEPTH, 1)
            }
            : new int[] {
              width, (int) Math.min(height, tags.number(TiffFile.ROWS_PER_STRIP, height)), 1
            };
    Source.requireSize(path, block[0], block[1], (double) samples.count * depth);
    offsets = tags.numbers(tiled ? TiffFile.TILE_OFFSETS : TiffFile.STRIP_OFFSETS);
    lengths = tags.numbers(tiled ? TiffFile.TILE_LENGTHS : TiffFile.STRIP_LENGTHS);
    requireBlocks(file);
  }

  private TiffPage(TiffPage first, long shift) {
    width = first.width;
    height = first.height;
    depth = first.depth;
    samples = first.samples;
    tiled = first.tiled;
    path = first.path;
    order = first.order;
    codec = first.codec;
    block = first.block;
    lengths = first.lengths;
    offsets = Arrays.stream(first.offsets).map(offset -> offset + shift).toArray();
  }

  /** The page that lies so many behind this one without a directory, as ImageJ's do. */
  TiffPage behind(int pages) {
    return new TiffPage(this, pages * bytes());
  }

  boolean isLike(TiffPage other) {
    return width == other.width && height == other.height && holdsTheSame(other);
  }

  /** Whatever its width and height. */
  boolean holdsTheSame(TiffPage other) {
    return depth == other.depth
        && samples.type == other.samples.type
        && samples.count == other.samples.count;
  }

  /** Whether the file holds the samples as they are, in strips. */
  boolean isRaw() {
    return codec.isPlain() && !codec.reversed() && !tiled && samples.isPlain();
  }

  long start() {
    return offsets[0];
  }

  long bytes() {
    return samples.rowBytes(width) * height * depth * (samples.count / samples.interleaved);
  }

  /** A plane of one sample or, as RGB, of the first three. */
  Object read(SampleType as, int sample, int z, WideIntegers integers) throws IOException {
    if (as == SampleType.RGB && samples.interleaved == 1) {
      byte[] red = (byte[]) read(SampleType.UINT8, 0, z, integers);
      byte[] green = (byte[]) read(SampleType.UINT8, 1, z, integers);
      byte[] blue = (byte[]) read(SampleType.UINT8, 2, z, integers);
      int[] colours = new int[red.length];
      Arrays.setAll(colours, i -> SampleType.colour(red[i], green[i], blue[i]));
      return colours;
    }
    Object plane = as.newPlane(width * height);
    int pixelBytes = samples.interleaved * samples.type.bytes;
    boolean direct = isRaw() && pixelBytes == as.bytes;
    RawPlanes raw = new RawPlanes(as, integers, order, width * height);
    ByteBuffer row = ByteBuffer.allocate(direct ? 0 : block[0] * as.bytes).order(order);
    try (RandomAccessFile in = new RandomAccessFile(path.toFile(), "r")) {
      for (int down = 0; down < blocks(1); down++) {
        int top = down * block[1];
        int rows = Math.min(block[1], height - top);
        for (int across = 0; across < blocks(0); across++) {
          int number = number(sample, across, down, z / block[2]);
          if (direct) {
            in.seek(offsets[number]);
            raw.read(in, plane, top * width, rows * width);
            continue;
          }
          byte[] bytes = decode(in, number).array();
          int count = Math.min(block[0], width - across * block[0]);
          for (int y = 0; y < rows; y++) {
            int from =
                (z % block[2] * block[1] + y) * block[0] * pixelBytes
                    + sample % samples.interleaved * samples.type.bytes;
            gather(bytes, from, pixelBytes, as.bytes, count, row.array());
            as.read(row, plane, (top + y) * width + across * block[0], count, integers);
          }
        }
      }
    }
    return plane;
  }

  /** The width and height of what {@link #chunk} reads. */
  int[] chunkSize() {
    return isRaw() ? PIECE.clone() : new int[] {block[0], block[1], 1};
  }

  /**
   * The samples that lie beside a given one, in one chunk of a slice; none if a tile was left out.
   */
  Optional<Chunks.Strided> chunk(int sample, int across, int down, int z) throws IOException {
    int step = samples.interleaved;
    try (RandomAccessFile in = new RandomAccessFile(path.toFile(), "r")) {
      if (!isRaw()) {
        int number = number(sample, across, down, z / block[2]);
        return isLeftOut(number)
            ? Optional.empty()
            : Optional.of(
                new Chunks.Strided(
                    decode(in, number),
                    samples.type,
                    z % block[2] * block[1] * block[0] * step,
                    new int[] {step, step * block[0], 0}));
      }
      int left = across * PIECE[0];
      int rowBytes = (int) samples.rowBytes(Math.min(PIECE[0], width - left));
      byte[] bytes = new byte[rowBytes * Math.min(PIECE[1], height - down * PIECE[1])];
      for (int at = 0, y = down * PIECE[1]; at < bytes.length; at += rowBytes, y++) {
        in.seek(
            offsets[number(sample, 0, y / block[1], z)]
                + y % block[1] * samples.rowBytes(width)
                + samples.rowBytes(left));
        in.readFully(bytes, at, rowBytes);
      }
      return Optional.of(
          new Chunks.Strided(
              ByteBuffer.wrap(bytes).order(order),
              samples.type,
              0,
              new int[] {step, rowBytes / samples.type.bytes, 0}));
    }
  }

  private ByteBuffer decode(RandomAccessFile in, int number) throws IOException {
    int rows = rows(number);
    int rowBytes = (int) samples.rowBytes(block[0]);
    if (isLeftOut(number)) {
      return ByteBuffer.allocate(rows * block[0] * samples.interleaved * samples.type.bytes);
    }
    byte[] stored = new byte[codec.isPlain() ? rows * rowBytes : (int) lengths[number]];
    in.seek(offsets[number]);
    in.readFully(stored);
    byte[] bytes = codec.expand(stored, block[0], rowBytes, rows, block[1] * block[2]);
    return samples.plain(bytes, block[0], rows, codec.isJfif(stored));
  }

  /** Packs {@code count} items of {@code size} bytes that lie {@code stride} bytes apart. */
  private static void gather(byte[] bytes, int from, int stride, int size, int count, byte[] out) {
    if (stride == size) {
      System.arraycopy(bytes, from, out, 0, count * size);
      return;
    }
    for (int x = 0; x < count; x++) {
      for (int b = 0; b < size; b++) {
        out[x * size + b] = bytes[from + x * stride + b];
      }
    }
  }

  private int size(TiffFile.Directory tags, int tag, int fallback) throws IOException {
    long size = tags.number(tag, fallback);
    Source.requireSize(path, size, 1, 1);
    return (int) size;
  }

  private int blocks(int axis) {
    return ((axis == 0 ? width : axis == 1 ? height : depth) - 1) / block[axis] + 1;
  }

  private int number(int sample, int across, int down, int deep) {
    return ((sample / samples.interleaved * blocks(2) + deep) * blocks(1) + down) * blocks(0)
        + across;
  }

  /** Those that a block must hold. */
  private int rows(int number) {
    return block[2] > 1
        ? block[1] * block[2]
        : Math.min(block[1], height - number / blocks(0) % blocks(1) * block[1]);
  }

  /** Scanners leave out the tiles of empty glass. */
  private boolean isLeftOut(int number) {
    return tiled && number < lengths.length && lengths[number] == 0;
  }

  /** Every block must be in the file, and long enough to hold its pixels. */
  private void requireBlocks(TiffFile file) {
    int planes = samples.count / samples.interleaved;
    double count = (double) blocks(0) * blocks(1) * blocks(2) * planes;
    if (offsets.length < count || (!codec.isPlain() && lengths.length < count)) {
      throw FileErrors.truncated(path);
    }
    double least = 0;
    for (int b = 0; b < count; b++) {
      double bytes = (double) rows(b) * (double) samples.rowBytes(block[0]);
      double stored = b < lengths.length && lengths[b] != 0 ? (double) lengths[b] : bytes;
      if (!isLeftOut(b)) {
        file.require(offsets[b], codec.isPlain() ? bytes : stored);
        least += tiled ? 0 : bytes / codec.bestRatio();
        if (stored * codec.bestRatio() < bytes) {
          throw FileErrors.truncated(path);
        }
      }
    }
    file.require(0, least);
    double largest =
        (double) block[0] * block[1] * block[2] * samples.interleaved * samples.type.bytes;
    boolean direct =
        isRaw()
            && (samples.interleaved == 1
                || (samples.colour && samples.interleaved * samples.type.bytes == 3));
    if (!direct
        && (largest > Integer.MAX_VALUE - 8
            || Arrays.stream(lengths).anyMatch(length -> length > Integer.MAX_VALUE - 8))) {
      throw FileErrors.unsupported(path, "it has a strip or tile of more than 2 GB");
    }
  }
}
