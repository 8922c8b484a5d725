package io.coopsdr.phy.amplify.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.air.RelayEstimate;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiFrame;
import io.coopsdr.phy.wifi.WifiRate;
import io.coopsdr.phy.wifi.WifiTransmitter;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class AmplifyTest {
  private static final int FRAMES = 20;
  private static final int SLOT = 4000;
  private static final int PERIOD = 3 * SLOT;
  private static final int LENGTH = (FRAMES + 1) * PERIOD;
  private static final double POWER = 0.04;
  private static final double SILENT = -99;
  private static final WifiRate RATE = WifiRate.ofMbps(12);
  private static final int FRAME_SAMPLES = RATE.sampleCount(150 + MacFrame.OVERHEAD_BYTES);

  private final SplittableRandom random = new SplittableRandom(1);
  private final IqBuffer source = new IqBuffer(LENGTH);
  private final List<RelayEstimate> estimates = new ArrayList<>();

  AmplifyTest() {
    for (int n = 0; n < FRAMES; n++) {
      byte[] body = new byte[150];
      random.nextBytes(body);
      new WifiTransmitter()
          .transmit(RATE, MacFrame.wrap(n, body, 0, 150), source, 500 + n * PERIOD);
    }
    Mixer.rotate(source, 0, LENGTH, 0.004, 0);
  }

  /** The streams at these SNRs over one noise, each with its own phase. */
  private IqBuffer hear(List<IqBuffer> streams, double... snrDb) {
    IqBuffer heard = new IqBuffer(LENGTH);
    new GaussianNoise(random.nextLong()).fill(heard, 0, LENGTH, POWER / 100);
    for (int n = 0; n < streams.size(); n++) {
      double gain = Math.pow(10, snrDb[n] / 20) / 10, phase = random.nextDouble(7);
      Samples.addScaled(
          streams.get(n),
          0,
          (float) (gain * Math.cos(phase)),
          (float) (gain * Math.sin(phase)),
          heard,
          0,
          LENGTH);
    }
    return heard;
  }

  private static void feed(StreamReceiver receiver, IqBuffer stream, int block) {
    for (int at = 0; at < LENGTH; at += block) {
      receiver.push(stream, at, Math.min(block, LENGTH - at));
    }
    receiver.flush();
  }

  private static IqBuffer relay(int id, IqBuffer heard) {
    IqBuffer sent = new IqBuffer(LENGTH);
    feed(
        new Amplifier(
            id,
            2,
            FRAME_SAMPLES,
            (frame, burst) -> {
              assertThat(frame.fcsOk()).isFalse();
              if (burst.length() > 0) {
                burst.copyTo(
                    0, sent, (int) frame.startSample() + id * SLOT, Amplifier.burstSamples(frame));
              }
            }),
        heard,
        3000);
    return sent;
  }

  private IqBuffer relay(int id, double snrDb) {
    return relay(id, hear(List.of(source), snrDb));
  }

  private List<Long> delivered(IqBuffer heard, boolean direct, int block) {
    List<WifiFrame> frames = new ArrayList<>();
    Slots slots = new Slots(FRAME_SAMPLES, List.of(1L * SLOT, 2L * SLOT), 300, cfo -> 1);
    CopyCombiner combiner =
        new CopyCombiner(
            slots,
            direct,
            1,
            (frame, relays) -> {
              frames.add(frame);
              estimates.addAll(relays);
            });
    feed(combiner, heard, block);
    return frames.stream()
        .filter(WifiFrame::fcsOk)
        .map(frame -> (long) MacFrame.sequence(frame.psdu()))
        .distinct()
        .toList();
  }

  private int count(IqBuffer heard, boolean direct) {
    return delivered(heard, direct, 5000).size();
  }

  private double meanSnrDb(int id) {
    return estimates.stream()
        .filter(relay -> relay.id() == id)
        .mapToDouble(RelayEstimate::snrDb)
        .average()
        .orElseThrow();
  }

  @Test
  void aBurstHasTheRelaysPowerWhateverItHeard() {
    for (double snrDb : new double[] {3, 30}) {
      double energy = Samples.energy(relay(1, snrDb), 0, LENGTH);
      assertThat(energy / FRAMES / Amplifier.burstSamples(FRAME_SAMPLES))
          .isCloseTo(POWER, within(POWER / 100));
    }
  }

  @Test
  void eachCopyHasTheSnrOfItsTwoHops() {
    assertThat(count(hear(List.of(relay(1, 10), relay(2, 20)), 10, 13), false)).isEqualTo(FRAMES);
    assertThat(meanSnrDb(1)).isCloseTo(10 * Math.log10(10.0 * 10 / 21), within(0.4));
    assertThat(meanSnrDb(2)).isCloseTo(10 * Math.log10(100.0 * 20 / 121), within(0.4));
  }

  @Test
  void copiesThatFailAloneAddUp() {
    List<IqBuffer> senders = List.of(source, relay(1, 15), relay(2, 15));
    assertThat(count(hear(senders, SILENT, 0.5, SILENT), true)).isLessThan(3);
    IqBuffer all = hear(senders, -0.5, 0.5, -0.5);
    assertThat(delivered(all, true, 777))
        .hasSizeGreaterThan(16)
        .isEqualTo(delivered(all, true, LENGTH));
  }

  /** Weights by received power would give this relay's noise nearly all of the say. */
  @Test
  void aLoudRelayCountsOnlyForWhatItHeard() {
    List<IqBuffer> senders = List.of(source, relay(1, 0.5));
    assertThat(count(hear(senders, SILENT, 20), true)).isLessThan(8);
    assertThat(count(hear(senders, 0.5, 20), true)).isGreaterThan(17);
  }

  @Test
  void theSourceIsHeardOnlyOnTheDirectPath() {
    IqBuffer heard = hear(List.of(source), 20);
    assertThat(count(heard, false)).isZero();
    assertThat(count(heard, true)).isEqualTo(FRAMES);
  }

  @Test
  void aRelayLeavesAnothersCopiesAloneEvenUnderAStrongTone() {
    IqBuffer tone = new IqBuffer(LENGTH);
    Samples.addConstant(tone, 0, 0.2f, 0, tone, 0, LENGTH);
    Mixer.rotate(tone, 0, LENGTH, 0.123, 0);
    IqBuffer other = relay(1, 20);
    assertThat(Samples.energy(relay(2, hear(List.of(other), 2)), 0, LENGTH)).isZero();
    assertThat(Samples.energy(relay(2, hear(List.of(other, tone), 10, 20)), 0, LENGTH)).isZero();
  }
}
