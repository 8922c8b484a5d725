package io.coopsdr.node.link.internal;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.internal.auth.Authenticator;
import io.coopsdr.node.telemetry.JsonLines;
import io.coopsdr.phy.air.RelayTransmitter;
import io.coopsdr.phy.wifi.MacFrame;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The protocol's machines on an air without samples. A frame passes a hop if its SNR reaches a hard
 * threshold from the manual's tables. Every burst is booked, and two that overlap fail the test.
 */
final class PaperLink {
  static final int BLOCK_SAMPLES = 4000;
  static final double RATE_HZ = 2e6;

  private static final double[] RATE_DB = {-0.5, 2.2, 2.6, 5.2, 8.1, 11.5, 15.6, 17.1};
  private static final double[] MODE_DB = {
    3, -2.2, -0.8, 1, 3.4, 4.8, 6.1, 8.8, 10.6, 12.4, 14.1, 15.6, 17.9
  };
  private static final int RADIO_LEAD_SAMPLES = 8000;
  private static final int REPORTING_SAMPLES = 7000;

  /** The SNR that a sender alone gives a receiver in a burst that starts now. */
  interface Channel {
    double snrDb(NodeId from, NodeId to, double seconds);
  }

  private record Event(long sample, long order, Action action) {}

  private interface Action {
    void run() throws IOException;
  }

  /** One run of an end. */
  record End(Machine machine, Connection connection, Authenticator authenticator, Packets port) {
    ObjectNode status() {
      ObjectNode status = JsonLines.event("status");
      connection.report(status);
      machine.report(status);
      authenticator.report(status);
      return status;
    }
  }

  final SplittableRandom random;
  final List<byte[]> recording = new ArrayList<>();
  final List<byte[]> recordedReports = new ArrayList<>();
  Channel channel = (from, to, seconds) -> 30;

  /** 0 if the powers of the relays add up, and 1 if each relay carries only its own symbols. */
  double apartShare;

  double duplicateShare;
  double delayShare;
  boolean forbidsOverlap = true;
  End source;
  End destination;
  long now;

  private final Config config;
  private final AirTimes times;
  private final RelayMachine[] relays;
  private final RelayTransmitter ruler;
  private final PriorityQueue<Event> events =
      new PriorityQueue<>(Comparator.comparingLong(Event::sample).thenComparingLong(Event::order));
  private final Ranges booked = new Ranges();
  private long order;
  private int runs;

  PaperLink(long seed, String... settings) {
    random = new SplittableRandom(seed);
    config = Config.defaults().set("link.two_way=true").set(settings);
    times = new AirTimes(config);
    ruler = new RelayTransmitter(LinkKeys.air(config), 1);
    relays = new RelayMachine[times.relays()];
    Arrays.setAll(relays, n -> new RelayMachine(config, n + 1));
    source = newEnd(NodeId.SOURCE, 0, 100);
    destination = newEnd(NodeId.DESTINATION, 0, 100);
  }

  /** A new run of an end, with so many packets to send. */
  End newEnd(NodeId node, long packets, int longestBytes) {
    Packets port = new Packets(runs++, packets, longestBytes);
    Connection connection = new Connection(List.of(port), random.split());
    Authenticator authenticator = Authenticator.of(config, node);
    Machine machine =
        node.equals(NodeId.SOURCE)
            ? new SourceMachine(config, times, connection, authenticator, random.nextInt())
            : new DestinationMachine(config, times, connection, authenticator);
    return new End(machine, connection, authenticator, port);
  }

  void restartRelay(int id) {
    relays[id - 1] = new RelayMachine(config, id);
  }

  RelayMachine relay(int id) {
    return relays[id - 1];
  }

  double seconds() {
    return now / RATE_HZ;
  }

  void run(double seconds) throws IOException {
    var unused = runUntil(() -> false, seconds);
  }

  boolean runUntil(BooleanSupplier done, double seconds) throws IOException {
    for (long end = now + Math.round(seconds * RATE_HZ); now < end && !done.getAsBoolean(); ) {
      now += BLOCK_SAMPLES;
      while (!events.isEmpty() && events.element().sample() <= now) {
        events.remove().action().run();
      }
      for (int id = 1; id <= relays.length; id++) {
        tell(id, relay(id).reportDue(now, Long.MIN_VALUE, 0));
      }
      speak(source, true);
      speak(destination, false);
      booked.removeBefore(now);
    }
    return done.getAsBoolean();
  }

  private void at(long sample, Action action) {
    events.add(new Event(sample, order++, action));
  }

  private void book(long start, long length) {
    if (forbidsOverlap) {
      assertTrue(start >= now + RADIO_LEAD_SAMPLES, "a late burst");
      assertTrue(!booked.contains(start) && booked.edgeAfter(start) >= start + length, "overlap");
    }
    booked.add(start, start + length);
  }

  private void speak(End end, boolean forward) throws IOException {
    end.connection().deliver();
    for (Machine.Outgoing frame :
        end.machine().advance(new Machine.Now(now, RADIO_LEAD_SAMPLES, 0))) {
      long length = frame.rate().sampleCount(frame.bytes().length + MacFrame.OVERHEAD_BYTES);
      book(frame.atSample(), length);
      if (recording.size() < 200) {
        recording.add(frame.bytes());
      }
      at(frame.atSample() + length, () -> phaseOne(frame, forward));
    }
  }

  private void phaseOne(Machine.Outgoing frame, boolean forward) throws IOException {
    NodeId from = forward ? NodeId.SOURCE : NodeId.DESTINATION;
    NodeId to = forward ? NodeId.DESTINATION : NodeId.SOURCE;
    byte[] bytes = frame.bytes();
    double neededDb = RATE_DB[Ladders.RATES.indexOf(frame.rate())];
    if (relays.length == 0) {
      double snrDb = channel.snrDb(from, to, seconds());
      Reading reading =
          Reading.ofPhaseOne(forward, snrDb >= neededDb, frame.rate(), bytes.length, snrDb);
      arrive(snrDb, reading, bytes, frame.atSample(), now);
      return;
    }
    List<Double> snrDb = new ArrayList<>(Collections.nCopies(relays.length, Reading.UNHEARD));
    RelayMachine.Answer answer = null;
    for (int id = 1; id <= relays.length; id++) {
      double first = channel.snrDb(from, NodeId.relay(id), seconds());
      RelayMachine.Answer own =
          first < neededDb ? null : relay(id).hear(bytes, frame.rate(), first, frame.atSample());
      if (own != null) {
        answer = own;
        long start = frame.atSample() + own.delaySamples();
        tell(id, relay(id).reportDue(Long.MIN_VALUE, start, 0));
        double second = channel.snrDb(NodeId.relay(id), to, start / RATE_HZ);
        snrDb.set(id - 1, second < -10 ? Reading.UNHEARD : second);
      } else if (first < neededDb && first > RATE_DB[0] - 2) {
        relay(id).miss(frame.rate(), MacFrame.wrap(0, bytes, 0, bytes.length), first);
      }
    }
    if (answer != null) {
      int mode = answer.route().mode();
      ruler.setMode(mode);
      long start = frame.atSample() + answer.route().answerSamples();
      book(start, ruler.sampleCount(bytes.length));
      double sumDb = 10 * Math.log10(snrDb.stream().mapToDouble(db -> Math.pow(10, db / 10)).sum());
      double apartDb =
          snrDb.stream()
              .mapToDouble(db -> 10 * Math.log10(1 + relays.length * Math.pow(10, db / 10)))
              .average()
              .orElseThrow();
      double worthDb =
          sumDb - apartShare * (10 * Math.log10(1 + Math.pow(10, sumDb / 10)) - apartDb);
      Reading reading = new Reading(forward, worthDb >= MODE_DB[mode], mode, bytes.length, snrDb);
      arrive(sumDb, reading, bytes, start, start + ruler.sampleCount(bytes.length));
    }
  }

  private void arrive(double snrDb, Reading reading, byte[] bytes, long start, long end) {
    int copies = snrDb < -6 ? 0 : random.nextDouble() < duplicateShare ? 2 : 1;
    for (int n = 0; n < copies; n++) {
      long delay = n > 0 || random.nextDouble() < delayShare ? random.nextInt(1_000_000) : 0;
      at(
          end + REPORTING_SAMPLES + delay,
          () ->
              (reading.forward() ? destination : source)
                  .machine()
                  .hear(reading, bytes, start + delay, now));
    }
  }

  private void tell(int id, RelayMachine.@Nullable Telling report) {
    if (report != null) {
      long length = report.rate().sampleCount(report.psdu().length);
      book(report.atSample(), length);
      if (recordedReports.size() < 50) {
        recordedReports.add(report.psdu());
      }
      double backDb = channel.snrDb(NodeId.relay(id), NodeId.SOURCE, seconds());
      if (backDb > RATE_DB[0]) {
        at(
            report.atSample() + length,
            () -> ((SourceMachine) source.machine()).hearReport(report.psdu(), backDb));
      }
      if (times.selects()) {
        double onDb = channel.snrDb(NodeId.relay(id), NodeId.DESTINATION, seconds());
        if (onDb > RATE_DB[0]) {
          at(
              report.atSample() + length,
              () -> ((DestinationMachine) destination.machine()).hearReport(report.psdu(), onDb));
        }
      }
    }
  }

  /** Two equal Rayleigh paths that are drawn anew for each burst; the relays share their power. */
  Channel blockFading(double meanDb) {
    return (from, to, seconds) ->
        meanDb
            - (from.isRelay() ? 10 * Math.log10(relays.length) : 0)
            + 10 * Math.log10((random.nextExponential() + random.nextExponential()) / 2);
  }
}
