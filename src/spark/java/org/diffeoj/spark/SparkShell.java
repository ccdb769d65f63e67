package org.diffeoj.spark;

import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.diffeoj.cli.Shell;

/** The program that {@code spark-submit} starts. It takes the shell's arguments. */
public final class SparkShell {
  private SparkShell() {}

  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    int status;
    try (JavaSparkContext spark =
        new JavaSparkContext(
            new SparkConf()
                .setIfMissing("spark.app.name", "DiffeoJ")
                .setIfMissing("spark.log.level", "WARN"))) {
      status = Shell.run(arguments, System.out, System.err, threads -> new SparkEngine(spark));
    }
    if (status != 0) {
      System.exit(status);
    }
  }
}
