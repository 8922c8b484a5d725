package io.coopsdr.phy.wifi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.channel.DelayProfile;
import io.coopsdr.phy.channel.FrontEnd;
import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.channel.PhaseNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The receiver against noise, offsets, multipath and the faults of a radio. */
class WifiChannelTest {
  private static final Paths FLAT = Paths.of(0, 1, 0);

  /** Each SNR is some 2 dB above the one at which a tenth of the frames are lost. */
  @ParameterizedTest
  @CsvSource({"6,2", "9,4", "12,5", "18,7", "24,10", "36,14", "48,18", "54,19"})
  void losesUnderATenthOfFramesNearTheNoiseLimit(int mbps, double snrDb) {
    List<WifiFrame> frames =
        new Air(mbps).frames(20, WifiRate.ofMbps(mbps), 1000).offset(0.16).noise(snrDb).receive();
    assertThat(frames.stream().filter(WifiFrame::fcsOk)).hasSizeGreaterThan(18);
    assertThat(frames.stream().mapToDouble(WifiFrame::snrDb).average().orElseThrow())
        .isCloseTo(snrDb, within(0.5));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, -1, 1.44, 2, -2, -2.5, 3, 3.1, -3.1, 4, -4, 5, -6.5, 8, 10, -10})
  void resolvesWholeAndHalfSubcarriersOfOffset(double subcarriers) {
    Air air = new Air(2).frames(3, WifiRate.MBPS_18, 500).offset(subcarriers).noise(9);
    for (WifiFrame frame : air.assertAllArrive()) {
      assertThat(frame.cfo() * 64).isCloseTo(subcarriers, within(0.001));
    }
  }

  @ParameterizedTest
  @CsvSource({"6,40,3", "6,-40,3", "6,100,3", "6,-100,3", "54,40,21", "54,-40,21"})
  void followsTheClockThroughTheLongestFrame(int mbps, double ppm, double snrDb) {
    Air air = new Air(3).gap(100).frame(WifiRate.ofMbps(mbps), 4095);
    double end = air.length / (1 + ppm * 1e-6);
    // One crystal drives both: at 2.4 GHz and 2 MS/s, 40 ppm is 3.07 subcarriers.
    air.through(FLAT, ppm * 2400 / 31250, ppm).noise(snrDb);
    assertThat((double) air.assertAllArrive().get(0).endSample()).isCloseTo(end, within(1.5));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 10, 16})
  void timesTheFirstPathWhenALaterOneIsStronger(int delay) {
    Air air = new Air(4).gap(300).frames(3, WifiRate.MBPS_54, 300);
    air.through(Paths.of(0, 0.55, 0, delay, 0, -0.85), 0.7, 0).noise(30);
    assertThat(air.assertAllArrive().get(0).startSample()).isCloseTo(300L, within(2L));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 8, 16})
  void decodesEqualPathsInOppositePhase(int delay) {
    Air air = new Air(5).frames(3, WifiRate.MBPS_12, 300);
    air.through(Paths.of(0, 0.7, 0, delay, -0.7, 0), -1.3, 0).noise(25).assertAllArrive();
  }

  @Test
  void reportsTheChannelAndTheConstellation() {
    Air air = new Air(6).gap(50).frame(WifiRate.MBPS_12, 200);
    air.through(Paths.of(0, 0.8, 0, 3, 0, 0.3), 0, 0).noise(35);
    List<WifiFrame> frames = new ArrayList<>();
    WifiReceiver receiver = new WifiReceiver(frames::add);
    receiver.keepConstellation(true);
    receiver.push(air.samples, 0, air.length);
    IqBuffer channel = frames.get(0).channel();
    for (int c : Carriers.USED) {
      double angle = -2 * Math.PI * 3 * (c - 32) / 64;
      assertThat((double) channel.i()[c]).isCloseTo(0.8 - 0.3 * Math.sin(angle), within(0.03));
      assertThat((double) channel.q()[c]).isCloseTo(0.3 * Math.cos(angle), within(0.03));
    }
    assertThat(frames.get(0).constellation().length()).isEqualTo(384);
    for (float value : frames.get(0).constellation().q()) {
      assertThat(Math.abs(value)).isCloseTo(0.707f, within(0.12f));
    }
  }

  @Test
  void softBitsOfAFailedFrameFollowTheUnscrambledCode() {
    Air air = new Air(7).frame(WifiRate.MBPS_18, 400).gap(50).noise(3);
    List<WifiFrame> frames = new ArrayList<>();
    WifiReceiver receiver = new WifiReceiver(frames::add);
    receiver.keepSoftBits(true);
    receiver.push(air.samples, 0, air.length);
    assertThat(frames.get(0).fcsOk()).isFalse();
    float[] llrs = MacFrame.bodyLlrs(frames.get(0).codedLlrs());
    byte[] body = MacFrame.body(air.sent.get(0)).orElseThrow();
    int[] bits = new int[8 * body.length];
    Arrays.setAll(bits, n -> (body[n / 8] >> (n % 8)) & 1);
    List<Integer> coded = TextbookModulator.encode(bits, "11");
    assertThat(llrs).hasSize(coded.size());
    double sum = 0;
    for (int n = 0; n < llrs.length; n++) {
      sum += llrs[n] * (2 * coded.get(n) - 1);
    }
    // A true QPSK LLR has the mean 2 Es/N0, and a third of these are punctured.
    double expected = 2 * Math.pow(10, 0.3) * 64 / 52 * 2 / 3;
    assertThat(sum / llrs.length).isCloseTo(expected, within(0.3 * expected));
  }

  @Test
  void followsAChannelThatFadesDuringTheFrame() {
    // 10 Hz of Doppler at 2 MS/s turns a path by up to 50° in this frame.
    Air air = new Air(8).frame(WifiRate.MBPS_24, 4095);
    air.through(DelayProfile.rays(0, 2, 5).doppler(new SplittableRandom(8), 0, 5e-6), 0.4, 0);
    air.noise(28).assertAllArrive();
  }

  @Test
  void toleratesPhaseNoiseIqImbalanceAndEightBits() {
    Air air = new Air(9).frames(5, WifiRate.MBPS_54, 1000).offset(1.2).noise(30).gainFrom(0, -14);
    new PhaseNoise(2e-6, 9).apply(air.samples, 0, air.length);
    new FrontEnd(0.05, -0.02, 0.5, 3).apply(air.samples, 0, air.length);
    FrontEnd.roundToEightBits(air.samples, 0, air.length);
    air.assertAllArrive();
  }

  @Test
  void toleratesHeavyClipping() {
    Air air = new Air(10).frames(5, WifiRate.MBPS_12, 1000).offset(0.3).noise(25).gainFrom(0, 6);
    FrontEnd.roundToEightBits(air.samples, 0, air.length);
    air.assertAllArrive();
  }

  @ParameterizedTest
  @ValueSource(doubles = {-180, -90, 90})
  void worksAtAnyLevel(double decibels) {
    new Air(11)
        .frames(2, WifiRate.MBPS_54, 200)
        .offset(0.3)
        .noise(25)
        .gainFrom(0, decibels)
        .assertAllArrive();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1, 0.5, 1, 1.44, -3, 4})
  void removesDcAboveTheSignalWithNoQuietLeadIn(double subcarriers) {
    new Air(12)
        .frames(3, WifiRate.MBPS_54, 500)
        .offset(subcarriers)
        .noise(22)
        .tone(0, 0, 20)
        .assertAllArrive();
  }

  @Test
  void ignoresADcStepJustBeforeAFrame() {
    Air air = new Air(13).gap(3005).frame(WifiRate.MBPS_36, 300).gap(3000).offset(0.6).noise(20);
    air.tone(0, 0, 5).tone(2985, 0, 15).tone(5000, 0, 10).assertAllArrive();
  }

  @ParameterizedTest
  @CsvSource({
    "3000,5.3,-15",
    "3000,7,0",
    "3000,-12.5,15",
    "3000,0.6,5",
    "3000,30,20",
    "0,9.2,-10",
    "0,9.2,10"
  })
  void decodesUnderASpur(int leadIn, double subcarriers, double decibels) {
    Air air = new Air(14).gap(leadIn).frames(3, WifiRate.MBPS_24, 1000).gap(3000);
    air.offset(0.3).noise(20).tone(0, subcarriers, decibels).assertAllArrive();
  }

  @Test
  void decodesUnderTwoSpursAndAfterTheyStop() {
    Air air =
        new Air(15).gap(4000).frames(2, WifiRate.MBPS_24, 500).tone(0, 3.3, 6).tone(0, -17, 0);
    air.gap(1000).frames(2, WifiRate.MBPS_54, 500).noise(25).assertAllArrive();
  }

  @Test
  void findsNothingInNoiseDcAndTones() {
    assertThat(new Air(16).gap(1 << 20).noise(0).receive()).isEmpty();
    assertThat(new Air(17).gap(1 << 16).tone(0, 0, 0).tone(30001, 0, 6).receive()).isEmpty();
    for (double decibels : new double[] {-10, -4, 0, 30}) {
      assertThat(new Air(18).gap(1 << 16).noise(0).tone(5000, 4.5, decibels).receive()).isEmpty();
    }
  }
}
