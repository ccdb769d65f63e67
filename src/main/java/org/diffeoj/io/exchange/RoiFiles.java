package org.diffeoj.io.exchange;

import ij.gui.Roi;
import ij.io.RoiDecoder;
import ij.io.RoiEncoder;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.diffeoj.InputException;
import org.diffeoj.files.FileErrors;

/** ImageJ's ROI files and the zip archives of its ROI Manager, which itself needs a display. */
public final class RoiFiles {
  private static final int MAX_ROI_BYTES = 1 << 26;
  private static final int HEADER_BYTES = 64;

  /** The codes of rectangle, oval and straight line, which the header alone describes. */
  private static final Set<Integer> WITHOUT_VERTICES = Set.of(1, 2, 3);

  private RoiFiles() {}

  /** Whether the file is one ROI, or an archive with ROIs in it; ImageJ zips images too. */
  public static boolean holdsRois(Path file) {
    if (!endsWith(file.toString(), ".zip")) {
      return endsWith(file.toString(), ".roi");
    }
    try (ZipFile archive = new ZipFile(file.toFile())) {
      return !entries(archive).isEmpty();
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  public static List<Roi> read(Path file) {
    FileErrors.requireFile(file);
    if (!holdsRois(file)) {
      throw new InputException(
          "'" + file + "' holds no ROI. Save a .roi file, or a .zip from ImageJ's ROI Manager.");
    }
    try {
      if (endsWith(file.toString(), ".roi")) {
        return List.of(
            decode(Files.newInputStream(file), String.valueOf(file.getFileName()), file));
      }
      List<Roi> rois = new ArrayList<>();
      try (ZipFile archive = new ZipFile(file.toFile())) {
        for (ZipEntry entry : entries(archive)) {
          rois.add(decode(archive.getInputStream(entry), entry.getName(), file));
        }
      }
      return rois;
    } catch (IOException e) {
      throw FileErrors.reading(file, e);
    }
  }

  /** Refuses a name under which so many ROIs cannot be saved. */
  public static void checkWritable(Path file, int count) {
    if (!endsWith(file.toString(), ".zip") && !(count == 1 && endsWith(file.toString(), ".roi"))) {
      throw new InputException(
          count
              + " ROIs cannot be saved as "
              + file.getFileName()
              + ". End the name in .zip, or in .roi for a single one.");
    }
  }

  public static void write(List<Roi> rois, Path file) {
    try {
      if (endsWith(file.toString(), ".roi")) {
        Files.write(file, RoiEncoder.saveAsByteArray(rois.get(0)));
        return;
      }
      try (ZipOutputStream archive =
          new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
        Set<String> taken = new HashSet<>();
        for (Roi roi : rois) {
          archive.putNextEntry(new ZipEntry(entryName(roi, taken)));
          archive.write(RoiEncoder.saveAsByteArray(roi));
        }
      }
    } catch (IOException e) {
      throw FileErrors.writing(file, e);
    }
  }

  private static List<? extends ZipEntry> entries(ZipFile archive) {
    return Collections.list(archive.entries()).stream()
        .filter(
            entry -> endsWith(entry.getName(), ".roi") && !entry.getName().startsWith("__MACOSX"))
        .toList();
  }

  /** The ROI Manager shows an entry's name, which must be unique and must not name a folder. */
  private static String entryName(Roi roi, Set<String> taken) {
    String stem = roi.getName() == null ? "roi" : roi.getName().replaceAll("[/\\\\:]", "_");
    String name = stem;
    for (int copy = 2; !taken.add(name); copy++) {
      name = stem + "-" + copy;
    }
    return name + ".roi";
  }

  private static Roi decode(InputStream stream, String name, Path file) throws IOException {
    byte[] bytes;
    try (stream) {
      bytes = stream.readNBytes(MAX_ROI_BYTES);
    }
    String damaged = "The ROI " + name + " in " + file + " is damaged. Save it again from ImageJ.";
    Roi roi;
    try {
      roi = countsFit(bytes) ? new RoiDecoder(bytes, name).getRoi() : null;
    } catch (IOException | RuntimeException e) {
      throw new InputException(damaged, e);
    }
    if (roi == null) {
      throw new InputException(damaged);
    }
    return roi;
  }

  /** ImageJ allocates whatever a header asks for, and reads zeros past the end of the data. */
  private static boolean countsFit(byte[] bytes) {
    ByteBuffer roi = ByteBuffer.wrap(bytes);
    boolean hasVertices = !WITHOUT_VERTICES.contains((int) roi.get(RoiDecoder.TYPE));
    long vertices = roi.getChar(RoiDecoder.N_COORDINATES);
    if (vertices == 0 && hasVertices) {
      vertices = Integer.toUnsignedLong(roi.getInt(RoiDecoder.SIZE));
    }
    long numbers = vertices + Integer.toUnsignedLong(roi.getInt(RoiDecoder.SHAPE_ROI_SIZE));
    int second = roi.getInt(RoiDecoder.HEADER2_OFFSET);
    if (second > 0) {
      for (int field : new int[] {RoiDecoder.NAME_LENGTH, RoiDecoder.ROI_PROPS_LENGTH}) {
        if (second + field + Integer.BYTES <= bytes.length) {
          numbers += Integer.toUnsignedLong(roi.getInt(second + field)) / 2;
        }
      }
    }
    return HEADER_BYTES + Integer.BYTES * numbers <= bytes.length;
  }

  private static boolean endsWith(String name, String extension) {
    return name.toLowerCase(Locale.ROOT).endsWith(extension);
  }
}
