package org.diffeoj.io.tiff;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import org.diffeoj.files.FileErrors;
import org.diffeoj.grid.Cells;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.Samples;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.format.Source;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.space.Units;
import org.diffeoj.transform.Geometry;

/**
 * Writes a pyramidal OME-TIFF of any size: a BigTIFF of deflated tiles, with each page's levels
 * below it.
 */
public final class PyramidWriter {
  private static final int TILE = 512;

  /** A plane is read in cells of so many tiles a side, and a volume in columns of one tile. */
  private static final int TILES_PER_CELL = 2;

  private static final int MAX_SLICES = 32;
  private static final int CELLS_AT_ONCE = 8;

  private final Layout layout;
  private final SampleType type;
  private final RandomAccessFile out;

  private PyramidWriter(Layout layout, RandomAccessFile out) {
    this.layout = layout;
    this.out = out;
    type = TiffWriter.storedType(layout);
  }

  /** From a source whose levels have the layout's channels and slices. */
  public static void write(Source pyramid, Layout layout, Path file, DoubleConsumer progress) {
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      out.setLength(0);
      out.write(TiffFields.header(true, 0));
      PyramidWriter writer = new PyramidWriter(layout, out);
      List<List<TiffFields>> levels = new ArrayList<>();
      for (int level = 0; level < pyramid.levels().size(); level++) {
        levels.add(writer.tiles(Chunked.of(pyramid, level), level == 0 ? progress : share -> {}));
      }
      writer.directories(levels);
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  /** Writes a level's tiles, and returns the tags of each plane. */
  private List<TiffFields> tiles(Chunked level, DoubleConsumer progress) throws IOException {
    int[] size = level.chunks().size();
    Cells tiles = new Cells(Arrays.copyOf(size, 2), new int[] {TILE, TILE});
    int side = size[2] > 1 ? TILE : TILES_PER_CELL * TILE;
    Cells cells =
        new Cells(
            size, new int[] {side, side, Math.min(MAX_SLICES, level.chunks().chunkSize()[2])});
    long[][] offsets = new long[layout.planeCount()][tiles.count()];
    long[][] lengths = new long[layout.planeCount()][tiles.count()];
    int count = cells.count() * layout.channels() * layout.frames();
    int batch = size[2] > 1 ? 2 : CELLS_AT_ONCE;
    for (int first = 0; first < count; first += batch) {
      int start = first;
      List<List<Tile>> packed =
          new ArrayList<>(Collections.nCopies(Math.min(batch, count - first), List.of()));
      Parallel.tasks(
          packed.size(),
          i ->
              packed.set(
                  i,
                  pack(
                      level,
                      cells.region((start + i) % cells.count()),
                      (start + i) / cells.count(),
                      tiles)));
      for (Tile tile : packed.stream().flatMap(List::stream).toList()) {
        offsets[tile.plane][tile.number] = out.getFilePointer();
        lengths[tile.plane][tile.number] = tile.bytes.length;
        out.write(tile.bytes);
      }
      progress.accept((double) first / count);
    }
    return IntStream.range(0, offsets.length)
        .mapToObj(
            plane ->
                resolution(size)
                    .image(size[0], size[1], type)
                    .shorts(TiffFile.COMPRESSION, 8)
                    .ints(TiffFile.TILE_WIDTH, TILE)
                    .ints(TiffFile.TILE_HEIGHT, TILE)
                    .offsets(TiffFile.TILE_OFFSETS, offsets[plane])
                    .offsets(TiffFile.TILE_LENGTHS, lengths[plane]))
        .toList();
  }

  /** OpenSlide takes the pixel size from these tags alone, and only in centimetres or inches. */
  private TiffFields resolution(int[] size) {
    TiffFields fields = new TiffFields(true);
    Geometry full = layout.geometry();
    if (Units.comparable(full.unit(), "cm") && size[0] == layout.width()) {
      double centimetres = Units.factor(full.unit(), "cm");
      fields
          .reciprocal(TiffFile.X_RESOLUTION, centimetres * full.spacing()[0])
          .reciprocal(TiffFile.Y_RESOLUTION, centimetres * full.spacing()[1])
          .shorts(TiffFile.RESOLUTION_UNIT, 3);
    }
    return fields;
  }

  private record Tile(int plane, int number, byte[] bytes) {}

  /** The tiles in a cell of one channel of one frame, which {@code stack} counts. */
  private List<Tile> pack(Chunked level, Region cell, int stack, Cells tiles) {
    int channel = stack % layout.channels();
    int frame = stack / layout.channels();
    int samples = layout.valueChannels() / layout.channels();
    float[][] values =
        level.read(
            cell, frame, IntStream.range(samples * channel, samples * (channel + 1)).toArray());
    Samples encoding =
        new Samples(
            type,
            layout.samples.offset(),
            layout.samples.slope(),
            level.layout().samples.integers());
    List<Tile> packed = new ArrayList<>();
    for (int z = cell.min(2); z < cell.end(2); z++) {
      for (int number :
          tiles
              .touching(new Region(Arrays.copyOf(cell.min(), 2), Arrays.copyOf(cell.size(), 2)))
              .toArray()) {
        Region tile =
            new Region(
                new int[] {tiles.region(number).min(0), tiles.region(number).min(1), z},
                new int[] {TILE, TILE, 1});
        float[][] pixels = new float[samples][TILE * TILE];
        for (int s = 0; s < samples; s++) {
          cell.copy(values[s], tile, pixels[s]);
        }
        packed.add(
            new Tile(
                (frame * layout.slices() + z) * layout.channels() + channel,
                number,
                deflated(encoding.toBytes(pixels, ByteOrder.BIG_ENDIAN))));
      }
    }
    return packed;
  }

  private static byte[] deflated(ByteBuffer bytes) {
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    deflater.setInput(bytes.duplicate().clear());
    deflater.finish();
    byte[] packed = new byte[bytes.capacity() + bytes.capacity() / 8];
    int length = deflater.deflate(packed);
    deflater.end();
    return Arrays.copyOf(packed, length);
  }

  /** From the last plane to the first, so that each directory knows where the next lies. */
  private void directories(List<List<TiffFields>> levels) throws IOException {
    levels.get(0).get(0).description(OmeXml.of(layout));
    long next = 0;
    for (int plane = layout.planeCount() - 1; plane >= 0; plane--) {
      long[] below = new long[levels.size() - 1];
      for (int level = 1; level < levels.size(); level++) {
        below[level - 1] = append(levels.get(level).get(plane).ints(TiffFile.SUBFILE_TYPE, 1), 0);
      }
      TiffFields page = levels.get(0).get(plane);
      next = append(below.length > 0 ? page.offsets(TiffFile.SUB_DIRECTORIES, below) : page, next);
    }
    out.seek(0);
    out.write(TiffFields.header(true, next));
  }

  private long append(TiffFields fields, long next) throws IOException {
    long at = (out.getFilePointer() + 1) & ~1L;
    out.seek(at);
    out.write(fields.toBytes(at, next));
    return at;
  }
}
