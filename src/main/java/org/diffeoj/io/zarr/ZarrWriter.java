package org.diffeoj.io.zarr;

import java.nio.file.Path;
import java.util.List;
import org.diffeoj.grid.Cells;
import org.diffeoj.grid.Region;
import org.diffeoj.imagej.Layout;
import org.diffeoj.io.format.PlaneWriter;

/** Writes an OME-Zarr plane by plane, and so with chunks one plane thick and without a pyramid. */
public final class ZarrWriter implements PlaneWriter.Encoder {
  private static final int SIDE = 1024;

  private final Layout layout;
  private final ZarrStore store;

  public ZarrWriter(Layout given, Path folder) {
    layout = given.withSectionsAsSlices();
    store = ZarrStore.create(folder, layout, List.of(layout.geometry()), SIDE, SIDE, 1);
  }

  @Override
  public void write(int index, Object plane) {
    int section = index / layout.channels();
    int z = section % layout.slices();
    Region whole = new Region(new int[] {0, 0, z}, new int[] {layout.width(), layout.height(), 1});
    float[][] values = layout.decode(plane);
    Cells cells = store.cells(0);
    for (int number : cells.touching(whole).toArray()) {
      Region cell = cells.region(number);
      float[] part = new float[(int) cell.points()];
      for (int c = 0; c < values.length; c++) {
        whole.copy(values[c], cell, part);
        int channel = index % layout.channels() * values.length + c;
        store.write(0, number, section / layout.slices(), channel, part, layout.samples.integers());
      }
    }
  }

  @Override
  public void finish() {
    store.finish(layout);
  }
}
