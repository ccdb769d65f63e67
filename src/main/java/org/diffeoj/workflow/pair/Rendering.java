package org.diffeoj.workflow.pair;

import ij.ImagePlus;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.diffeoj.grid.Region;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.TransformFile;
import org.diffeoj.map.Warp;
import org.diffeoj.options.Host;
import org.diffeoj.transform.Interpolation;
import org.diffeoj.view.Deformation;

/** How a job's deformed images are made. */
public record Rendering(Interpolation interpolation, double fill, Canvas canvas) {
  /** One image through a transform, on its canvas. */
  public Deformation deform(ImagePlus image, DeformationMap transform, Host host) {
    return onCanvas(Deformation.of(image, Composition.of(transform), interpolation, fill), host);
  }

  public Deformation onCanvas(Deformation deformation, Host host) {
    return deformation.onto(canvas.region(1, index -> deformation.warp(), host::warn));
  }

  /** The canvas of so many transforms with one reference. */
  public Region region(int count, IntFunction<DeformationMap> transforms, Host host) {
    return canvas.region(count, index -> warp(transforms.apply(index)), host::warn);
  }

  public Region region(List<Path> transforms, Host host) {
    return region(transforms.size(), index -> TransformFile.read(transforms.get(index)), host);
  }

  /** Says so if the reference's canvas loses much of this image. */
  public void warnOfLoss(String subject, double share, Host host) {
    if (canvas == Canvas.REFERENCE) {
      Canvas.loss(subject, share).ifPresent(host::warn);
    }
  }

  /** The same as the end of a line. A pair's reference is often meant to be the smaller field. */
  public String advice(DeformationMap transform) {
    return canvas == Canvas.REFERENCE
        ? Canvas.loss("the template", Canvas.cutOff(transform)).map(loss -> ". " + loss).orElse("")
        : "";
  }

  public Rendering with(Interpolation other) {
    return new Rendering(other, fill, canvas);
  }

  private static Warp warp(DeformationMap transform) {
    return Composition.of(transform).warp(transform.template(), transform.reference());
  }
}
