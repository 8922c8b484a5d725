package io.coopsdr.node.radio;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Idle;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.config.Section;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.stream.RtlTcpRadio;
import java.io.IOException;
import java.util.List;

/** The {@code [rtl_tcp]} table: an RTL-SDR dongle as a node's receiver. */
public final class RtlTcpBackend implements Backend {
  private static final Key<String> HOST =
      Key.text("rtl_tcp.host", "127.0.0.1", "The machine that runs rtl_tcp.").perNode();
  private static final Key<Integer> PORT =
      Key.integer("rtl_tcp.port", "1234", 1, 65_535, "Its port.").perNode();
  private static final Key<Double> GAIN =
      Key.quantity("rtl_tcp.gain", "30 dB", Quantity.DECIBELS, 0, 50, "The tuner's gain.")
          .perNode()
          .idleIf(at -> Idle.when(RtlTcpBackend.AUTOMATIC_GAIN, on -> on).reason(at));
  private static final Key<Boolean> AUTOMATIC_GAIN =
      Key.flag(
              "rtl_tcp.automatic_gain",
              false,
              "Whether the tuner sets its own gain, which can change it within a burst.")
          .perNode();

  public static final Section SECTION =
      new Section("An RTL-SDR behind rtl_tcp", List.of(HOST, PORT, GAIN, AUTOMATIC_GAIN));

  @Override
  public String name() {
    return "rtl_tcp";
  }

  @Override
  public List<Section> sections() {
    return List.of(SECTION);
  }

  @Override
  public void check(Config config, NodeId node, Use use) {
    if (use != Use.RECEIVE) {
      throw new BadInputException(
          "an RTL-SDR cannot transmit; set "
              + Radios.SEND_BACKEND.nameFor(node.name())
              + " to a radio that can");
    }
    var unused = settings(config, node);
  }

  @Override
  public Radio open(Config config, NodeId node, Use use) throws IOException {
    return new RtlTcpRadio(settings(config, node));
  }

  private static RtlTcpRadio.Settings settings(Config config, NodeId node) {
    return new RtlTcpRadio.Settings(
        config.get(HOST, node),
        config.get(PORT, node),
        config.get(LinkKeys.FREQUENCY),
        config.get(LinkKeys.SAMPLE_RATE),
        config.get(AUTOMATIC_GAIN, node) ? null : config.get(GAIN, node));
  }
}
