package org.diffeoj.io.hdf5;

import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.CompactDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.format.Chunks;
import org.diffeoj.io.format.StoredArray;

/**
 * Datasets of one shape as one array.
 *
 * @param outer the lengths of the axes that run over the datasets, if there are several
 */
record Hdf5Array(Path file, List<Dataset> datasets, int[] outer, SampleType type)
    implements StoredArray {
  private static final int PIXELS_AT_ONCE = 1 << 20;

  static boolean holdsNumbers(Dataset dataset) {
    return dataset.getDataType() instanceof FixedPoint
        || dataset.getDataType() instanceof FloatingPoint;
  }

  static SampleType typeOf(Path file, Dataset dataset) {
    String kind =
        dataset.getDataType() instanceof FixedPoint whole
            ? whole.isSigned() ? "int" : "uint"
            : "float";
    return StoredArray.type(file, kind + 8 * dataset.getDataType().getSize());
  }

  @Override
  public int[] shape() {
    return IntStream.concat(IntStream.of(outer), IntStream.of(datasets.get(0).getDimensions()))
        .toArray();
  }

  /** An array that is stored in one piece is cut across its slowest axes. */
  @Override
  public int[] chunk() {
    Dataset first = datasets.get(0);
    int[] own =
        first instanceof ChunkedDataset chunked
            ? chunked.getChunkDimensions().clone()
            : first.getDimensions();
    if (!(first instanceof ChunkedDataset || first instanceof CompactDataset)) {
      for (int a = own.length - 1, room = PIXELS_AT_ONCE; a >= 0; room /= own[a--]) {
        own[a] = Math.min(own[a], room);
      }
    }
    return IntStream.concat(IntStream.of(outer).map(length -> 1), IntStream.of(own)).toArray();
  }

  @Override
  public double fill() {
    return 0;
  }

  @Override
  public Path file(int[] index) {
    return file;
  }

  @Override
  public Chunks.Strided read(int[] index) {
    int[] shape = shape();
    int[] size = chunk();
    long[] from =
        IntStream.range(outer.length, shape.length)
            .mapToLong(a -> (long) index[a] * size[a])
            .toArray();
    Arrays.setAll(size, a -> Math.min(size[a], shape[a] - index[a] * size[a]));
    DatasetBase dataset =
        (DatasetBase) datasets.get(outer.length == 0 ? 0 : index[0] * outer[1] + index[1]);
    ByteBuffer bytes =
        Hdf5File.guarded(
                file,
                () ->
                    dataset instanceof CompactDataset
                        ? dataset.getDataBuffer()
                        : dataset.getSliceDataBuffer(
                            from, Arrays.copyOfRange(size, outer.length, size.length)))
            .slice();
    if (bytes.remaining() < StoredArray.bytes(file, size, type)) {
      throw FileErrors.truncated(file);
    }
    return new Chunks.Strided(
        bytes.order(((OrderedDataType) dataset.getDataType()).getByteOrder()),
        type,
        0,
        StoredArray.strides(size, IntStream.range(0, size.length).toArray()));
  }
}
