package org.diffeoj.io.dicom;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.diffeoj.files.FileErrors;
import org.diffeoj.imagej.Calibrations;
import org.diffeoj.io.format.ImageFormat;

/** The short values that stand before the pixels of a DICOM file, by group and element. */
public final class DicomTags {
  private static final int PREAMBLE = 132;
  private static final int TRANSFER_SYNTAX = 0x00020010;
  private static final int PIXELS = 0x7FE00010;
  private static final int FLOAT_PIXELS = 0x7FE00008;
  private static final int DOUBLE_PIXELS = 0x7FE00009;
  private static final int SEQUENCE_END = 0xFFFEE0DD;
  private static final int DELIMITER_GROUP = 0xFFFE;
  private static final long UNDEFINED_LENGTH = 0xFFFFFFFFL;
  private static final int LONGEST_KEPT = 1 << 14;

  private static final String LITTLE_IMPLICIT = "1.2.840.10008.1.2";
  private static final String LITTLE_EXPLICIT = "1.2.840.10008.1.2.1";
  private static final String BIG_EXPLICIT = "1.2.840.10008.1.2.2";

  /** The value representations whose length takes four bytes. */
  private static final Set<String> LONG_FORMS =
      Set.of("OB", "OD", "OF", "OL", "OV", "OW", "SQ", "SV", "UC", "UN", "UR", "UT", "UV");

  private final Map<Integer, byte[]> outer = new HashMap<>();
  private final Set<Integer> present = new HashSet<>();
  private Element pixels = new Element(0, "", 0);
  private ByteOrder order = ByteOrder.LITTLE_ENDIAN;
  private long position;

  DicomTags(Path path) throws IOException {
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(new FileInputStream(path.toFile())))) {
      skip(in, recognises(ImageFormat.start(path)) ? PREAMBLE : 0);
      int openSequences = 0;
      long sequenceEnd = 0;
      while (in.available() > 0) {
        boolean nested = openSequences > 0 || position < sequenceEnd;
        Element element = element(in);
        if (!nested) {
          present.add(element.tag);
        }
        if (!nested
            && (element.tag == PIXELS
                || element.tag == FLOAT_PIXELS
                || element.tag == DOUBLE_PIXELS)) {
          pixels = element;
          return;
        } else if (element.tag >>> 16 == DELIMITER_GROUP) {
          openSequences -= element.tag == SEQUENCE_END ? 1 : 0; // An item's content just follows.
        } else if (element.length == UNDEFINED_LENGTH) {
          openSequences++;
        } else if (element.form.equals("SQ")) {
          sequenceEnd = Math.max(sequenceEnd, position + element.length);
        } else if (element.length > LONGEST_KEPT || nested) {
          skip(in, element.length);
        } else {
          outer.putIfAbsent(element.tag, read(in, (int) element.length));
        }
        if (element.tag == TRANSFER_SYNTAX
            && !Set.of(LITTLE_IMPLICIT, LITTLE_EXPLICIT, BIG_EXPLICIT)
                .contains(text(element.tag))) {
          throw FileErrors.unsupported(path, "this DICOM file is compressed");
        }
      }
    }
  }

  public static boolean recognises(byte[] start) {
    return new String(start, PREAMBLE - 4, 4, StandardCharsets.ISO_8859_1).equals("DICM");
  }

  /** Whether the file has a tag outside any sequence. */
  boolean has(int tag) {
    return present.contains(tag);
  }

  boolean hasPixels() {
    return pixels.tag != 0;
  }

  boolean hasFloats() {
    return pixels.tag != PIXELS;
  }

  /** Whether the pixels are stored as big-endian words, whatever their own size. */
  boolean hasSwappedWords() {
    return order == ByteOrder.BIG_ENDIAN && pixels.form.equals("OW");
  }

  /** The first of the tags that a tag points to; 0 if it is absent. */
  int pointer(int tag) {
    byte[] value = outer.getOrDefault(tag, new byte[0]);
    return value.length < 4 ? 0 : wrap(value).getChar(0) << 16 | wrap(value).getChar(2);
  }

  ByteOrder order() {
    return order;
  }

  long pixelsStart() {
    return position;
  }

  /** Empty if the tag is absent. */
  String text(int tag) {
    return text(outer.getOrDefault(tag, new byte[0]));
  }

  /** The value of a tag that holds 16 bits. */
  int integer(int tag, int fallback) {
    byte[] value = outer.get(tag);
    return value == null || value.length != 2 ? fallback : wrap(value).getChar();
  }

  /** The value of a tag that holds decimal text. */
  double[] numbers(int tag) {
    byte[] value = outer.get(tag);
    String[] parts = value == null ? new String[0] : text(value).split("\\\\", -1);
    double[] numbers = new double[parts.length];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = Calibrations.number(parts[i], Double.NaN);
    }
    return numbers;
  }

  double number(int tag, double fallback) {
    double[] numbers = numbers(tag);
    return numbers.length == 1 && Double.isFinite(numbers[0]) ? numbers[0] : fallback;
  }

  private Element element(DataInputStream in) throws IOException {
    byte[] head = read(in, 8);
    String syntax = text(TRANSFER_SYNTAX);
    // The file's own group, number 2, is always little-endian and explicit.
    boolean meta = head[0] == 2 && head[1] == 0;
    order = !meta && syntax.equals(BIG_EXPLICIT) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    ByteBuffer bytes = wrap(head);
    int tag = bytes.getChar(0) << 16 | bytes.getChar(2);
    String form = new String(head, 4, 2, StandardCharsets.ISO_8859_1);
    // Even an explicit file may hold a private sequence that is not.
    boolean explicit =
        (meta || !syntax.equals(LITTLE_IMPLICIT))
            && tag >>> 16 != DELIMITER_GROUP
            && form.matches("[A-Z]{2}");
    if (!explicit) {
      return new Element(tag, "", Integer.toUnsignedLong(bytes.getInt(4)));
    }
    return LONG_FORMS.contains(form)
        ? new Element(tag, form, Integer.toUnsignedLong(wrap(read(in, 4)).getInt()))
        : new Element(tag, form, bytes.getChar(6));
  }

  private byte[] read(DataInputStream in, int count) throws IOException {
    byte[] bytes = new byte[count];
    in.readFully(bytes);
    position += count;
    return bytes;
  }

  private void skip(DataInputStream in, long count) throws IOException {
    in.skipNBytes(count);
    position += count;
  }

  private ByteBuffer wrap(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(order);
  }

  private static String text(byte[] value) {
    return new String(value, StandardCharsets.ISO_8859_1).replaceAll("\\p{Cc}", " ").strip();
  }

  private record Element(int tag, String form, long length) {}
}
