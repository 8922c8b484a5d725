package io.coopsdr.emulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The server and its real client over loopback, with each fault that a lab can bring. */
@Timeout(60)
class EmulatorServerTest {
  private static final String LOCKSTEP = "emulator.lockstep=true";
  private static final String DIRECT = "link.relays=0";
  private static final IqBuffer BURST = Heard.carrier(500);

  @Test
  void lockstepRepeatsFromASeedWhateverTheOrderAndSpeedOfTheNodes() throws Exception {
    List<Integer> first = relayedRun(5, "source", "relay1", "relay2");
    assertThat(relayedRun(5, "relay2", "relay1", "source")).isEqualTo(first);
    assertThat(relayedRun(6, "source", "relay1", "relay2")).isNotEqualTo(first);
  }

  /** The relays echo what they hear. Returns a hash of each of the destination's blocks. */
  private static List<Integer> relayedRun(int seed, String... order) throws Exception {
    try (Rig rig =
        new Rig(1e6, LOCKSTEP, "link.seed=" + seed, "node.jitter=0.2ms", "node.linewidth=50")) {
      for (String node : order) {
        Radio radio = rig.radio(node);
        var unused =
            rig.start(
                radio,
                block -> {
                  IqBuffer burst = node.equals("source") ? BURST : block.samples();
                  radio.send(burst, 500, block.endSample() + (burst == BURST ? 100 : 1000));
                  Thread.sleep(node.equals(order[0]) ? 2 : 0);
                  return true;
                });
      }
      List<Integer> hashes = new ArrayList<>();
      double[] loudest = {0};
      Radio destination =
          Rig.run(
              rig.radio("destination"),
              block -> {
                hashes.add(Arrays.hashCode(block.samples().i()));
                loudest[0] = Math.max(loudest[0], new Heard(block.samples()).power(1200, 1400));
                return hashes.size() < 20;
              });
      assertThat(loudest[0]).isGreaterThan(0.005);
      assertThat(destination.counters().overruns()).isZero();
      return hashes;
    }
  }

  @Test
  void lockstepOutlivesANodeThatDiesOrIsCutOffAndTakesItBack() throws Exception {
    try (Rig rig = new Rig(1e5, LOCKSTEP)) {
      Socket dying = rig.socket("relay1");
      Socket cut = rig.socket("relay2");
      rig.idle("source");
      Future<Radio> destination =
          rig.start(rig.radio("destination"), block -> block.endSample() < 10_000);
      for (Socket socket : List.of(dying, cut)) {
        assertThat(socket.getInputStream().readNBytes(20)).hasSize(20);
      }
      dying.close();
      cut.getOutputStream().write(new byte[] {100, 0, 0, 0, 5, 1, 2});
      cut.shutdownOutput();
      destination.get().close();
      rig.awaitSaying("relay1 has left");
      rig.awaitSaying("relay2 was cut off in mid-message");

      AtomicLong resumedAt = new AtomicLong();
      Rig.run(rig.radio("relay1"), block -> resumedAt.addAndGet(block.firstSample()) < 0);
      assertThat(resumedAt.get()).isGreaterThan(9000);
    }
  }

  @Test
  void lockstepGoesOnWithoutANodeThatHasStalled() throws Exception {
    try (Rig rig = new Rig(1e5, LOCKSTEP, "link.relays=1", "emulator.patience=0.2")) {
      rig.socket("relay1"); // It never answers.
      rig.idle("source");
      Rig.run(rig.radio("destination"), block -> block.endSample() < 1000);
      rig.awaitSaying("relay1 has stalled");
    }
  }

  @Test
  void startsWithoutARelayThatNeverComes() throws Exception {
    try (Rig rig = new Rig(1e5, LOCKSTEP, "emulator.patience=0.05")) {
      rig.idle("source");
      rig.idle("relay2");
      Rig.run(rig.radio("destination"), block -> block.endSample() < 1000);
      rig.awaitSaying("starting without relay1");
    }
  }

  @Test
  void lateAndOverlappingBurstsAreDroppedAndCounted() throws Exception {
    try (Rig rig = new Rig(1e6, LOCKSTEP, DIRECT, "channel.fading=none", "node.ppm=0")) {
      Radio source = rig.radio("source");
      Future<Radio> sent =
          rig.start(
              source,
              block -> {
                if (block.firstSample() == 0) {
                  for (long at : new long[] {1000, 2005, 3000, 3499}) {
                    source.send(BURST, 500, at);
                  }
                }
                return block.firstSample() == 0;
              });
      Rig.run(
          rig.radio("destination"),
          block -> {
            Heard heard = new Heard(block.samples());
            if (block.firstSample() == 2000) {
              assertThat(heard.power(1020, 1480)).isGreaterThan(100 * heard.power(0, 980));
              assertThat(heard.power(1020, 1480)).isGreaterThan(100 * heard.power(1520, 2000));
            }
            return block.firstSample() == 0;
          });
      assertThat(sent.get().counters()).isEqualTo(new Radio.Counters(4, 3, 0, 0, 0));
    }
  }

  @Test
  void aStalledNodeLosesSamplesAndSeesTheGapWhileTheOthersGoOn() throws Exception {
    try (Rig rig = new Rig(4e6, DIRECT, "node.eight_bit=false")) {
      Radio source = rig.radio("source");
      var unused = rig.start(source, block -> true);
      Radio destination = rig.radio("destination");
      AtomicLong received = new AtomicLong();
      Rig.run(
          destination,
          block -> {
            rig.awaitSaying("destination is not keeping up");
            received.addAndGet(block.count());
            assertThat(received.get() + destination.counters().samplesLost())
                .isEqualTo(block.endSample());
            return destination.counters().overruns() == 0;
          });
      assertThat(source.counters().overruns()).isZero();
    }
  }

  @Test
  void aNodeThatRunsAheadIsHeldBackAndLosesNothing() throws Exception {
    try (Rig rig = new Rig(2e6, DIRECT)) {
      rig.idle("destination");
      Radio source = rig.radio("source");
      int bursts = 3 * Station.MAX_QUEUED_BURSTS;
      long start = 4_000_000;
      Rig.run(
          source,
          block -> {
            for (int n = 0; n < bursts && block.firstSample() == 0; n++) {
              source.send(BURST, 100, start + 100L * n);
            }
            return block.firstSample() < start + 100L * bursts;
          });
      assertThat(source.counters()).isEqualTo(new Radio.Counters(bursts, 0, 0, 0, 0));
    }
  }

  @Test
  void nodesWaitForAnEmulatorAndOutliveItsRestart() throws Exception {
    try (Rig rig = new Rig(1e5, LOCKSTEP, DIRECT)) {
      rig.stopServer();
      rig.idle("source");
      Radio destination = rig.radio("destination");
      Future<Radio> waiting = rig.start(destination, block -> block.endSample() < 5000);
      rig.startServerAgain();
      waiting.get();
      rig.stopServer();
      rig.startServerAgain();
      AtomicBoolean rising = new AtomicBoolean(true);
      Rig.run(
          destination,
          block -> {
            rising.compareAndSet(true, block.firstSample() >= 5000);
            return destination.counters().overruns() == 0;
          });
      assertThat(rising).isTrue();
      assertThat(destination.counters().samplesLost()).isPositive();
    }
  }

  @Test
  void refusalsNameTheCure() throws Exception {
    try (Rig rig = new Rig(1e5, LOCKSTEP, "emulator.token=sesame")) {
      assertRefused(rig.radio("relay1", "", 1e5), "the token is wrong");
      assertRefused(rig.radio("relay3", "sesame", 1e5), "relay2, destination; check link.relays");
      assertRefused(rig.radio("relay1", "sesame", 2e5), "set link.sample_rate to 100 kHz");
      assertThatThrownBy(() -> new Rig(1e5, "emulator.port=" + rig.port()))
          .isInstanceOf(IOException.class)
          .hasMessageContaining("change emulator.port");
    }
    assertThatThrownBy(() -> new Rig(1e5, "emulator.host=0.0.0.0"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("set emulator.token");
  }

  @Test
  void aRestartedNodeTakesItsSeatAndAnotherProtocolIsTurnedAway() throws Exception {
    try (Rig rig = new Rig(1e5, LOCKSTEP, DIRECT)) {
      rig.idle("source");
      Radio old = Rig.run(rig.radio("destination"), block -> false);
      Rig.run(rig.radio("destination"), block -> false);
      assertRefused(old, "another destination has joined");

      rig.socket("destination").getOutputStream().write("GET / HTTP/1.1\r\n".getBytes(UTF_8));
      rig.awaitSaying("destination was refused: it sent a message of 542393671 bytes");
    }
  }

  private static void assertRefused(Radio radio, String reason) {
    assertThatThrownBy(() -> Rig.run(radio, block -> true))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }
}
