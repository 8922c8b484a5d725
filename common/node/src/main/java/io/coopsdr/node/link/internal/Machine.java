package io.coopsdr.node.link.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.Config;
import io.coopsdr.phy.wifi.WifiRate;
import java.io.IOException;
import java.util.List;

/** The protocol at one end. It knows no radio and no clock but the samples that it is told of. */
interface Machine {
  /** A sealed frame that is to go out in phase I. */
  @SuppressWarnings("ArrayRecordComponent") // The bytes are handed over, not shared.
  record Outgoing(long atSample, WifiRate rate, int number, byte[] bytes) {}

  /**
   * What the radio is doing.
   *
   * @param leadSamples a burst must start this long after {@code sample}
   * @param lateBursts how many it has dropped so far
   */
  record Now(long sample, long leadSamples, long lateBursts) {}

  void configure(Config config, AirTimes times);

  /**
   * Takes a frame of the other direction, and tells whether it brought data from the peer.
   *
   * @param sealed means nothing unless the reading is good
   * @param startSample where the relays' answer began, or the frame itself on a direct link
   */
  boolean hear(Reading reading, byte[] sealed, long startSample, long nowSample) throws IOException;

  /** The frames that must go to the radio now, in order. */
  List<Outgoing> advance(Now now) throws IOException;

  /** When the other end was last heard, or −1. */
  long lastHeardSample();

  boolean isConnected(long nowSample);

  void report(ObjectNode status);
}
