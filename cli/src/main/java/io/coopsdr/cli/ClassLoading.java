package io.coopsdr.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.coopsdr.cli.demo.Demo;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Effects;
import java.io.IOException;

/**
 * Runs a short link, so that the launcher can list the classes that it loads and put them in a
 * class-data archive. That saves each JVM much of its start-up.
 */
final class ClassLoading {
  private ClassLoading() {}

  public static void main(String[] args) throws IOException {
    var unused = Program.commandLine(new Main());
    Config config =
        Config.parse("emulator.lockstep = true\nsource.frames = 2\nlink.frame_bytes = 64");
    config = config.set("link.sample_rate=100k");
    Effects.of(config.set("channel.snr=20", "node.linewidth=1")).warned();
    new ObjectMapper().readTree(Demo.runOnThreads(config, link -> {}).toString());
    System.exit(0);
  }
}
