package org.diffeoj.fiji.review;

import java.awt.EventQueue;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.diffeoj.grid.Region;
import org.diffeoj.job.Corrections;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Warp;
import org.diffeoj.options.Failure;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.view.ErrorScale;
import org.diffeoj.workflow.review.Review;
import org.diffeoj.workflow.review.Scenery;
import org.diffeoj.workflow.review.Viewport;
import org.jspecify.annotations.Nullable;

/**
 * Draws the review's pictures away from the event thread. Of requests that wait, the last alone is
 * drawn.
 */
final class Painter implements AutoCloseable {
  private final Scenery scenery;
  private final Review review;
  private final Consumer<Frame> display;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          work -> {
            Thread painter = new Thread(work, "DiffeoJ painter");
            painter.setDaemon(true);
            return painter;
          });
  private final AtomicReference<@Nullable Request> waiting = new AtomicReference<>();

  /**
   * All that decides a picture.
   *
   * @param map the review's, or null for the template as it is laid at the start
   * @param dots those of the screen for each of the viewport's
   * @param state whatever else it must follow
   */
  record Request(
      Scenery.View view,
      @Nullable DeformationMap map,
      Viewport port,
      double dots,
      List<Object> state) {}

  /**
   * @param warp from the template's pixels to the reference's, as they are drawn; none while the
   *     solver works
   * @param landmarks where the template's points have come
   * @param caption the greatest error, or why there is no picture
   */
  record Frame(
      Request request,
      List<BufferedImage> pictures,
      @Nullable Warp warp,
      List<double[]> landmarks,
      String caption) {}

  /** The display is called on the event thread. */
  Painter(Review review, Consumer<Frame> display) {
    this.review = review;
    this.display = display;
    scenery = new Scenery(review);
  }

  void request(Request request) {
    if (!request.port.dots().isEmpty() && waiting.getAndSet(request) == null) {
      later(
          () -> {
            Frame frame = drawn(Objects.requireNonNull(waiting.getAndSet(null)));
            EventQueue.invokeLater(() -> display.accept(frame));
          });
    }
  }

  /** Hands the doubtful places to the event thread. */
  void findDoubts(Consumer<List<double[]>> use) {
    later(
        () -> {
          List<double[]> places = scenery.doubtfulPlaces();
          EventQueue.invokeLater(() -> use.accept(places));
        });
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }

  /** While the solver works, on this thread alone. */
  private void later(Runnable work) {
    if (!thread.isShutdown()) {
      thread.execute(
          () -> {
            try {
              Parallel.call(
                  review.isSolving() ? 1 : Runtime.getRuntime().availableProcessors(),
                  thread::isShutdown,
                  () -> {
                    work.run();
                    return work;
                  });
            } catch (CancellationException closed) { // Nobody is left to see it.
            }
          });
    }
  }

  private Frame drawn(Request request) {
    try {
      return draw(request);
    } catch (RuntimeException | OutOfMemoryError e) {
      return new Frame(request, List.of(), null, List.of(), Failure.of(e).message());
    }
  }

  private Frame draw(Request request) {
    Corrections made = review.corrections();
    DeformationMap map =
        request.map != null
            ? request.map
            : Review.start(made, review.reference().geometry(), review.template().geometry());
    Viewport port = request.port.finer(request.dots);
    Region dots = port.dots();
    List<BufferedImage> pictures = new ArrayList<>();
    for (int[] argb : scenery.draw(request.view, map, port)) {
      BufferedImage picture =
          new BufferedImage(dots.size(0), dots.size(1), BufferedImage.TYPE_INT_ARGB);
      picture.getRaster().setDataElements(0, 0, dots.size(0), dots.size(1), argb);
      pictures.add(picture);
    }
    String caption =
        request.view == Scenery.View.ERROR ? ErrorScale.text(scenery.greatestError()) : "";
    if (review.isSolving()) {
      return new Frame(request, pictures, null, List.of(), caption);
    }
    Warp warp = Composition.of(map).warp(map.template(), map.reference());
    // The first point each way integrates a flow, which the event thread must not wait for.
    warp.carry(warp.origin(port.pixelAt(port.width() / 2.0, port.height() / 2.0)));
    return new Frame(
        request,
        pictures,
        warp,
        IntStream.range(0, made.landmarks().size())
            .mapToObj(made::inTemplate)
            .map(warp::carry)
            .toList(),
        caption);
  }
}
