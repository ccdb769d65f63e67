package org.diffeoj.tools.samples;

import ij.gui.Line;
import ij.gui.OvalRoi;
import ij.gui.PointRoi;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/** Draws the files of {@code sample-images/}, which its README describes. */
public final class Samples {
  private static final String MICRON = "micron";
  private static final Geometry SECTION = Geometry.of(288, 240).withSpacing(MICRON, 0.5, 0.5);
  private static final Geometry SLIDE = Geometry.of(330, 310).withSpacing(MICRON, 0.5, 0.5);
  private static final Geometry VOLUME = Geometry.of(64, 72, 28).withSpacing("mm", 2, 2, 4);
  private static final Tissue TISSUE = new Tissue(SECTION, 1);
  private static final Warp BENDING = Warp.bending(SECTION, 3.5, 1);

  private final SampleFolder out;

  private Samples(Path folder) throws IOException {
    out = new SampleFolder(Files.createDirectories(folder));
  }

  /** Takes a folder; with a width, a height and a number of frames, draws only such a series. */
  public static void main(String[] args) throws IOException {
    if (args.length == 1) {
      Samples samples = new Samples(Path.of(args[0]));
      samples.tissue();
      samples.volume();
      samples.stain();
      samples.tear();
      samples.halves();
      samples.series(160, 128, 12);
      samples.sections();
      samples.rounds();
      samples.group();
      samples.cuts();
    } else if (args.length == 4) {
      int[] size = IntStream.range(1, 4).map(i -> Integer.parseInt(args[i])).toArray();
      new Samples(Path.of(args[0])).series(size[0], size[1], size[2]);
    } else {
      System.err.println("Usage: tools/run samples FOLDER [WIDTH HEIGHT FRAMES]");
      System.exit(2);
    }
  }

  private void tissue() throws IOException {
    save("tissue", Pair.of(SECTION, SECTION, BENDING, 1, TISSUE));
  }

  private void volume() throws IOException {
    Brain brain = new Brain(VOLUME, 2);
    Warp warp = Warp.bending(VOLUME, 5, 2);
    save("volume", Pair.of(VOLUME, VOLUME, warp, 2, brain));
    out.saveLabels("volume-reference-labels.tif", VOLUME, brain.labels());
    out.saveLabels("volume-template-labels.tif", VOLUME, brain.labels().movedBy(warp));
    out.saveLines("volume-names.csv", Brain.names());
  }

  private void save(String name, Pair pair) throws IOException {
    out.savePicture(name + "-reference.tif", pair.reference());
    out.savePicture(name + "-template.tif", pair.template());
    out.saveDisplacement(name + "-displacement.tif", pair.reference().geometry(), pair.warp());
    out.savePoints(name + "-reference-points.csv", pair.referencePoints());
    out.savePoints(name + "-template-points.csv", pair.templatePoints());
  }

  private void stain() throws IOException {
    Warp warp = Warp.bending(SECTION, 2.5, 3).turned(35, SECTION, SLIDE);
    Pair pair =
        Pair.of(SECTION, SLIDE, warp, 3, TISSUE.stained(0), TISSUE.stained(1), TISSUE.stained(2));
    out.saveColour("stain-template.tif", pair.template());
    out.savePoints("stain-template-points.csv", pair.templatePoints());

    Affine toPixel = SLIDE.indexToWorld().inverse();
    double[] first = toPixel.apply(warp.apply(TISSUE.glandNear(45, 45)));
    double[] second = toPixel.apply(warp.apply(TISSUE.glandNear(100, 70)));
    double[] third = toPixel.apply(warp.apply(TISSUE.glandNear(70, 90)));
    out.saveRois(
        "stain-rois.zip",
        List.of(
            named("gland-oval", new OvalRoi(first[0] - 20, first[1] - 20, 41, 41)),
            named("gland-polygon", hexagon(second, 24)),
            named("gland-distance", new Line(first[0], first[1], second[0], second[1])),
            named("gland-centre", new PointRoi(third[0], third[1]))));
  }

  private static Roi hexagon(double[] centre, double radius) {
    float[] x = new float[6];
    float[] y = new float[6];
    for (int i = 0; i < 6; i++) {
      x[i] = (float) (centre[0] + 0.5 + radius * Math.cos(i * Math.PI / 3));
      y[i] = (float) (centre[1] + 0.5 + radius * Math.sin(i * Math.PI / 3));
    }
    return new PolygonRoi(x, y, Roi.POLYGON);
  }

  private static Roi named(String name, Roi roi) {
    roi.setName(name);
    return roi;
  }

  private void tear() throws IOException {
    Tear tear = new Tear(SECTION);
    Scene torn = tear.through(TISSUE.movedBy(BENDING));
    out.savePicture("torn-template.tif", Pair.photograph(SECTION, Pair.NOISE, 3, torn));
    out.saveLabels("torn-template-mask.tif", SECTION, x -> 255 * tear.mask().at(x));
  }

  private void halves() throws IOException {
    double middle = Frame.of(SECTION).centre()[0];
    Scene left = x -> TISSUE.at(x) * Texture.step(middle + 3, middle - 3, x[0]);
    Scene right = x -> TISSUE.at(x) - left.at(x);
    Pair pair = Pair.of(SECTION, SECTION, BENDING, 4, left, right);
    out.savePicture("channels-reference.tif", pair.reference());
    out.savePicture("channels-template.tif", pair.template());
  }

  private void series(int width, int height, int frames) throws IOException {
    TimeLapse film = new TimeLapse(Geometry.of(width, height), frames, 5);
    out.savePicture(
        "series.tif", IntStream.range(0, frames).mapToObj(film::frame).toArray(Image[]::new));
    List<double[]> points = film.pair(0).referencePoints();
    List<String> rows = new ArrayList<>(List.of("frame,point,x,y"));
    for (int t = 0; t < frames; t++) {
      for (int p = 0; p < points.size(); p++) {
        double[] moved = film.motion(t).apply(points.get(p));
        rows.add((t + 1) + "," + (p + 1) + "," + SampleFolder.row(moved));
      }
    }
    out.saveLines("series-points.csv", rows);
  }

  private void sections() throws IOException {
    SerialSections block =
        new SerialSections(Geometry.of(128, 112).withSpacing(MICRON, 0.5, 0.5), 6);
    out.saveSlices(
        "sections.tif", IntStream.range(0, 12).mapToObj(block::section).toArray(Image[]::new));
  }

  private void rounds() throws IOException {
    Geometry field = Geometry.of(160, 128).withSpacing(MICRON, 0.5, 0.5);
    Tissue tissue = new Tissue(field, 7);
    for (int round = 0; round < 3; round++) {
      Warp warp = Warp.bending(field, 0.8 * round, round).turned(4 * round, field, field);
      List<String> names = new ArrayList<>(List.of(Tissue.MARKERS.get(round + 1)));
      names.add(round % 2, Tissue.MARKERS.get(0));
      Scene[] channels =
          names.stream().map(name -> tissue.marker(name).movedBy(warp)).toArray(Scene[]::new);
      out.saveChannels(
          "rounds/round-" + (round + 1) + ".tif",
          Pair.photograph(field, Pair.NOISE, round, channels),
          names);
    }
  }

  /** Across y of the volume's template, 12 mm apart, in the opposite contrast. */
  private void cuts() throws IOException {
    Geometry slide = Geometry.of(150, 140).withSpacing("mm", 1, 1);
    Scene brain = new Brain(VOLUME, 2).movedBy(Warp.bending(VOLUME, 5, 2));
    Image[] sections = new Image[5];
    Arrays.setAll(
        sections,
        i -> {
          Warp warp = Warp.bending(slide, 1, i).turned(25 * i - 40, slide, slide);
          Scene cut =
              at ->
                  0.95
                      - 0.8
                          * brain.at(
                              new double[] {
                                at[0] - 11.5, 47 + 12 * i + 0.12 * (at[1] - 69.5), at[1] - 15.5
                              });
          return Pair.photograph(slide, Pair.NOISE, i, cut.movedBy(warp));
        });
    out.saveSlices("volume-sections.tif", sections);
  }

  private void group() throws IOException {
    Geometry slice = Geometry.of(96, 112).withSpacing("mm", 2, 2);
    Brain brain = new Brain(slice, 8);
    Random random = new Random(8);
    List<double[]> cells =
        Stream.generate(() -> new double[] {190 * random.nextDouble(), 222 * random.nextDouble()})
            .filter(cell -> brain.labels().at(cell) > 0)
            .limit(150)
            .toList();
    out.saveLines("group-names.csv", Brain.hierarchy());
    for (int member = 1; member <= 4; member++) {
      Warp warp = Warp.bending(slice, 5, 10L * member);
      out.savePicture(
          "group/brain-" + member + ".tif",
          Pair.photograph(slice, Pair.NOISE, member, brain.movedBy(warp)));
      out.saveLabels("group-labels/brain-" + member + ".tif", slice, brain.labels().movedBy(warp));
      out.savePoints(
          "group-cells/brain-" + member + ".csv", cells.stream().map(warp::apply).toList());
    }
  }
}
