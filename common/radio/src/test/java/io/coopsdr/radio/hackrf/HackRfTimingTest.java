package io.coopsdr.radio.hackrf;

import static io.coopsdr.radio.hackrf.SimulatedHackRfs.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiFrame;
import io.coopsdr.phy.wifi.WifiRate;
import io.coopsdr.phy.wifi.WifiReceiver;
import io.coopsdr.phy.wifi.WifiTransmitter;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import io.coopsdr.radio.hackrf.Turnaround.Start;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Two relays answer a source's frame, and an observer on unit 6 measures when. A busy machine may
 * spoil any one try, so each test goes on until two tries show what it looks for.
 */
@Timeout(120)
class HackRfTimingTest {
  /** In samples: from the source's frame to the answers. */
  private static final int ANSWER = 400_000;

  /** Each relay's frame lies this much later within its burst, so that both can be decoded. */
  private static final int STAGGER = 3000;

  @RegisterExtension final SimulatedHackRfs sim = new SimulatedHackRfs();

  /** A radio with a phase I modem. A frame's body is its sender's number. */
  private static final class Station {
    final Radio radio;
    final RxBlock block = new RxBlock(1 << 15);
    final List<WifiFrame> heard = new ArrayList<>();
    final WifiReceiver receiver = new WifiReceiver(heard::add);

    Station(Radio radio) {
      this.radio = radio;
    }

    void listen() throws IOException {
      long end = block.endSample();
      radio.receive(block);
      receiver.skip(block.firstSample() - end);
      receiver.push(block.samples(), 0, block.count());
      heard.removeIf(frame -> MacFrame.body(frame.psdu()).isEmpty());
    }

    void send(int sender, int sequence, long atSample) throws IOException {
      IqBuffer burst = new IqBuffer(3 * STAGGER);
      byte[] psdu = MacFrame.wrap(sequence, new byte[] {(byte) sender}, 0, 1);
      int count = new WifiTransmitter().transmit(WifiRate.MBPS_12, psdu, burst, sender * STAGGER);
      radio.send(burst, sender * STAGGER + count, atSample);
    }
  }

  /** Runs until two exchanges in which the relays answered as wanted; the first may be null. */
  private void exchange(Radio first, Radio second, LongPredicate lateness, LongPredicate skew)
      throws Exception {
    Station source = new Station(sim.closing(HackRfRadio.sender(settings(5))));
    Station observer = new Station(sim.closing(HackRfRadio.receiver(settings(6))));
    List<Thread> threads = new ArrayList<>();
    threads.add(new Thread(() -> run(source, 0)));
    threads.add(new Thread(() -> run(new Station(second), 2)));
    if (first != null) {
      threads.add(new Thread(() -> run(new Station(first), 1)));
    }
    threads.forEach(Thread::start);
    try {
      Map<Integer, long[]> starts = new HashMap<>();
      Predicate<long[]> good =
          at ->
              at[0] > 0
                  && at[2] > 0
                  && lateness.test(at[2] - at[0] - ANSWER)
                  && (first == null || (at[1] > 0 && skew.test(at[2] - at[1])));
      while (starts.values().stream().filter(good).count() < 2) {
        observer.listen();
        for (WifiFrame frame : observer.heard) {
          int sender = frame.psdu()[MacFrame.HEADER_BYTES];
          starts.computeIfAbsent(MacFrame.sequence(frame.psdu()), n -> new long[3])[sender] =
              frame.startSample() - (long) sender * STAGGER;
        }
        observer.heard.clear();
      }
    } finally {
      for (Thread thread : threads) {
        thread.interrupt();
        thread.join();
      }
    }
  }

  private static void run(Station station, int id) {
    try {
      for (int sequence = 1; !Thread.currentThread().isInterrupted(); station.heard.clear()) {
        station.listen();
        long slot = sequence * 3L * ANSWER / 2;
        if (id == 0 && slot < station.block.endSample() + ANSWER) {
          station.send(0, sequence++, slot);
        }
        for (WifiFrame frame : station.heard) {
          if (frame.psdu()[MacFrame.HEADER_BYTES] == 0) {
            station.send(id, MacFrame.sequence(frame.psdu()), frame.startSample() + ANSWER);
          }
        }
      }
    } catch (IOException stopped) {
      // The test is over; if it is not, it times out.
    }
  }

  private Radio relay(int unit, Start start) throws IOException {
    return sim.closing(HackRfRadio.halfDuplex(settings(unit), new Turnaround(start, 0.03, 0.01)));
  }

  @Test
  void unwiredRelaysCountSamplesAndSoBeatTheTransferTime() throws Exception {
    // A transfer lasts 32768 of these samples, and a start is up to 1000 late. The firmware's
    // 4000 more are learnt from the first bursts.
    sim.set("startup=0.002 control=0.0005");
    exchange(
        relay(1, Start.UNWIRED),
        relay(2, Start.UNWIRED),
        late -> Math.abs(late) < 3000,
        skew -> Math.abs(skew) < 3000);
  }

  @Test
  void aTriggerWireStartsBothRelaysOnOneSample() throws Exception {
    sim.set("trigger:2=1 jitter=0.002 startup=0.002 control=0.0005");
    exchange(
        relay(1, Start.LEADER),
        relay(2, Start.FOLLOWER),
        late -> Math.abs(late) < 20_000,
        skew -> Math.abs(skew) <= 1);
  }

  @Test
  void aFollowerSendsByItselfWhenNoEdgeComes() throws Exception {
    sim.set("startup=0.002");
    exchange(null, relay(2, Start.FOLLOWER), late -> late >= 39_000, skew -> true);
  }

  @Test
  void pairsAnswerToTheSampleAlsoAfterAShortfall() throws Exception {
    sim.set("clock:2=1 clock:4=3 ppm:2=30 ppm:4=-30 jitter=0.005");
    Radio first = sim.closing(HackRfRadio.pair(settings(1), "2"));
    Radio second = sim.closing(HackRfRadio.pair(settings(3), "4"));
    sim.set("fault:1=stalled fault:4=stalled");
    Thread.sleep(150);
    sim.set("fault:1=none fault:4=none");
    exchange(first, second, late -> Math.abs(late) <= 1, skew -> Math.abs(skew) <= 1);
    assertThat(first.counters().overruns()).isPositive();
    assertThat(second.counters().underruns()).isPositive();
  }

  /**
   * These releases tune before they choose the clock, and then skip the tuning that would mend it.
   */
  @Test
  void aPairOnFirmwareOf2026HearsItselfOnANewClock() throws IOException {
    sim.set("clock:2=1 firmware:1=2026.01.3 firmware:2=2026.01.3");
    Radio pair = sim.closing(HackRfRadio.pair(settings(1), "2"));
    assertThat(pair.counters().burstsSent()).isPositive();
    assertThat(sim.get(2, "sent_frequency")).isEqualTo((double) SimulatedHackRfs.PLAN.tunedHz());
  }

  @Test
  void aPairThatCannotHearItselfSaysSo() {
    sim.slowdown(0.25);
    sim.set("clock:2=1 loss:2:1=120");
    assertThatThrownBy(() -> HackRfRadio.pair(settings(1), "2"))
        .hasMessageContaining("cannot hear");
    assertThat(sim.get(2, "mode")).isZero();
  }
}
