package org.diffeoj.io.format;

import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.jpeg.JPEG;
import com.twelvemonkeys.imageio.metadata.jpeg.JPEGSegment;
import com.twelvemonkeys.imageio.metadata.jpeg.JPEGSegmentUtil;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import ij.IJ;
import ij.process.LUT;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import javax.imageio.IIOException;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.FileNames;
import org.diffeoj.imagej.Appearance;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.transform.Geometry;

/** PNG, JPEG, GIF and BMP, through Java's own codecs, which need no display. Alpha is dropped. */
public final class Pictures implements ImageFormat {
  /** A blank PNG of one bit per pixel has fewer pixels per byte than this. */
  private static final double MOST_PIXELS_PER_BYTE = 10_000;

  @Override
  public List<String> writtenExtensions() {
    return List.of(".png", ".jpg", ".jpeg");
  }

  @Override
  public boolean recognises(Path file, byte[] start) {
    String text = new String(start, 0, 4, StandardCharsets.ISO_8859_1);
    return text.equals("\u0089PNG")
        || text.startsWith("ÿØÿ")
        || text.equals("GIF8")
        || text.startsWith("BM");
  }

  @Override
  public Source open(Path path) throws IOException {
    return Turned.of(
        stored(path), ImageFormat.start(path)[0] == (byte) 0xff ? exifOrientation(path) : 1);
  }

  private static long exifOrientation(Path path) throws IOException {
    try (ImageInputStream in = new FileImageInputStream(path.toFile())) {
      for (JPEGSegment exif : JPEGSegmentUtil.readSegments(in, JPEG.APP1, "Exif")) {
        InputStream tags = exif.data();
        tags.skipNBytes(1);
        Entry entry =
            new TIFFReader()
                .read(new MemoryCacheImageInputStream(tags))
                .getEntryById(TIFF.TAG_ORIENTATION);
        if (entry != null && entry.getValue() instanceof Number orientation) {
          return orientation.longValue();
        }
      }
      return 1;
    } catch (IIOException | EOFException | RuntimeException garbled) {
      return 1; // Viewers pass over such a block too.
    }
  }

  private static Source stored(Path path) throws IOException {
    BufferedImage picture = decode(path);
    Raster raster = picture.getRaster();
    int width = picture.getWidth();
    int height = picture.getHeight();
    boolean deep = raster.getSampleModel().getSampleSize(0) > 8;
    int colours = raster.getNumBands() >= 3 ? 3 : 1;
    SampleType type = deep ? SampleType.UINT16 : colours == 3 ? SampleType.RGB : SampleType.UINT8;
    Layout layout = Layout.plain(Geometry.of(width, height), deep ? colours : 1, type, List.of());
    if (type == SampleType.RGB) {
      return Source.of(path, layout, List.of(picture.getRGB(0, 0, width, height, null, 0, width)));
    }
    float[][] values = new float[colours][];
    List<LUT> luts = new ArrayList<>();
    for (int c = 0; c < colours; c++) {
      values[c] = raster.getSamples(0, 0, width, height, c, (float[]) null);
      luts.add(Appearance.usualLut(c, colours));
    }
    Appearance look = new Appearance(luts, IJ.COMPOSITE, false);
    if (picture.getColorModel() instanceof IndexColorModel model) {
      byte[] palette = Appearance.colours(model);
      look =
          new Appearance(
              List.of(Appearance.lut(palette)), IJ.COLOR, Appearance.isUnordered(palette));
    }
    return Source.of(path, layout.with(look), layout.planes(values));
  }

  @Override
  public Optional<String> obstacle(Layout layout, Path file) {
    SampleType type = layout.samples.type();
    boolean fits =
        layout.planeCount() == 1
            && !layout.samples.isScaled()
            && (type == SampleType.UINT8
                || type == SampleType.RGB
                || (type == SampleType.UINT16 && isPng(file)));
    return fits
        ? Optional.empty()
        : Optional.of(
            "that format holds one 2D plane of 8-bit"
                + (isPng(file) ? ", 16-bit" : "")
                + " or RGB pixels, and this image is more. Use .tif.");
  }

  @Override
  public PlaneWriter.Encoder encoder(Layout layout, Path file) {
    return (index, plane) -> {
      // In memory first: ImageIO would hide why a write failed.
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
        ImageIO.write(picture(layout, plane), isPng(file) ? "png" : "jpeg", out);
      }
      Files.write(file, bytes.toByteArray());
    };
  }

  private static BufferedImage picture(Layout layout, Object plane) {
    int width = layout.width();
    int height = layout.height();
    byte[] greys = Appearance.greys(false);
    byte[] colours =
        layout.look.luts().isEmpty() ? greys : Appearance.colours(layout.look.lutOf(0));
    BufferedImage picture =
        switch (layout.samples.type().bitDepth) {
          case 24 -> new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
          case 16 -> new BufferedImage(width, height, BufferedImage.TYPE_USHORT_GRAY);
          default ->
              Arrays.equals(colours, greys)
                  ? new BufferedImage(width, height, BufferedImage.TYPE_BYTE_GRAY)
                  : new BufferedImage(
                      width, height, BufferedImage.TYPE_BYTE_INDEXED, Appearance.lut(colours));
        };
    picture.getRaster().setDataElements(0, 0, width, height, plane);
    return picture;
  }

  private static BufferedImage decode(Path path) throws IOException {
    try (ImageInputStream in = new FileImageInputStream(path.toFile())) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
      if (!readers.hasNext()) {
        throw FileErrors.damaged(path, "its header is garbled");
      }
      ImageReader reader = readers.next();
      try {
        reader.setInput(in, false, true);
        return decode(path, reader);
      } catch (InputException e) {
        throw e;
      } catch (IOException | RuntimeException e) {
        throw FileErrors.damaged(path, "it is truncated or garbled (" + e.getMessage() + ")");
      } finally {
        reader.dispose();
      }
    }
  }

  private static BufferedImage decode(Path path, ImageReader reader) throws IOException {
    Source.requireSize(path, reader.getWidth(0), reader.getHeight(0), 1);
    double pixels = (double) reader.getWidth(0) * reader.getHeight(0);
    if (pixels > MOST_PIXELS_PER_BYTE * (double) Files.size(path)) {
      throw FileErrors.truncated(path);
    }
    FileErrors.requireMemory(path, 8 * pixels);
    if (reader.getFormatName().equals("gif") && reader.getNumImages(true) > 1) {
      throw FileErrors.unsupported(path, "it is an animated GIF");
    }
    // The JPEG decoder only warns of missing data, and paints the rest grey.
    List<String> warnings = new ArrayList<>();
    reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
    BufferedImage picture = reader.read(0);
    for (String warning : warnings) {
      if (meansDamage(warning)) {
        throw FileErrors.truncated(path);
      }
    }
    return picture;
  }

  private static boolean isPng(Path file) {
    return FileNames.extension(file).equals(".png");
  }

  /** Whether a decoder's warning is of pixels that it had to make up. */
  public static boolean meansDamage(String warning) {
    return warning.matches("(?is).*(truncated|premature|corrupt).*");
  }
}
