package org.diffeoj.io.hdf5;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diffeoj.files.FileErrors;
import org.diffeoj.files.FileNames;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.io.format.ArrayChunks;
import org.diffeoj.io.format.ImageFormat;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.format.Xml;
import org.w3c.dom.Element;

/**
 * BigDataViewer's XML, beside its HDF5 file. Setups that differ in their channel alone are one
 * image.
 */
record SpimData(Path xml, Element root, Path data) {
  /** From either of the two files. */
  static Optional<SpimData> of(Path file) throws IOException {
    Path xml = file.resolveSibling(FileNames.stem(String.valueOf(file.getFileName())) + ".xml");
    if (!Files.isRegularFile(xml)
        || !new String(ImageFormat.start(xml), ISO_8859_1).contains("<SpimData")) {
      return Optional.empty();
    }
    Element root = Xml.parse(xml, new String(Files.readAllBytes(xml), UTF_8), "XML");
    if (text(root, "hdf5").isEmpty()) {
      throw FileErrors.unsupported(xml, "its images do not lie in an HDF5 file");
    }
    return Optional.of(new SpimData(xml, root, FileErrors.requirePart(xml, text(root, "hdf5"))));
  }

  Source image(Path name, HdfFile hdf, int number) {
    List<List<Element>> images =
        List.copyOf(
            Xml.all(root, "ViewSetup").stream()
                .collect(
                    Collectors.groupingBy(
                        setup ->
                            Stream.of("size", "tile", "angle", "illumination")
                                .map(tag -> text(setup, tag))
                                .toList(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values());
    List<String> notes = new ArrayList<>();
    List<Element> setups = images.get(Source.choose(xml, images.size(), number, notes));
    if (Xml.all(root, "ViewTransform").size() > Xml.all(root, "ViewRegistration").size()) {
      notes.add("Its views have been registered, but are read as they were recorded.");
    }
    List<String> groups =
        setups.stream()
            .map(setup -> "s%02d".formatted(Integer.parseInt(text(setup, "id"))))
            .toList();
    List<String> times =
        hdf.getChildren().keySet().stream().filter(key -> key.matches("t\\d+")).sorted().toList();
    List<ArrayChunks> levels = new ArrayList<>();
    for (int level = 0;
        level < hdf.getDatasetByPath(groups.get(0) + "/resolutions").getDimensions()[0];
        level++) {
      List<Dataset> cells = new ArrayList<>();
      for (String time : times) {
        for (String group : groups) {
          cells.add(hdf.getDatasetByPath(time + "/" + group + "/" + level + "/cells"));
        }
      }
      SampleType type = Hdf5Array.typeOf(data, cells.get(0));
      // It stores unsigned pixels as signed ones.
      Hdf5Array array =
          new Hdf5Array(
              data,
              cells,
              new int[] {times.size(), groups.size()},
              type == SampleType.INT16 ? SampleType.UINT16 : type);
      levels.add(new ArrayChunks(array, ArrayChunks.axes("tczyx"), new double[0]));
    }
    List<Element> voxel = Xml.all(setups.get(0), "voxelSize");
    double[] spacing =
        voxel.stream()
            .flatMap(size -> Pattern.compile("\\s+").splitAsStream(text(size, "size")))
            .mapToDouble(Double::parseDouble)
            .toArray();
    return Hdf5Format.source(
        name, levels, text(setups.get(0), "unit"), spacing, notes, List.of(xml, data));
  }

  private static String text(Element parent, String tag) {
    return Xml.all(parent, tag).stream()
        .findFirst()
        .map(found -> found.getTextContent().strip())
        .orElse("");
  }
}
