package org.diffeoj.imagej.roi;

import ij.ImagePlus;
import ij.gui.Arrow;
import ij.gui.ImageRoi;
import ij.gui.Line;
import ij.gui.Overlay;
import ij.gui.PointRoi;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import ij.gui.TextRoi;
import ij.process.FloatPolygon;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.diffeoj.InputException;
import org.diffeoj.map.Warp;
import org.diffeoj.parallel.Parallel;

/**
 * Carries ROIs from the pixels of one image to those of another, with their names and looks.
 *
 * <p>In ImageJ, whole coordinates are pixel centres for points and lines, but pixel corners for
 * areas.
 */
public final class RoiCarrier {
  private static final double CENTRE = 0;
  private static final double CORNER = 0.5;

  private final Warp warp;
  private final int channels;
  private final boolean inVolume;
  private final List<String> lost = new ArrayList<>();

  /**
   * The ROIs were drawn on an image with so many channels, which the positions of points count too.
   */
  public RoiCarrier(Warp warp, int channels) {
    this.channels = channels;
    this.warp = warp;
    inVolume = warp.input().dimensions() == 3;
  }

  /** One ROI for each, except that an area in a volume gives one per slice that it comes to cut. */
  public List<Roi> carry(List<Roi> rois) {
    List<Roi> carried = new ArrayList<>();
    for (Roi roi : rois) {
      Parallel.checkCancelled();
      if (roi instanceof PointRoi points) {
        carried.add(points(points));
      } else if (roi instanceof TextRoi || roi instanceof ImageRoi) {
        carried.add(annotation(roi));
      } else if (!roi.isArea()) {
        carried.add(line(roi));
      } else if (inVolume) {
        Map<Integer, Roi> cuts = new SlabCutter(warp, roi).cuts();
        cuts.forEach((slice, cut) -> carried.add(dressed(cut, roi, slice)));
        if (cuts.isEmpty()) {
          lost.add(String.valueOf(roi.getName()));
        }
      } else {
        carried.add(area(roi));
      }
    }
    return carried;
  }

  /** The names of the areas that were carried out of the volume, or between its slices. */
  public List<String> lost() {
    return lost;
  }

  /** Gives the deformed image the overlay and the selection of the original. */
  public void carryMarks(ImagePlus original, ImagePlus deformed) {
    Overlay marks = new Overlay();
    if (original.getOverlay() != null) {
      carry(Arrays.stream(original.getOverlay().toArray()).filter(this::hasPlace).toList())
          .forEach(marks::add);
      deformed.setOverlay(marks);
    }
    if (original.getRoi() != null && !inVolume) {
      deformed.setRoi(carry(List.of(original.getRoi())).get(0));
    }
  }

  /** In a volume, a scale bar or the like, which shows in every slice, is not carried. */
  private boolean hasPlace(Roi roi) {
    return !inVolume
        || roi.getZPosition() > 0
        || (roi instanceof PointRoi points && points.getPointPosition(0) > 0);
  }

  private Roi area(Roi roi) {
    List<FloatPolygon> rings = new ArrayList<>();
    for (FloatPolygon ring : Outlines.rings(roi)) {
      rings.add(move(Outlines.subdivided(ring, true), CORNER, 0).outline());
    }
    return dressed(Outlines.area(rings), roi, 0);
  }

  /** Arrows and angles stay straight; other lines bend. */
  private Roi line(Roi roi) {
    FloatPolygon vertices =
        roi instanceof Line line ? line.getFloatPoints() : roi.getFloatPolygon();
    boolean straight = roi instanceof Arrow || roi.getType() == Roi.ANGLE;
    Moved moved =
        move(straight ? vertices : Outlines.subdivided(vertices, false), CENTRE, depth(roi, 0));
    FloatPolygon p = moved.outline();
    Roi line =
        roi instanceof Arrow
            ? new Arrow(p.xpoints[0], p.ypoints[0], p.xpoints[1], p.ypoints[1])
            : new PolygonRoi(p, straight ? Roi.ANGLE : Roi.FREELINE);
    return dressed(line, roi, moved.slice());
  }

  private Roi points(PointRoi roi) {
    FloatPolygon vertices = roi.getFloatPolygon();
    FloatPolygon moved = new FloatPolygon();
    // ImageJ packs each point's stack position above its counter.
    int[] counters = new int[vertices.npoints];
    int slice = 0;
    for (int i = 0; i < vertices.npoints; i++) {
      FloatPolygon one =
          new FloatPolygon(new float[] {vertices.xpoints[i]}, new float[] {vertices.ypoints[i]});
      int plane = roi.getPointPosition(i) - 1;
      Moved point = move(one, CENTRE, depth(roi, plane < 0 ? 0 : plane / channels + 1));
      moved.addPoint(point.outline().xpoints[0], point.outline().ypoints[0]);
      slice = inVolume ? point.slice() : roi.getPointPosition(i);
      counters[i] =
          ((inVolume ? (slice - 1) * channels + Math.max(0, plane) % channels + 1 : slice)
                  << Byte.SIZE)
              | roi.getCounter(i);
    }
    PointRoi points = new PointRoi(moved);
    dressed(points, roi, vertices.npoints == 1 ? slice : 0);
    points.setPointType(roi.getPointType());
    points.setSize(roi.getSize());
    points.setShowLabels(roi.getShowLabels());
    points.setCounters(counters);
    if (inVolume && vertices.npoints > 1) {
      points.setPosition(PointRoi.POINTWISE_POSITION);
    }
    return points;
  }

  /** Text and pasted pictures follow their centre, unbent. */
  private Roi annotation(Roi roi) {
    Rectangle2D box = roi.getFloatBounds();
    FloatPolygon centre = new FloatPolygon();
    centre.addPoint(box.getCenterX(), box.getCenterY());
    Moved moved = move(centre, CORNER, depth(roi, 0));
    Roi copy = (Roi) roi.clone();
    copy.setLocation(
        moved.outline().xpoints[0] - box.getWidth() / 2,
        moved.outline().ypoints[0] - box.getHeight() / 2);
    return dressed(copy, roi, moved.slice());
  }

  /** An outline, and the slice from 1 that is nearest to it on average; 0 in 2D. */
  private record Moved(FloatPolygon outline, int slice) {}

  private Moved move(FloatPolygon outline, double offset, int z) {
    FloatPolygon moved = new FloatPolygon();
    double depth = 0;
    for (int i = 0; i < outline.npoints; i++) {
      double[] point = carry(outline.xpoints[i], outline.ypoints[i], offset, z);
      moved.addPoint(point[0], point[1]);
      depth += inVolume ? point[2] / outline.npoints : 0;
    }
    int slices = inVolume ? warp.output().size()[2] : 1;
    return new Moved(
        moved, inVolume ? Math.max(1, Math.min(slices, (int) Math.round(depth) + 1)) : 0);
  }

  private double[] carry(double x, double y, double offset, int z) {
    double[] point =
        inVolume ? warp.carry(x - offset, y - offset, z) : warp.carry(x - offset, y - offset);
    point[0] += offset;
    point[1] += offset;
    return point;
  }

  /** The index of the plane that a point or line lies in. */
  private int depth(Roi roi, int pointPosition) {
    int slice = roi.getZPosition() > 0 ? roi.getZPosition() : pointPosition;
    if (inVolume && (slice < 1 || slice > warp.input().size()[2])) {
      throw new InputException(
          "The ROI \""
              + roi.getName()
              + "\" lies in none of the "
              + warp.input().size()[2]
              + " slices, which a 3D transform needs. Set its position in the ROI Manager's properties.");
    }
    return slice - 1;
  }

  /** Gives a new ROI the original's properties and, in a volume, a new slice. */
  private Roi dressed(Roi roi, Roi original, int slice) {
    roi.copyAttributes(original);
    roi.setName(original.getName());
    if (original.getProperties() != null) {
      roi.setProperties(original.getProperties());
    }
    if (original.hasHyperStackPosition()) {
      roi.setPosition(
          original.getCPosition(),
          inVolume ? slice : original.getZPosition(),
          original.getTPosition());
    } else {
      roi.setPosition(inVolume ? slice : original.getPosition());
    }
    return roi;
  }
}
