package org.diffeoj.io.tiff;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.imagej.SampleType;

/** A big-endian TIFF with any tags, whose pages are one strip each. */
public final class TestTiff {
  private final List<TiffFields> pages = new ArrayList<>();
  private final ByteArrayOutputStream strips = new ByteArrayOutputStream();

  /** Adds an 8-bit page, whose tags may then be changed. */
  TiffFields page(int width, int height, int... bytes) {
    TiffFields page =
        new TiffFields(false)
            .image(width, height, SampleType.UINT8)
            .offsets(TiffFile.STRIP_OFFSETS, 8L + strips.size())
            .offsets(TiffFile.STRIP_LENGTHS, bytes.length);
    Arrays.stream(bytes).forEach(strips::write);
    pages.add(page);
    return page;
  }

  /** Pages of 2 x 2 pixels that hold their own number, the first with a description. */
  public static TestTiff numbered(int count, String description) {
    TestTiff tiff = new TestTiff();
    for (int p = 0; p < count; p++) {
      tiff.page(2, 2, p, p, p, p);
    }
    tiff.first().description(description);
    return tiff;
  }

  TiffFields first() {
    return pages.get(0);
  }

  public byte[] bytes() {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(TiffFields.header(false, 8L + strips.size()));
    file.writeBytes(strips.toByteArray());
    for (int p = 0; p < pages.size(); p++) {
      file.writeBytes(
          pages
              .get(p)
              .toBytes(
                  file.size(), p + 1 < pages.size() ? file.size() + pages.get(p).length() : 0));
    }
    return file.toByteArray();
  }
}
