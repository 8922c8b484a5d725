package io.coopsdr.cli.demo;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The command line that starts one of the programs with this JVM's flags. Compiling takes more of a
 * short demo's processor time than the signal processing does, so the added flags economise on it.
 */
final class JavaCommand {
  /** Agents, the writing of the class archive, and compiler threads that suit a lone process. */
  private static final String NOT_INHERITED =
      "-(agent|javaagent|Xrun).*|-XX:(CICompilerCount=.*|-UseDynamicNumberOfCompilerThreads"
          + "|\\+AutoCreateSharedArchive)";

  /** Up to this rate, the source needs neither vectors nor the optimising compiler. */
  private static final double LIGHT_SOURCE_HZ = 4e6;

  /**
   * Compile the signal processing early, since vector kernels are very slow until C2 has them, and
   * inline less, so that a kernel is not compiled again in each of its callers.
   */
  private static final List<String> EAGER_COMPILER =
      List.of(
          "-XX:CompileCommand=quiet",
          "-XX:CompileCommand=CompileThresholdScaling,io.coopsdr.phy.*::*,0.05",
          "-XX:FreqInlineSize=50",
          "-XX:InlineSmallCode=800");

  private JavaCommand() {}

  /**
   * @param name a node's name, or {@code emulator}
   */
  static ProcessBuilder of(String name, Config config) {
    NodeId node = NodeId.named(name).orElse(null);
    List<String> inherited =
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .filter(flag -> !flag.matches(NOT_INHERITED))
            .toList();
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("--add-modules=jdk.incubator.vector");
    command.add(node == null ? "-Xmx512m" : "-Xmx128m");
    if (inherited.stream().noneMatch(flag -> flag.matches("-XX:\\+Use.*GC"))) {
      command.add("-XX:+UseSerialGC");
    }
    if (name.equals(Demo.SOURCE) && config.get(LinkKeys.SAMPLE_RATE) <= LIGHT_SOURCE_HZ) {
      command.addAll(List.of("-XX:TieredStopAtLevel=1", "-Dcoopsdr.vector=false"));
    } else {
      command.addAll(EAGER_COMPILER);
      // Waiting for the compiler costs less than running slow code, but senders have deadlines.
      String awaited =
          node == null || node.equals(NodeId.DESTINATION) ? "io.coopsdr.phy.*" : "*Vector*";
      command.add("-XX:CompileCommand=BackgroundCompilation," + awaited + "::*,false");
    }
    command.addAll(inherited);
    command.add(Child.class.getName());
    command.addAll(
        node != null && node.isRelay()
            ? List.of("relay", "--id", "" + node.index())
            : List.of(name));
    ProcessBuilder builder = new ProcessBuilder(command);
    // This keeps the jars' names out of the process list, where people look for "relay".
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    return builder;
  }
}
