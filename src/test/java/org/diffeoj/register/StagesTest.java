package org.diffeoj.register;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.diffeoj.engine.Tuning;
import org.diffeoj.engine.prealign.Pose;
import org.diffeoj.engine.prealign.Prealigner;
import org.diffeoj.engine.prepare.Inputs;
import org.diffeoj.engine.prepare.Plan;
import org.diffeoj.engine.prepare.Preparation;
import org.diffeoj.engine.select.Candidate;
import org.diffeoj.engine.select.CrossValidation;
import org.diffeoj.engine.select.Selection;
import org.diffeoj.engine.solve.FlowSolver;
import org.diffeoj.engine.solve.Problem;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Resampler;
import org.diffeoj.map.pixels.Pixels;
import org.diffeoj.settings.Preset;
import org.diffeoj.settings.Settings;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Tissue;
import org.diffeoj.tools.samples.Warp;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Interpolation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The stages, called alone as workflows call them. */
class StagesTest {
  private static final Geometry SECTION =
      Geometry.of(200, 160).withSpacing("µm", 0.5, 0.5).withOrigin(30, -12);
  private static final Pair PAIR = bent(SECTION, 3);
  private static final Inputs INPUTS = new Inputs(PAIR.reference(), PAIR.template());

  @Test
  void aPlanThatWasSerialisedRepeatsTheRun() throws Exception {
    Preparation prepared = Preparation.prepare(INPUTS, Settings.defaults(), Long.MAX_VALUE);
    Pose pose = Prealigner.prealign(prepared.plan(), prepared.images(), null);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(
          Problem.of(prepared.plan(), prepared.images(), pose.mapping().alignment()).plan());
    }

    Plan plan =
        (Plan) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    Selection selection = new Selection(plan, Preparation.read(plan, INPUTS));
    selection.consider(pose);
    Candidate winner = selection.winner();
    DeformationMap alone =
        new FlowSolver(winner.problem(), winner.velocity(), (levels, index, step) -> {})
            .solve(CrossValidation.beta(winner), Tuning.MIN_JACOBIAN)
            .transform();

    assertThat(alone.velocity().components())
        .isDeepEqualTo(Trials.of(PAIR).run().map().velocity().components());
  }

  @Test
  void aRegionOfTheResultIsResampledAlone() {
    DeformationMap transform = Trials.of(PAIR).run().map();
    Interval region = Intervals.createMinMax(90, 40, 189, 129);
    Image whole = Pixels.crop(transform.apply(PAIR.template()), region);
    float[][] template = {Pixels.toFloats(PAIR.template(), 0)};
    float[][] part = {new float[100 * 90]};

    new Resampler(
            Composition.of(transform).warp(SECTION).within(region),
            z -> template,
            1,
            Interpolation.CUBIC,
            0,
            Long.MAX_VALUE)
        .plane(0, part);

    assertThat(part[0]).containsExactly(Pixels.toFloats(whole, 0), within(1e-4f));
  }

  @Test
  void aLargeVolumeTakesTheShortcutsAndIsStillRight() {
    Pair pair = bent(Geometry.of(88, 80, 64), 4);

    Result result = Trials.of(pair).run();

    assertThat(result.settings().maxIterations()).isLessThan(Settings.defaults().maxIterations());
    assertThat(pair.meanError(x -> x)).isGreaterThan(1.5);
    assertThat(Trials.error(pair, result)).isLessThan(0.3);
    assertThat(result.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0.05, 2", "0.5, 3"})
  void aLargeVolumeGetsCloserNodesForASuppleFlow(double beta, int pixelsPerNode) {
    Pair pair = bent(Geometry.of(88, 80, 64), 4);

    Result result = Trials.run(pair, Settings.builder().beta(beta));

    assertThat(result.map().velocity().grid().spacing(0)).isCloseTo(pixelsPerNode, within(1e-9));
    assertThat(Trials.error(pair, result)).isLessThan(0.3);
  }

  @Test
  void eachReasonToStopHasItsOwnName() {
    assertThat(Trials.run(PAIR, Settings.builder().tolerance(0.9)).stop()).isEqualTo("converged");
    assertThat(Trials.run(PAIR, Settings.builder().tolerance(1e-8)).stop()).isEqualTo("stalled");
    assertThat(Trials.run(PAIR, Settings.builder().maxIterations(0)).stop())
        .isEqualTo("max-iterations");
    assertThat(
            Registration.of(PAIR.reference(), PAIR.reference())
                .settings(Settings.builder().preset(Preset.PAPER).build())
                .run()
                .stop())
        .isEqualTo("negligible-gradient");
  }

  private static Pair bent(Geometry geometry, double amplitude) {
    Tissue tissue = new Tissue(geometry, 1);
    Warp warp = Warp.bending(geometry, amplitude, 1);
    return new Pair(
        Pair.photograph(geometry, 0.02, 1, tissue),
        Pair.photograph(geometry, 0.02, 2, tissue.movedBy(warp)),
        warp);
  }
}
