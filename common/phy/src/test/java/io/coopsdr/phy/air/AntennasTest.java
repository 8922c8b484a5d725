package io.coopsdr.phy.air;

import static io.coopsdr.phy.air.Air.assertDelivered;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AntennasTest {
  private static final byte[] PAYLOAD = Air.payload(1, 100);

  @EveryScheme
  void relaysThatReachDifferentAntennasMakeOneFrame(String scheme) {
    Air one = new Air(scheme), other = new Air(scheme);
    one.add(one.burst(1, 5, PAYLOAD), 900, Air.DIRECT, 0.01, 0);
    other.add(other.burst(2, 5, PAYLOAD), 900, Air.DIRECT, 0.01, 0);
    List<RelayedFrame> frames = receive(one.addNoise(15), other.addNoise(25));
    assertDelivered(frames, PAYLOAD);
    assertThat(frames.get(0).relays()).extracting(RelayEstimate::id).containsExactly(1, 2);
  }

  @EveryScheme
  void aRelayOnBothAntennasIsListedOnce(String scheme) {
    Air one = new Air(scheme), other = new Air(scheme);
    one.addFrame(5, PAYLOAD, 900, 1);
    other.addFrame(5, PAYLOAD, 900, -0.5);
    List<RelayedFrame> frames = receive(one.addNoise(15), other.addNoise(15));
    assertDelivered(frames, PAYLOAD);
    assertThat(frames.get(0).relays()).extracting(RelayEstimate::id).containsExactly(1, 2);
  }

  @Test
  void aRelayThatReachesTheAntennasAtDifferentTimesSentTwoFrames() {
    Air one = new Air("sf"), other = new Air("sf");
    one.add(one.burst(1, 5, PAYLOAD), 900, Air.DIRECT, 0.01, 0);
    other.add(other.burst(1, 5, PAYLOAD), 20_000, Air.DIRECT, 0.01, 0);
    assertThat(receive(one.lengthen(other.length()).addNoise(15), other.addNoise(15)))
        .extracting(RelayedFrame::startSample)
        .containsExactly(900L, 20_000L);
  }

  @Test
  void aMissingStreamIsRefused() {
    DestinationReceiver receiver = new DestinationReceiver(new Air("sf").config, 2, frame -> {});
    assertThatThrownBy(() -> receiver.push(new IqBuffer(8), 0, 8))
        .hasMessage("1 streams for 2 antennas");
  }

  private static List<RelayedFrame> receive(Air one, Air other) {
    List<RelayedFrame> frames = new ArrayList<>();
    DestinationReceiver receiver = new DestinationReceiver(one.config, 2, frames::add);
    receiver.push(List.of(one.samples(), other.samples()), 0, one.length());
    receiver.flush();
    return frames;
  }
}
