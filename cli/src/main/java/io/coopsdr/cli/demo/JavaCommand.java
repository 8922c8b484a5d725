package io.coopsdr.cli.demo;

import io.coopsdr.node.NodeId;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The command line that starts one of the programs on this JVM, with this JVM's flags. */
final class JavaCommand {
  private JavaCommand() {}

  /**
   * @param name a node's name, or {@code emulator}
   */
  static ProcessBuilder of(String name) {
    NodeId node = NodeId.named(name).orElse(null);
    List<String> inherited =
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .filter(flag -> !flag.matches("-(agent|javaagent|Xrun).*"))
            .toList();
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("--add-modules=jdk.incubator.vector");
    command.add(node == null ? "-Xmx512m" : "-Xmx128m");
    if (inherited.stream().noneMatch(flag -> flag.matches("-XX:\\+Use.*GC"))) {
      command.add("-XX:+UseSerialGC");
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
