package org.diffeoj.workflow.review;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.diffeoj.InputException;
import org.diffeoj.job.Amendments;
import org.diffeoj.job.Corrections;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.register.Monitor;
import org.diffeoj.register.Registration;
import org.diffeoj.register.Result;
import org.diffeoj.register.Verdict;
import org.diffeoj.settings.Settings;
import org.diffeoj.tools.samples.Pair;
import org.diffeoj.tools.samples.Scene;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The template lies 3 pixels to the right. Near (130, 90) it shows a patch that is 9 off instead.
 */
class ReviewTest {
  private static final Geometry PLANE = Geometry.of(192, 144).withSpacing("µm", 0.5, 0.5);
  private static final Scene CLOUDS = Scene.clouds(3, 3);

  private final Review review =
      review(
          x ->
              CLOUDS.at(
                  new double[] {x[0] - (Math.hypot(x[0] - 68, x[1] - 45) < 11 ? 4.5 : 1.5), x[1]}));

  @Test
  void anIgnoredRegionFollowsItsSurroundingsAndUndoGoesBackStepByStep() {
    Result first = begin(review);
    review.correct(Corrections.NONE.ignoring(new double[] {130, 90}, 30));
    assertThat(review.isPending()).isTrue();

    Result refined = review.refine(2, Monitor.SILENT);

    assertThat(shift(first, 128, 90)).isGreaterThan(7);
    assertThat(shift(refined, 128, 90)).isCloseTo(3, within(1.0));
    assertThat(review.isPending()).isFalse();
    assertThat(review.undoCorrection()).isFalse();
    assertThat(review.undoRefinement().result()).isSameAs(first);
    assertThat(review.corrections().ignored()).hasSize(1);
    assertThat(review.undoCorrection()).isTrue();
    assertThat(review.canUndo()).isFalse();
    assertThatThrownBy(review::undoRefinement).isInstanceOf(InputException.class);
  }

  @Test
  void aLandmarkMovesWhatTheImagesLeaveOpen() {
    Review blank =
        review(
            x ->
                Math.hypot(x[0] - 66, x[1] - 45) < 20
                    ? Double.NaN
                    : CLOUDS.at(new double[] {x[0] - 1.5, x[1]}));
    begin(blank);
    blank.correct(Corrections.NONE.withLandmark(0, new double[] {130, 90}, new double[] {139, 90}));

    Result refined = blank.refine(2, Monitor.SILENT);

    assertThat(shift(refined, 130, 90)).isCloseTo(9, within(0.7));
    assertThat(shift(refined, 40, 40)).isCloseTo(3, within(0.3));
    assertThat(refined.map().jacobianRange().min()).isPositive();
  }

  @Test
  void aLandmarkAgainstTheImagesIsRefusedUntilTheyAreIgnoredThere() {
    begin(review);
    double[] place = {50, 50};
    review.correct(Corrections.NONE.withLandmark(0, place, new double[] {65, 50}));
    assertThat(review.isRefused(0, 12)).isFalse();
    double miss = 15 - shift(review.refine(2, Monitor.SILENT), 50, 50);
    assertThat(review.isRefused(0, miss)).isTrue();
    review.correct(review.corrections().ignoring(place, 2 * miss));
    assertThat(shift(review.refine(2, Monitor.SILENT), 50, 50)).isCloseTo(15, within(1.5));
  }

  @Test
  void landmarksGoThroughBigWarpsFile(@TempDir Path folder) throws IOException {
    begin(review);
    Corrections made =
        Corrections.NONE.withLandmark(0, new double[] {130, 90.5}, new double[] {139, 92});
    review.correct(made);
    LandmarkFiles.write(review, folder.resolve("a.csv"));
    review.correct(Corrections.NONE);
    assertThat(folder.resolve("a.csv"))
        .content()
        .startsWith("\"Pt-0\",\"true\",\"69.5\",\"46.0\",\"65.0\",\"45.25\"");
    assertThat(LandmarkFiles.read(folder.resolve("a.csv"), review).options())
        .isEqualTo(made.options());
    Path single = Files.writeString(folder.resolve("b.csv"), "x,y\n1,2\n");
    assertThatThrownBy(() -> LandmarkFiles.read(single, review)).hasMessageContaining("BigWarp");
  }

  @Test
  void moreSmoothnessBendsLess() {
    Result first = begin(review);
    review.correct(Corrections.NONE.withSmoothness(100));

    assertThat(review.refine(2, Monitor.SILENT).map().jacobianRange().width())
        .isLessThan(first.map().jacobianRange().width() / 2);
  }

  @Test
  void theFirstDoubtfulPlaceIsWhereTheImagesDiffer() {
    Scene other = Scene.clouds(4, 3);

    Result result =
        begin(review(x -> (Math.hypot(x[0] - 68, x[1] - 45) < 16 ? other : CLOUDS).at(x)));

    assertThat(Pair.distance(result.doubtfulPlaces().get(0), new double[] {136, 90}))
        .isLessThan(32);
    assertThat(begin(review(CLOUDS)).doubtfulPlaces()).isEmpty();
  }

  @Test
  void stopKeepsTheMapThatWasShownAndSaysSo() {
    List<DeformationMap> shown = new ArrayList<>();
    review.watch(
        () -> {
          review.transform().ifPresent(shown::add);
          if (shown.size() == 4) {
            review.stop();
          }
        });

    Result stopped = begin(review);

    assertThat(stopped.transform()).isSameAs(shown.get(3));
    assertThat(stopped.verdict()).isNotEqualTo(Verdict.GOOD);
    assertThat(stopped.warnings()).first().asString().contains("stopped");
    assertThat(review.refine(2, Monitor.SILENT).stop()).isNotEqualTo("stopped");
  }

  @Property(tries = 50, seed = "1")
  void theTextOfCorrectionsIsExact(@ForAll long seed, @ForAll @IntRange(min = 2, max = 3) int d) {
    Random random = new Random(seed);
    Supplier<double[]> place = () -> random.doubles(d, -5, 9e4).toArray();
    Corrections given =
        Corrections.NONE
            .withLandmark(0, place.get(), place.get())
            .withLandmark(1, place.get(), place.get())
            .ignoring(place.get(), random.nextDouble())
            .withPose(random.nextInt(999), random.nextBoolean())
            .withPlane(random.doubles(3).boxed().toList());

    Corrections read =
        Amendments.parse(
                new Amendments(Map.of(4, given, 2, Corrections.NONE)).text(), 5, member -> d)
            .of(4);

    assertThat(read).usingRecursiveComparison().isEqualTo(given);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,2,3", "1,2,3,x", "1,2,3,NaN", "1,2,3,4;5"})
  void badLandmarksAreRefusedWithTheirForm(String text) {
    assertThatThrownBy(() -> Corrections.parse(2, Map.of("landmarks", text)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("x,y in the reference");
  }

  private static Review review(Scene template) {
    return new Review(
        "a pair",
        Subject.of(
            () -> Picture.of(Pair.photograph(PLANE, 0.01, 1, CLOUDS)),
            () -> Picture.of(Pair.photograph(PLANE, 0.01, 2, template)),
            Settings.defaults()));
  }

  private static Result begin(Review review) {
    return review.begin(
        Registration.of(review.reference().coarse(), review.template().coarse()), Monitor.SILENT);
  }

  /** Along x, in pixels. */
  private static double shift(Result result, double x, double y) {
    return 2 * result.transform().applyInverse(x / 2, y / 2)[0] - x;
  }
}
