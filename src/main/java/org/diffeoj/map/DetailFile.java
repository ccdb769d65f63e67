package org.diffeoj.map;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.diffeoj.files.FileErrors;
import org.diffeoj.map.field.Detail;
import org.diffeoj.map.field.Tiling;
import org.diffeoj.parallel.Parallel;

/**
 * The levels of a large transform in its file. Their patches come last, and are read when they are
 * needed.
 */
final class DetailFile {
  private static final int MAX_LEVELS = 32;
  private static final int MAX_PATCH_NODES = 1 << 20;
  private static final int MAX_REACH = 64;

  private DetailFile() {}

  static long patchBytes(List<Detail> details) {
    return details.stream()
        .mapToLong(
            detail -> detail.stored().length * (long) (bytes(detail.tiling()) + Integer.BYTES))
        .sum();
  }

  static void writeIndex(List<Detail> details, DataOutputStream out) throws IOException {
    out.writeInt(details.size());
    for (Detail detail : details) {
      Tiling tiling = detail.tiling();
      TransformFile.write(tiling.spacing(), out);
      out.writeDouble(detail.reach());
      for (int[] numbers :
          List.of(
              tiling.nodes(),
              tiling.core(),
              new int[] {tiling.ramp(), detail.stored().length},
              detail.stored())) {
        for (int number : numbers) {
          out.writeInt(number);
        }
      }
    }
  }

  /** Each patch's checksum includes that of the head, so that no patch of another file passes. */
  static void writePatches(List<Detail> details, int ofHead, DataOutputStream out)
      throws IOException {
    for (Detail detail : details) {
      for (int place = 0; place < detail.stored().length; place++) {
        Parallel.checkCancelled();
        byte[] patch = new byte[bytes(detail.tiling())];
        detail.patches().apply(place).get(0, patch);
        out.write(patch);
        out.writeInt(checksum(patch, patch.length) ^ ofHead);
      }
    }
  }

  static List<Detail> read(Path file, int d, long head, int ofHead, DataInputStream in)
      throws IOException {
    List<Detail> details = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      double[] spacing = TransformFile.reals(file, d, in);
      double reach = in.readDouble();
      Tiling tiling =
          new Tiling(
              spacing,
              TransformFile.sizes(file, d, in),
              TransformFile.sizes(file, d, in),
              in.readInt());
      int count = in.readInt();
      double patch =
          Arrays.stream(tiling.core())
              .mapToDouble(core -> core + 2.0 * tiling.ramp())
              .reduce(1, (a, b) -> a * b);
      double blocks =
          IntStream.range(0, d).mapToDouble(tiling.blocks()::along).reduce(1, (a, b) -> a * b);
      if (left > MAX_LEVELS
          || tiling.ramp() < 0
          || patch > MAX_PATCH_NODES
          || blocks > Integer.MAX_VALUE
          || count < 0
          || 4L * count > head
          || !(reach >= 0 && reach <= MAX_REACH)
          || Arrays.stream(spacing).anyMatch(step -> step <= 0)) {
        throw FileErrors.damaged(file, "the list of its blocks is garbled");
      }
      int[] stored = new int[count];
      for (int i = 0; i < count; i++) {
        stored[i] = in.readInt();
      }
      long start = head + patchBytes(details);
      details.add(
          new Detail(
              tiling,
              reach,
              stored,
              place -> patch(file.toAbsolutePath(), start, place, bytes(tiling), ofHead)));
    }
    if (head + patchBytes(details) != Files.size(file)) {
      throw FileErrors.truncated(file);
    }
    return details;
  }

  private static ByteBuffer patch(Path file, long start, int place, int bytes, int ofHead) {
    ByteBuffer patch = ByteBuffer.allocate(bytes + Integer.BYTES);
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      in.seek(start + (long) place * patch.capacity());
      in.readFully(patch.array());
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
    if (patch.getInt(bytes) != (checksum(patch.array(), bytes) ^ ofHead)) {
      throw FileErrors.damaged(file, "it has been changed, for the checksum of a block is wrong");
    }
    return patch;
  }

  private static int bytes(Tiling tiling) {
    return Float.BYTES * tiling.core().length * tiling.patch().points();
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 checksum = new CRC32();
    checksum.update(bytes, 0, length);
    return (int) checksum.getValue();
  }
}
