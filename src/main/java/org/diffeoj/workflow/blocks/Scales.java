package org.diffeoj.workflow.blocks;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.imagej.SampleType;
import org.diffeoj.imagej.WideIntegers;
import org.diffeoj.io.ImageFiles;
import org.diffeoj.io.format.Chunked;
import org.diffeoj.io.format.Source;
import org.diffeoj.io.zarr.ZarrStore;
import org.diffeoj.job.Checkpoints;
import org.diffeoj.job.Phase;
import org.diffeoj.transform.Geometry;

/**
 * The resolutions at which a large image is matched: the file's own where it has them, and else
 * averaged copies.
 */
final class Scales {
  /**
   * An image of so many values is solved whole. It is fixed, so that every machine gives the same
   * result.
   */
  static final double WHOLE = 2_200_000;

  /** From one level to the next, since a solve finds a shift of a few pixels. */
  private static final int RATIO = 4;

  private Scales() {}

  /** The finest first, down to one that is solved whole. */
  static List<Scale> of(Scale finest, Checkpoints work, Phase phase) {
    // Named by what they show, so that all registrations of a job share the copies.
    String shown =
        finest.file() + " " + finest.frame() + Arrays.toString(finest.channels()) + finest.mean();
    String name = "copy-" + UUID.nameUUIDFromBytes(shown.getBytes(StandardCharsets.UTF_8));
    Source source = ImageFiles.source(Path.of(finest.file()));
    List<Scale> scales = new ArrayList<>(List.of(finest));
    for (Scale last = finest; last.geometry().pixels() * last.count() > WHOLE; scales.add(last)) {
      boolean halfWillDo =
          Binning.binned(last.geometry(), Binning.factors(last.geometry(), 2)).pixels()
                  * last.count()
              <= WHOLE;
      Geometry wanted =
          Binning.binned(last.geometry(), Binning.factors(last.geometry(), halfWillDo ? 2 : RATIO));
      Scale base = last;
      for (int level = 1; level < source.levels().size(); level++) {
        Geometry stored = Binning.stored(finest.geometry(), source.levels().get(level));
        if (stored.pixels() < base.geometry().pixels()
            && Arrays.stream(factors(stored, wanted)).allMatch(factor -> factor > 0)) {
          base =
              new Scale(
                  finest.file(),
                  level,
                  finest.frame(),
                  stored,
                  finest.channels(),
                  finest.mean(),
                  finest.mask(),
                  finest.whole());
        }
      }
      int[] factors = factors(base.geometry(), wanted);
      last =
          Arrays.stream(factors).allMatch(factor -> factor == 1)
              ? base
              : averaged(
                  base,
                  factors,
                  name + "-" + scales.size(),
                  work,
                  scales.size() == 1 ? phase : phase.part(phase.name(), 1, 1));
    }
    return scales;
  }

  private static int[] factors(Geometry fine, Geometry coarse) {
    return IntStream.range(0, fine.dimensions())
        .map(a -> (int) (1.05 * coarse.spacing()[a] / fine.spacing()[a]))
        .toArray();
  }

  private static Scale averaged(
      Scale base, int[] factors, String name, Checkpoints work, Phase phase) {
    Geometry geometry = Binning.binned(base.geometry(), factors);
    Layout layout = Layout.plain(geometry, base.count(), SampleType.FLOAT32, List.of());
    ZarrStore store =
        ZarrStore.create(
            work.file(name + ".zarr"),
            layout,
            List.of(geometry),
            geometry.dimensions() == 2 ? 512 : 64);
    work.run(
        name,
        () -> {
          Chunked fine = base.chunked();
          return number -> {
            Region region = store.cells(0).region(number);
            if (!fine.isAbsent(region.scaled(factors), base.frame(), base.channels())) {
              float[][] values =
                  Binning.read(
                      base.plainReader(fine), fine.size(), base.count(), factors, region, false);
              for (int c = 0; c < values.length; c++) {
                store.write(0, number, 0, c, values[c], new WideIntegers());
              }
            }
            return true;
          };
        },
        Boolean.class,
        IntStream.range(0, store.cells(0).count()).toArray(),
        Binning.BYTES,
        phase);
    return new Scale(
        store.folder(),
        0,
        0,
        geometry,
        IntStream.range(0, base.count()).toArray(),
        false,
        base.mask(),
        base.whole());
  }
}
