package io.coopsdr.relay;

import io.coopsdr.node.link.Beacon;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiFrame;
import io.coopsdr.phy.wifi.WifiTransmitter;
import io.coopsdr.radio.Radio;
import java.io.IOException;
import java.util.Optional;

/**
 * Gives a relay the lowest role that no live relay below it needs, so that a band whose relays have
 * failed or moved is released. The relays take turns at the beacon slot, one to a frame.
 */
final class Regrouper {
  /** A relay is taken for dead when nobody has heard this many of its turns in a row. */
  private static final int MISSED_TURNS = 4;

  private final int relayId;
  private final int relays;
  private final Roster roster;
  private final WifiTransmitter transmitter = new WifiTransmitter();
  private final IqBuffer samples;
  private int role;
  private boolean beaconDue;

  Regrouper(int relayId, int relays) {
    this.relayId = relayId;
    this.relays = relays;
    roster = new Roster(relayId, relays);
    samples = new IqBuffer(Beacon.RATE.sampleCount(Beacon.psduBytes(relays)));
    role = relayId - 1;
  }

  /** The column of the code to send, counted from 0. */
  int role() {
    return role;
  }

  /** Takes a frame if it is a beacon, or a damaged one by its size, and says whether it did. */
  boolean takeBeacon(WifiFrame frame) {
    if (!frame.fcsOk()) {
      return frame.rate() == Beacon.RATE && frame.psdu().length == Beacon.psduBytes(relays);
    }
    Optional<Beacon> beacon = MacFrame.body(frame.psdu()).flatMap(Beacon::parse);
    beacon.ifPresent(roster::merge);
    return beacon.isPresent();
  }

  /** Chooses the role for the answer to a frame from the source. */
  void follow(byte[] body, Schedule schedule) {
    beaconDue = false;
    if (schedule.regroups()) {
      LinkFrame.parse(body).ifPresent(frame -> follow(frame, schedule));
    } else {
      roster.listenAnew();
      role = relayId - 1;
    }
  }

  private void follow(LinkFrame frame, Schedule schedule) {
    roster.advance(frame.session(), frame.sequence());
    // A beacon is as many frames old as an answer when it goes on the air.
    long inFlight = schedule.beaconStartSamples() / schedule.periodSamples() + 1;
    role = roster.role((int) Math.min((long) MISSED_TURNS * relays + inFlight, Beacon.NEVER - 1));
    beaconDue = roster.hasTurn();
  }

  /**
   * Sends a beacon if it is this relay's turn, after the answer that starts at {@code
   * answerSample}. Returns where the beacon ends, or {@code answerSample} if there is none.
   */
  long announce(Radio radio, Schedule schedule, long answerSample) throws IOException {
    if (!beaconDue) {
      return answerSample;
    }
    Beacon beacon = roster.beacon();
    byte[] body = beacon.toBytes();
    byte[] psdu = MacFrame.wrap(beacon.sequence(), body, 0, body.length);
    int count = transmitter.transmit(Beacon.RATE, psdu, samples, 0);
    long start = answerSample + schedule.beaconStartSamples() - schedule.answerSamples(relayId);
    radio.send(samples, count, start);
    return start + count;
  }
}
