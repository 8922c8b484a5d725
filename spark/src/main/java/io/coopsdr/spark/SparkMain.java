package io.coopsdr.spark;

import io.coopsdr.cli.sim.Cluster;
import io.coopsdr.cli.sim.FiguresCommand;
import io.coopsdr.cli.sim.SimCommand;
import io.coopsdr.lab.ChunkRunner;
import io.coopsdr.node.Program;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The program that {@code spark-submit} starts. Its commands are those of {@code coopsdr}. */
@Command(
    name = "coopsdr-spark.jar",
    description = "Run sim or figures on the cluster that spark-submit names.",
    version = "coopsdr " + Program.VERSION,
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    subcommands = {SimCommand.class, FiguresCommand.class})
public final class SparkMain implements Cluster {
  private SparkMain() {}

  public static void main(String[] args) {
    System.setProperty("java.awt.headless", "true");
    Program.exit(new SparkMain(), args);
  }

  @Override
  public ChunkRunner connect() {
    return new SparkRunner();
  }
}
