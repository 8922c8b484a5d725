package io.coopsdr.phy.air;

import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.Options;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Channels that change within a segment. */
class MotionTest {
  private static final String LINK = "--frame-bytes 300 --rays 0,1.4,3 ";

  @EveryScheme
  void followsPathsThatFadeFasterThanThePilotsCome(String scheme) {
    assertThat(lost(scheme, 2, "--doppler 800")).isLessThan(2);
  }

  @EveryScheme
  void followsALoneRelaysPhaseNoise(String scheme) {
    assertThat(lost(scheme, 1, "--linewidth 300")).isLessThan(2);
  }

  @EveryScheme
  void hearsARelayWhosePreambleFellInAFade(String scheme) {
    Air air = new Air(scheme);
    byte[] payload = Air.payload(1, 600);
    IqBuffer early = air.burst(1, 9, payload), late = air.burst(2, 9, payload);
    int third = (early.length() - BurstLayout.PREAMBLE_SAMPLES) / 3;
    for (int n = 0; n < early.length(); n++) {
      float share = Math.max(0, Math.min(1, (n - BurstLayout.PREAMBLE_SAMPLES) / (float) third));
      Samples.scale(early, n, 1, 1 - 0.9f * share);
      Samples.scale(late, n, 1, share);
    }
    air.add(early, 500, Paths.of(0, 1, 0), 0.01, 0);
    air.add(late, 502.3, Paths.of(0, 0, 1), 0.01, 0);
    List<RelayedFrame> frames = air.addNoise(20).receive();
    Air.assertDelivered(frames, payload);
    assertThat(frames.get(0).relays()).hasSize(2);
  }

  /** With the tones around 0.2 cycles per sample drowned, from the first segment on. */
  @ParameterizedTest
  @ValueSource(strings = {"sf", "stfbc", "zp"})
  void distrustsTheTonesThatAreNoisy(String scheme) {
    Air air = new Air(scheme);
    byte[] payload = Air.payload(2, 600);
    int end = air.addFrame(3, payload, 500, 1);
    Random random = new Random(1);
    for (int at = 500 + BurstLayout.PREAMBLE_SAMPLES; at + 32 < end; at += 16) {
      double i = random.nextGaussian(), q = random.nextGaussian();
      for (int n = at; n < at + 32; n++) {
        double level = 0.2 * Math.sin(Math.PI * (n - at) / 32), angle = 2 * Math.PI * 0.2 * n;
        air.samples().i()[n] += (float) (level * (i * Math.cos(angle) - q * Math.sin(angle)));
        air.samples().q()[n] += (float) (level * (i * Math.sin(angle) + q * Math.cos(angle)));
      }
    }
    Air.assertDelivered(air.addNoise(20).receive(), payload);
  }

  @Test
  void twoRelaysLeaveLittleOfEachOther() {
    Air air = new Air("sf");
    byte[] payload = Air.payload(2, 100);
    air.add(air.burst(1, 0, payload), 500.3, Paths.of(0, 1, 0), 0, 0);
    air.add(air.burst(2, 0, payload), 501.6, Paths.of(0, 0, 1), 0, 0);
    assertThat(air.addNoise(50).receive().get(0).snrDb()).isGreaterThan(33);
  }

  private static long lost(String scheme, int relays, String motion) {
    ErrorCounts counts = new ErrorCounts();
    new AirModel(
            new AirConfig(Schemes.named(scheme), relays),
            Options.parse(AirModel.OPTIONS, LINK + motion))
        .run(25, 1, 10, counts);
    return counts.frameErrors();
  }
}
