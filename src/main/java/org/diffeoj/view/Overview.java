package org.diffeoj.view;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleToIntFunction;
import org.diffeoj.engine.quality.ErrorMap;
import org.diffeoj.grid.Grid;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Quantity;
import org.diffeoj.map.Warp;
import org.diffeoj.map.pixels.ValueRange;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.register.Verdict;
import org.diffeoj.text.Names;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;

/**
 * One picture of a registration: the overlay before and after it, the deformed grid on the
 * Jacobian, and the expected error. A volume shows its central xy and xz sections.
 */
public final class Overview {
  private static final int SMALLEST_PANEL = 400;
  private static final int LARGEST_PANEL = 512;
  private static final int GAP = 8;
  private static final int LINE = Canvas.LETTER_HEIGHT + GAP / 2;
  private static final int GRID_CELLS = 16;
  private static final int TEXT = Canvas.TEXT;
  private static final int GRID = 0x404040;

  private final Brightness reference;
  private final Brightness template;
  private final Brightness.Pair both;
  private final DeformationMap transform;
  private final ErrorMap error;
  private final int side;

  private Overview(Image reference, Image template, DeformationMap transform, ErrorMap error) {
    this.transform = transform;
    this.error = error;
    both = Brightness.of(reference, template, transform);
    this.reference = both.reference();
    this.template = both.template();

    int[] size = transform.reference().size();
    side = Math.max(SMALLEST_PANEL, Math.min(LARGEST_PANEL, Math.max(size[0], size[1])));
  }

  /** Writes the picture as PNG, whatever the file's name. */
  public static void write(
      Image reference,
      Image template,
      DeformationMap transform,
      Verdict verdict,
      double agreement,
      ErrorMap error,
      Path file) {
    Parallel.call(
            () -> new Overview(reference, template, transform, error).draw(verdict, agreement))
        .write(file);
  }

  private Canvas draw(Verdict verdict, double agreement) {
    List<Geometry> sections = sections();
    int height = GAP + 4 * LINE;
    for (Geometry section : sections) {
      height += section.grid().rows() + GAP;
    }
    Canvas canvas = new Canvas(column(4), height, Canvas.BACKGROUND);
    canvas.write(sections.size() == 1 ? "Before" : "Before: xy and xz", column(0), GAP, TEXT);
    int next = canvas.write("After:", column(1), GAP, TEXT);
    canvas.write(Names.of(verdict), next, GAP, verdict == Verdict.GOOD ? TEXT : Canvas.ALARM);
    ValueRange range = transform.jacobianRange();
    canvas.write(
        "Jacobian " + decimal(range.min()) + " to " + decimal(range.max()), column(2), GAP, TEXT);
    canvas.write(
        Double.isNaN(error.mean())
            ? "Error unknown"
            : "Expected error "
                + ErrorScale.text(error.mean())
                + " "
                + transform.reference().unit(),
        column(3),
        GAP,
        TEXT);
    int top = GAP + LINE;
    for (Geometry section : sections) {
      int[][] panels = panels(section);
      for (int p = 0; p < panels.length; p++) {
        canvas.paste(panels[p], section.size()[0], column(p), top);
      }
      top += section.grid().rows() + GAP;
    }
    drawLegend(canvas, top, agreement);
    return canvas;
  }

  private void drawLegend(Canvas canvas, int top, double agreement) {
    int next = canvas.write("Reference", column(0), top, Colours.MAGENTA);
    canvas.write("Template", next, top, Colours.GREEN);
    canvas.write("Grey where they agree", column(0), top + LINE, TEXT);
    canvas.write("Agreement " + decimal((float) agreement), column(1), top, TEXT);
    drawColourBar(canvas, column(2), top);
    if (!Double.isNaN(error.mean())) {
      drawBar(canvas, column(3), top, ErrorScale::colourAt);
      String last = ErrorScale.text(ErrorScale.top(error));
      canvas.write("0", column(3), top + LINE, TEXT);
      canvas.write(last, column(3) + side - Canvas.widthOf(last), top + LINE, TEXT);
    }
  }

  private void drawBar(Canvas canvas, int left, int top, DoubleToIntFunction colourAt) {
    int[] bar = new int[side * Canvas.LETTER_HEIGHT];
    Arrays.setAll(bar, i -> colourAt.applyAsInt((double) (i % side) / (side - 1)));
    canvas.paste(bar, side, left, top);
  }

  private void drawColourBar(Canvas canvas, int left, int top) {
    drawBar(canvas, left, top, place -> JacobianScale.colourAt((float) place));
    for (String tick : JacobianScale.TICKS) {
      int width = Canvas.widthOf(tick);
      int x = Math.round(JacobianScale.place(Float.parseFloat(tick)) * (side - 1));
      canvas.paste(
          new int[Canvas.LETTER_HEIGHT / 2],
          1,
          left + Math.max(0, Math.min(side - 1, x)),
          top + Canvas.LETTER_HEIGHT / 2);
      canvas.write(
          tick, left + Math.max(0, Math.min(side - width, x - width / 2)), top + LINE, TEXT);
    }
    canvas.write("Smaller", left, top + 2 * LINE, Diverging.colour(-0.5f));
    canvas.write(
        "in the template",
        left + (side - Canvas.widthOf("in the template")) / 2,
        top + 2 * LINE,
        TEXT);
    canvas.write(
        "Larger", left + side - Canvas.widthOf("Larger"), top + 2 * LINE, Diverging.colour(0.5f));
  }

  /** Grids with square pixels, one pixel thick along the axis that they cut. */
  private List<Geometry> sections() {
    Grid grid = transform.reference().grid();
    double longest = 0;
    for (int a = 0; a < grid.dimensions(); a++) {
      longest = Math.max(longest, grid.length(a));
    }
    int[] pixels = new int[grid.dimensions()];
    for (int a = 0; a < pixels.length; a++) {
      pixels[a] = (int) Math.max(2, Math.round(side * grid.length(a) / longest));
    }
    List<Geometry> sections = new ArrayList<>();
    if (pixels.length == 2) {
      sections.add(Geometry.of(pixels));
    } else {
      sections.add(Geometry.of(pixels[0], pixels[1], 1));
      sections.add(Geometry.of(pixels[0], 1, pixels[2]));
    }
    return sections;
  }

  private int[][] panels(Geometry section) {
    int depth = section.grid().size(2);
    List<Planes> views =
        List.of(
            reference.on(section),
            template.through(transform.unregistered(), section),
            template.through(transform, section));
    float[][] seen = new float[views.size()][];
    int[][] panels = new int[4][];
    // A section's planes may be single rows, so it is the panels that share the threads.
    Parallel.tasks(
        1 + seen.length,
        task -> {
          if (task == 0) {
            panels[2] = deformation(section);
          } else {
            seen[task - 1] = views.get(task - 1).joined(depth);
          }
        });
    panels[0] = both.overlay(seen[0], seen[1]);
    panels[1] = both.overlay(seen[0], seen[2]);
    panels[3] = ErrorScale.colours(error, section.size());
    return panels;
  }

  private int[] deformation(Geometry section) {
    Grid grid = section.grid();
    int area = grid.stride(2);
    Warp warp = Composition.of(transform).warp(transform.template(), section);
    float[][][] jacobian = Quantity.jacobian(transform, section).planes();
    float[][] origins = grid.newVectorField();
    int[] rgb = new int[grid.points()];
    for (int z = 0; z < grid.size(2); z++) {
      float[][] plane = warp.origins(z);
      for (int a = 0; a < origins.length; a++) {
        System.arraycopy(plane[a], 0, origins[a], z * area, area);
      }
      for (int i = 0; i < area; i++) {
        rgb[z * area + i] = JacobianScale.colour(jacobian[z][0][i]);
      }
    }
    GridLines.draw(origins, transform.template(), GRID_CELLS, GRID, grid.size(0), rgb);
    return rgb;
  }

  private int column(int index) {
    return GAP + index * (side + GAP);
  }

  private static String decimal(float value) {
    return Float.isFinite(value)
        ? BigDecimal.valueOf(value)
            .setScale(Math.abs(value) < 10 ? 2 : 0, RoundingMode.HALF_EVEN)
            .toPlainString()
        : "-";
  }
}
