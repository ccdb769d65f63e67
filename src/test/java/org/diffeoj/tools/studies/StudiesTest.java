package org.diffeoj.tools.studies;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.diffeoj.InputException;
import org.junit.jupiter.api.Test;

class StudiesTest {
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
  private final PrintStream out = new PrintStream(printed, true, UTF_8);

  @Test
  void printsTheChosenStudyBesideThePapersFigures() {
    Studies.run(out, "--quick", "--only", "adjoint-error");

    assertThat(printed.toString(UTF_8))
        .containsOnlyOnce("## ")
        .contains("| SL(10) | 3 | 3.28e-3 | 3.28e-3 |");
  }

  @Test
  void anUnknownStudyGetsTheListOfNames() {
    assertThatThrownBy(() -> Studies.run(out, "--only", "adjoint"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("adjoint-error");
  }
}
