package io.coopsdr.node.internal;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.air.RelayEstimate;
import io.coopsdr.phy.amplify.internal.CopyCombiner;
import io.coopsdr.phy.amplify.internal.Slots;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiFrame;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The settings of a destination whose relays amplify; its receiver lasts while they are equal. */
record AmplifiedCopies(
    int frameSamples,
    List<Long> answerSamples,
    long guardSamples,
    SourceClock clock,
    boolean direct) {
  static AmplifiedCopies of(Config config) {
    Schedule schedule = new Schedule(config);
    return new AmplifiedCopies(
        schedule.sourceSamples(),
        IntStream.rangeClosed(1, config.get(LinkKeys.RELAYS))
            .mapToObj(schedule::answerSamples)
            .toList(),
        schedule.guardSamples(),
        SourceClock.at(config, NodeId.DESTINATION),
        config.get(TrafficKeys.DIRECT_PATH));
  }

  StreamReceiver newReceiver(int antennas, Consumer<Copy> listener) {
    return new CopyCombiner(
        new Slots(frameSamples, answerSamples, guardSamples, clock::ratio),
        direct,
        antennas,
        (frame, relays) -> copyOf(frame, relays).ifPresent(listener));
  }

  /** Empty for another station's frame, and for a failed one too short to have a body. */
  private static Optional<Copy> copyOf(WifiFrame frame, List<RelayEstimate> relays) {
    byte[] psdu = frame.psdu();
    int from = MacFrame.HEADER_BYTES;
    int to = from + psdu.length - MacFrame.OVERHEAD_BYTES;
    Optional<byte[]> body =
        frame.fcsOk() || to <= from
            ? MacFrame.body(psdu)
            : Optional.of(Arrays.copyOfRange(psdu, from, to));
    return body.map(bytes -> Copy.amplified(frame, bytes, relays));
  }
}
