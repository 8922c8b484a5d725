package io.coopsdr.phy.wifi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.channel.PhaseNoise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The receiver against a channel, a gain and a noise that change within a frame. */
class WifiTrackingTest {
  private static final double RATE_HZ = 2e6;

  @ParameterizedTest
  @CsvSource({"6,1000,25", "12,500,25", "12,1000,30", "24,500,28", "54,250,35"})
  void followsThreeMovingPaths(int mbps, double dopplerHz, double snrDb) {
    Air air = new Air(mbps);
    for (int n = 0; n < 5; n++) {
      air.frame(WifiRate.ofMbps(mbps), 1000).fadeLastFrame(dopplerHz / RATE_HZ, 0, 1, 3);
    }
    air.offset(0.3).noise(snrDb).assertAllArrive();
  }

  @Test
  void followsMovingPathsThatFillTheGuard() {
    Air air = new Air(1);
    for (int n = 0; n < 4; n++) {
      air.frame(WifiRate.MBPS_12, 1000).fadeLastFrame(500 / RATE_HZ, 0, 7, 14);
    }
    air.offset(-1.4).noise(25).assertAllArrive();
  }

  @ParameterizedTest
  @ValueSource(doubles = {100, -100})
  void followsTheClockThroughTheLongestMovingFrame(double ppm) {
    Air air = new Air(2).gap(100).frame(WifiRate.MBPS_6, 4095);
    double end = air.length / (1 + ppm * 1e-6);
    air.fadeLastFrame(250 / RATE_HZ, 0, 1, 3).through(Paths.of(0, 1, 0), 2, ppm).noise(25);
    assertThat((double) air.assertAllArrive().get(0).endSample()).isCloseTo(end, within(4.0));
  }

  @ParameterizedTest
  @CsvSource({"12,1000", "36,200"})
  void followsPhaseNoise(int mbps, double linewidthHz) {
    Air air = new Air(3).frames(4, WifiRate.ofMbps(mbps), 1000).offset(0.3).noise(25);
    new PhaseNoise(linewidthHz / RATE_HZ, 3).apply(air.samples, 0, air.length);
    air.assertAllArrive();
  }

  /** The step moves through both training fields, SIGNAL and the first data symbols. */
  @ParameterizedTest
  @CsvSource({"54,-6,1", "24,20,-2", "24,-20,0.5", "12,0,3.14", "6,0,1.57"})
  void undoesAGainStepAnywhere(int mbps, double decibels, double radians) {
    for (int at = 5; at < 600; at += 17) {
      Air air = new Air(at).gap(300).frame(WifiRate.ofMbps(mbps), 100).gap(100);
      air.through(Paths.of(0, 0.9, 0, 3, 0.2, 0.3), 1.3, 0).noise(28);
      assertThat(air.step(300 + at, decibels, radians).receive())
          .as("step at %d", at)
          .singleElement()
          .matches(WifiFrame::fcsOk);
    }
  }

  @Test
  void aHeaderReadOneSymbolEarlyDoesNotHideTheTrueOne() {
    // A rise here ends the short training's peak early.
    for (int n = 0; n < 48; n++) {
      Air air = new Air(n).gap(300 + n).frame(WifiRate.MBPS_24, 40).gap(100).offset(0.3).noise(25);
      air.step(air.lastStart() + 108, 20, n).assertAllArrive();
    }
  }

  @Test
  void undoesSeveralStepsInOneFrame() {
    Air air = new Air(4).frame(WifiRate.MBPS_48, 1000).gap(100).offset(0.3).noise(28);
    air.step(270, -8, 1).step(1033, 12, 2).step(2510, -5, -3).assertAllArrive();
  }

  @ParameterizedTest
  @CsvSource({"54,2", "48,3", "36,4"})
  void refillsBlankedSamples(int mbps, int run) {
    Air air = new Air(5).frames(3, WifiRate.ofMbps(mbps), 1000).offset(0.3).noise(27);
    for (int at = 210; at + run < air.length; at += 613) {
      air.samples.clear(at, run);
    }
    air.assertAllArrive();
  }

  @Test
  void softBitsOfANoisySymbolClaimNoMoreThanItHolds() {
    Air air = new Air(6).frame(WifiRate.MBPS_12, 300).gap(100).offset(0.3).noise(20);
    air.burst(400 + 20 * 80, 80, 3);
    List<WifiFrame> frames = new ArrayList<>();
    WifiReceiver receiver = new WifiReceiver(frames::add);
    receiver.keepSoftBits(true);
    receiver.push(air.samples, 0, air.length);
    // A QPSK LLR has the mean 2 Es/N0, which is 246 at 20 dB and 1.2 in the burst.
    float[] llrs = frames.get(0).codedLlrs();
    assertThat(meanMagnitude(llrs, 20)).isBetween(0.5, 4.0);
    for (int symbol : new int[] {10, 19, 21, 30}) {
      assertThat(meanMagnitude(llrs, symbol)).isBetween(150.0, 330.0);
    }
  }

  /** The tone starts with the data and hops, so nothing ahead of the receiver can remove it. */
  @ParameterizedTest
  @ValueSource(ints = {-21, -12, 7, 25})
  void trustsAJammedCarrierLess(int carrier) {
    Air air = new Air(7).frame(WifiRate.MBPS_36, 1000).gap(100).noise(25);
    for (int at = 400; at + 80 < air.length; at += 80) {
      for (int n = 0; n < 80; n++) {
        double angle = 2 * Math.PI * carrier * n / 64 + 0.001 * at * at;
        air.samples.i()[at + n] += (float) (1.5 * Math.cos(angle));
        air.samples.q()[at + n] += (float) (1.5 * Math.sin(angle));
      }
    }
    air.assertAllArrive();
  }

  @Test
  void aTrackedFrameIsOnTimeAndCarriesItsMeasures() {
    Air air = new Air(8).gap(77).frame(WifiRate.MBPS_12, 1000).offset(0.7).noise(20);
    air.step(900, -10, 2.5);
    List<WifiFrame> frames = new ArrayList<>();
    WifiReceiver receiver = new WifiReceiver(frames::add);
    receiver.keepConstellation(true);
    receiver.push(air.samples, 0, air.length);
    assertThat(frames).singleElement().matches(WifiFrame::fcsOk);
    WifiFrame frame = frames.get(0);
    assertThat(frame.snrDb()).isCloseTo(20, within(0.7));
    assertThat(frame.cfo() * 64).isCloseTo(0.7, within(0.003));
    assertThat(frame.constellation().length()).isEqualTo(384);
    for (float value : frame.constellation().i()) {
      assertThat(Math.abs(value)).isCloseTo(0.707f, within(0.3f));
    }
  }

  @Test
  void neitherBlockSizeNorEarlierFramesChangeATrackedFrame() {
    Air air = new Air(9).gap(500);
    for (int n = 0; n < 6; n++) {
      air.frame(WifiRate.MBPS_24, 300).fadeLastFrame(800 / RATE_HZ, 0, 1, 3);
      air.step(air.lastStart() + 200 + 50 * n, 0, 2);
    }
    List<List<Object>> whole = describe(air.offset(0.3).noise(17).receive());
    assertThat(whole.stream().map(frame -> frame.get(0))).contains(true, false);
    for (int blockSize : new int[] {1, 333}) {
      assertThat(describe(air.receive(blockSize))).isEqualTo(whole);
    }
    air.samples.clear(0, air.starts.get(3) - 200);
    assertThat(describe(air.receive())).isEqualTo(whole.subList(3, 6));
  }

  /** Over one data symbol at rate 12; the soft bits start after the 32 of SERVICE. */
  private static double meanMagnitude(float[] llrs, int symbol) {
    return IntStream.range(0, 96).mapToDouble(n -> Math.abs(llrs[96 * symbol - 32 + n])).sum() / 96;
  }

  private static List<List<Object>> describe(List<WifiFrame> frames) {
    return frames.stream()
        .map(f -> List.<Object>of(f.fcsOk(), Arrays.hashCode(f.psdu()), f.snrDb(), f.cfo()))
        .toList();
  }
}
