package org.diffeoj.io;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.process.ImageProcessor;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import org.diffeoj.imagej.Images;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.format.PlaneWriter;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/** Images and files that are made without DiffeoJ's writers. */
public final class TestImages {
  private TestImages() {}

  /** Seeded noise of 13 x 7 pixels. */
  public static ImagePlus noise(int bitDepth, int channels, int slices, int frames) {
    ImagePlus image = IJ.createHyperStack("noise", 13, 7, channels, slices, frames, bitDepth);
    Random random = new Random(bitDepth);
    for (int n = 1; n <= image.getStackSize(); n++) {
      ImageProcessor plane = image.getStack().getProcessor(n);
      for (int i = 0; i < plane.getPixelCount(); i++) {
        int bits = bitDepth == 32 ? Float.floatToIntBits(random.nextFloat()) : random.nextInt();
        plane.set(i, bitDepth == 24 ? bits | 0xff000000 : bits);
      }
    }
    return image;
  }

  public static Object[] planes(ImagePlus image) {
    Object[] planes = new Object[image.getImageStackSize()];
    for (int p = 0; p < planes.length; p++) {
      planes[p] = image.getImageStack().getPixels(p + 1);
    }
    return planes;
  }

  /** One channel of the first frame, as a registration sees it. */
  public static float[] values(ImagePlus image, int channel) {
    return Pixels.toFloats(Images.frame(image, 0), channel);
  }

  /** Stripes with a little noise, which is enough to fill an LZW table several times. */
  public static BufferedImage picture(int type, int width, int height) {
    BufferedImage picture = new BufferedImage(width, height, type);
    Random random = new Random(type);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        for (int band = 0; band < picture.getRaster().getNumBands(); band++) {
          int value = (x / 9 * 40 + y + 70 * band + random.nextInt(3)) % 256;
          boolean deep = type == BufferedImage.TYPE_USHORT_GRAY;
          picture.getRaster().setSample(x, y, band, deep ? 250 * value : value);
        }
      }
    }
    return picture;
  }

  public static float[] values(BufferedImage picture, int band) {
    return picture
        .getRaster()
        .getSamples(0, 0, picture.getWidth(), picture.getHeight(), band, (float[]) null);
  }

  /** Writes pages with the JDK's TIFF encoder. */
  public static Path tiff(Path file, String compression, boolean tiled, BufferedImage... pages)
      throws IOException {
    ImageWriter writer = jdkTiffWriter();
    ImageWriteParam options = writer.getDefaultWriteParam();
    if (!compression.equals("none")) {
      options.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      options.setCompressionType(compression);
    }
    if (tiled) {
      options.setTilingMode(ImageWriteParam.MODE_EXPLICIT);
      options.setTiling(64, 96, 0, 0);
    }
    try (ImageOutputStream out = ImageIO.createImageOutputStream(file.toFile())) {
      writer.setOutput(out);
      writer.prepareWriteSequence(null);
      for (BufferedImage page : pages) {
        writer.writeToSequence(new IIOImage(page, null, null), options);
      }
      writer.endWriteSequence();
    }
    return file;
  }

  /** A little-endian TIFF of one strip at offset 8. Each tag is given as its number and value. */
  public static byte[] rawTiff(byte[] strip, int... tags) {
    ByteBuffer file = ByteBuffer.allocate(38 + strip.length + 6 * tags.length);
    file.order(ByteOrder.LITTLE_ENDIAN).put(new byte[] {'I', 'I', 42, 0}).putInt(8 + strip.length);
    file.put(strip).putShort((short) (2 + tags.length / 2));
    file.putShort((short) 273).putShort((short) 4).putInt(1).putInt(8);
    file.putShort((short) 279).putShort((short) 4).putInt(1).putInt(strip.length);
    for (int t = 0; t < tags.length; t += 2) {
      file.putShort((short) tags[t]).putShort((short) 4).putInt(1).putInt(tags[t + 1]);
    }
    return file.array();
  }

  /** A NIfTI-1 file of unit voxels without orientation, positioned at its first pixel. */
  public static ByteBuffer nifti(ByteOrder order, int datatype, int bytesPerPixel, int... size) {
    int pixels = Arrays.stream(size).reduce(1, Math::multiplyExact);
    ByteBuffer file = ByteBuffer.allocate(352 + pixels * bytesPerPixel).order(order);
    file.putInt(0, 348).putShort(40, (short) size.length).putShort(70, (short) datatype);
    for (int a = 0; a < size.length; a++) {
      file.putShort(42 + 2 * a, (short) size[a]).putFloat(80 + 4 * a, 1);
    }
    file.putFloat(108, 352).put(344, "n+1".getBytes(StandardCharsets.US_ASCII));
    return file.position(352);
  }

  /** A CT slice of 2 x 2 pixels of one stored value, tilted about x, in implicit little-endian. */
  static byte[] dicom(String series, String position, int stored) {
    ByteBuffer file = ByteBuffer.allocate(512).order(ByteOrder.LITTLE_ENDIAN).position(128);
    file.put("DICM".getBytes(StandardCharsets.US_ASCII));
    putText(file, 0x0020000E, series);
    putText(file, 0x00200032, position);
    putText(file, 0x00200037, "1\\0\\0\\0\\0.8\\0.6");
    putTag(file, 0x00280010, 2).putShort((short) 2);
    putTag(file, 0x00280011, 2).putShort((short) 2);
    putText(file, 0x00280030, "0.7\\0.5");
    putTag(file, 0x00280100, 2).putShort((short) 16);
    putText(file, 0x00281052, "-1024");
    putText(file, 0x00281053, "2");
    putTag(file, 0x7FE00010, 8);
    for (int i = 0; i < 4; i++) {
      file.putShort((short) stored);
    }
    return Arrays.copyOf(file.array(), file.position());
  }

  public static byte[] bytes(ByteBuffer file) {
    byte[] bytes = new byte[file.capacity()];
    file.get(0, bytes);
    return bytes;
  }

  public static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  private static ByteBuffer putTag(ByteBuffer file, int tag, int length) {
    return file.putShort((short) (tag >> 16)).putShort((short) tag).putInt(length);
  }

  private static void putText(ByteBuffer file, int tag, String text) {
    String even = text.length() % 2 == 0 ? text : text + " ";
    putTag(file, tag, even.length()).put(even.getBytes(StandardCharsets.US_ASCII));
  }

  /** Writes an image in the format that the name gives. */
  public static void save(ImagePlus image, Path file) {
    ImageStack stack = image.getImageStack();
    try (PlaneWriter writer = ImageFiles.writer(Layout.of(image), file)) {
      for (int p = 0; p < stack.size(); p++) {
        writer.write(stack.getPixels(p + 1));
      }
    }
  }

  /** A 32-bit image with one channel per field. */
  public static ImagePlus fields(
      String title, Geometry geometry, float[][] fields, String... channelNames) {
    Layout layout = Layout.floats(geometry, channelNames);
    return layout.wrap(title, layout.planes(fields));
  }

  /** Writes an image as 32-bit channels with these names. */
  public static Path save(Image image, Path file, String... channelNames) {
    float[][] fields = new float[image.channels().size()][];
    Arrays.setAll(fields, c -> Pixels.toFloats(image, c));
    save(fields("image", image.geometry(), fields, channelNames), file);
    return file;
  }

  /** Not that of the library that we decode with. */
  private static ImageWriter jdkTiffWriter() {
    Iterator<ImageWriter> writers = ImageIO.getImageWritersByFormatName("tiff");
    return Stream.generate(writers::next)
        .filter(writer -> writer.getClass().getName().startsWith("com.sun."))
        .findFirst()
        .orElseThrow();
  }
}
