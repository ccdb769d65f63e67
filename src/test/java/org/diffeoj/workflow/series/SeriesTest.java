package org.diffeoj.workflow.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.diffeoj.workflow.series.SeriesFrame.Status.BLANK;
import static org.diffeoj.workflow.series.SeriesFrame.Status.FAILED;
import static org.diffeoj.workflow.series.SeriesFrame.Status.REFERENCE;
import static org.diffeoj.workflow.series.SeriesFrame.Status.REGISTERED;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.diffeoj.InputException;
import org.diffeoj.job.Amendments;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.register.Monitor;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Settings;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.tools.samples.TimeLapse;
import org.diffeoj.tools.samples.Tissue;
import org.diffeoj.transform.Geometry;
import org.diffeoj.transform.Image;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SeriesTest {
  private static final TimeLapse FILM = new TimeLapse(Geometry.of(112, 96), 7, 5);

  private final List<Image> frames = framesOf(FILM);

  @SuppressWarnings("ImmutableEnumChecker") // Method references hold no state.
  enum Reference {
    FIRST(Series::toFirst),
    PREVIOUS(Series::toPrevious),
    MEAN(Series::toMean),
    FIFTH((series, results) -> series.toFrame(4, results));

    final BiConsumer<Series, Consumer<SeriesFrame>> run;

    Reference(BiConsumer<Series, Consumer<SeriesFrame>> run) {
      this.run = run;
    }
  }

  @ParameterizedTest
  @EnumSource
  void followsKnownMotionThroughNoiseAndBleachingAndPastBadFrames(Reference reference) {
    frames.set(2, Pair.photograph(FILM.geometry(), 0, 1, x -> 0.3));
    frames.set(5, Pair.photograph(FILM.geometry(), 0.1, 1, x -> 0.3));

    List<SeriesFrame> results = register(frames, reference, 2);

    assertThat(results).extracting(SeriesFrame::index).containsExactly(0, 1, 2, 3, 4, 5, 6);
    assertThat(results.stream().filter(SeriesFrame::isFlagged).map(SeriesFrame::status))
        .containsExactly(BLANK, FAILED);
    assertThat(results.get(5).transform().applyInverse(30, 40)).containsExactly(30, 40);
    for (int t : new int[] {1, 3, 4, 6}) {
      assertThat(error(FILM, results, t)).as("frame %d", t).isLessThan(0.5);
    }
  }

  @Test
  void aSceneThatSlowlyTurnsIntoAnotherIsFollowedThroughNeighbours() {
    Scene before = new Tissue(FILM.geometry(), 1);
    Scene after = new Tissue(Geometry.of(300, 300).withOrigin(-90, -100), 2);
    for (int t = 0; t < frames.size(); t++) {
      double share = t / (frames.size() - 1.0);
      Scene blend = x -> (1 - share) * before.at(x) + share * after.at(x);
      frames.set(t, Pair.photograph(FILM.geometry(), 0.02, t, blend.movedBy(FILM.motion(t))));
    }

    List<SeriesFrame> results = register(frames, Reference.FIRST, 2);

    assertThat(results).noneMatch(SeriesFrame::isFlagged);
    assertThat(results.get(6).notes()).anyMatch(note -> note.contains("through its neighbour"));
    assertThat(error(FILM, results, 6)).isLessThan(1.5);
  }

  /** The third frame leaps only in what the reference shows, and the fourth as a whole. */
  @Test
  void aFrameThatLeapsAwayFromItsNeighbourIsCheckedAgainstIt() {
    Scene first = new Tissue(Geometry.of(300, 300).withOrigin(-90, -100), 1);
    Scene second = new Tissue(Geometry.of(300, 300).withOrigin(-90, -100), 2);
    List<Scene> scenes =
        List.of(
            first,
            x -> first.at(x) + 1.5 * second.at(x),
            x -> 0.8 * first.at(new double[] {x[0] - 25, x[1]}) + 1.5 * second.at(x),
            x ->
                first.at(new double[] {x[0] + 25, x[1]})
                    + 1.5 * second.at(new double[] {x[0] + 25, x[1]}));
    List<Image> movie =
        IntStream.range(0, 4)
            .mapToObj(t -> Pair.photograph(FILM.geometry(), 0.02, t, scenes.get(t)))
            .toList();

    List<SeriesFrame> results = register(movie, Reference.FIRST, 2);

    assertThat(results.get(2).verdict()).isEqualTo(Verdict.CHECK);
    assertThat(results.get(2).transform().applyInverse(50, 50))
        .containsExactly(new double[] {50, 50}, within(0.5));
    assertThat(results.get(3).verdict()).isEqualTo(Verdict.GOOD);
    assertThat(results.get(3).transform().applyInverse(50, 50))
        .containsExactly(new double[] {25, 50}, within(0.5));
  }

  @Test
  void followsAnAnisotropicVolume() {
    TimeLapse film = new TimeLapse(Geometry.of(48, 40, 20).withSpacing("mm", 1, 1, 2), 3, 5);

    List<SeriesFrame> results = register(framesOf(film), Reference.PREVIOUS, 2);

    assertThat(error(film, results, 2)).isLessThan(0.5);
  }

  @Test
  void givesTheSameBitsOnAnyNumberOfThreads() {
    List<SeriesFrame> alone = register(frames, Reference.PREVIOUS, 1);
    List<SeriesFrame> together = register(frames, Reference.PREVIOUS, 5);

    DeformationMap expected = alone.get(6).transform();
    DeformationMap actual = together.get(6).transform();
    assertThat(actual.prealignment().matrix()).isEqualTo(expected.prealignment().matrix());
    assertThat(actual.velocity().components()).isDeepEqualTo(expected.velocity().components());
  }

  @Test
  void aBlankFirstFrameYieldsToTheNextButAChosenOneIsRefused() {
    Image missing = Pair.photograph(FILM.geometry(), 0, 1, x -> Double.NaN);
    frames.set(0, missing);
    frames.set(4, missing);

    assertThat(register(frames.subList(0, 3), Reference.FIRST, 2))
        .extracting(SeriesFrame::status)
        .containsExactly(BLANK, REFERENCE, REGISTERED);
    assertThatThrownBy(() -> register(frames, Reference.FIFTH, 2))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("Frame 5 is blank");
    assertThatThrownBy(() -> register(List.of(missing, missing), Reference.MEAN, 2))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("All 2 frames are blank");
  }

  @Test
  void aRefusalOfEveryFrameIsTheRefusalOfTheSeries() {
    Image twoChannels = Pair.photograph(FILM.geometry(), 0.1, 1, x -> 0.3, x -> 0.6);

    assertThatThrownBy(() -> register(List.of(twoChannels, frames.get(0)), Reference.FIRST, 2))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("channel");
  }

  @Test
  void stopsWhenCancelled() {
    List<SeriesFrame> results = new CopyOnWriteArrayList<>();
    Monitor impatient =
        new Monitor() {
          @Override
          public void progress(double fraction, String status) {}

          @Override
          public boolean cancelled() {
            return !results.isEmpty();
          }
        };
    Series series =
        new Series(
            frames.size(), frames::get, Settings.defaults(), null, Amendments.NONE, impatient);

    assertThatThrownBy(() -> series.toFirst(results::add))
        .isInstanceOf(CancellationException.class);
    assertThat(results).hasSize(1);
  }

  private static List<Image> framesOf(TimeLapse film) {
    return new ArrayList<>(IntStream.range(0, film.frames()).mapToObj(film::frame).toList());
  }

  private static List<SeriesFrame> register(List<Image> frames, Reference reference, int threads) {
    Settings settings = Settings.builder().threads(threads).build();
    List<SeriesFrame> results = new ArrayList<>();
    reference.run.accept(
        new Series(frames.size(), frames::get, settings, null, Amendments.NONE, Monitor.SILENT),
        results::add);
    results.sort(Comparator.comparingInt(SeriesFrame::index));
    return results;
  }

  /** From the first frame through the reference, whichever it is, to frame t. */
  private static double error(TimeLapse film, List<SeriesFrame> results, int t) {
    DeformationMap first = results.get(0).transform();
    return film.pair(t).meanError(x -> results.get(t).transform().applyInverse(first.apply(x)));
  }
}
