package io.coopsdr.radio.hackrf;

import static io.coopsdr.radio.hackrf.SimulatedHackRfs.PATIENT;
import static io.coopsdr.radio.hackrf.SimulatedHackRfs.assertFails;
import static io.coopsdr.radio.hackrf.SimulatedHackRfs.receiveUntil;
import static io.coopsdr.radio.hackrf.SimulatedHackRfs.settings;
import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.hackrf.Turnaround.Start;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Endurance, lost samples, and radios that fail. */
@Timeout(120)
class HackRfFaultTest {
  @RegisterExtension final SimulatedHackRfs sim = new SimulatedHackRfs();

  @Test
  void turnsRoundAThousandTimes() throws IOException {
    sim.slowdown(0.25);
    sim.set("jitter=0 startup=0.0001 control=0");
    Radio radio = sim.closing(HackRfRadio.halfDuplex(settings(1), PATIENT));
    for (int n = 0; n < 1000; n++) {
      radio.send(new IqBuffer(100), 100, 2000L * n);
    }
    receiveUntil(radio, () -> sim.get(1, "transmissions") == 1000 && sim.get(1, "mode") == 1);
    assertThat(radio.counters().lateBursts()).isZero();
    assertThat(sim.get(1, "faults_of_use")).isZero();
  }

  @Test
  void anUnplugEndsInAnError() throws IOException {
    Radio receiver = sim.closing(HackRfRadio.receiver(settings(1)));
    Radio sender = sim.closing(HackRfRadio.sender(settings(2)));
    Radio relay = sim.closing(HackRfRadio.halfDuplex(settings(3), PATIENT));
    sim.set("fault:1=unplugged fault:2=unplugged fault:3=unplugged");
    assertFails(receiver, "00000001 was lost");
    assertFails(sender, "check its USB cable");
    assertFails(relay, "was lost");
  }

  /** Together, since each has to wait for a timeout. */
  @Test
  void aMissingFlushAHungCallAndASilentStreamEndInErrors() throws Exception {
    Radio unflushed = sim.closing(HackRfRadio.halfDuplex(settings(1), PATIENT));
    Radio wedged = sim.closing(HackRfRadio.sender(settings(2)));
    Radio stalled = sim.closing(HackRfRadio.receiver(settings(3)));
    sim.set("fault:1=no_flush fault:2=wedged fault:3=stalled");
    try {
      unflushed.send(new IqBuffer(100), 100, 0);
      assertFails(unflushed, "never finished sending");
      assertFails(wedged, "did not answer");
      assertFails(stalled, "no samples");
      wedged.close();
    } finally {
      sim.set("fault:2=none");
    }
    // Neither test nor node asks for it: the radios turn themselves off.
    while (sim.get(1, "mode") + sim.get(2, "mode") + sim.get(2, "owner") > 0) {
      Thread.sleep(5);
    }
  }

  @Test
  void closingStopsTheTransmitterInMidBurstAndEndsTheStream() throws IOException {
    Radio sender = HackRfRadio.sender(settings(1));
    Radio follower =
        HackRfRadio.halfDuplex(settings(2), new Turnaround(Start.FOLLOWER, 0.001, 1e4));
    follower.send(new IqBuffer(100), 100, 0);
    receiveUntil(sender, () -> sim.get(2, "armed") == 1);
    Thread.currentThread().interrupt();
    sender.close();
    follower.close();
    assertThat(Thread.interrupted()).isTrue();
    assertThat(sim.get(1, "mode") + sim.get(2, "mode") + sim.get(2, "sync_mode")).isZero();
    assertThat(sender.receive(new RxBlock(16))).isFalse();
  }

  @Test
  void aLateBurstIsDroppedAndCounted() throws IOException {
    Radio sender = sim.closing(HackRfRadio.sender(settings(1)));
    Radio relay =
        sim.closing(
            HackRfRadio.halfDuplex(settings(2), new Turnaround(Start.UNWIRED, 0.01, 0.002)));
    sender.send(new IqBuffer(100), 100, receiveUntil(sender, () -> true));
    assertThat(sender.counters().lateBursts()).isOne();
    RxBlock block = new RxBlock(1 << 15);
    while (block.endSample() < 10_000) {
      relay.receive(block);
    }
    relay.send(new IqBuffer(100), 100, 0);
    receiveUntil(relay, () -> relay.counters().lateBursts() == 1);
    assertThat(sim.get(2, "transmissions")).isZero();
  }

  @Test
  void shortfallsAreCountedAndAnOverrunBecomesAGap() throws Exception {
    Radio receiver = sim.closing(HackRfRadio.receiver(settings(1)));
    Radio sender = sim.closing(HackRfRadio.sender(settings(2)));
    sim.set("fault:1=stalled fault:2=stalled");
    Thread.sleep(200);
    sim.set("fault:1=none fault:2=none");
    RxBlock block = new RxBlock(1 << 15);
    long gaps = 0;
    // The queue of transfers covers 66 ms of the 200.
    for (long end = 0; gaps < 200_000; end = block.endSample()) {
      receiver.receive(block);
      gaps += block.firstSample() - end;
    }
    assertThat(receiver.counters().overruns()).isPositive();
    assertThat(receiver.counters().samplesLost()).isGreaterThan(gaps - 1000);
    receiveUntil(sender, () -> sender.counters().underruns() > 0);
  }

  @Test
  void aReaderThatFallsBehindLosesTransfersButNotItsPlace() throws Exception {
    sim.slowdown(0.25);
    Radio receiver = sim.closing(HackRfRadio.receiver(settings(1)));
    while (receiver.counters().samplesLost() < 100_000) {
      Thread.sleep(10);
    }
    RxBlock block = new RxBlock(1 << 15);
    long received = 0;
    while (block.endSample() - received < 100_000) {
      receiver.receive(block);
      received += block.count();
    }
    assertThat(receiver.counters().overruns()).isPositive();
  }
}
