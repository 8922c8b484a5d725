package io.coopsdr.radio.internal.soapy;

import static io.coopsdr.radio.internal.soapy.SimulatedRadios.receiveUntil;
import static io.coopsdr.radio.internal.soapy.SimulatedRadios.soon;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.internal.soapy.SimulatedRadios.Setup;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is set and read back, and the rules that keep a transmitter safe. */
@Timeout(120)
class SoapySettingsTest {
  @RegisterExtension final SimulatedRadios sim = new SimulatedRadios();

  private void assertRefused(String make, Consumer<Setup> change, String message) {
    sim.set("reset");
    Setup setup = sim.plugIn(1, make);
    change.accept(setup);
    assertThatThrownBy(() -> sim.open(setup))
        .isInstanceOfAny(IOException.class, BadInputException.class)
        .hasMessageContaining(message);
    assertThat(sim.get(1, "transmissions") + sim.get(1, "owner")).isZero();
  }

  @Test
  void whatTheRadioCannotDoIsRefusedBeforeAnythingIsSent() {
    assertRefused("uhd", setup -> setup.consent = false, "transmit = true");
    assertRefused("uhd", setup -> setup.frequencyHz = 7e9, "tunes to 6008");
    assertRefused("rtlsdr", setup -> setup.receiving().rateHz = 4e6, "no rate above 3.2");
    assertRefused("rtlsdr", setup -> {}, "cannot send");
    assertRefused("hackrf", setup -> {}, "soapy.send_device");
    assertRefused("plutosdr", setup -> setup.antennas = 2, "has 1 channel to receive on");
    assertRefused("uhd", setup -> setup.sendGains = Map.of("", 95.0), "0 to 89.75 dB");
    assertRefused("lime", setup -> setup.sendGains = Map.of("VGA", 1.0), "it has PAD, IAMP");
    assertRefused("uhd", setup -> setup.receiveAntenna = "RX1", "it has RX2, TX/RX");
    assertRefused("lime", setup -> setup.clockSource = "external", "offers no choice");
    assertRefused("uhd", setup -> setup.clockSource = "external", "does not lock");
  }

  @ParameterizedTest
  @CsvSource({
    "gain, so nothing is sent",
    "frequency, tunes to 100 MHz",
    "rate, runs at 1 MS",
    "antenna, stays on the antenna RX2",
    "clock, stays on the source internal"
  })
  void aSetterThatDoesNothingIsFoundOut(String setter, String message) {
    assertRefused(
        "uhd",
        setup -> {
          sim.set("reference:1=1 ignores:1=" + setter);
          setup.rateHz = 2e6;
          setup.receiveAntenna = "tx/rx";
          setup.clockSource = "external";
        },
        message);
  }

  @Test
  void namedGainsAreSetAndTheRestOfTheSendersStayLowest() throws IOException {
    Setup setup = sim.plugIn(1, "lime").calibrated();
    setup.receiveGains = Map.of("lna", 20.0, "TIA", 9.0, "PGA", -10.0);
    setup.sendGains = Map.of("PAD", 7.0);
    sim.open(setup);
    assertThat(sim.get(1, "receive_gain")).isEqualTo(20 + 9 + 2);
    assertThat(sim.get(1, "send_gain")).isEqualTo(7);
    assertThat(sim.get(1, "automatic_gain")).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"uhd", "lime", "bladerf", "plutosdr", "hackrf"})
  void theGainStartsAtItsLowest(String make) throws IOException {
    Setup setup = sim.plugIn(1, make).sending();
    setup.sendGains = Map.of();
    sim.open(setup);
    assertThat(sim.get(1, "keyed")).isOne();
    assertThat(sim.get(1, "send_gain")).isZero();
  }

  @Test
  void aReceiverNeverTouchesTheTransmitter() throws IOException {
    Setup setup = sim.plugIn(1, "uhd").receiving();
    setup.consent = false;
    Radio radio = sim.open(setup);
    assertThatThrownBy(() -> radio.send(new IqBuffer(1), 1, 0))
        .hasMessageContaining("only to receive");
    assertThat(sim.get(1, "transmissions")).isZero();
  }

  @Test
  void closingInMidBurstEndsItAndTurnsTheGainDown() throws IOException {
    Radio radio = sim.open(sim.plugIn(1, "lime").calibrated());
    IqBuffer burst = new IqBuffer(2_000_000);
    Arrays.fill(burst.i(), 0.5f);
    // A busy machine may have to try again.
    for (boolean[] heard = {false}; !heard[0]; ) {
      long lateBursts = radio.counters().lateBursts();
      radio.send(burst, burst.length(), soon(radio));
      receiveUntil(
          radio,
          block -> {
            heard[0] = Samples.energy(block.samples(), 0, block.count()) > 0.01 * block.count();
            return heard[0] || radio.counters().lateBursts() > lateBursts;
          });
    }
    radio.close();
    assertThat(sim.get(1, "bursts")).isPositive();
    assertThat(sim.get(1, "keyed") + sim.get(1, "send_gain") + sim.get(1, "faults_of_use"))
        .isZero();
  }

  @Test
  void twoNodesOfOneProcessCannotShareARadio() throws IOException {
    Setup setup = sim.plugIn(1, "uhd").receiving();
    Radio first = sim.open(setup);
    assertThatThrownBy(() -> sim.open(setup)).hasMessageContaining("in use by another node");
    assertThat(soon(first)).isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {"uhd", "serial=1", "driver=", "driver=uhd,0001", "driver=a,driver=b"})
  void aDeviceNeedsItsDriverAndWholePairs(String text) {
    assertThatThrownBy(() -> Arguments.parseDevice(text)).isInstanceOf(BadInputException.class);
  }
}
