package io.coopsdr.node.link.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.internal.Copy;
import io.coopsdr.node.internal.ListeningPart;
import io.coopsdr.node.internal.SendingPart;
import io.coopsdr.node.internal.auth.Authenticator;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.run.Role;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.node.traffic.Traffic;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.sync.Interference;
import io.coopsdr.phy.wifi.WifiRate;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The source or the destination of a two-way link: its protocol joined to its radio and ports. */
public final class TwoWayEnd implements Role {
  /** The source says for this many turns that it is leaving. */
  private static final int CLOSING_TURNS = 4;

  /** A destination that has everything waits this long for a silent source to learn so. */
  private static final double LINGER_SECONDS = 10;

  private final Supervision supervision;
  private final boolean isSource;
  private final boolean endless;
  private final double timeoutSeconds;
  private final Observer observer;
  private final Transfer transfer;
  private final List<PacketPort> ports = new ArrayList<>();
  private final Authenticator authenticator;
  private final Connection connection;
  private final Machine machine;
  private final Ear ear;
  private final SendingPart sender = new SendingPart();
  private final Queue<Copy> copies = new ArrayDeque<>();
  private final Set<String> warnings = new HashSet<>();
  private AirTimes times;
  private long nowSample;
  private long quietSamples;
  private int lastSpeaker = 1;
  private boolean connected;
  private boolean everConnected;
  private @Nullable Integer closingTurn;

  /** Watches what an end receives. */
  public interface Observer {
    Observer NONE = new Observer() {};

    /** Takes each frame of the other end, good or bad. */
    default void heard(Copy copy, boolean hasData) {}

    default void report(ObjectNode status) {}
  }

  public TwoWayEnd(NodeId end, Supervision supervision, Observer observer) throws IOException {
    this.supervision = supervision;
    this.observer = observer;
    Config config = supervision.config();
    isSource = end.equals(NodeId.SOURCE);
    endless = Ports.any(config) || (!isSource && config.get(TrafficKeys.STAY));
    timeoutSeconds = config.get(TrafficKeys.TIMEOUT);
    times = new AirTimes(config);
    authenticator = Authenticator.of(config, end);
    // A restarted end must not repeat its session, so a fixed one is only for repeatable runs.
    long seed =
        config
            .find(TrafficKeys.SESSION)
            .filter(fixed -> config.get(EmulatorKeys.LOCKSTEP))
            .orElseGet(() -> new SecureRandom().nextLong());
    SplittableRandom random = new SplittableRandom(16 * seed + end.index());
    transfer = Traffic.transfer(config, end, supervision::say);
    ports.add(transfer);
    try {
      ports.addAll(Ports.open(end, supervision));
    } catch (IOException | RuntimeException e) {
      transfer.close();
      throw e;
    }
    connection = new Connection(ports, random);
    if (isSource) {
      SourceMachine source =
          new SourceMachine(config, times, connection, authenticator, random.nextInt());
      ear = new Ear(end, times, source.listening(), copies::add, source::hearReport);
      machine = source;
    } else {
      DestinationMachine destination =
          new DestinationMachine(config, times, connection, authenticator);
      ear = new Ear(end, times, destination.deaf(), copies::add, destination::hearReport);
      machine = destination;
    }
  }

  @Override
  public Runnable rehearsal(Config config) {
    return TwoWayRehearsal.of(
        config,
        each -> {
          Runnable listen = ListeningPart.rehearsal(each);
          Runnable send = SendingPart.rehearsal(each);
          return () -> {
            listen.run();
            send.run();
          };
        });
  }

  @Override
  public void configure(Config config, Radio radio) {
    times = new AirTimes(config);
    times.check(config, radio.timing());
    machine.configure(config, times);
    ear.configure(times);
    if (!isSource) {
      ear.part().keepUpWith(radio);
    }
  }

  @Override
  public void skip(long count) {
    ear.skip(count);
  }

  @Override
  public void process(RxBlock block, Radio radio) throws IOException {
    long lastHeard = machine.lastHeardSample();
    nowSample = block.count() > 0 ? block.endSample() : nowSample;
    ear.hear(block);
    ear.part().overloadNotice().ifPresent(supervision::say);
    for (Copy copy = copies.poll(); copy != null; copy = copies.poll()) {
      take(copy);
    }
    for (PacketPort port : ports) {
      port.serve();
    }
    connection.deliver();
    if (block.count() > 0) {
      Machine.Now now =
          new Machine.Now(nowSample, radio.timing().leadSamples(), radio.counters().lateBursts());
      for (Machine.Outgoing frame : machine.advance(now)) {
        sender.send(frame.number(), frame.bytes(), frame.rate(), radio, frame.atSample());
      }
    }
    long elapsed = block.count() > 0 ? block.count() : times.samples(0.1);
    quietSamples = machine.lastHeardSample() == lastHeard ? quietSamples + elapsed : 0;
    follow();
  }

  private void take(Copy heard) throws IOException {
    Route route = heard.crcOk() ? Route.parse(heard.payload()) : null;
    Copy copy = times.selects() ? heard.sentBy(speakerOf(route)) : heard;
    if (copy.crcOk() && route == null) {
      warnOnce("frames of a one-way link are arriving; give all nodes --two-way");
      return;
    }
    boolean forward =
        route != null
            ? route.forward()
            : copy.airSequence() == Copy.UNKNOWN ? !isSource : Route.isForward(copy.airSequence());
    if (forward != isSource) {
      observer.heard(
          copy, machine.hear(readingOf(copy, forward), copy.payload(), startOf(copy), nowSample));
    }
  }

  /** A selected relay signs as relay 1, so only a good frame's route tells who it is. */
  private int speakerOf(@Nullable Route route) {
    if (route != null && route.forward() != isSource) {
      lastSpeaker = Math.min(times.relays(), Integer.numberOfTrailingZeros(route.speakers()) + 1);
    }
    return lastSpeaker;
  }

  private Reading readingOf(Copy copy, boolean forward) {
    int bytes = copy.payload().length;
    WifiRate rate = copy.rate();
    if (rate != null) {
      return Reading.ofPhaseOne(forward, copy.crcOk(), rate, bytes, copy.snrDb());
    }
    List<Double> snrDb = new ArrayList<>(Collections.nCopies(times.relays(), Reading.UNHEARD));
    copy.relays().forEach(relay -> snrDb.set(relay.id() - 1, EffectiveSnr.db(relay)));
    return new Reading(forward, copy.crcOk(), copy.mode(), bytes, snrDb);
  }

  /** Where the answer began, even if the relays that have the first slots were silent. */
  private long startOf(Copy copy) {
    return copy.relays().isEmpty()
        ? copy.startSample()
        : copy.startSample()
            - times.staggerSamples(copy.relays().get(0).id(), copy.mode(), copy.payload().length);
  }

  /** Follows the link's ups and downs, and the transfer to its end. */
  private void follow() throws IOException {
    if (connected != machine.isConnected(nowSample)) {
      connected = !connected;
      if (everConnected) {
        supervision.say(connected ? "the link is back" : "the link is down");
      }
      everConnected = true;
    }
    if (!everConnected) {
      ear.part()
          .foreignLink()
          .ifPresent(link -> warnOnce(link + "; give all nodes the same [link] settings"));
    }
    if (transfer.isUnderWay() && times.seconds(quietSamples) > timeoutSeconds) {
      supervision.say("the " + (isSource ? "destination" : "source") + " has fallen silent");
      transfer.giveUp();
    }
    if (machine instanceof SourceMachine source
        && closingTurn == null
        && transfer.isComplete()
        && !endless) {
      connection.close();
      closingTurn = source.turnNumber() + CLOSING_TURNS;
    }
  }

  private void warnOnce(String text) {
    if (warnings.add(text)) {
      supervision.say(text);
    }
  }

  @Override
  public boolean isDone() {
    if (machine instanceof SourceMachine source) {
      return closingTurn != null && source.turnNumber() - closingTurn > 0;
    }
    return !endless
        && transfer.isComplete()
        && (connection.isPeerClosing()
            || !connection.isEstablished()
            || times.seconds(quietSamples) > LINGER_SECONDS);
  }

  @Override
  public void finish() throws IOException {
    transfer.finish();
    ObjectNode counts = supervision.event("status");
    report(counts);
    supervision.conclude(
        "sent %d frames, of which %d were lost and sent again; received %d bytes"
            .formatted(
                counts.path("frames_sent").asLong(),
                counts.path("retransmissions").asLong(),
                counts.path("bytes_delivered").asLong()));
  }

  @Override
  public List<Interference> takeInterference() {
    return ear.part().takeInterference();
  }

  @Override
  public void report(ObjectNode status) {
    status.put("two_way", true).put("connected", connected);
    status.put("scheme", supervision.config().get(LinkKeys.SCHEME).name());
    status.put("bytes_delivered", ports.stream().mapToLong(PacketPort::bytesDelivered).sum());
    observer.report(status);
    ear.part().report(status);
    connection.report(status);
    machine.report(status);
    authenticator.report(status);

    ports.forEach(port -> port.report(status));
  }

  @Override
  public void close() throws IOException {
    try (transfer) {
      for (PacketPort port : ports.subList(1, ports.size())) {
        port.close();
      }
    }
  }
}
