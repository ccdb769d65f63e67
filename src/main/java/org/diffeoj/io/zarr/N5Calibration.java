package org.diffeoj.io.zarr;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The ways in which programs give an N5 array its axes and its voxel size. */
final class N5Calibration {
  private N5Calibration() {}

  /** From the array's attributes, and those of the group that it lies in. */
  static Multiscale of(Path folder, Json own, Json above) {
    if (own.get("transform").get("scale").exists()) {
      return ofCosem(folder, own);
    }
    return own.get("pixelWidth").exists() ? ofImageJ(folder, own) : ofViewers(folder, own, above);
  }

  /** Alone among them, it lists the slowest axis first. */
  private static Multiscale ofCosem(Path folder, Json own) {
    Json transform = own.get("transform");
    return new Multiscale(
        folder,
        transform.get("axes").texts(),
        transform.get("scale").numbers(),
        transform.get("translate").numbers(),
        transform.get("units").texts(),
        own);
  }

  /** The axes are a hyperstack's, without those of length 1. */
  private static Multiscale ofImageJ(Path folder, Json own) {
    List<String> axes = new ArrayList<>();
    List<String> counts = List.of("numFrames", "numSlices", "numChannels");
    for (int a = 0; a < counts.size(); a++) {
      if (own.get(counts.get(a)).number(1) > 1) {
        axes.add("tzc".substring(a, a + 1));
      }
    }
    if (axes.isEmpty() && own.get("dimensions").items().size() == 3) {
      axes.add("z");
    }
    axes.addAll(List.of("y", "x"));
    double[] scale = new double[axes.size()];
    double[] shift = new double[scale.length];
    List<String> units = new ArrayList<>();
    for (int a = 0; a < scale.length; a++) {
      int space = "xyz".indexOf(axes.get(a));
      scale[a] =
          space < 0
              ? own.get("frameInterval").number(0)
              : own.get(List.of("pixelWidth", "pixelHeight", "pixelDepth").get(space)).number(1);
      shift[a] = 0 - own.get(axes.get(a) + "Origin").number(0) * scale[a];
      units.add(space < 0 ? "second" : own.get("pixelUnit").text(""));
    }
    return new Multiscale(folder, axes, scale, shift, units, own);
  }

  /** N5 Viewer and BigDataViewer give the voxel size of the full resolution. */
  private static Multiscale ofViewers(Path folder, Json own, Json above) {
    Json full = own.get("pixelResolution").or(above.get("pixelResolution"));
    Json resolution = full.or(own.get("resolution")).or(above.get("resolution"));
    double[] size = resolution.get("dimensions").or(resolution).numbers();
    double[] factors =
        full.exists() || !own.get("resolution").exists()
            ? own.get("downsamplingFactors").numbers()
            : new double[0];
    double[] scale = new double[size.length];
    Arrays.setAll(scale, a -> size[a] * (factors.length > 0 ? factors[a] : 1));
    String unit =
        resolution
            .get("unit")
            .text(own.get("units").or(above.get("units")).texts().stream().findFirst().orElse(""));
    return new Multiscale(
            folder,
            own.get("axes").texts(),
            scale,
            new double[0],
            Collections.nCopies(scale.length, unit),
            own)
        .reversed();
  }
}
