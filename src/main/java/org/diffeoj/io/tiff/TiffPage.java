package org.diffeoj.io.tiff;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.WideIntegers;
import org.diffeoj.io.format.RawPlanes;
import org.diffeoj.io.format.Source;

/** The pixels of one image in a TIFF file, in strips or tiles, which this class calls blocks. */
final class TiffPage {
  final int width;
  final int height;
  final SampleType type;

  /** The planes in this page: one per sample, but one for all of RGB. */
  final int planes;

  private final Path path;
  private final ByteOrder order;
  private final TiffCodec codec;
  private final int samples;
  private final int sampleBytes;

  /** The samples that lie side by side in a block; 1 if each has blocks of its own. */
  private final int interleaved;

  private final boolean tiled;
  private final int blockWidth;
  private final int blockHeight;
  private final long[] offsets;
  private final long[] lengths;

  TiffPage(TiffFile file, TiffFile.Directory tags) throws IOException {
    path = file.path;
    order = file.order;
    long sampleCount = tags.number(TiffFile.SAMPLES_PER_PIXEL, 1);
    Source.requireSize(
        path,
        tags.number(TiffFile.WIDTH, 0),
        tags.number(TiffFile.HEIGHT, 0),
        (double) sampleCount);
    width = (int) tags.number(TiffFile.WIDTH, 0);
    height = (int) tags.number(TiffFile.HEIGHT, 0);
    samples = (int) sampleCount;
    codec = TiffCodec.of(path, tags);
    SampleType sample = sampleType(tags);
    sampleBytes = sample.bytes;
    boolean rgb = tags.number(TiffFile.PHOTOMETRIC, 1) == TiffFile.RGB && samples >= 3;
    type = rgb && sample == SampleType.UINT8 ? SampleType.RGB : sample;
    planes = type == SampleType.RGB ? 1 : samples;
    interleaved = tags.number(TiffFile.PLANAR, 1) == 2 ? 1 : samples;
    tiled = tags.number(TiffFile.TILE_WIDTH, 0) != 0;
    long across = tags.number(TiffFile.TILE_WIDTH, width);
    long down =
        tiled
            ? tags.number(TiffFile.TILE_HEIGHT, 0)
            : Math.min(height, tags.number(TiffFile.ROWS_PER_STRIP, height));
    Source.requireSize(path, across, down, 1);
    blockWidth = (int) across;
    blockHeight = (int) down;
    offsets = tags.numbers(tiled ? TiffFile.TILE_OFFSETS : TiffFile.STRIP_OFFSETS);
    lengths = tags.numbers(tiled ? TiffFile.TILE_LENGTHS : TiffFile.STRIP_LENGTHS);
    requireBlocks(file);
  }

  /** Whether the samples are whole bytes that mean grey, RGB or an index. */
  static boolean isCommon(TiffFile.Directory tags) throws IOException {
    long bits = tags.number(TiffFile.BITS_PER_SAMPLE, 1);
    return (bits == 8 || bits == 16 || bits == 32 || bits == 64)
        && tags.number(TiffFile.PHOTOMETRIC, 1) <= TiffFile.PALETTE;
  }

  boolean isLike(TiffPage other) {
    return width == other.width
        && height == other.height
        && type == other.type
        && planes == other.planes;
  }

  /** Whether further pages can follow this one's pixels without directories, as ImageJ's do. */
  boolean isRaw() {
    return codec.isPlain() && !tiled;
  }

  long start() {
    return offsets[0];
  }

  long bytes() {
    return (long) width * height * samples * sampleBytes;
  }

  /** Reads one of this page's planes, or of a page like it {@code shift} bytes further on. */
  Object read(int plane, long shift, WideIntegers integers) throws IOException {
    try (RandomAccessFile in = new RandomAccessFile(path.toFile(), "r")) {
      if (type != SampleType.RGB || interleaved > 1) {
        return read(in, shift, type, plane, integers);
      }
      byte[] red = (byte[]) read(in, shift, SampleType.UINT8, 0, integers);
      byte[] green = (byte[]) read(in, shift, SampleType.UINT8, 1, integers);
      byte[] blue = (byte[]) read(in, shift, SampleType.UINT8, 2, integers);
      int[] colours = new int[red.length];
      for (int i = 0; i < colours.length; i++) {
        colours[i] = SampleType.colour(red[i], green[i], blue[i]);
      }
      return colours;
    }
  }

  private Object read(
      RandomAccessFile in, long shift, SampleType as, int sample, WideIntegers integers)
      throws IOException {
    Object plane = as.newPlane(width * height);
    int pixelBytes = interleaved * sampleBytes;
    boolean direct = isRaw() && pixelBytes == as.bytes;
    RawPlanes raw = new RawPlanes(as, integers, order, width * height);
    ByteBuffer row = ByteBuffer.allocate(direct ? 0 : blockWidth * as.bytes).order(order);
    int block = interleaved == 1 ? sample * (int) blocksPerPlane() : 0;
    for (int top = 0; top < height; top += Math.min(blockHeight, height - top)) {
      int rows = Math.min(blockHeight, height - top);
      for (int left = 0; left < width; left += Math.min(blockWidth, width - left), block++) {
        in.seek(offsets[block] + shift);
        if (direct) {
          raw.read(in, plane, top * width, rows * width);
          continue;
        }
        int rowBytes = blockWidth * pixelBytes;
        byte[] stored = new byte[codec.isPlain() ? rows * rowBytes : (int) lengths[block]];
        in.readFully(stored);
        byte[] bytes = codec.decode(stored, rows, rowBytes, interleaved, sampleBytes, order);
        int count = Math.min(blockWidth, width - left);
        for (int y = 0; y < rows; y++) {
          int from = y * rowBytes + (interleaved == 1 ? 0 : sample * sampleBytes);
          gather(bytes, from, pixelBytes, as.bytes, count, row.array());
          as.read(row, plane, (top + y) * width + left, count, integers);
        }
      }
    }
    return plane;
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

  private long blocksPerPlane() {
    return (long) blocksAcross() * ((height - 1) / blockHeight + 1);
  }

  private int blocksAcross() {
    return (width - 1) / blockWidth + 1;
  }

  /** Every block must be in the file, and long enough to hold its pixels. */
  private void requireBlocks(TiffFile file) {
    long blocks = blocksPerPlane() * (samples / interleaved);
    if (offsets.length < blocks || (!codec.isPlain() && lengths.length < blocks)) {
      throw FileErrors.truncated(path);
    }
    file.require(0, (double) bytes() / codec.bestRatio());
    for (int b = 0; b < blocks; b++) {
      long top = b % blocksPerPlane() / blocksAcross() * blockHeight;
      double bytes =
          (double) Math.min(blockHeight, height - top) * blockWidth * interleaved * sampleBytes;
      double stored = b < lengths.length && lengths[b] != 0 ? (double) lengths[b] : bytes;
      file.require(offsets[b], codec.isPlain() ? bytes : stored);
      if (stored * codec.bestRatio() < bytes) {
        throw FileErrors.truncated(path);
      }
      boolean direct = isRaw() && interleaved * sampleBytes == type.bytes;
      if (!direct && Math.max(bytes, stored) > Integer.MAX_VALUE - 8) {
        throw FileErrors.unsupported(path, "it has a strip of more than 2 GB");
      }
    }
  }

  private SampleType sampleType(TiffFile.Directory tags) throws IOException {
    long format = tags.number(TiffFile.SAMPLE_FORMAT, 1);
    long bits = tags.number(TiffFile.BITS_PER_SAMPLE, 1);
    String kind = format == 1 || format == 4 ? "uint" : format == 2 ? "int" : "float";
    return switch (format > 4 ? "complex" : kind + bits) {
      case "uint8" -> SampleType.UINT8;
      case "int8" -> SampleType.INT8;
      case "uint16" -> SampleType.UINT16;
      case "int16" -> SampleType.INT16;
      case "uint32" -> SampleType.UINT32;
      case "int32" -> SampleType.INT32;
      case "uint64", "int64" -> SampleType.INT64;
      case "float32" -> SampleType.FLOAT32;
      case "float64" -> SampleType.FLOAT64;
      default ->
          throw FileErrors.unsupported(
              path, "its pixels have " + bits + " bits in TIFF's sample format " + format);
    };
  }
}
