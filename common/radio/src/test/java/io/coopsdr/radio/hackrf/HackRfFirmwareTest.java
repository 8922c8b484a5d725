package io.coopsdr.radio.hackrf;

import static io.coopsdr.radio.hackrf.SimulatedHackRfs.PATIENT;
import static io.coopsdr.radio.hackrf.SimulatedHackRfs.PLAN;
import static io.coopsdr.radio.hackrf.SimulatedHackRfs.assertFails;
import static io.coopsdr.radio.hackrf.SimulatedHackRfs.receiveUntil;
import static io.coopsdr.radio.hackrf.SimulatedHackRfs.settings;
import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.hackrf.HackRfSettings.Gains;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * The firmware's habits: late starts, skipped tuning, a longer buffer, and its limit on underruns.
 */
@Timeout(60)
class HackRfFirmwareTest {
  @RegisterExtension final SimulatedHackRfs sim = new SimulatedHackRfs();

  /** Sends a burst at once, and returns the end of a block that was received after it. */
  private long turnRound(Radio relay, int unit, int count) throws IOException {
    IqBuffer burst = new IqBuffer(count);
    Arrays.fill(burst.i(), 0.2f);
    double before = sim.get(unit, "transmissions");
    long at = receiveUntil(relay, () -> true) + 2L * count;
    relay.send(burst, count, at);
    receiveUntil(
        relay, () -> sim.get(unit, "transmissions") > before && sim.get(unit, "mode") == 1);
    RxBlock block = new RxBlock(1 << 15);
    while (block.endSample() < at + 3L * count + 100_000) {
      relay.receive(block);
    }
    return block.endSample();
  }

  @Test
  void aRelayKeepsTheHostsTimeThroughStartsThatAreAcknowledgedEarly() throws IOException {
    long opened = System.nanoTime();
    Radio relay = sim.closing(HackRfRadio.halfDuplex(settings(1), PATIENT));
    for (String delays : new String[] {"0.0001 control=0", "0.002 control=0.0005", "0.02"}) {
      sim.set("startup=" + delays);
      double seconds = turnRound(relay, 1, 1000) / PLAN.sampleRateHz();
      assertThat(seconds).isLessThan((System.nanoTime() - opened) * 1e-9);
    }
    assertThat(relay.counters().lateBursts()).isZero();
  }

  /** For a while the active mode is the right one, and the counts are the wrong ones. */
  @Test
  void aRestartInTheSameDirectionDoesNotTakeTheOldCounts() throws Exception {
    Transceiver radio = sim.closing(Transceiver.open(settings(1), false));
    radio.startReceiving((buffer, bytes) -> {});
    Thread.sleep(100);
    sim.set("startup=0.02");
    long restarted = System.nanoTime();
    radio.startReceiving((buffer, bytes) -> {});
    for (long samples = 0; samples == 0; ) {
      samples = radio.progress().samples();
      assertThat(samples / PLAN.deviceRateHz()).isLessThan((System.nanoTime() - restarted) * 1e-9);
    }
  }

  @Test
  void aCounterThatJumpsEndsInAnError() throws IOException {
    Radio receiver = sim.closing(HackRfRadio.receiver(settings(1)));
    Radio sender = sim.closing(HackRfRadio.sender(settings(2)));
    receiveUntil(sender, () -> true);
    sim.set("miscount:1=100 miscount:2=100");
    assertFails(receiver, "disagrees with this computer's");
    assertFails(sender, "disagrees with this computer's");
  }

  /** Only a relay that turns round takes its time from the host. */
  @Test
  void aClockAtTheWrongRateStopsARelayAndIsToldByAReceiver() throws IOException {
    sim.set("ppm:1=-200000 ppm:2=-200000");
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    PrintStream errors = System.err;
    System.setErr(new PrintStream(said, true, StandardCharsets.UTF_8));
    try {
      assertFails(sim.closing(HackRfRadio.halfDuplex(settings(1), PATIENT)), "disagrees");
      Radio receiver = sim.closing(HackRfRadio.receiver(settings(2)));
      receiveUntil(receiver, () -> said.toString(StandardCharsets.UTF_8).contains("00000002 has"));
    } finally {
      System.setErr(errors);
    }
  }

  @Test
  void aProSendsOnItsFrequencyAfterItHasReceived() throws IOException {
    sim.set("board:1=5 board:2=5 firmware:2=2026.01.2 startup=0.005");
    for (int unit = 1; unit <= 2; unit++) {
      try (Radio relay = HackRfRadio.halfDuplex(settings(unit), PATIENT)) {
        for (int round = 0; round < 2; round++) {
          turnRound(relay, unit, 1000);
          assertThat(sim.get(unit, "sent_frequency")).isEqualTo((double) PLAN.tunedHz());
        }
      }
    }
  }

  /** The bare calls show that the stand-in has the fault. */
  @Test
  void aProSendsOnItsFrequencyAfterAnotherProgramHasReceivedThere() throws IOException {
    sim.set("board:1=5");
    HackRfLibrary library = HackRfLibrary.load();
    LibHackRf.TransferCallback end = transfer -> 1;
    try (Unit other = new Unit(library.calls(), library.select("1"))) {
      other.call("set its rate", (lib, dev) -> lib.setSampleRate(dev, PLAN.deviceRateHz()));
      other.call("tune", (lib, dev) -> lib.setFreq(dev, PLAN.tunedHz()));
      other.call("receive", (lib, dev) -> lib.startRx(dev, end, null));
      other.call("stop", LibHackRf::stopRx);
      other.ask("send", (lib, dev) -> lib.startTx(dev, end, null));
    }
    assertThat(sim.get(1, "sent_frequency")).isEqualTo(PLAN.tunedHz() + 8e6);
    sim.closing(HackRfRadio.sender(settings(1)));
    assertThat(sim.get(1, "sent_frequency")).isEqualTo((double) PLAN.tunedHz());
  }

  @Test
  void theAmplifierIsSetAfterTheStopThatClearsIt() throws IOException {
    sim.set("startup=0.02");
    HackRfSettings amplified = settings(1, new Gains(16, 16, true, 0, true), true);
    Transceiver radio = sim.closing(Transceiver.open(amplified, true));
    radio.startReceiving((buffer, bytes) -> {});
    radio.startSending(buffer -> LibHackRf.TRANSFER_BYTES, false);
    assertThat(sim.get(1, "amp")).isOne();
  }

  @Test
  void theNewestFirmwaresLongerBufferCutsNoBurstShort() throws IOException {
    sim.set("api:1=112 control=0");
    Radio relay = sim.closing(HackRfRadio.halfDuplex(settings(1), PATIENT));
    turnRound(relay, 1, 100);
    turnRound(relay, 1, 20_000);
    assertThat(sim.get(1, "samples_cut_off")).isZero();
    assertThat(relay.counters().underruns()).isZero();
  }

  @Test
  void aSenderGoesOnAfterAPauseThatIdledItsSampleCore() throws Exception {
    sim.slowdown(0.25);
    Radio sender = sim.closing(HackRfRadio.sender(settings(1)));
    sim.set("fault:1=stalled");
    Thread.sleep(400);
    sim.set("fault:1=none");
    long paused = receiveUntil(sender, () -> sender.counters().underruns() > 0);
    while (receiveUntil(sender, () -> true) < paused + 1_000_000) {
      Thread.sleep(1);
    }
    assertThat(sim.get(1, "transmissions")).isGreaterThan(1);
  }
}
