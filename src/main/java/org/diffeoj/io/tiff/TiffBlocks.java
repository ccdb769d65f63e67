package org.diffeoj.io.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.diffeoj.files.FileErrors;

/**
 * ImageJ's private metadata in a TIFF file. One tag holds blocks of bytes and another their
 * lengths; the first block lists the kinds of the others, and how many there are of each.
 */
final class TiffBlocks {
  static final int LABELS = 0x6c61626c;
  static final int RANGES = 0x72616e67;
  static final int LUTS = 0x6c757473;
  static final int PROPERTIES = 0x70726f70;
  private static final int MAGIC = 0x494a494a;

  private final Map<Integer, List<ByteBuffer>> blocks = new LinkedHashMap<>();

  static TiffBlocks read(TiffFile file, TiffFile.Directory tags) throws IOException {
    TiffBlocks all = new TiffBlocks();
    ByteBuffer bytes = tags.bytes(TiffFile.IMAGEJ_BLOCKS);
    List<ByteBuffer> pieces = new ArrayList<>();
    for (long length : tags.numbers(TiffFile.IMAGEJ_LENGTHS)) {
      if (length < 0 || length > bytes.remaining()) {
        throw FileErrors.truncated(file.path);
      }
      pieces.add(bytes.slice(bytes.position(), (int) length).order(file.order));
      bytes.position(bytes.position() + (int) length);
    }
    if (pieces.isEmpty() || pieces.get(0).remaining() < 4 || pieces.get(0).getInt() != MAGIC) {
      return all;
    }
    ByteBuffer index = pieces.get(0);
    for (int next = 1; index.remaining() >= 8; ) {
      int kind = index.getInt();
      for (int left = index.getInt(); left > 0 && next < pieces.size(); left--) {
        all.add(kind, pieces.get(next++));
      }
    }
    return all;
  }

  List<ByteBuffer> get(int kind) {
    return blocks.getOrDefault(kind, List.of());
  }

  List<String> texts(int kind) {
    List<String> texts = new ArrayList<>();
    for (ByteBuffer block : get(kind)) {
      texts.add(block.asCharBuffer().toString());
    }
    return texts;
  }

  void add(int kind, ByteBuffer block) {
    List<ByteBuffer> ofKind = blocks.getOrDefault(kind, new ArrayList<>());
    ofKind.add(block);
    blocks.put(kind, ofKind);
  }

  void add(int kind, String text) {
    ByteBuffer block = ByteBuffer.allocate(2 * text.length()).order(ByteOrder.BIG_ENDIAN);
    block.asCharBuffer().put(text);
    add(kind, block);
  }

  /** The index and then all blocks, big-endian; nothing if there are no blocks. */
  List<byte[]> pieces() {
    List<byte[]> pieces = new ArrayList<>();
    ByteBuffer index = ByteBuffer.allocate(4 + 8 * blocks.size()).putInt(MAGIC);
    pieces.add(index.array());
    for (Map.Entry<Integer, List<ByteBuffer>> kind : blocks.entrySet()) {
      index.putInt(kind.getKey()).putInt(kind.getValue().size());
      for (ByteBuffer block : kind.getValue()) {
        byte[] bytes = new byte[block.capacity()];
        block.get(0, bytes);
        pieces.add(bytes);
      }
    }
    return blocks.isEmpty() ? List.of() : pieces;
  }
}
