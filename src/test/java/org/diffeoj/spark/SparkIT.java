package org.diffeoj.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diffeoj.cli.ShellRun;
import org.diffeoj.workflow.blocks.RippledPair;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

@DisabledIfSystemProperty(named = "noSpark", matches = ".*")
class SparkIT {
  @Test
  @Timeout(300)
  void sparkGivesTheBitsThatThreadsGive(@TempDir Path folder)
      throws IOException, InterruptedException {
    RippledPair pair = RippledPair.in(folder);
    Path log = folder.resolve("log");
    // Spark must find DiffeoJ in the submitted jar alone.
    String spark =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(path -> !path.startsWith(Path.of("target").toAbsolutePath().toString()))
            .collect(Collectors.joining(File.pathSeparator));
    List<String> words =
        Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                "-cp",
                spark,
                "org.apache.spark.deploy.SparkSubmit",
                "--master",
                "local[2]",
                "--conf",
                "spark.ui.enabled=false",
                "target/DiffeoJ_spark.jar",
                "register",
                pair.reference(),
                pair.template(),
                "--out",
                folder.resolve("spark"))
            .map(Object::toString)
            .toList();
    ProcessBuilder submit =
        new ProcessBuilder(words).redirectErrorStream(true).redirectOutput(log.toFile());
    submit.environment().put("SPARK_LOCAL_IP", "127.0.0.1");

    int status = submit.start().waitFor();
    ShellRun.of("register", pair.reference(), pair.template(), "--out", folder.resolve("threads"));

    assertThat(status).as(Files.readString(log)).isZero();
    assertThat(RippledPair.bits(folder.resolve("spark")))
        .containsKey(Path.of("transform.diffeoj"))
        .isEqualTo(RippledPair.bits(folder.resolve("threads")));
  }
}
