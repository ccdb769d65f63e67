package org.diffeoj.view;

import java.nio.file.Path;
import org.diffeoj.register.Verdict;
import org.diffeoj.text.Names;

/** Many sections in one picture, each under the outlines of its regions. */
public final class ContactSheet {
  public static final int SIDE = 320;

  private static final int GAP = 8;
  private static final int ROW = SIDE + Canvas.LETTER_HEIGHT + 2 * GAP;

  private final int columns;
  private final Canvas canvas;

  public ContactSheet(int count) {
    columns = (int) Math.ceil(Math.sqrt(count));
    canvas =
        new Canvas(
            GAP + columns * (SIDE + GAP),
            GAP + (count + columns - 1) / columns * ROW,
            Canvas.BACKGROUND);
  }

  /** The section's values run from 0 to 1, and it is no larger than {@link #SIDE}. */
  public void draw(
      int index, String name, Verdict verdict, float[] section, long[] labels, int width) {
    int[] rgb = new int[section.length];
    for (int i = 0; i < rgb.length; i++) {
      long other = Math.max(labels[i % width == 0 ? i : i - 1], labels[i < width ? i : i - width]);
      boolean border =
          labels[i] != labels[i % width == 0 ? i : i - 1]
              || labels[i] != labels[i < width ? i : i - width];
      rgb[i] =
          border
              ? Colours.ofLabel(Math.max(labels[i], other))
              : Colours.shade(0xFFFFFF, section[i]);
    }
    int left = GAP + index % columns * (SIDE + GAP);
    int top = GAP + index / columns * ROW;
    int next =
        canvas.write(
            Names.of(verdict), left, top, verdict == Verdict.GOOD ? Canvas.TEXT : Canvas.ALARM);
    canvas.write(
        name.length() > 24 ? "..." + name.substring(name.length() - 22) : name,
        next,
        top,
        Canvas.TEXT);
    canvas.paste(rgb, width, left, top + Canvas.LETTER_HEIGHT + GAP / 2);
  }

  public void write(Path file) {
    canvas.write(file);
  }
}
