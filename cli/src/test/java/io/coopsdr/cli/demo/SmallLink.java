package io.coopsdr.cli.demo;

import io.coopsdr.node.config.Config;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/** The default scene scaled down, so that a test's link costs few samples. */
final class SmallLink {
  static final String[] SETTINGS = {
    "link.sample_rate=500k",
    "link.frequency=200M",
    "link.frame_bytes=120",
    "link.max_skew=10ms",
    "schedule.lead=30ms",
    "schedule.warm_up=0",
    "emulator.lockstep=true",
    "emulator.patience=60"
  };

  private SmallLink() {}

  static Config config(String... settings) {
    return Config.defaults().set(SETTINGS).set(settings);
  }

  static Path randomFile(Path folder, int size) throws IOException {
    byte[] bytes = new byte[size];
    new Random(size).nextBytes(bytes);
    return Files.write(folder.resolve("original"), bytes);
  }
}
