package org.diffeoj.fiji.review;

import java.awt.EventQueue;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.diffeoj.grid.Region;
import org.diffeoj.map.Warp;
import org.diffeoj.parallel.Parallel;
import org.diffeoj.register.Result;
import org.diffeoj.transform.Chain;
import org.diffeoj.transform.Image;
import org.diffeoj.transform.Transform;
import org.diffeoj.view.Scenery;
import org.diffeoj.view.Viewport;
import org.diffeoj.workflow.review.Review;
import org.jspecify.annotations.Nullable;

/**
 * Draws the review's pictures away from the event thread. Of requests that wait, the last alone is
 * drawn.
 */
final class Painter implements AutoCloseable {
  private final Review review;
  private final Scenery scenery;
  private final Consumer<Frame> display;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          work -> {
            Thread painter = new Thread(work, "DiffeoJ painter");
            painter.setDaemon(true);
            return painter;
          });
  private final AtomicReference<@Nullable Runnable> waiting = new AtomicReference<>();
  private @Nullable Result mapped;
  private @Nullable Image agreement;

  /**
   * Pictures of a viewport.
   *
   * @param warp from the template's pixels to the reference's, as they are drawn; none while the
   *     solver works
   */
  record Frame(Transform map, Viewport port, List<BufferedImage> pictures, @Nullable Warp warp) {}

  /** The display is called on the event thread. */
  Painter(Review review, Consumer<Frame> display) {
    this.review = review;
    this.display = display;
    scenery = new Scenery(review.inputs().reference(), review.inputs().template());
  }

  void request(Scenery.View view, Viewport port) {
    Runnable job =
        () ->
            review
                .transform()
                .ifPresent(
                    map -> {
                      // On this thread alone, so that the solver keeps the others.
                      Frame frame = Parallel.call(1, () -> false, () -> draw(view, map, port));
                      EventQueue.invokeLater(() -> display.accept(frame));
                    });
    if (!port.dots().isEmpty() && waiting.getAndSet(job) == null && !thread.isShutdown()) {
      thread.execute(() -> Objects.requireNonNull(waiting.getAndSet(null)).run());
    }
  }

  @Override
  public void close() {
    thread.shutdown();
  }

  private Frame draw(Scenery.View view, Transform map, Viewport port) {
    Result result = review.result().orElse(null);
    if (view == Scenery.View.AGREEMENT && result != null && !result.equals(mapped)) {
      agreement = result.agreementMap();
      mapped = result;
    }
    Region dots = port.dots();
    List<BufferedImage> pictures = new ArrayList<>();
    for (int[] rgb : scenery.draw(view, map, agreement, port)) {
      BufferedImage picture =
          new BufferedImage(dots.size(0), dots.size(1), BufferedImage.TYPE_INT_RGB);
      picture.getRaster().setDataElements(0, 0, dots.size(0), dots.size(1), rgb);
      pictures.add(picture);
    }
    if (result == null || !result.transform().equals(map)) {
      return new Frame(map, port, pictures, null);
    }
    Warp warp =
        Chain.of(view == Scenery.View.BEFORE ? map.unregistered() : map)
            .warp(map.template(), map.reference());
    // The first point each way integrates a flow, which the event thread must not wait for.
    warp.carry(warp.origin(port.pixelAt(0, 0)));
    return new Frame(map, port, pictures, warp);
  }
}
