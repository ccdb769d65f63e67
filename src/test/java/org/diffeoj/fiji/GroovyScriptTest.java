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
import org.diffeoj.command.SmallPair;
import org.junit.jupiter.api.Test;

class GroovyScriptTest {
  @Test
  void theExampleRegistersImgLib2Images() throws IOException {
    float[] reference = (float[]) SmallPair.reference().getProcessor().getPixels();
    float[] template = (float[]) SmallPair.template().getProcessor().getPixels();
    Binding variables = new Binding();
    variables.setVariable("reference", ArrayImgs.floats(reference, 40, 32));
    variables.setVariable("template", ArrayImgs.floats(template, 40, 32));
    // In Fiji, SciJava reads these lines and supplies the variables.
    String script =
        Files.readString(Path.of("macros/register-imglib2.groovy")).replaceAll("#@.*", "");

    new GroovyShell(variables).evaluate(script);

    var deformed = (RandomAccessibleInterval<?>) variables.getVariable("deformed");
    int onASlope = 9 * 40 + 11;
    assertThat(template[onASlope] - reference[onASlope]).isGreaterThan(40);
    assertThat(((FloatType) deformed.getAt(11, 9)).get())
        .isCloseTo(reference[onASlope], within(10f));
  }
}
