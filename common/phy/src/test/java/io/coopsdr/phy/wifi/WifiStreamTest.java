package io.coopsdr.phy.wifi;

import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The receiver against awkward streams: edges, gaps, rubbish, and headers that lie. */
class WifiStreamTest {
  private static final List<WifiRate> RATES = List.of(WifiRate.values());

  /** Under .ci/run no length is left out; otherwise the long ones go in steps that end on 4095. */
  private static final int LONG_STEP = System.getenv("COOPSDR_REQUIRE_ALL_TESTS") != null ? 1 : 77;

  private final List<WifiFrame> frames = new ArrayList<>();
  private final WifiReceiver receiver = new WifiReceiver(frames::add);

  @ParameterizedTest
  @EnumSource(WifiRate.class)
  void deliversAFrameThatFillsTheWholeStream(WifiRate rate) {
    for (byte[] psdu : List.of(new byte[4], MacFrame.wrap(0, new byte[4059], 0, 4059))) {
      Air air = new Air(1).frame(rate, psdu).offset(0.2);
      WifiFrame frame = air.assertAllArrive().get(0);
      assertThat(frame.rate()).isEqualTo(rate);
      assertThat(frame.startSample()).isZero();
      assertThat(frame.endSample()).isEqualTo(air.length);
    }
  }

  @Test
  void reportsAFrameAsItsLastSampleArrives() {
    Air air = new Air(2).gap(77).frame(WifiRate.MBPS_12, 1000).noise(20);
    receiver.push(air.samples, 0, air.length);
    assertThat(frames).singleElement().matches(WifiFrame::fcsOk);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 17})
  void separatesFramesWithTinyGapsAndLevelSteps(int gap) {
    Air air = new Air(gap);
    for (int n = 0; n < 24; n++) {
      air.frame(RATES.get(n % 8), 36 + n).gainFrom(air.lastStart(), n % 3 * 12).gap(gap);
    }
    List<WifiFrame> found = air.offset(-0.11).noise(25).assertAllArrive();
    assertThat(found.stream().map(frame -> (int) frame.startSample())).isEqualTo(air.starts);
  }

  @Test
  void blockSizeChangesNothing() {
    Air air =
        new Air(3)
            .gap(1500)
            .frames(6, WifiRate.MBPS_24, 700)
            .frame(WifiRate.MBPS_6, 2000)
            .cutLastFrame(900);
    air.gap(140000).frames(4, WifiRate.MBPS_24, 700).offset(2.4).noise(8.5).tone(0, 11.1, 0);
    List<WifiFrame> whole = air.receive();
    assertThat(whole.stream().map(WifiFrame::fcsOk)).hasSize(11).contains(true, false);
    for (int blockSize : new int[] {1, 7, 4096, 131072}) {
      assertThat(air.receive(blockSize).stream().map(WifiStreamTest::describe))
          .containsExactlyElementsOf(whole.stream().map(WifiStreamTest::describe).toList());
    }
  }

  @ParameterizedTest
  @ValueSource(
      floats = {
        0,
        Float.NaN,
        Float.POSITIVE_INFINITY,
        Float.NEGATIVE_INFINITY,
        1e38f,
        9e5f,
        1e-42f
      })
  void recoversFromAnyValueBetweenFrames(float value) {
    Air air = new Air(4).frame(WifiRate.MBPS_24, 100);
    int from = air.length;
    air.gap(3003).frame(WifiRate.MBPS_24, 100).noise(25);
    Arrays.fill(air.samples.i(), from, from + 3003, value);
    Arrays.fill(air.samples.q(), from + 1000, from + 3003, -value);
    air.assertAllArrive();
  }

  @Test
  void hearsAWeakFrameRightAfterALongLoudBurst() {
    Air air = new Air(5).gap(100_001).noise(-80);
    air.frame(WifiRate.MBPS_12, 100).noise(15).assertAllArrive();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 40, 3000})
  void aHeaderWithNothingBehindItNeitherHidesNorDelaysTheNextFrame(int gap) {
    Air air = new Air(6).frame(WifiRate.MBPS_6, 4095).cutLastFrame(400).gap(gap);
    air.frame(WifiRate.MBPS_36, 200).noise(25);
    receiver.push(air.samples, 0, air.length);
    assertThat(frames.stream().map(WifiFrame::fcsOk)).containsExactly(false, true);
  }

  @Test
  void silenceBehindAHeaderIsNotAFrameOfZeros() {
    Air air = new Air(7).frame(WifiRate.MBPS_6, new byte[4]).cutLastFrame(400).gap(1000);
    assertThat(air.receive().stream().map(WifiFrame::fcsOk)).containsExactly(false);
  }

  @Test
  void manyFalseHeadersInARowDoNoHarm() {
    Air air = new Air(8);
    for (int n = 0; n < 40; n++) {
      air.frame(WifiRate.MBPS_54, 4095).cutLastFrame(400);
    }
    assertThat(air.frame(WifiRate.MBPS_6, 50).noise(25).assertAllArriveAmongFailures()).hasSize(41);
  }

  @ParameterizedTest
  @CsvSource({"1101,0,false", "0000,100,false", "1110,100,false", "1101,100,true"})
  void passesOverAMalformedHeader(String rateBits, int length, boolean badParity) {
    Air air = new Air(9).frame(WifiRate.MBPS_6, 100).cutLastFrame(400);
    TextbookModulator.header(rateBits, length, badParity, air.samples, 320);
    air.frame(WifiRate.MBPS_12, 100).noise(25).assertAllArrive();
  }

  @Test
  void passesOverAHighThroughputFrame() {
    Air air =
        new Air(10).frame(WifiRate.MBPS_6, 100).cutLastFrame(WifiRate.MBPS_6.sampleCount(100));
    TextbookModulator.rotatedSymbol(1, air.samples, 400);
    TextbookModulator.rotatedSymbol(2, air.samples, 480);
    air.frame(WifiRate.MBPS_24, 40).offset(-0.1).noise(12).assertAllArrive();
  }

  @ParameterizedTest
  @ValueSource(ints = {40, 80, 120, 160, 180})
  void decodesAFrameWhosePreambleWasCut(int cut) {
    Air air =
        new Air(cut).frame(WifiRate.MBPS_24, 100).gap(5).frame(WifiRate.MBPS_24, 100).offset(1.44);
    int start = air.lastStart();
    List<WifiFrame> found = air.drop(start, cut).noise(20).assertAllArrive();
    assertThat(found.get(1).startSample()).isEqualTo(start - cut);
  }

  @Test
  void aStrongFrameOnTopOfAWeakOneDecodes() {
    Air air = new Air(11).frame(WifiRate.MBPS_6, 1000).noise(10);
    Air strong = new Air(12).frame(WifiRate.MBPS_12, 100).gainFrom(0, 15);
    Samples.addScaled(strong.samples, 0, 1, 0, air.samples, 5000, strong.length);
    List<WifiFrame> found = air.receive();
    assertThat(found.stream().map(WifiFrame::fcsOk)).containsExactly(false, true);
    assertThat(found.get(1).psdu()).isEqualTo(strong.sent.get(0));
  }

  @ParameterizedTest
  @ValueSource(ints = {37, 80, 2000})
  void theFrameAfterUnreportedLostSamplesDecodes(int lost) {
    Air air = new Air(13).frame(WifiRate.MBPS_12, 1000).frame(WifiRate.MBPS_12, 100);
    List<WifiFrame> found = air.drop(3000, lost).noise(25).receive();
    assertThat(found.stream().map(WifiFrame::fcsOk)).containsExactly(false, true);
  }

  @ParameterizedTest
  @ValueSource(longs = {500, 1L << 40})
  void reportedLostSamplesKeepTheIndex(long lost) {
    Air air = new Air(14).frame(WifiRate.MBPS_12, 1000).noise(25);
    receiver.push(air.samples, 0, 3000);
    receiver.skip(lost);
    receiver.push(air.samples, 0, air.length);
    assertThat(frames.stream().map(WifiFrame::fcsOk)).containsExactly(false, true);
    assertThat(frames.get(1).startSample()).isEqualTo(3000 + lost);
  }

  @Test
  void flushingAtAnyMomentLosesNothing() {
    Air air = new Air(15).frames(3, WifiRate.MBPS_24, 100).noise(25);
    for (int at = 0; at < air.length; at++) {
      receiver.push(air.samples, at, 1);
      receiver.flush();
    }
    assertThat(frames.stream().filter(WifiFrame::fcsOk).map(WifiFrame::psdu))
        .containsExactlyElementsOf(air.sent);
    assertThat(frames).hasSizeLessThanOrEqualTo(6);
  }

  @Test
  void carriesEveryLength() {
    WifiTransmitter transmitter = new WifiTransmitter();
    IqBuffer burst = new IqBuffer(WifiRate.MBPS_54.sampleCount(4095));
    byte[] bytes = new byte[4095];
    new Random(16).nextBytes(bytes);
    for (int length = 1; length <= 4095; length += length < 399 ? 1 : LONG_STEP) {
      WifiRate rate = length < 400 ? RATES.get(length % 8) : WifiRate.MBPS_54;
      int bodyLength = length - MacFrame.OVERHEAD_BYTES;
      byte[] psdu =
          bodyLength < 0
              ? Arrays.copyOf(bytes, length)
              : MacFrame.wrap(length, bytes, 0, bodyLength);
      receiver.push(burst, 0, transmitter.transmit(rate, psdu, burst, 0));
      assertThat(frames).hasSize(1);
      WifiFrame frame = frames.remove(0);
      assertThat(Arrays.equals(frame.psdu(), psdu)).as("%d bytes", length).isTrue();
      assertThat(frame.fcsOk()).isEqualTo(bodyLength >= 0);
    }
  }

  @ParameterizedTest
  @ValueSource(bytes = {0, -1})
  void carriesConstantPayloads(byte value) {
    byte[] body = new byte[1500];
    Arrays.fill(body, value);
    Air air = new Air(17);
    for (WifiRate rate : WifiRate.values()) {
      air.frame(rate, MacFrame.wrap(0, body, 0, body.length));
    }
    air.noise(25).assertAllArrive();
  }

  private static List<Object> describe(WifiFrame frame) {
    return List.of(
        frame.startSample(),
        frame.endSample(),
        Arrays.hashCode(frame.psdu()),
        frame.snrDb(),
        frame.cfo());
  }
}
