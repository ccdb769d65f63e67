package org.diffeoj.fiji;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import groovy.lang.Binding;
import groovy.lang.GroovyShell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.diffeoj.command.SmallPair;
import org.junit.jupiter.api.Test;

class GroovyScriptTest {
  /** As much of a Dataset, and of the service that makes one, as the script uses. */
  private static final String STAND_INS =
      """
      class Dataset extends net.imglib2.view.IntervalView {
        def axes = [:]
        Dataset(pixels) { super(pixels, pixels) }
        def axis(int d) { [type: { [label: ['X', 'Y', 'Channel'][d]] }, unit: { 'mm' }, copy: { d }] as Expando }
        def averageScale(int d) { 0.5 }
        def setAxis(axis, int d) { axes[d] = axis }
      }
      reference = new Dataset(reference)
      template = new Dataset(template)
      datasets = new Expando(create: { new Dataset(it) })
      """;

  @Test
  void theExampleKeepsCalibrationAndChannels() throws IOException {
    float[] reference = (float[]) SmallPair.reference().getProcessor().getPixels();
    float[] template = (float[]) SmallPair.template().getProcessor().getPixels();
    Binding variables = new Binding();
    variables.setVariable(
        "reference", Views.addDimension(ArrayImgs.floats(reference, 40, 32), 0, 1));
    variables.setVariable("template", Views.addDimension(ArrayImgs.floats(template, 40, 32), 0, 1));
    // In Fiji, SciJava reads these lines and supplies the variables.
    String script =
        Files.readString(Path.of("macros/register-imglib2.groovy")).replaceAll("#@.*", "");

    Object facts =
        new GroovyShell(variables)
            .evaluate(
                STAND_INS
                    + script
                    + "[moving.geometry().spacing(), channels.size(), deformed.axes].toString()");

    var deformed = (RandomAccessibleInterval<?>) variables.getVariable("deformed");
    int onASlope = 9 * 40 + 11;
    assertThat(facts).isEqualTo("[[0.5, 0.5], 2, [0:0, 1:1, 2:2]]");
    assertThat(template[onASlope] - reference[onASlope]).isGreaterThan(40);
    assertThat(((FloatType) deformed.getAt(11, 9, 1)).get())
        .isCloseTo(reference[onASlope], within(10f));
  }
}
