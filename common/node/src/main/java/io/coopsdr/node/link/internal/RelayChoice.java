package io.coopsdr.node.link.internal;

import io.coopsdr.node.config.Config;
import java.util.List;

/** Chooses the relays that answer the next frames of one direction. */
@FunctionalInterface
interface RelayChoice {
  /** A mask in which bit k − 1 stands for relay k. */
  int speakers(List<RelayQuality> relays);

  static RelayChoice of(Config config) {
    return relays -> (1 << relays.size()) - 1;
  }
}
