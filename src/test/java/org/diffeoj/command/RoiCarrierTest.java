package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.diffeoj.command.ResultFixtures.save;
import static org.diffeoj.transform.TestTransforms.bend;
import static org.diffeoj.transform.TestTransforms.drift;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.Arrow;
import ij.gui.ImageRoi;
import ij.gui.Line;
import ij.gui.OvalRoi;
import ij.gui.Overlay;
import ij.gui.PointRoi;
import ij.gui.Roi;
import ij.gui.ShapeRoi;
import ij.process.ByteProcessor;
import ij.process.FloatPolygon;
import java.awt.Color;
import java.awt.Point;
import java.awt.Rectangle;
import java.nio.file.Path;
import java.util.List;
import org.diffeoj.InputException;
import org.diffeoj.imagej.roi.Area;
import org.diffeoj.imagej.roi.RoiCarrier;
import org.diffeoj.io.exchange.RoiFiles;
import org.diffeoj.map.Composition;
import org.diffeoj.map.DeformationMap;
import org.diffeoj.map.field.Velocity;
import org.diffeoj.space.Affine;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoiCarrierTest {
  private static final Geometry PLANE = Geometry.of(80, 60);
  private static final Geometry VOLUME = Geometry.of(40, 30, 12);

  /** Turns the image upside down, which shows any error of half a pixel as a whole one. */
  private static final DeformationMap HALF_TURN =
      new DeformationMap(
          PLANE,
          PLANE,
          Affine.diagonal(new double[] {-1, -1}, new double[] {79, 59}),
          Velocity.zero(PLANE));

  @TempDir Path folder;

  @Test
  void areasCountFromPixelCornersAndPointsAndLinesFromCentres() {
    List<Roi> carried =
        carry(
            HALF_TURN, new Roi(0, 0, 10, 5), new PointRoi(0.0, 0.0), new Line(0.0, 0.0, 9.0, 0.0));

    assertThat(carried.get(0).getBounds()).isEqualTo(new Rectangle(70, 55, 10, 5));
    assertThat(carried.get(1).getContainedPoints()).containsExactly(new Point(79, 59));
    FloatPolygon line = carried.get(2).getFloatPolygon();
    assertThat(new float[] {line.xpoints[0], line.ypoints[0], line.xpoints[line.npoints - 1]})
        .containsExactly(79, 59, 70);
  }

  @Test
  void anAreaWithAHoleCoversThePixelsThatItsMaskIsCarriedTo() {
    Roi ring = new ShapeRoi(new Roi(20, 12, 40, 34)).not(new ShapeRoi(new OvalRoi(30, 20, 18, 15)));
    ImagePlus mask = IJ.createImage("mask", "8-bit black", 80, 60, 1);
    mask.getProcessor().setValue(255);
    mask.getProcessor().fill(ring);
    mask.setOverlay(new Overlay(ring));
    ApplyCommand apply = new ApplyCommand();
    apply.transform = save(bend(PLANE, PLANE, 0.3), folder.resolve("t.diffeoj"));
    apply.image = mask;
    apply.interpolation = "nearest";

    apply.run();

    Area area = new Area(apply.deformed.getOverlay().get(0), PLANE);
    int disagreements = 0;
    for (int i = 0; i < 80 * 60; i++) {
      disagreements +=
          area.contains(i % 80, i / 80, 0) == (apply.deformed.getProcessor().get(i) == 255) ? 0 : 1;
    }
    assertThat(disagreements).isLessThan(5);
  }

  @Test
  void aSetKeepsItsNamesColoursAndSlices() {
    Roi oval = new OvalRoi(10, 10, 20, 12);
    oval.setName("gland");
    oval.setStrokeColor(Color.CYAN);
    oval.setPosition(3);
    PointRoi cells = new PointRoi(new float[] {5, 9}, new float[] {6, 7});
    cells.setName("cells");
    cells.setCounters(new int[] {1, 2});
    ApplyCommand apply = new ApplyCommand();
    apply.transform = save(drift(PLANE, 4, 2), folder.resolve("t.diffeoj"));
    apply.input = folder.resolve("in.zip").toFile();
    apply.out = folder.resolve("out.zip").toFile();
    RoiFiles.write(List.of(oval, cells), apply.input.toPath());

    apply.run();

    List<Roi> carried = RoiFiles.read(apply.out.toPath());
    assertThat(carried).extracting(Roi::getName).containsExactly("gland", "cells");
    assertThat(carried.get(0).getStrokeColor()).isEqualTo(Color.CYAN);
    assertThat(carried.get(0).getPosition()).isEqualTo(3);
    assertThat(carried.get(0).getContourCentroid())
        .containsExactly(new double[] {24, 18}, within(0.01));
    assertThat(carried.get(1).getContainedPoints())
        .containsExactly(new Point(9, 8), new Point(13, 9));
    assertThat(((PointRoi) carried.get(1)).getCounter(1)).isEqualTo(2);
  }

  @Test
  void arrowsStayStraightAndCaptionsFollowTheirCentre() {
    Roi caption = new ImageRoi(10, 10, new ByteProcessor(8, 4));

    List<Roi> carried = carry(HALF_TURN, new Arrow(1, 2, 30, 2), caption);

    Arrow arrow = (Arrow) carried.get(0);
    assertThat(new double[] {arrow.x1d, arrow.y1d, arrow.x2d}).containsExactly(78, 57, 49);
    assertThat(carried.get(1).getBounds()).isEqualTo(new Rectangle(62, 46, 8, 4));
    assertThat(caption.getBounds().x).isEqualTo(10);
  }

  @Test
  void inAVolumeRoisChangeTheirSlices() {
    Roi square = new Roi(10, 10, 6, 6);
    square.setPosition(4);
    PointRoi cells = new PointRoi(new float[] {5, 9}, new float[] {6, 7});
    cells.setCounters(new int[] {2 << 8, 7 << 8});

    List<Roi> carried = carry(drift(VOLUME, 1, 0, 2), square, cells);

    assertThat(carried).hasSize(2);
    assertThat(carried.get(0).getBounds()).isEqualTo(new Rectangle(11, 10, 6, 6));
    assertThat(carried.get(0).getPosition()).isEqualTo(6);
    PointRoi moved = (PointRoi) carried.get(1);
    assertThat(List.of(moved.getPointPosition(0), moved.getPointPosition(1))).containsExactly(4, 9);
  }

  @Test
  void aTiltedAreaIsCutIntoSlicesThatKeepItsVolume() {
    Roi square = new Roi(10, 8, 20, 14);
    square.setPosition(6);
    Affine centred = Affine.translation(19.5, 14.5, 5.5);
    Affine tilt = centred.inverse().then(Affine.rotation(3, 0, 2, 0.3)).then(centred);

    List<Roi> cuts = carry(new DeformationMap(VOLUME, VOLUME, tilt, Velocity.zero(VOLUME)), square);

    assertThat(cuts.size()).isBetween(6, 8);
    assertThat(cuts.stream().mapToInt(cut -> cut.getContainedPoints().length).sum())
        .isCloseTo(280, within(15));
  }

  @Test
  void aPointWithoutASliceIsRefusedInAVolume() {
    assertThatThrownBy(() -> carry(drift(VOLUME, 1, 0, 2), new PointRoi(3, 4)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("none of the 12 slices");
  }

  private static List<Roi> carry(DeformationMap transform, Roi... rois) {
    return new RoiCarrier(Composition.of(transform).warp(transform.template()), 1)
        .carry(List.of(rois));
  }
}
