package org.diffeoj.engine.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prepare.Background;
import org.diffeoj.engine.prepare.ImagePair;
import org.diffeoj.engine.pyramid.Box;
import org.diffeoj.engine.pyramid.Lattice;
import org.diffeoj.engine.pyramid.Level;
import org.diffeoj.engine.pyramid.Pyramid;
import org.diffeoj.engine.pyramid.Raster;
import org.diffeoj.engine.similarity.Holdout;
import org.diffeoj.engine.similarity.Metric;
import org.diffeoj.grid.Grid;
import org.diffeoj.settings.Similarity;
import org.diffeoj.solver.paper.TransportMisfit;
import org.diffeoj.solver.pointwise.ImageTerm;
import org.diffeoj.solver.pointwise.Nesting;
import org.diffeoj.solver.pointwise.TemplateView;
import org.diffeoj.space.Affine;
import org.jspecify.annotations.Nullable;

/** One channel of the two images on one level, in the form that the similarity compares. */
record ComparedChannel(TemplateView template, Raster reference, Metric measure, double weight) {
  static List<ComparedChannel> all(
      Problem problem, Level level, @Nullable Holdout holdout, double share) {
    ImagePair images = problem.images();
    boolean skips = share == 1 && problem.schedule().skipsBackground(level) && !problem.detail();
    List<ComparedChannel> channels = new ArrayList<>();
    boolean onlyLabels = problem.plan().settings().similarity() == Similarity.LABELS;
    for (int c = 0; c < images.channels() && !onlyLabels; c++) {
      Raster fixed = images.reference().get(c).on(level.pixels());
      Raster moving = template(problem, level, images.template().get(c));
      Metric measure =
          problem
              .metric(c)
              .underNoise(
                  c,
                  images.reference().get(c).noise(fixed.lattice()),
                  images.template().get(c).noise(moving.lattice()));
      if (problem.detail()) {
        fixed = images.referenceSpecimen().inside(fixed);
        moving = images.templateSpecimen().inside(moving);
      }
      Raster features =
          skips && measure.ignoresBackground()
              ? Background.skipped(fixed, measure.features(fixed))
              : measure.features(fixed);
      Raster others = measure.templateFeatures(moving, c);
      channels.add(
          new ComparedChannel(
              level.view(others, problem.alignment()),
              holdout == null ? features : holdout.hiddenFrom(features),
              measure,
              share * images.fixed().shares()[c]));
    }
    for (int c = 0; c < images.fixed().labels().size(); c++) {
      Raster fixed = images.fixed().labels().get(c).on(level.pixels());
      Raster shown =
          skips ? Background.skipped(fixed, fixed.withValues(fixed.values().clone())) : fixed;
      channels.add(
          new ComparedChannel(
              level.view(
                  template(problem, level, images.moving().labels().get(c)), problem.alignment()),
              holdout == null ? shown : holdout.hiddenFrom(shown),
              new Metric() {},
              share * Tuning.LABEL_WEIGHT));
    }
    return channels;
  }

  private static Raster template(Problem problem, Level level, Pyramid template) {
    if (problem.plan().protocol().periodic()) {
      return template.on(template.lattice().withSize(level.pixels().grid().size()));
    }
    double cell = level.cell() * ImagePair.scale(problem.alignment());
    if (problem.schedule().isResampled()) {
      return template.at(cell * (Tuning.DITHER_PERIOD + 1) / Tuning.DITHER_PERIOD);
    }
    // Sampled alike, images that are equal stay so on every level.
    Box frame = Box.of(level.pixels());
    boolean alike =
        template.lattice().coincidesWith(problem.images().referenceLattice())
            && frame.distance(problem.alignment(), Affine.identity(frame.low().length))
                < level.cell();
    return alike ? template.on(level.pixels()) : template.at(cell);
  }

  ImageTerm term() {
    return new ImageTerm(template, measure.target(reference, weight));
  }

  /** The reference through a map, against the template as it lies after the alignment. */
  ImageTerm reversedTerm(Level level) {
    float[] aligned = template.deform(level.solverGrid().newVectorField());
    return new ImageTerm(
        level.view(reference, Affine.identity(level.nodes().dimensions())),
        measure.target(new Raster(level.pixels(), aligned, true), weight));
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
        moving,
        count == moving.length ? null : coverage,
        measure.target(
            new Raster(Lattice.of(template.nesting().nodes()), padded(reference.values()), true),
            weight));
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
