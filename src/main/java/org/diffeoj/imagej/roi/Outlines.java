package org.diffeoj.imagej.roi;

import ij.gui.OvalRoi;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import ij.gui.ShapeRoi;
import ij.process.FloatPolygon;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;

/** ROIs as polygons fine enough to bend. */
final class Outlines {
  /** In pixels. */
  private static final double LONGEST_EDGE = 2;

  private static final double FLATNESS = 0.02;
  private static final int MAX_PARTS_PER_EDGE = 10_000;

  private Outlines() {}

  /** The closed borders of an area: one for each of its parts and holes. */
  static List<FloatPolygon> rings(Roi area) {
    if (area instanceof ShapeRoi shape) {
      return rings(shape.getShape(), shape.getXBase(), shape.getYBase());
    }
    if (area instanceof OvalRoi) {
      Rectangle2D box = area.getFloatBounds();
      return rings(
          new Ellipse2D.Double(0, 0, box.getWidth(), box.getHeight()), box.getX(), box.getY());
    }
    return List.of(area.getFloatPolygon());
  }

  /** The same path, with vertices added along its long edges. */
  static FloatPolygon subdivided(FloatPolygon path, boolean closed) {
    FloatPolygon fine = new FloatPolygon();
    for (int i = 0; i < path.npoints; i++) {
      int next = i + 1 < path.npoints ? i + 1 : closed ? 0 : i;
      double dx = path.xpoints[next] - path.xpoints[i];
      double dy = path.ypoints[next] - path.ypoints[i];
      double parts =
          Math.min(MAX_PARTS_PER_EDGE, Math.max(1, Math.ceil(Math.hypot(dx, dy) / LONGEST_EDGE)));
      for (int part = 0; part < parts; part++) {
        fine.addPoint(path.xpoints[i] + dx * part / parts, path.ypoints[i] + dy * part / parts);
      }
    }
    return fine;
  }

  private static List<FloatPolygon> rings(Shape shape, double left, double top) {
    List<FloatPolygon> rings = new ArrayList<>();
    PathIterator path =
        shape.getPathIterator(AffineTransform.getTranslateInstance(left, top), FLATNESS);
    for (float[] vertex = new float[6]; !path.isDone(); path.next()) {
      int segment = path.currentSegment(vertex);
      if (segment == PathIterator.SEG_MOVETO) {
        rings.add(new FloatPolygon());
      }
      if (segment != PathIterator.SEG_CLOSE) {
        rings.get(rings.size() - 1).addPoint(vertex[0], vertex[1]);
      }
    }
    return rings;
  }

  /** The reverse of {@link #rings}. */
  static Roi area(List<FloatPolygon> rings) {
    if (rings.size() == 1) {
      return new PolygonRoi(rings.get(0), Roi.FREEROI);
    }
    Path2D path = new Path2D.Float(Path2D.WIND_EVEN_ODD);
    for (FloatPolygon ring : rings) {
      path.moveTo(ring.xpoints[0], ring.ypoints[0]);
      for (int i = 1; i < ring.npoints; i++) {
        path.lineTo(ring.xpoints[i], ring.ypoints[i]);
      }
      path.closePath();
    }
    return new ShapeRoi(path);
  }
}
