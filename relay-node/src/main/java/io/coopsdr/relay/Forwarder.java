package io.coopsdr.relay;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.internal.SourceClock;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.phy.air.RelayTransmitter;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiFrame;

/** Turns a phase I frame into this relay's burst and its start time, under one configuration. */
final class Forwarder {
  private final Schedule schedule;
  private final RelayTransmitter transmitter;
  private IqBuffer burst;
  private final int frameBytes;
  private final long answerSamples;
  private final boolean precorrect;
  private final SourceClock clock;

  Forwarder(Config config, NodeId node) {
    schedule = new Schedule(config);
    transmitter =
        new RelayTransmitter(schedule.air(), schedule.air().relays() == 1 ? 1 : node.index());
    burst = new IqBuffer(schedule.burstSamples());
    frameBytes = LinkKeys.frameBytes(config);
    answerSamples = schedule.answerSamples(node.index());
    precorrect = config.get(RelayKeys.PRECORRECT, node);
    clock = SourceClock.at(config, node);
  }

  Schedule schedule() {
    return schedule;
  }

  /** Whether a frame and its answer fit their slots, as they do when all nodes agree. */
  boolean fits(WifiFrame frame, byte[] body) {
    return body.length <= frameBytes
        && frame.rate().sampleCount(frame.psdu().length) <= schedule.sourceSamples();
  }

  void setRole(int role) {
    transmitter.setRole(role);
  }

  /** Writes the answer into {@link #burst}, and returns its length. */
  int encode(WifiFrame frame, byte[] body) {
    int sequence =
        LinkFrame.parse(body).map(LinkFrame::airSequence).orElse(MacFrame.sequence(frame.psdu()));
    return encode(frame, body, sequence, schedule.air().mode());
  }

  int encode(WifiFrame frame, byte[] body, int sequence, int mode) {
    transmitter.setMode(mode);
    burst = burst.atLeast(transmitter.sampleCount(body.length));
    int count = transmitter.transmit(sequence, body, 0, body.length, burst, 0);
    if (precorrect) {
      Mixer.rotate(burst, 0, count, frame.cfo(), 0);
    }
    return count;
  }

  IqBuffer burst() {
    return burst;
  }

  /** When the answer starts. The delay is counted in the source's samples. */
  long startSample(WifiFrame frame) {
    return sampleAfter(frame, answerSamples);
  }

  long sampleAfter(WifiFrame frame, long delaySamples) {
    return frame.startSample() + Math.round(delaySamples * clock.ratio(frame.cfo()));
  }
}
