package io.coopsdr.node.traffic;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.internal.net.NetworkKeys;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.OutputFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where the destination puts what it receives, as a picocli mixin. */
public final class OutputOptions {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description =
          "Write what arrives to this file, into this folder, or to standard output for -.")
  private @Nullable String output;

  @Option(
      names = "--udp-out",
      paramLabel = "[HOST:]PORT",
      description = "Send the datagrams that arrive to this address.")
  private @Nullable String udp;

  @Option(
      names = "--tcp-out",
      paramLabel = "[HOST:]PORT",
      description = "Pass the source's TCP connections on to this server; needs --two-way.")
  private @Nullable String tcp;

  @Option(names = "--force", description = OutputFile.FORCE_HELP)
  private boolean force;

  /** Applies the options; {@code json} tells whether standard output is taken by JSON lines. */
  public Config applyTo(Config config, boolean json) {
    Config result =
        config
            .withOption(TrafficKeys.OUTPUT, output)
            .withOption(TrafficKeys.UDP_OUT, udp)
            .withOption(NetworkKeys.TCP_OUT, tcp)
            .withOption(TrafficKeys.FORCE, force ? "true" : null);
    if (json && Traffic.writesStandardOutput(result)) {
      throw new BadInputException("--json and --output - both need standard output; drop one");
    }
    return result;
  }
}
