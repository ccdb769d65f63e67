package org.diffeoj.fiji;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.diffeoj.InputException;
import org.diffeoj.command.RegisterCommand;
import org.junit.jupiter.api.Test;

class MacroOptionsTest {
  @Test
  void splitsKeysValuesAndFlags() {
    assertThat(MacroOptions.split(" a=[day 1 [left].tif] overwrite  b=1e-4 c=[1].tif d=[] e=x=y "))
        .containsExactly(
            entry("a", "day 1 [left].tif"),
            entry("overwrite", "true"),
            entry("b", "1e-4"),
            entry("c", "[1].tif"),
            entry("d", ""),
            entry("e", "x=y"));
  }

  @Property(seed = "1", tries = 300)
  void aBracketedTitleComesBack(@ForAll @Chars({'a', 'é', ' ', '=', '"', '|', '\\'}) String title) {
    assertThat(MacroOptions.split("template=[" + title + "] plot"))
        .containsExactly(entry("template", title), entry("plot", "true"));
  }

  @Property(seed = "2", tries = 1000)
  void damagedOptionsAreReadOrRefused(
      @ForAll @StringLength(max = 12) @Chars({'1', 'e', '-', '.', ' ', '=', '[', ']'})
          String damage) {
    Throwable thrown =
        catchThrowable(
            () -> MacroOptions.apply(MacroOptions.split("cfl=" + damage), new RegisterCommand()));

    assertThat(thrown == null || thrown instanceof InputException).as("%s", thrown).isTrue();
  }
}
