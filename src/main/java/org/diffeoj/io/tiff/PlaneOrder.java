package org.diffeoj.io.tiff;

import java.util.ArrayList;
import java.util.List;

/**
 * How the planes of a file stand for channels, slices and frames. Its axes run from the slowest to
 * the fastest.
 */
record PlaneOrder(List<Axis> axes) {
  /**
   * @param role C, Z or T; or S for the samples of a pixel, which count as channels
   * @param used how many of its planes are read, from the first
   */
  record Axis(char role, int size, int used) {
    Axis(char role, int size) {
      this(role, size, size);
    }

    private boolean counts(char as) {
      return role == as || (role == 'S' && as == 'C');
    }
  }

  /** From letters and sizes in the order of ImageJ and OME, the fastest first. */
  static PlaneOrder fastestFirst(String letters, int channels, int slices, int frames) {
    List<Axis> axes = new ArrayList<>();
    for (char role :
        (letters.matches("XY(CZT|CTZ|ZCT|ZTC|TCZ|TZC)") ? letters.substring(2) : "CZT")
            .toCharArray()) {
      axes.add(0, new Axis(role, role == 'C' ? channels : role == 'Z' ? slices : frames));
    }
    return new PlaneOrder(axes);
  }

  /** With the axes within each of these pages. */
  PlaneOrder ofPages(TiffPage page) {
    TiffSamples samples = page.samples;
    List<Axis> all = new ArrayList<>(axes);
    all.add(new Axis('Z', page.depth));
    all.add(
        all.size() - (samples.interleaved > 1 ? 0 : 1),
        new Axis('S', samples.count, samples.count - (samples.alpha ? 1 : 0)));
    return new PlaneOrder(all);
  }

  double planes() {
    return axes.stream().mapToDouble(Axis::size).reduce(1, (a, b) -> a * b);
  }

  int count(char role) {
    return axes.stream()
        .filter(axis -> axis.counts(role))
        .mapToInt(Axis::used)
        .reduce(1, Math::multiplyExact);
  }

  /** Whether the fastest axis of channels is that of three samples. */
  boolean hasThreeSamples() {
    return axes.stream()
        .filter(axis -> axis.counts('C'))
        .reduce((slow, fast) -> fast)
        .filter(axis -> axis.role == 'S' && axis.used == 3)
        .isPresent();
  }

  /** The number of a plane in the file. */
  int stored(int channel, int slice, int frame) {
    int[] rest = {channel, slice, frame};
    int index = 0;
    for (int a = axes.size() - 1, stride = 1; a >= 0; stride *= axes.get(a--).size) {
      Axis axis = axes.get(a);
      int role = Math.max(0, "CZT".indexOf(axis.role));
      index += stride * (rest[role] % axis.used);
      rest[role] /= axis.used;
    }
    return index;
  }
}
