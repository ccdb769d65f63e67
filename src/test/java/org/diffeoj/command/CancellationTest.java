package org.diffeoj.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CancellationTest {
  /** At 0.9, the solver is done and the files are being written. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3, 0.9})
  void cancellingLeavesNoFileAndNoThread(double progress, @TempDir Path folder) {
    RegisterCommand command = new RegisterCommand();
    command.reference = SmallPair.reference();
    command.template = SmallPair.template();
    command.out = folder.toFile();
    command.threads = 3;
    command.setHost(new Impatient(progress));
    Set<Thread> before = Thread.getAllStackTraces().keySet();

    assertThatThrownBy(command::run).isInstanceOf(CancellationException.class);

    assertThat(folder).isEmptyDirectory();
    assertThat(Thread.getAllStackTraces().keySet()).isSubsetOf(before);
  }
}
