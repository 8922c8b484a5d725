package io.coopsdr.radio.internal.soapy;

import static io.coopsdr.radio.internal.soapy.SimulatedRadios.RATE_HZ;
import static io.coopsdr.radio.internal.soapy.SimulatedRadios.receiveUntil;
import static io.coopsdr.radio.internal.soapy.SimulatedRadios.soon;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.internal.soapy.SimulatedRadios.Setup;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each fault gives a count or an error, and none a hang. */
@Timeout(120)
class SoapyFaultTest {
  @RegisterExtension final SimulatedRadios sim = new SimulatedRadios();

  private static long awaitGap(Radio radio, long end) throws IOException {
    long[] state = {end, 0};
    receiveUntil(
        radio,
        block -> {
          state[1] = block.firstSample() - state[0];
          state[0] = block.endSample();
          return state[1] != 0;
        });
    return state[1];
  }

  private static long firstEnd(Radio radio) throws IOException {
    return receiveUntil(radio, block -> block.count() > 0);
  }

  /** Only a USRP and a bladeRF report it here. The others' stamps, or the host's clock, tell. */
  @ParameterizedTest
  @ValueSource(strings = {"uhd", "lime", "bladerf", "plutosdr", "rtlsdr"})
  void anOverflowIsAGapAndIsCounted(String make) throws Exception {
    Setup setup = sim.plugIn(1, make).receiving();
    setup.rateHz = make.equals("rtlsdr") ? 3e6 : 2e6;
    Radio radio = sim.open(setup);
    long end = firstEnd(radio);
    sim.set("buffer:1=0.01 fault:1=wedged");
    Thread.sleep(450);
    sim.set("fault:1=none");
    long gap = awaitGap(radio, end);
    assertThat(gap).isPositive();
    assertThat(radio.counters().overruns()).isPositive();
    assertThat(radio.counters().samplesLost()).isGreaterThanOrEqualTo(gap);
  }

  @Test
  void aSilentLossIsMeasuredToTheSampleByTimestamps() throws IOException {
    Radio radio = sim.open(sim.plugIn(1, "lime").receiving());
    long end = firstEnd(radio);
    sim.set("lose:1=0.01");
    assertThat(awaitGap(radio, end)).isEqualTo(6000);
    assertThat(radio.counters()).isEqualTo(new Radio.Counters(0, 0, 1, 6000, 0));
  }

  @Test
  void aNodeThatStopsReadingLosesSamplesButNotTheTime() throws Exception {
    Radio radio = sim.open(sim.plugIn(1, "uhd").receiving());
    long end = firstEnd(radio);
    while (radio.counters().samplesLost() == 0) {
      Thread.sleep(20);
    }
    assertThat(awaitGap(radio, end))
        .isPositive()
        .isLessThanOrEqualTo(radio.counters().samplesLost());
  }

  @ParameterizedTest
  @CsvSource({"jump:1=100, 1", "jump:1=-100, 1", "wild:1=100, 0"})
  void burstsFollowAJumpOfTheClock(String option, long jumps) throws IOException {
    Radio radio = sim.open(sim.plugIn(1, "uhd").calibrated());
    sim.set(option);
    long later = soon(radio) + 60_000;
    receiveUntil(radio, block -> block.endSample() > later && radio.counters().overruns() >= jumps);
    while (sim.get(1, "bursts") == sim.get(1, "late_bursts")) {
      long at = soon(radio);
      radio.send(new IqBuffer(100), 100, at);
      receiveUntil(radio, block -> block.endSample() > at);
    }
    assertThat(radio.counters().overruns()).isEqualTo(jumps);
    assertThat(radio.counters().samplesLost()).isZero();
  }

  /** A bladeRF would never tell, and a Pluto would send it late. */
  @ParameterizedTest
  @ValueSource(strings = {"bladerf", "plutosdr"})
  void aBurstForThePastIsDroppedAndCounted(String make) throws IOException {
    Radio radio = sim.open(sim.plugIn(1, make).calibrated());
    radio.send(new IqBuffer(100), 100, firstEnd(radio) - (long) RATE_HZ);
    receiveUntil(radio, block -> radio.counters().lateBursts() == 1);
    assertThat(sim.get(1, "bursts")).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"uhd", "lime"})
  void aBurstThatIsLateOnItsWayCountsOnceForAllItsPackets(String make) throws IOException {
    Radio radio = sim.open(sim.plugIn(1, make).calibrated());
    sim.set("transit:1=0.3");
    long at = soon(radio);
    radio.send(new IqBuffer(10_000), 10_000, at);
    receiveUntil(
        radio,
        block -> radio.counters().lateBursts() > 0 && block.endSample() > at + 0.3 * RATE_HZ);
    assertThat(radio.counters().lateBursts()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"uhd", "bladerf"})
  void anUnderflowIsCountedWhetherOrNotTheDriverReportsIt(String make) throws Exception {
    Radio radio = sim.open(sim.plugIn(1, make).calibrated());
    while (radio.counters().underruns() == 0) {
      long at = soon(radio);
      radio.send(new IqBuffer(500_000), 500_000, at);
      receiveUntil(radio, block -> block.endSample() > at);
      sim.set("fault:1=clogged");
      receiveUntil(radio, block -> block.endSample() > at + 520_000);
      sim.set("fault:1=none");
      receiveUntil(radio, block -> block.endSample() > at + 700_000);
    }
    assertThat(radio.counters().underruns()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "uhd, true, unplugged, was it unplugged",
    "plutosdr, true, unplugged, has given no samples",
    "plutosdr, false, unplugged, was it unplugged",
    "hackrf, false, clogged, has taken no samples",
    "lime, true, wedged, has (given|taken) no samples"
  })
  void aLostRadioIsAnError(String make, boolean receives, String fault, String message)
      throws Exception {
    // A wedged radio is never freed, so it gets a unit that no other test uses.
    int unit = fault.equals("wedged") ? 8 : 1;
    Setup setup = sim.plugIn(unit, make).calibrated();
    setup.receives = receives;
    setup.rateHz = 1e6;
    Radio radio = sim.open(setup);
    sim.set("fault:" + unit + "=" + fault);
    assertThatThrownBy(() -> receiveUntil(radio, block -> false))
        .isInstanceOf(IOException.class)
        .hasMessageMatching("the radio driver=" + make + ".*" + message + ".*");
    radio.close();
    if (!fault.equals("wedged")) {
      assertThat(sim.get(1, "keyed") + sim.get(1, "owner")).isZero();
    }
  }

  @Test
  void closingEndsAWaitingReceive() throws IOException {
    Radio radio = sim.open(sim.plugIn(1, "lime").receiving());
    radio.close();
    assertThat(radio.receive(new RxBlock(100))).isFalse();
  }

  @Test
  void whatIsMissingIsNamed() {
    assertThatThrownBy(() -> SoapyLibrary.link(List.of("libSoapySDR.so.absent")))
        .hasMessageContaining("apt install libsoapysdr0.8");
    Setup setup = sim.plugIn(1, "uhd");
    sim.plugIn(2, "uhd");
    setup.device = Arguments.parse("driver=airspy");
    assertThatThrownBy(() -> sim.open(setup))
        .hasMessageContaining("no driver named airspy (it has bladerf,");
    setup.device = Arguments.parse("driver=lime");
    assertThatThrownBy(() -> sim.open(setup))
        .hasMessageContaining("no radio answers to driver=lime");
    setup.device = Arguments.parse("driver=uhd");
    assertThatThrownBy(() -> sim.open(setup)).hasMessageContaining("serial=0001 or serial=0002");
  }
}
