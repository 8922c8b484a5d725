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
import io.coopsdr.radio.stream.ZeroMqRadio;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code [zeromq]} table: a GNU Radio flow graph as a node's radio. */
public final class ZeroMqBackend implements Backend {
  private static final Idle NOT_SENDING = RadioUse.unlessSending("zeromq");
  private static final Idle NOT_RECEIVING = RadioUse.unlessReceiving("zeromq");

  private static final Pattern ADDRESS = Pattern.compile("(?i)(?:tcp://)?([\\w.*-]+):(\\d{1,5})");

  private static final Key<String> RECEIVE =
      address(
              "zeromq.receive",
              "The address of the flow graph's sink block, which the node connects to.")
          .idleIf(NOT_RECEIVING);
  private static final Key<String> SEND =
      address(
              "zeromq.send",
              "The address of the flow graph's PULL Source, which the node listens on.")
          .idleIf(NOT_SENDING);
  private static final Key<ZeroMqRadio.Sink> SINK =
      Key.choice("zeromq.sink", ZeroMqRadio.Sink.PUSH, "The kind of sink block.")
          .perNode()
          .idleIf(NOT_RECEIVING);
  private static final Key<Double> LEAD =
      Key.quantity(
              "zeromq.lead",
              "20 ms",
              Quantity.SECONDS,
              0,
              1,
              "How far the sent stream runs ahead of the received one, to cover the flow graph's buffers.")
          .perNode()
          .idleIf(NOT_SENDING);
  private static final Key<Double> JITTER =
      Key.quantity(
              "zeromq.jitter",
              "0 s",
              Quantity.SECONDS,
              0,
              1,
              "How far apart the flow graph may start a node's sent and received streams.")
          .perNode()
          .idleIf(NOT_SENDING);

  public static final Section SECTION =
      new Section("GNU Radio over ZeroMQ", List.of(RECEIVE, SEND, SINK, LEAD, JITTER));

  private static Key<String> address(String name, String about) {
    return Key.of(name, "", "tcp://HOST:PORT", ZeroMqBackend::parseAddress, about).perNode();
  }

  private static String parseAddress(String text) {
    Matcher parts = ADDRESS.matcher(text);
    int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
    if (port < 1 || port > 65_535) {
      throw new BadInputException("write it like tcp://127.0.0.1:5555");
    }
    return "tcp://" + parts.group(1) + ":" + port;
  }

  @Override
  public String name() {
    return "zeromq";
  }

  @Override
  public List<Section> sections() {
    return List.of(SECTION);
  }

  @Override
  public void check(Config config, NodeId node, Use use) {
    var unused = settings(config, node, use);
  }

  @Override
  public Radio open(Config config, NodeId node, Use use) throws IOException {
    return new ZeroMqRadio(settings(config, node, use));
  }

  private static ZeroMqRadio.Settings settings(Config config, NodeId node, Use use) {
    double rateHz = config.get(LinkKeys.SAMPLE_RATE);
    return new ZeroMqRadio.Settings(
        rateHz,
        use == Use.SEND ? null : config.get(RECEIVE, node),
        config.get(SINK, node),
        use == Use.RECEIVE ? null : config.get(SEND, node),
        new Radio.Timing(
            use == Use.RECEIVE ? 0 : Math.round(config.get(LEAD, node) * rateHz),
            Math.round(config.get(JITTER, node) * rateHz)));
  }
}
