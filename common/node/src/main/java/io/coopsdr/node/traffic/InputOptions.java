package io.coopsdr.node.traffic;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.internal.net.NetworkKeys;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what the source sends, as a picocli mixin. */
public final class InputOptions {
  @Option(
      names = "--send",
      paramLabel = "FILE",
      description = "Send this file, or standard input for -, instead of the test pattern.")
  private @Nullable String send;

  @Option(
      names = "--udp-in",
      paramLabel = "[HOST:]PORT",
      description = "Send the UDP datagrams that arrive here.")
  private @Nullable String udp;

  @Option(
      names = "--tcp-in",
      paramLabel = "[HOST:]PORT",
      description = "Carry the TCP connections that are made to this port; needs --two-way.")
  private @Nullable String tcp;

  @Option(names = "--frames", paramLabel = "N", description = "Stop after N frames; 0 means never.")
  private @Nullable String frames;

  public Config applyTo(Config config) {
    return config
        .withOption(TrafficKeys.SEND, send)
        .withOption(TrafficKeys.UDP_IN, udp)
        .withOption(NetworkKeys.TCP_IN, tcp)
        .withOption(TrafficKeys.FRAMES, frames);
  }
}
