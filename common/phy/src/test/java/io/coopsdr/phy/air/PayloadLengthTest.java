package io.coopsdr.phy.air;

import static io.coopsdr.phy.air.AirConfig.MAX_PAYLOAD_BYTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.air.internal.frame.FrameCodec;
import io.coopsdr.phy.air.internal.frame.FrameCodecs;
import io.coopsdr.phy.air.internal.frame.FrameFormat;
import io.coopsdr.phy.air.internal.frame.Header;
import io.coopsdr.phy.air.internal.frame.PayloadCoder;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PayloadLengthTest {
  /** Set by .ci/run: sending every length through every modem takes half a minute. */
  private static final boolean EVERY_LENGTH = System.getenv("COOPSDR_REQUIRE_ALL_TESTS") != null;

  @EveryScheme
  void lengthsFromZeroToTheLimitCrossTheModem(String scheme) {
    AirConfig config = new AirConfig(Schemes.named(scheme), 1);
    RelayTransmitter transmitter = new RelayTransmitter(config, 1);
    List<RelayedFrame> frames = new ArrayList<>();
    DestinationReceiver receiver = new DestinationReceiver(config, frames::add);
    IqBuffer burst = new IqBuffer(transmitter.sampleCount(MAX_PAYLOAD_BYTES));
    for (int length = 0; length <= MAX_PAYLOAD_BYTES; length++) {
      if (EVERY_LENGTH || length <= 64 || length % 273 == 0) {
        byte[] payload = Air.payload(length, length);
        receiver.push(burst, 0, transmitter.transmit(length, payload, 0, length, burst, 0));
        receiver.flush();
        Air.assertDelivered(frames, payload);
        frames.clear();
      }
    }
  }

  @Test
  void everyLengthCrossesTheCoder() {
    AirConfig config = new AirConfig(Schemes.named("sf"), 2);
    FrameCodec codec = new FrameCodecs(config).of(FrameFormat.of(config));
    PayloadCoder coder = codec.coder();
    float[] air = new float[coder.maxAirBits()], coded = new float[coder.maxAirBits()];
    byte[] source = Air.payload(0, MAX_PAYLOAD_BYTES);
    for (int length = 0; length <= MAX_PAYLOAD_BYTES; length++) {
      Header header = new Header(1, length, length);
      byte[] bits = coder.encode(header, source, 0);
      for (int n = 0; n < codec.layout(length).segments() * codec.code().segmentBits(); n++) {
        air[n] = 2 * bits[n] - 1;
      }
      byte[] decoded = new byte[length];
      coder.gather(header, air, coded);
      assertThat(coder.decode(header, coded, decoded)).isTrue();
      assertThat(Arrays.mismatch(decoded, 0, length, source, 0, length)).isEqualTo(-1);
    }
  }

  @EveryScheme
  void constantPayloadsDecodeWithAndWithoutTheOuterCode(String scheme) {
    byte[] zeros = new byte[300], ones = new byte[300];
    Arrays.fill(ones, (byte) 0xff);
    for (boolean outerCode : new boolean[] {true, false}) {
      Air air = new Air(new AirConfig(Schemes.named(scheme), 2, Map.of(), outerCode, 0));
      int end = air.add(air.burst(1, 0, zeros), 0, Air.DIRECT, 0.01, 0);
      air.add(air.burst(1, 1, ones), end, Air.DIRECT, 0.01, 0);
      Air.assertDelivered(air.addNoise(18).receive(), zeros, ones);
    }
  }

  @EveryScheme
  void oneByteTooManyIsRefused(String scheme) {
    assertThatThrownBy(() -> new Air(scheme).burst(1, 0, new byte[MAX_PAYLOAD_BYTES + 1]))
        .isInstanceOf(BadInputException.class)
        .hasMessage("a phase II frame holds 0 to 4095 bytes, not 4096");
  }
}
