package io.coopsdr.phy.air;

import static io.coopsdr.phy.air.Air.assertDelivered;
import static io.coopsdr.phy.air.Air.payload;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.fec.Bits;
import io.coopsdr.phy.fec.ConvolutionalCode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Copies of one frame that arrive apart. */
class SkewTest {
  private static final byte[] PAYLOAD = payload(1, 250);

  @EveryScheme
  void equalBurstsAtAnySkewAreDeliveredOnce(String scheme) {
    for (int skew : new int[] {0, 9, 17, 28, 33, 64, 80, 128, 700, 1728, 3000, 9000, 199_000}) {
      Air air = new Air(scheme);
      air.add(air.burst(2, 5, PAYLOAD), 400, Air.DIRECT, 0.004, 0);
      air.add(air.burst(1, 5, PAYLOAD), 400 + skew, Paths.of(0, 0.6, -0.8), 0.004, 0);
      List<RelayedFrame> frames = air.addNoise(8).receive();
      assertThat(frames).as("skew %d", skew).hasSize(1);
      assertDelivered(frames, PAYLOAD);
      assertThat(frames.get(0).relays().get(0).delaySamples()).isCloseTo(skew, within(0.5));
    }
  }

  @EveryScheme
  void twoCopiesThatFailAloneDecodeTogether(String scheme) {
    // Lower the SNR until neither copy passes; together they have 3 dB more.
    double snrDb = 8;
    while (passes(scheme, snrDb, 1) || passes(scheme, snrDb, 2)) {
      snrDb -= 0.5;
    }
    assertThat(passes(scheme, snrDb, 1, 2)).isTrue();
  }

  /** The late relay's frames land on the early relay's next ones, which it must not drown. */
  @EveryScheme
  void aStreamDecodesThoughOneRelayLagsBySeveralFrames(String scheme) {
    byte[][] payloads = IntStream.range(0, 6).mapToObj(n -> payload(n, 150)).toArray(byte[][]::new);
    for (double lagFrames : new double[] {0.6, 2.4}) {
      Air air = new Air(scheme);
      for (int n = 0; n < payloads.length; n++) {
        IqBuffer early = air.burst(1, n, payloads[n]), late = air.burst(2, n, payloads[n]);
        int period = early.length() + 100;
        air.add(early, n * period, Air.DIRECT, 0.002, 0);
        air.add(late, (n + lagFrames) * period, Paths.of(0, 0, 1), -0.001, 0);
      }
      List<RelayedFrame> frames = air.addNoise(14).receive();
      assertDelivered(frames, payloads);
      assertThat(frames).hasSize(payloads.length);
    }
  }

  @EveryScheme
  void anotherPayloadUnderTheSameHeaderIsNoDuplicate(String scheme) {
    Air air = new Air(scheme);
    byte[] other = payload(2, PAYLOAD.length);
    int end = air.add(air.burst(1, 0, PAYLOAD), 0, Air.DIRECT, 0, 0);
    air.add(air.burst(2, 0, other), end + 20_000, Air.DIRECT, 0, 0);
    assertDelivered(air.addNoise(20).receive(), PAYLOAD, other);
  }

  @Test
  void theDirectPathRescuesAFrame() {
    Air air = new Air("stfbc");
    air.add(air.burst(1, 0, PAYLOAD), 100, Air.DIRECT, 0, 0);
    assertDelivered(air.addNoise(0).receive());

    List<RelayedFrame> frames = new ArrayList<>();
    DestinationReceiver receiver = new DestinationReceiver(air.config, frames::add);
    receiver.addDirectCopy(10, overheard(PAYLOAD));
    receiver.addDirectCopy(20, overheard(payload(2, PAYLOAD.length)));
    receiver.push(air.samples(), 0, air.length());
    receiver.flush();
    assertDelivered(frames, PAYLOAD);
  }

  /** The soft bits of QPSK at 1.8 dB, which is too little for the K=7 code alone. */
  private static float[] overheard(byte[] payload) {
    byte[] bits = new byte[8 * payload.length], coded = new byte[2 * bits.length];
    Bits.unpack(payload, 0, payload.length, bits, 0);
    ConvolutionalCode.RATE_1_2.encode(bits, 0, bits.length, coded, 0);
    GaussianNoise noise = new GaussianNoise(payload[0]);
    float[] llrs = new float[coded.length];
    for (int n = 0; n < llrs.length; n++) {
      llrs[n] = 3 * (2 * coded[n] - 1) + (float) Math.sqrt(6) * noise.next();
    }
    return llrs;
  }

  private static boolean passes(String scheme, double snrDb, int... relayIds) {
    Air air = new Air(scheme).lengthen(30_000);
    for (int id : relayIds) {
      air.add(air.burst(id, 0, PAYLOAD), 15_000 * (id - 1), Air.DIRECT, 0.01 * id, 0);
    }
    return air.addNoise(snrDb).receive().stream().anyMatch(RelayedFrame::crcOk);
  }
}
