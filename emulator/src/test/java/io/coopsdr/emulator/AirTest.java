package io.coopsdr.emulator;

import static io.coopsdr.node.NodeId.DESTINATION;
import static io.coopsdr.node.NodeId.SOURCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.wire.Encoding;
import io.coopsdr.radio.wire.Message;
import io.coopsdr.radio.wire.PackedSamples;
import java.util.DoubleSummaryStatistics;
import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The scene's keys, measured on the samples that come out. */
class AirTest {
  private static final NodeId RELAY1 = NodeId.relay(1);
  private static final NodeId RELAY2 = NodeId.relay(2);
  private static final Config PLAIN =
      Config.defaults()
          .set("channel.fading=none", "channel.path_delays=0", "channel.delay=0", "node.ppm=0")
          .set("channel.snr=60", "node.noise=-70", "node.eight_bit=false");

  private Air air;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void snrIsThatOfAllRelaysTogetherOverTheNoise(int relays) {
    start(Config.defaults().set("link.relays=" + relays, "channel.snr=13", "channel.path_loss=3"));
    int bursts = 600 / relays;
    for (int k = 1; k <= relays; k++) {
      for (int n = 0; n < bursts; n++) {
        send(NodeId.relay(k), 100 + 200 * n, 200);
      }
    }
    int end = 200 * bursts;
    Heard heard = listen(DESTINATION, end + 20_000);
    double snr = heard.power(100, end) / heard.power(end + 200, end + 20_000) - 1;
    assertThat(10 * Math.log10(snr)).isCloseTo(10, within(0.6));
  }

  @Test
  void theFirstAntennaHearsWhatItWouldAloneAndTheSecondHasItsOwnNoise() {
    Config alone = Config.defaults().set("node.linewidth=50", "node.ppm=0", "node.eight_bit=false");
    Config both = alone.set("destination.antennas=2", "node.antenna_noise=0,10");
    Heard[] heard = new Heard[3];
    for (int n = 0; n < heard.length; n++) {
      start(n == 0 ? alone : both);
      send(RELAY1, 100, 1000);
      send(RELAY1, 2000, 1000);
      heard[n] = listen(DESTINATION, n / 2, 30_000);
    }
    assertThat(heard[1].power(0, 30_000)).isEqualTo(heard[0].power(0, 30_000));
    assertThat(heard[2].power(4000, 30_000) / heard[0].power(4000, 30_000))
        .isCloseTo(10, withinPercentage(5));
  }

  @Test
  void oneCrystalSetsCarrierAndSampleClock() {
    start(PLAIN.set("node.relay1.ppm=60", "node.destination.ppm=-40", "link.frequency=433M"));
    send(RELAY1, 100_000, 100_000);
    Heard heard = listen(DESTINATION, 201_000);
    double[] turn = heard.correlation(101_000, 199_000, 10);
    assertThat(Math.atan2(turn[1], turn[0]) / (2 * Math.PI * 10) * 2e6)
        .isCloseTo(43_300, within(5.0));
    int start = heard.firstAbove(0, 0.0125);
    assertThat(start).isEqualTo(99_990);
    assertThat(heard.power(start + 99_989, start + 99_990)).isGreaterThan(0.025);
    assertThat(heard.power(start + 99_990, start + 99_991)).isLessThan(0.005);
  }

  @ParameterizedTest
  @ValueSource(strings = {"neighbour", "narrowband"})
  void anInterfererHasItsLevelOffsetAndDuty(String kind) {
    String key = "node.destination." + kind;
    start(
        PLAIN
            .set(key + "=30", key + "_offset=-300k")
            .set("node.interferer_duty=0.5", "node.interferer_burst=0.5ms"));
    Heard heard = listen(DESTINATION, 100_000);
    assertThat(heard.power(0, 100_000)).isCloseTo(0.5e-4, withinPercentage(12));
    double[] turn = heard.correlation(0, 99_000, 1);
    assertThat(Math.atan2(turn[1], turn[0]) / (2 * Math.PI) * 2e6)
        .isCloseTo(-300e3, within(2000.0));
  }

  @Test
  void clicksCanBeginInMidRun() {
    start(PLAIN);
    air.configure(Scene.of(PLAIN.set("node.clicks=40", "node.click_rate=20k")));
    assertThat(listen(DESTINATION, 100_000).power(0, 100_000))
        .isCloseTo(1e-3 * 3 * 0.01, withinPercentage(10));
  }

  @Test
  void anInterfererMustFitTheSampleRate() {
    assertThatThrownBy(() -> PLAIN.set("node.neighbour=30", "node.neighbour_offset=1.2M").checked())
        .hasMessageContaining("node.neighbour_offset is 1.2 MHz, beyond half the sample rate");
  }

  @Test
  void theCarrierRunsOnBetweenBursts() {
    start(PLAIN.set("node.relay1.ppm=10"));
    send(RELAY1, 1000, 1000);
    send(RELAY1, 4000, 1000);
    double[] turn = listen(DESTINATION, 6000).correlation(1100, 1900, 3000);
    double cycles = 915e6 * 10e-6 * 3000 / 2e6;
    assertThat(Math.atan2(turn[1], turn[0]) / (2 * Math.PI))
        .isCloseTo(cycles - Math.rint(cycles), within(0.002));
  }

  @Test
  void skewDelayAndJitterMoveTheStart() {
    start(PLAIN.set("node.relay2.skew=1ms", "node.relay2.jitter=0.5ms", "channel.delay=30"));
    IntStream.range(0, 50).forEach(n -> send(RELAY2, 100 + 4000 * n, 100));
    Heard heard = listen(DESTINATION, 201_000);
    IntSummaryStatistics late =
        IntStream.range(0, 50)
            .map(n -> heard.firstAbove(4000 * n, 0.0125) - 4000 * n - 100)
            .summaryStatistics();
    assertThat(late.getMin()).isBetween(2030, 2130);
    assertThat(late.getMax()).isBetween(2930, 3031);
  }

  @Test
  void blockFadingDrawsForEachBurstAndDopplerCarriesOver() {
    assertThat(burstPowers("channel.doppler=0").getMax())
        .isGreaterThan(20 * burstPowers("channel.doppler=0").getMin());
    assertThat(burstPowers("channel.doppler=0.1").getMax())
        .isLessThan(1.2 * burstPowers("channel.doppler=0.1").getMin());
  }

  private DoubleSummaryStatistics burstPowers(String doppler) {
    start(PLAIN.set("channel.fading=rayleigh", doppler));
    IntStream.range(0, 40).forEach(n -> send(SOURCE, 100 + 200 * n, 100));
    Heard heard = listen(RELAY1, 8200);
    return IntStream.range(0, 40)
        .mapToDouble(n -> heard.power(100 + 200 * n, 200 + 200 * n))
        .summaryStatistics();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aHalfDuplexRadioIsDeafWhileItSends(boolean halfDuplex) {
    start(PLAIN.set("node.half_duplex=" + halfDuplex));
    send(SOURCE, 100, 9000);
    send(RELAY1, 3000, 2500);
    Heard heard = listen(RELAY1, 9000);
    assertThat(heard.power(2900, 3000)).isCloseTo(0.1, withinPercentage(1));
    assertThat(heard.power(3000, 5500)).isCloseTo(halfDuplex ? 1e-7 : 0.1, withinPercentage(10));
    assertThat(heard.power(5500, 5600)).isCloseTo(0.1, withinPercentage(1));
  }

  @Test
  void thereIsNoDirectPathUnlessAskedForOrWithoutRelays() {
    assertThat(directPower()).isLessThan(2e-7);
    assertThat(directPower("link.relays=0")).isCloseTo(0.1, withinPercentage(1));
    assertThat(directPower("channel.source-destination.snr=50"))
        .isCloseTo(0.01, withinPercentage(1));
  }

  private double directPower(String... assignments) {
    start(PLAIN.set(assignments));
    send(SOURCE, 100, 1000);
    return listen(DESTINATION, 1100).power(100, 1100);
  }

  @Test
  void theReceiverAddsItsDcAndClipsAtEightBits() {
    start(PLAIN.set("node.eight_bit=true", "node.noise=-40", "node.dc=-20"));
    send(RELAY1, 2000, 100);
    Heard heard = listen(DESTINATION, 2100);
    assertThat(heard.correlation(0, 1000, 500)[0]).isCloseTo(0.01, withinPercentage(3));
    assertThat(heard.power(2020, 2080)).isBetween(0.98, 2.0);
  }

  @Test
  void aLiveChangeTakesEffectWithoutAJumpInTheIndices() {
    start(PLAIN);
    listen(DESTINATION, 40_000);
    air.configure(Scene.of(PLAIN.set("node.ppm=200", "channel.relay1-destination.snr=50")));
    send(RELAY1, 41_000, 1000);
    assertThat(listen(DESTINATION, 8000).power(1100, 1900)).isCloseTo(0.005, withinPercentage(1));
  }

  @Test
  void refusesProfilesThatDoNotMatch() {
    assertThatThrownBy(() -> start(PLAIN.set("channel.relays-destination.path_powers=[0,-3]")))
        .hasMessageContaining("relay1-destination has 1 path_delays but 2 path_powers");
  }

  private void start(Config config) {
    air = new Air(Scene.of(config));
    air.stations().forEach(station -> station.setListening(true));
  }

  private void send(NodeId node, long at, int count) {
    PackedSamples packed =
        PackedSamples.pack(Encoding.FLOAT32, Heard.carrier(count), count, new byte[8 * count]);
    assertThat(air.station(node).orElseThrow().offer(at, packed, air.now())).isTrue();
  }

  private Heard listen(NodeId node, int count) {
    return listen(node, 0, count);
  }

  private Heard listen(NodeId node, int antenna, int count) {
    IqBuffer all = new IqBuffer(count + 4001);
    IqBuffer part = new IqBuffer(4001);
    long first = air.now();
    for (int have = 0; have < count; ) {
      air.advance(4000);
      Message.Block block = air.block(air.station(node).orElseThrow(), antenna, 0);
      assertThat(block.firstSample()).isEqualTo(first + have);
      block.samples().unpack(0, part, block.samples().count());
      part.copyTo(0, all, have, block.samples().count());
      have += block.samples().count();
    }
    return new Heard(all);
  }
}
