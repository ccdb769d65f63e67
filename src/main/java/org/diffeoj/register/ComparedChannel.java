package org.diffeoj.register;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.grid.Grid;
import org.diffeoj.settings.Preset;
import org.diffeoj.settings.Similarity;
import org.diffeoj.solver.ImageTerm;
import org.diffeoj.solver.Nesting;
import org.diffeoj.solver.Target;
import org.diffeoj.solver.TemplateView;
import org.diffeoj.solver.TransportMisfit;
import org.diffeoj.transform.Affine;

/** One channel of the two images on one level, in the form that the similarity compares. */
record ComparedChannel(
    TemplateView template, float[] reference, Similarity similarity, double weight) {
  static List<ComparedChannel> all(Match match, Level level) {
    Pair pair = match.pair();
    Affine alignment = match.alignment();
    List<ComparedChannel> channels = new ArrayList<>();
    Similarity similarity = match.settings().similarity();
    for (int c = 0; c < pair.channels(); c++) {
      Raster fixed = pair.reference().get(c).on(level.pixels());
      Pyramid template = pair.template().get(c);
      Raster moving =
          match.settings().preset() == Preset.PAPER
              ? template.on(template.lattice().withSize(fixed.grid().size()))
              : template.at(level.cell() * Pair.scale(alignment));
      if (similarity == Similarity.LOCAL_CONTRAST) {
        Raster contrast = Features.localContrast(fixed, match.brightnessShare());
        boolean skips = Plan.skipsBackground(level, match.settings());
        fixed = skips ? Background.removed(fixed, contrast) : contrast;
        moving = Features.localContrast(moving, match.brightnessShare());
      }
      channels.add(
          new ComparedChannel(
              level.view(moving, alignment), fixed.values(), similarity, 1.0 / pair.channels()));
    }
    return channels;
  }

  ImageTerm term() {
    return new ImageTerm(template, target(reference));
  }

  /** For the transport equations, which need both images on the velocity's whole grid. */
  TransportMisfit.Channel onWholeDomain() {
    float[] moving = padded(template.deform(template.nesting().nodes().newVectorField()));
    float[] coverage = new float[moving.length];
    double sum = 0;
    int count = 0;
    for (int i = 0; i < moving.length; i++) {
      if (!Float.isNaN(moving[i])) {
        coverage[i] = 1;
        sum += moving[i];
        count++;
      }
    }
    for (int i = 0; i < moving.length; i++) {
      moving[i] = coverage[i] == 0 ? (float) (sum / Math.max(1, count)) : moving[i];
    }
    return new TransportMisfit.Channel(
        moving, count == moving.length ? null : coverage, target(padded(reference)));
  }

  private Target target(float[] values) {
    return similarity == Similarity.MUTUAL_INFORMATION
        ? new InformationTarget(values, weight)
        : new Target.Fixed(values, weight);
  }

  private float[] padded(float[] pixels) {
    Nesting nesting = template.nesting();
    Grid inner = nesting.pixels();
    Grid outer = nesting.nodes();
    float[] whole = outer.newField();
    Arrays.fill(whole, Float.NaN);
    for (int row = 0; row < inner.rows(); row++) {
      int y = row % inner.size(1) + nesting.offset()[1];
      int z = row / inner.size(1) + nesting.offset()[2];
      int start = (z * outer.size(1) + y) * outer.size(0) + nesting.offset()[0];
      System.arraycopy(pixels, row * inner.size(0), whole, start, inner.size(0));
    }
    return whole;
  }
}
