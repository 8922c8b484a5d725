package io.coopsdr.node.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options {@code -c} and {@code --set}, as a picocli mixin. */
public final class ConfigOptions {
  @Option(
      names = {"-c", "--config"},
      paramLabel = "FILE",
      description = "The link's TOML file; without one, the defaults hold.")
  private @Nullable Path file;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Override one key, such as link.relays=3. May be repeated.")
  private List<String> assignments = new ArrayList<>();

  @Option(
      names = "--key-file",
      paramLabel = "FILE",
      description = "Read link.key, a two-way link's secret, from this file.")
  private @Nullable Path keyFile;

  @Option(
      names = "--two-way",
      description = "Let frames come back too: nothing is lost, and the rates adapt.")
  private boolean twoWay;

  /** Kept, since the file may be a pipe. */
  private @Nullable String key;

  /** The file with the overrides. Call {@link Config#checked} after any further changes. */
  public Config load() {
    Config config = file == null ? Config.defaults() : Config.load(file);
    if (file != null && Files.isRegularFile(file) && file.toFile().length() == 0) {
      System.err.println("coopsdr: warning: " + file + " is empty, so every key has its default");
    }
    if (keyFile != null) {
      key = key == null ? ConfigReader.readSecret(keyFile) : key;
      config = config.set(LinkKeys.KEY + "=" + key);
    }
    return config
        .set(assignments.toArray(String[]::new))
        .withOption(LinkKeys.TWO_WAY, twoWay ? "true" : null);
  }
}
