package io.coopsdr.node.radio;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Section;
import io.coopsdr.radio.Radio;
import java.io.IOException;
import java.util.List;

/**
 * A kind of {@link Radio} that a configuration can name. A jar adds one by naming its class, which
 * has a public constructor without parameters, in {@code
 * META-INF/services/io.coopsdr.node.radio.Backend}.
 */
public interface Backend {
  /** What a node does with a radio. Every radio receives, since the stream is its clock. */
  enum Use {
    /** The node never sends on it. */
    RECEIVE,
    /** The node ignores the values of the received samples. */
    SEND,
    BOTH
  }

  /** The value of {@code radio.backend}, in lower case. */
  String name();

  /** The tables that this back end adds to the configuration, usually one of its own name. */
  default List<Section> sections() {
    return List.of();
  }

  /**
   * Refuses settings that cannot work with a {@link io.coopsdr.phy.BadInputException}, without
   * touching any device, file or socket.
   */
  default void check(Config config, NodeId node, Use use) {}

  /**
   * The most receive streams that such a radio can have. A back end that allows several opens
   * {@link Radios#antennas} of them, unless the radio only sends.
   */
  default int maxAntennas() {
    return 1;
  }

  /** The silence that this radio needs after a slot when it sends, for jitter and turnaround. */
  default double guardSeconds(Config config, NodeId node) {
    return 0;
  }

  /** The part of {@link #guardSeconds} by which bursts that should start together may not. */
  default double spreadSeconds(Config config, NodeId node) {
    return guardSeconds(config, node);
  }

  /**
   * Switches off a radio whose node has died without closing it. Only one that stays on by itself
   * needs this.
   */
  default void switchOff(Config config, NodeId node, Use use) throws IOException {}

  /** Opens the radio at {@code link.sample_rate}. */
  Radio open(Config config, NodeId node, Use use) throws IOException;
}
