package io.coopsdr.relay;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.internal.SourceClock;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.run.Rehearsal;
import io.coopsdr.node.run.Role;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.phy.amplify.internal.Amplifier;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.sync.Interference;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiFrame;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends the samples of each of the source's frames on in its own slot, without decoding them. */
final class AmplifyingRelay implements Role {
  /** The relay cannot read a frame's type, but idle frames and end marks are shorter than this. */
  private static final int LEAST_TRAFFIC_BYTES = MacFrame.OVERHEAD_BYTES + 64;

  /** Noise can make a header claim any length, so only so many in a row mean other settings. */
  private static final int MISFITS_TO_WARN = 10;

  private final NodeId node;
  private final Supervision supervision;
  private final SourceClock clock;
  private final LatencyMeter latency = new LatencyMeter();
  private final SourceReadings readings = new SourceReadings();
  private Schedule schedule;
  private Amplifier amplifier;
  private @Nullable Radio radio;
  private boolean enabled;
  private long position;
  private long freeAtSample;
  private long framesForwarded;
  private int misfits;

  AmplifyingRelay(NodeId node, Supervision supervision) {
    this.node = node;
    this.supervision = supervision;
    Config config = supervision.config();
    clock = SourceClock.at(config, node);
    schedule = new Schedule(config);
    amplifier = new Amplifier(node.index(), relays(), schedule.sourceSamples(), this::forward);
  }

  private int relays() {
    return supervision.config().get(LinkKeys.RELAYS);
  }

  @Override
  public Runnable rehearsal(Config config) {
    return Rehearsal.phaseOneThrough(
        config,
        new Amplifier(node.index(), relays(), schedule.sourceSamples(), (frame, burst) -> {}));
  }

  @Override
  public int fewestRehearsals(Config config) {
    return config.get(RelayKeys.WARM_UP_FRAMES, node);
  }

  @Override
  public void configure(Config config, Radio radio) {
    Schedule next = new Schedule(config);
    next.checkJitter(radio.timing());
    next.checkLead(radio.timing());
    if (next.sourceSamples() != schedule.sourceSamples()) {
      amplifier = new Amplifier(node.index(), relays(), next.sourceSamples(), this::forward);
      amplifier.skip(position);
    }
    schedule = next;
    enabled = config.get(RelayKeys.ENABLED, node);
    this.radio = radio;
  }

  @Override
  public void skip(long count) {
    amplifier.skip(count);
  }

  @Override
  public void process(RxBlock block, Radio radio) {
    if (block.count() == 0) {
      amplifier.flush();
    } else {
      position = block.endSample();
      latency.blockArrived(position);
      amplifier.push(block.samples(), 0, block.count());
    }
  }

  private void forward(WifiFrame frame, IqBuffer burst) {
    if (burst.length() == 0) {
      if (++misfits == MISFITS_TO_WARN) {
        supervision.say(Relay.MISMATCH);
      }
      return;
    }
    misfits = 0;
    readings.show(frame, true);
    boolean counts = frame.psdu().length >= LEAST_TRAFFIC_BYTES;
    if (counts) {
      readings.addSnr(frame);
      readings.countHeard(frame);
    }
    long start =
        frame.startSample()
            + Math.round(schedule.answerSamples(node.index()) * clock.ratio(frame.cfo()));
    if (radio != null && enabled && start >= freeAtSample) {
      latency.burstReady(frame.endSample());
      try {
        radio.send(burst, Amplifier.burstSamples(frame), start);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      freeAtSample = start + Amplifier.burstSamples(frame);
      framesForwarded += counts ? 1 : 0;
    }
  }

  @Override
  public void finish() {
    supervision.conclude("amplified " + framesForwarded + " frames");
  }

  @Override
  public List<Interference> takeInterference() {
    return amplifier.takeInterference();
  }

  @Override
  public void report(ObjectNode status) {
    status
        .put("enabled", enabled)
        .put("role", node.index() - 1)
        .put("frames_heard", readings.framesHeard())
        .put("frames_rejected", 0)
        .put("frames_forwarded", framesForwarded);
    readings.report(status, schedule.sampleRateHz());
    latency.report(status.putObject("latency_us"));
  }
}
