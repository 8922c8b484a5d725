package io.coopsdr.phy.wifi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WifiAntennasTest {
  private static final int FRAMES = 30;

  /** The same frames every time. */
  private static Air air(WifiRate rate) {
    return new Air(1).gap(300).frames(FRAMES, rate, 200).offset(0.4);
  }

  /** The same frames, turned and with noise of their own. */
  private static Air other(WifiRate rate, double snrDb) {
    return air(rate).burst(0, 1, -99).step(0, 0, 2).noise(snrDb);
  }

  @Test
  void twoAntennasDecodeWhatNeitherCanAlone() {
    Air one = air(WifiRate.MBPS_24).noise(6.5), other = other(WifiRate.MBPS_24, 6.5);
    assertThat(good(one.receive())).isLessThan(FRAMES / 2);
    assertThat(good(receive(1000, one, other))).isGreaterThanOrEqualTo(FRAMES - 1);
  }

  @Test
  void theSnrIsTheSumOfTheAntennasWhateverTheirGains() {
    Air one = air(WifiRate.MBPS_12).noise(15), other = other(WifiRate.MBPS_12, 12).gainFrom(0, 30);
    double meanDb =
        receive(1000, one, other).stream().mapToDouble(WifiFrame::snrDb).average().orElseThrow();
    assertThat(meanDb)
        .isCloseTo(10 * Math.log10(Math.pow(10, 1.5) + Math.pow(10, 1.2)), within(0.7));
  }

  @Test
  void aSilentOrRoaringAntennaCostsNoFrame() {
    Air live = air(WifiRate.MBPS_12).noise(7);
    assertThat(good(live.receive())).isEqualTo(FRAMES);
    for (Air bad : List.of(new Air(2).gap(live.length), other(WifiRate.MBPS_12, -30))) {
      assertThat(good(receive(1000, live, bad))).isEqualTo(FRAMES);
      assertThat(good(receive(1000, bad, live))).isEqualTo(FRAMES);
    }
  }

  @Test
  void theFramesDoNotDependOnHowTheStreamsAreCut() {
    Air one = air(WifiRate.MBPS_12).noise(5).tone(9000, 7.3, 10);
    Air other = other(WifiRate.MBPS_12, 5).tone(20_000, -11.1, 10);
    List<Double> whole = receive(one.length, one, other).stream().map(WifiFrame::snrDb).toList();
    assertThat(whole).hasSizeGreaterThan(FRAMES - 5);
    assertThat(receive(37, one, other)).extracting(WifiFrame::snrDb).isEqualTo(whole);
  }

  private static long good(List<WifiFrame> frames) {
    return frames.stream().filter(WifiFrame::fcsOk).count();
  }

  private static List<WifiFrame> receive(int blockSize, Air one, Air other) {
    List<WifiFrame> frames = new ArrayList<>();
    WifiReceiver receiver = new WifiReceiver(2, frames::add);
    List<IqBuffer> streams = List.of(one.samples, other.samples);
    for (int at = 0; at < one.length; at += blockSize) {
      receiver.push(streams, at, Math.min(blockSize, one.length - at));
    }
    receiver.flush();
    return frames;
  }
}
