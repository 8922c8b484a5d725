package io.coopsdr.relay;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.internal.SendingPart;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.node.link.internal.AirTimes;
import io.coopsdr.node.link.internal.EffectiveSnr;
import io.coopsdr.node.link.internal.RelayMachine;
import io.coopsdr.node.link.internal.Route;
import io.coopsdr.node.link.internal.TwoWayRehearsal;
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
import java.util.List;
import java.util.Queue;

/** Answers the frames of both ends when and how each one says, and reports to the source. */
final class TwoWayRelay implements Role {
  private final NodeId node;
  private final Supervision supervision;
  private final Queue<WifiFrame> decoded = new ArrayDeque<>();
  private final WifiReceiver receiver = new WifiReceiver(decoded::add);
  private final SendingPart reporter = new SendingPart();
  private final LatencyMeter latency = new LatencyMeter();
  private final RelayMachine machine;

  private final SourceReadings readings = new SourceReadings();
  private Forwarder forwarder;
  private boolean enabled;
  private boolean warnedOfOneWay;
  private long nowSample;
  private long freeAtSample;
  private int mode;
  private long framesRejected;
  private long framesForwarded;
  private long framesReturned;

  TwoWayRelay(NodeId node, Supervision supervision) {
    this.node = node;
    this.supervision = supervision;
    machine = new RelayMachine(supervision.config(), node.index());
    forwarder = new Forwarder(supervision.config(), node);
  }

  @Override
  public Runnable rehearsal(Config config) {
    return TwoWayRehearsal.of(
        config,
        each -> {
          Forwarder spare = new Forwarder(each, node);
          return Rehearsal.phaseOne(
              each,
              frame -> MacFrame.body(frame.psdu()).ifPresent(body -> spare.encode(frame, body)));
        });
  }

  @Override
  public int fewestRehearsals(Config config) {
    return config.get(RelayKeys.WARM_UP_FRAMES, node);
  }

  @Override
  public void configure(Config config, Radio radio) {
    AirTimes times = new AirTimes(config);
    times.check(config, radio.timing());
    machine.configure(times);
    forwarder = new Forwarder(times.modems(), node);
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
      if (!machine.isReport(frame.rate(), frame.psdu())) {
        handle(frame, radio);
      }
    }
    sendReport(nowSample, Long.MIN_VALUE, radio);
  }

  private void handle(WifiFrame frame, Radio radio) throws IOException {
    if (machine.isForward(frame.psdu())) {
      readings.addSnr(frame);
    }
    if (!frame.fcsOk()) {
      framesRejected++;
      machine.miss(frame.rate(), frame.psdu(), EffectiveSnr.db(frame));
      return;
    }
    byte[] body = MacFrame.body(frame.psdu()).orElse(null);
    if (body == null) {
      return;
    } else if (!warnedOfOneWay && LinkFrame.parse(body).isPresent()) {
      warnedOfOneWay = true;
      supervision.say("frames of a one-way link are not forwarded; give all nodes --two-way");
    }
    RelayMachine.Answer answer =
        machine.hear(body, frame.rate(), EffectiveSnr.db(frame), frame.startSample());
    if (answer == null) {
      return;
    }
    Route route = answer.route();
    if (route.forward()) {
      readings.show(frame, true);
      readings.countHeard(frame);
    }
    long start = forwarder.sampleAfter(frame, answer.delaySamples());
    sendReport(Long.MIN_VALUE, start, radio);
    if (enabled && start >= freeAtSample) {
      int count = forwarder.encode(frame, body, route.airSequence(), route.mode());
      latency.burstReady(frame.endSample());
      radio.send(forwarder.burst(), count, start);
      freeAtSample = start + count;
      if (answer.hasData() && route.forward()) {
        framesForwarded++;
        mode = route.mode();
      } else if (answer.hasData()) {
        framesReturned++;
      }
    }
  }

  private void sendReport(long now, long nextBurstSample, Radio radio) throws IOException {
    RelayMachine.Telling report =
        machine.reportDue(now, nextBurstSample, radio.counters().lateBursts());
    if (report != null && enabled && report.atSample() >= freeAtSample) {
      reporter.sendPsdu(report.psdu(), report.rate(), radio, report.atSample());
      freeAtSample = report.atSample() + report.rate().sampleCount(report.psdu().length);
    }
  }

  @Override
  public void finish() {
    supervision.conclude(
        "forwarded %d frames and returned %d; %d more failed their check"
            .formatted(framesForwarded, framesReturned, framesRejected));
  }

  @Override
  public List<Interference> takeInterference() {
    return receiver.takeInterference();
  }

  @Override
  public void report(ObjectNode status) {
    status
        .put("two_way", true)
        .put("enabled", enabled)
        .put("role", node.index() - 1)
        .put("mode", mode)
        .put("frames_heard", readings.framesHeard())
        .put("frames_rejected", framesRejected)
        .put("frames_forwarded", framesForwarded)
        .put("frames_returned", framesReturned);
    readings.report(status, forwarder.schedule().sampleRateHz());
    machine.report(status);
    latency.report(status.putObject("latency_us"));
  }
}
