package org.diffeoj.workflow.review;

import ij.ImagePlus;
import ij.ImageStack;
import ij.WindowManager;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.diffeoj.files.FileNames;
import org.diffeoj.imagej.Layout;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.Quantity;
import org.diffeoj.options.Host;
import org.diffeoj.view.Deformation;
import org.diffeoj.view.Maps;
import org.diffeoj.workflow.pair.Rendering;

/**
 * The deformed template, the velocity and the Jacobian of a review. Those that are open follow its
 * result, so that none shows a map that is gone.
 */
public final class Stacks {
  private final ImagePlus template;
  private final Rendering rendering;
  private final Host host;
  private final Map<String, Integer> ids = new HashMap<>();

  public Stacks(ImagePlus template, Rendering rendering, Host host) {
    this.template = sharingPixels(template);
    this.rendering = rendering;
    this.host = host;
  }

  public Deformation deformation(DeformationMap transform, Host warned) {
    return rendering.deform(template, transform, warned);
  }

  public ImagePlus deformed(DeformationMap transform) {
    return renewed("deformed", deformation(transform, host)::toImage);
  }

  public ImagePlus velocity(DeformationMap transform) {
    return renewed("velocity", title -> Maps.image(title, Quantity.velocity(transform)));
  }

  public ImagePlus jacobian(DeformationMap transform) {
    return renewed("jacobian", title -> Maps.image(title, Quantity.jacobian(transform)));
  }

  /** An image that the user has edited is theirs, and gets a new one beside it. */
  private ImagePlus renewed(String role, Function<String, ImagePlus> maker) {
    ImagePlus fresh = maker.apply(FileNames.stem(template.getTitle()) + " " + role);
    ImagePlus open = ids.containsKey(role) ? WindowManager.getImage(ids.get(role)) : null;
    if (open == null
        || open.changes
        || !Arrays.equals(open.getDimensions(), fresh.getDimensions())) {
      ids.put(role, fresh.getID());
      return fresh;
    }
    for (int n = 1; n <= fresh.getStackSize(); n++) {
      Object pixels = fresh.getStack().getPixels(n);
      System.arraycopy(
          pixels, 0, open.getStack().getPixels(n), 0, fresh.getWidth() * fresh.getHeight());
    }
    open.updateAndDraw();
    return open;
  }

  /** Closing a window empties its stack. */
  public static ImagePlus sharingPixels(ImagePlus image) {
    if (image.getStack().isVirtual()) {
      return image;
    }
    ImageStack stack = image.getImageStack();
    return Layout.of(image)
        .wrap(
            image.getTitle(),
            IntStream.rangeClosed(1, stack.size()).mapToObj(stack::getPixels).toList());
  }
}
