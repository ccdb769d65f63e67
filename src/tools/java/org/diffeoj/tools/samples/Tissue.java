package org.diffeoj.tools.samples;

import static org.diffeoj.tools.samples.Texture.step;

import java.util.List;
import org.diffeoj.transform.Geometry;

/**
 * A piece of glandular tissue on an empty background, in 2D or 3D: rings of large cells around
 * lumina, in a fibrous stroma. It shows fluorescent membranes and nuclei. A larger image holds more
 * cells of the same size in pixels.
 */
public final class Tissue implements Scene {
  /** What {@link #marker} shows: nuclei, membranes, cytoplasm and stroma. */
  static final List<String> MARKERS = List.of("DAPI", "E-cadherin", "Keratin", "Vimentin");

  private static final double CELL_PIXELS = 9;
  private static final double GLAND_PIXELS = 58;

  /** The absorbance of the two stains in red, green and blue. */
  private static final double[] HAEMATOXYLIN = {1.3, 1.6, 0.6};

  private static final double[] EOSIN = {0.15, 1.1, 0.45};

  private final Frame frame;
  private final Texture outline;
  private final Texture glands;
  private final Texture cells;
  private final Texture fibres;
  private final Texture shading;

  /** Tissue that fills most of an image. */
  public Tissue(Geometry geometry, long seed) {
    frame = Frame.of(geometry);
    outline = new Texture(5 * seed, frame.longestSide() / 4);
    glands = new Texture(5 * seed + 1, GLAND_PIXELS * frame.pixel());
    cells = new Texture(5 * seed + 2, CELL_PIXELS * frame.pixel());
    fibres = new Texture(5 * seed + 3, CELL_PIXELS * frame.pixel());
    shading = new Texture(5 * seed + 4, 3 * CELL_PIXELS * frame.pixel());
  }

  /** How much of each structure a position holds, from 0 to 1. */
  private record Content(double membrane, double nucleus, double cytoplasm, double stroma) {}

  @Override
  public double at(double[] position) {
    Content content = content(position);
    return 0.04
        + 0.55 * content.membrane()
        + 0.65 * content.nucleus()
        + 0.22 * content.cytoplasm()
        + 0.28 * content.stroma();
  }

  /** The same tissue under haematoxylin and eosin, in red (0), green (1) or blue (2) light. */
  public Scene stained(int colour) {
    return position -> {
      Content content = content(position);
      double blue = 0.9 * content.nucleus() + 0.2 * content.cytoplasm();
      double pink = 0.35 * content.membrane() + 0.3 * content.cytoplasm() + 0.8 * content.stroma();
      return 0.96 * Math.exp(-blue * HAEMATOXYLIN[colour] - pink * EOSIN[colour]);
    };
  }

  /** One structure alone, by the name of its stain. */
  Scene marker(String name) {
    int structure = MARKERS.indexOf(name);
    return position -> {
      Content content = content(position);
      double[] all = {content.nucleus(), content.membrane(), content.cytoplasm(), content.stroma()};
      return 0.04 + 0.85 * all[structure];
    };
  }

  /** The centre of the gland nearest to a position. */
  public double[] glandNear(double... position) {
    return glands.cell(position).centre();
  }

  private Content content(double[] position) {
    double[] unit = frame.normalised(position);
    double radius = Math.cbrt(cube(unit[0]) + cube(unit[1]) + cube(unit[2]));
    double rim = 4 * frame.pixel() / frame.longestSide();
    double inside = step(0.86 + rim, 0.86 - rim, radius + 0.1 * outline.clouds(position));
    if (inside == 0) {
      return new Content(0, 0, 0, 0);
    }
    double shade = shading.clouds(position);
    Texture.Cell gland = glands.cell(position);
    double depth = Math.min(gland.toBorder() - 0.045, 0.44 - gland.toCentre()) + 0.015 * shade;
    double stroma = inside * step(0.02, -0.02, depth);
    double lumen = step(-0.02, 0.02, depth - 0.2 - 0.08 * gland.tone());
    double epithelium = (inside - stroma) * (1 - lumen);

    Texture.Cell cell = cells.cell(position);
    double wall = step(0.19, 0, cell.toBorder());
    double basement = inside * step(0.035, 0, Math.abs(depth));
    double nucleus = step(0.36, 0.12, cell.toCentre()) * (0.5 + 0.5 * cell.tone());
    double fibre = step(0.45, 0, Math.abs(fibres.clouds(position)));
    return new Content(
        Math.max(0.7 * epithelium * wall, basement) * (0.85 + 0.15 * shade),
        nucleus * (epithelium + (cell.tone() > 0.6 ? stroma : 0)),
        epithelium * (0.5 + 0.5 * gland.tone()),
        stroma * (0.45 + 0.4 * fibre + 0.15 * shade));
  }

  private static double cube(double x) {
    return Math.abs(x * x * x);
  }
}
