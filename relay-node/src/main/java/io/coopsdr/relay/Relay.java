package io.coopsdr.relay;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.run.Rehearsal;
import io.coopsdr.node.run.Role;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.phy.sync.Interference;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiFrame;
import io.coopsdr.phy.wifi.WifiReceiver;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Queue;

/** Decodes phase I, and forwards each frame whose FCS passes a fixed time after its start. */
final class Relay implements Role {
  static final String MISMATCH =
      "the source's frames do not fit their slot and are not forwarded; give all nodes the"
          + " same link.frame_bytes and link.rate";

  private final NodeId node;
  private final Supervision supervision;
  private final Queue<WifiFrame> decoded = new ArrayDeque<>();
  private final WifiReceiver receiver = new WifiReceiver(decoded::add);
  private final LatencyMeter latency = new LatencyMeter();
  private final SourceReadings readings = new SourceReadings();
  private final Regrouper regrouper;
  private final Deque<Change> changes = new ArrayDeque<>();
  private Forwarder forwarder;
  private long nowSample = -1;
  private boolean enabled;
  private boolean warnedOfMismatch;
  private int role;
  private long freeAtSample;
  private long framesRejected;
  private long framesForwarded;

  /** Settings that hold for the frames from this sample on. */
  private record Change(long fromSample, Forwarder forwarder) {}

  Relay(NodeId node, Supervision supervision) {
    int relays = supervision.config().get(LinkKeys.RELAYS);
    this.node = node;
    this.supervision = supervision;
    forwarder = new Forwarder(supervision.config(), node);
    regrouper = new Regrouper(node.index(), relays);
    role = regrouper.role();
  }

  @Override
  public Runnable rehearsal(Config config) {
    Forwarder spare = new Forwarder(config, node);
    return Rehearsal.phaseOne(
        config, frame -> MacFrame.body(frame.psdu()).ifPresent(body -> spare.encode(frame, body)));
  }

  @Override
  public int fewestRehearsals(Config config) {
    return config.get(RelayKeys.WARM_UP_FRAMES, node);
  }

  @Override
  public void configure(Config config, Radio radio) {
    Forwarder next = new Forwarder(config, node);
    next.schedule().checkJitter(radio.timing());
    next.schedule().checkLead(radio.timing());
    Schedule last = (changes.isEmpty() ? forwarder : changes.getLast().forwarder()).schedule();
    if (nowSample >= 0 && next.schedule().air().mode() != last.air().mode()) {
      changes.add(new Change(nowSample + last.changeoverSamples(radio.timing()), next));
    } else if (changes.isEmpty()) {
      forwarder = next;
    } else {
      changes.add(new Change(changes.removeLast().fromSample(), next));
    }
    enabled = config.get(RelayKeys.ENABLED, node);
  }

  @Override
  public void skip(long count) {
    receiver.skip(count);
  }

  @Override
  public void process(RxBlock block, Radio radio) throws IOException {
    if (block.count() == 0) {
      receiver.flush();
    } else {
      nowSample = block.endSample();
      latency.blockArrived(nowSample);
      receiver.push(block.samples(), 0, block.count());
    }
    for (WifiFrame frame = decoded.poll(); frame != null; frame = decoded.poll()) {
      handle(frame, radio);
    }
  }

  private void handle(WifiFrame frame, Radio radio) throws IOException {
    while (!changes.isEmpty() && changes.element().fromSample() <= frame.startSample()) {
      forwarder = changes.remove().forwarder();
    }
    if (regrouper.takeBeacon(frame)) {
      return;
    }
    byte[] body = frame.fcsOk() ? MacFrame.body(frame.psdu()).orElse(null) : null;
    readings.show(frame, body != null);
    if (!frame.fcsOk()) {
      framesRejected++;
      if (frame.rate().sampleCount(frame.psdu().length) == forwarder.schedule().sourceSamples()) {
        readings.addSnr(frame);
      }
    }
    if (body == null) {
      return;
    }
    // Like the source and the destination, a relay counts neither idle frames nor end marks.
    boolean counts = LinkFrame.parse(body).map(link -> link.type().isTraffic()).orElse(true);
    if (counts) {
      readings.countHeard(frame);
      readings.addSnr(frame);
    }
    regrouper.follow(body, forwarder.schedule());
    long start = forwarder.startSample(frame);
    if (!forwarder.fits(frame, body)) {
      warnOfMismatch();
    } else if (enabled && start >= freeAtSample) {
      forwarder.setRole(regrouper.role());
      int count = forwarder.encode(frame, body);
      latency.burstReady(frame.endSample());
      radio.send(forwarder.burst(), count, start);
      freeAtSample =
          Math.max(start + count, regrouper.announce(radio, forwarder.schedule(), start));
      if (counts) {
        framesForwarded++;
        role = regrouper.role();
      }
    }
  }

  private void warnOfMismatch() {
    if (!warnedOfMismatch) {
      warnedOfMismatch = true;
      supervision.say(MISMATCH);
    }
  }

  @Override
  public void finish() {
    supervision.conclude(
        "forwarded %d frames; %d more failed their check"
            .formatted(framesForwarded, framesRejected));
  }

  @Override
  public List<Interference> takeInterference() {
    return receiver.takeInterference();
  }

  @Override
  public void report(ObjectNode status) {
    status
        .put("enabled", enabled)
        .put("role", role)
        .put("mode", forwarder.schedule().air().mode())
        .put("frames_heard", readings.framesHeard())
        .put("frames_rejected", framesRejected)
        .put("frames_forwarded", framesForwarded);
    readings.report(status, forwarder.schedule().sampleRateHz());
    latency.report(status.putObject("latency_us"));
  }
}
