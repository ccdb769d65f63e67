package org.diffeoj.workflow.series;

import static org.assertj.core.api.Assertions.assertThat;

import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.diffeoj.job.Amendments;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.register.Monitor;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Model;
import org.diffeoj.settings.Settings;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.TestTransforms;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Movies that are long enough to be tracked. */
class DriftTest {
  private static final Geometry FRAME = Geometry.of(190, 170).withSpacing("µm", 0.5, 0.5);
  private static final Scene TISSUE = texture(1);
  private static final int FRAMES = 26;

  @Test
  void aPlainDriftIsTrackedToAFewHundredthsOfAPixel() {
    List<SeriesFrame> frames = steady(index -> moved(index, TISSUE));

    assertThat(frames).filteredOn(frame -> frame.result() == null).hasSize(FRAMES);
    assertThat(frames.stream().mapToDouble(DriftTest::miss).max().orElseThrow()).isLessThan(0.05);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aSmoothSceneOnASlopeIsTrackedAllTheWay(long seed) {
    Scene fine = texture(seed);
    Scene smooth = x -> fine.at(new double[] {x[0] / 3, x[1] / 3}) + x[1] / 30;

    List<SeriesFrame> frames = steady(index -> moved(index, smooth));

    assertThat(frames).filteredOn(frame -> frame.result() == null).hasSizeGreaterThan(FRAMES - 4);
    assertThat(frames.stream().mapToDouble(DriftTest::miss).average().orElseThrow())
        .isLessThan(0.06);
  }

  @Test
  void aFrameOfSomethingElseIsNotTracked() {
    List<SeriesFrame> frames = steady(index -> moved(index, index == 9 ? texture(2) : TISSUE));

    assertThat(frames)
        .filteredOn(frame -> frame.verdict() != Verdict.GOOD)
        .extracting(SeriesFrame::index)
        .containsExactlyInAnyOrder(0, 9);
  }

  /** The clouds nearly repeat, so they are not tracked. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFieldStopThatStaysStillDoesNotHoldTheTissue(boolean tracked) {
    Scene tissue = tracked ? TISSUE : Scene.clouds(1, 1.5);
    List<SeriesFrame> frames =
        steady(
            index ->
                x -> Math.hypot(x[0] - 47, x[1] - 42) < 38 ? 2 + moved(index, tissue).at(x) : 0);

    assertThat(frames.stream().mapToDouble(DriftTest::miss).max().orElseThrow()).isLessThan(0.3);
  }

  @Test
  void aShiftThatIsOffAsAWholeIsDoubted() {
    Registration pair =
        Registration.of(
                Pair.photograph(FRAME, 0.03, 1, TISSUE),
                Pair.photograph(FRAME, 0.03, 2, moved(20, TISSUE)))
            .settings(Settings.builder().model(Model.TRANSLATION).build());

    assertThat(pair.stoppedAt(DeformationMap.identity(FRAME)).warnings())
        .anyMatch(warning -> warning.contains("beside this result"));
  }

  @ParameterizedTest
  @CsvSource({"5, 0, 1", "1.4, 0, 4", "0.5, 0, 8", "0, 9, 8"})
  void framesShareAStartUnlessTheyTravelFast(double speed, double jitter, int expected) {
    Pace pace = new Pace(FRAME);
    Random random = new Random(1);
    int length = 0;

    for (int index = 1; index < 20; index++) {
      length =
          pace.framesInReach(
              TestTransforms.drift(
                  FRAME,
                  (speed * index + jitter * random.nextGaussian()) / 2,
                  jitter * random.nextGaussian() / 2));
    }

    assertThat(length).isEqualTo(expected);
  }

  /** Blurred noise, which repeats nowhere. */
  private static Scene texture(long seed) {
    ImageProcessor noise =
        new FloatProcessor(240, 220, new Random(seed).doubles(240 * 220).toArray());
    noise.blurGaussian(1.5);
    return x ->
        0.5 + 3 * (noise.getBicubicInterpolatedPixel(2 * x[0] + 20, 2 * x[1] + 20, noise) - 0.5);
  }

  private static double[] shift(int index) {
    return new double[] {0.13 * index, 2 * Math.sin(index)};
  }

  private static Scene moved(int index, Scene scene) {
    return x -> scene.at(new double[] {x[0] - shift(index)[0], x[1] - shift(index)[1]});
  }

  /** In pixels. */
  private static double miss(SeriesFrame frame) {
    return 2 * Pair.distance(frame.transform().applyInverse(0, 0), shift(frame.index()));
  }

  private static List<SeriesFrame> steady(IntFunction<Scene> scenes) {
    List<Image> movie =
        Parallel.call(
            () ->
                IntStream.range(0, FRAMES)
                    .mapToObj(index -> Pair.photograph(FRAME, 0.03, index, scenes.apply(index)))
                    .toList());
    List<SeriesFrame> frames = new ArrayList<>();
    new Series(
            FRAMES,
            movie::get,
            Settings.builder().model(Model.TRANSLATION).build(),
            null,
            Amendments.NONE,
            Monitor.SILENT)
        .toFirst(frames::add);
    return frames;
  }
}
