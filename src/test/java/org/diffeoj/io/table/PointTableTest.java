package org.diffeoj.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.diffeoj.InputException;
import org.diffeoj.transform.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PointTableTest {
  private static final Geometry PLANE = Geometry.of(9, 9).withSpacing("µm", 0.5, 2);
  private static final Geometry VOLUME =
      Geometry.of(9, 9, 9).withSpacing("µm", 0.5, 2, 5).withOrigin(1, 0, 100);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,y\n1.5,20\n-3,1234.5\n",
        "\uFEFFX;Y\r\n1,5;20\r\n-3;1.234,5\r\n",
        "y\tx\r20\t1.5\r1234.5\t−3",
        "sep=;\nid;x;y;;\na;1.5;20;;\n;;;;\nb;-3;1 234.5;;\n",
        "Nuclei; x and y, by eye\n\n x , y \n\n1.5, 20\n\n-3, 1.2345E3\n\n",
        "x,y\n\"1,5\",20\n-3,\"1234,5\"\n",
        "# x y\n1.5   20\n# moved the stage\n  -3 1234.5\n",
        " ,Area,X,Y,Slice\n1,0,1.500,20.000,4\n2,0,-3.000,1234.500,4\n",
        "Centroid X mm\tCentroid Y mm\n0.0015\t0.02\n-0.003\t1.2345\n",
        "X (px),Y (px)\n3,10\n-6,617.25\n",
        "1.5,20\n-3,1234.5\n",
        "1,5;20\n-3;1234,5\n",
        "point\n2\n1.5 20\n-3\t1234.5\n",
        "INDEX\r\n2\r\n3 10\r\n-6 617.25\r\n",
        """
        "Pt-0","true","1.5","20","7","8"
        "Pt-1","false","5","5","5","5"
        "Pt-2","true","6","6","Infinity","Infinity"
        "Pt-3","true","-3","1234.5","9","10"
        """
      })
  void everyFormGivesTheSamePoints(String text) throws IOException {
    List<double[]> points = PointTable.read(file(text), PLANE).points();

    assertThat(points).hasSize(2);
    assertThat(points.get(0)).containsExactly(new double[] {1.5, 20}, within(1e-9));
    assertThat(points.get(1)).containsExactly(new double[] {-3, 1234.5}, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
  void otherColumnsComeBackInAnyEncoding(String encoding) throws IOException {
    Path file = folder.resolve("in.csv");
    Files.writeString(
        file, "Größe;x;y;note\n007;1;2;\"a, \"\"b\"\"\"\n", Charset.forName(encoding));

    PointTable.read(file, PLANE).moved(List.of(new double[] {0.0001, -4}), PLANE).write(file);

    assertThat(Files.readString(file))
        .isEqualTo("Größe,x,y,note\n007,0.0001,-4.0,\"a, \"\"b\"\"\"\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
  void shortTablesWithFewLettersAreReadInAnyEncoding(String encoding) throws IOException {
    Path file = folder.resolve("in.csv");
    for (String text :
        List.of(
            "x;y\n1’234.5;2\n",
            "x\ty\n1\u00a0234.5\t2\n",
            "name;x;y\r\nZoë;1234.5;2\r\ncôté;705.44;345\r\nGröße;950.56;98\r\nZoë;627.15;426\r\n")) {
      Files.writeString(file, text, Charset.forName(encoding));

      assertThat(PointTable.read(file, PLANE).points().get(0)).containsExactly(1234.5, 2);
    }
  }

  @Test
  void aBigWarpFileServesBothImages() throws IOException {
    Path file = file("\"Pt-0\",\"true\",\"1\",\"2\",\"3\",\"4\",\"5\",\"6\"\n");

    assertThat(
            PointTable.read(file, VOLUME.withOrigin(0, 0, 0), PointTable.Side.TEMPLATE)
                .points()
                .get(0))
        .containsExactly(1, 2, 3);
    assertThat(
            PointTable.read(file, VOLUME.withOrigin(0, 0, 0), PointTable.Side.REFERENCE)
                .points()
                .get(0))
        .containsExactly(4, 5, 6);
  }

  @Test
  void imageJsSlicesCountFromOneOnTheWayInAndOut() throws IOException {
    Path file = file(" ,X,Y,Slice\n1,2,4,3\n");
    PointTable table = PointTable.read(file, VOLUME);

    table.moved(List.of(new double[] {3, 8, 102.5}), VOLUME).write(file);

    assertThat(table.points().get(0)).containsExactly(2, 4, 110);
    assertThat(Files.readString(file)).isEqualTo(" ,X,Y,Slice\n1,3.0,8.0,1.5\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "x,y/1,5,2,5| line 2: there are 4 cells under 2 column names",
        "x;y/1.234;950| line 2: '1.234' may have decimals or thousands",
        "x;y/1,5;2/3.5;4| line 3: '3.5' has another decimal mark than '1,5' in line 2",
        "x,y/1,2//3,NaN| line 4: y is 'NaN', not a number",
        "x,y/1,| line 2: y is empty",
        "x,y,X/1,2,3| two columns named x",
        "row,column/1,2| no columns named x and y",
        "name,x,y/a,1,2/Total,1,2| line 3: 'Total' looks like a summary",
        "x,y/| holds no points",
        "x,y/1,2/\"3,4| quotation mark after line 2",
        "point/3/1 2/3 4| announces '3' points, but has 2"
      })
  void whatIsDoubtfulIsRefusedWithItsCause(String lines, String cause) throws IOException {
    Path file = file(lines.replace('/', '\n'));

    assertThatThrownBy(() -> PointTable.read(file, PLANE))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("points.csv", cause);
  }

  @Test
  void aVolumeNeedsAThirdCoordinate() throws IOException {
    Path file = file("x,y\n1,2\n");

    assertThatThrownBy(() -> PointTable.read(file, VOLUME)).hasMessageContaining("Add a column z");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tr", "de"})
  void theLocaleChangesNothing(String language) throws IOException {
    Path file = file("POSITION X,POSITION Y,SLICE\n1.5,2000.25,1\n");
    Locale usual = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag(language));
    try {
      PointTable.read(file, VOLUME).write(file);
    } finally {
      Locale.setDefault(usual);
    }

    assertThat(file).hasContent("POSITION X,POSITION Y,SLICE\n1.5,2000.25,1.0\n");
  }

  @Test
  void textNeverBecomesAFormulaButNumbersStayNumbers() throws IOException {
    Path file = folder.resolve("out.csv");

    Tables.write(file, List.of("=a"), List.of(List.of("+1+1", " @b", "-c", "d;=e", "-1.5", -2)));

    assertThat(Files.readString(file)).isEqualTo("'=a\n'+1+1,' @b,'-c,\"d;'=e\",-1.5,-2\n");
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("points.csv"), text);
  }
}
