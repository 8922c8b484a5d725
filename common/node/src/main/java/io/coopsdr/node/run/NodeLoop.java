package io.coopsdr.node.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.internal.Composition;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.telemetry.JsonLines;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Runs a role on its radio until it is done, the stream ends or it is told to stop. */
final class NodeLoop {
  private static final int BLOCK_SAMPLES = 1 << 15;
  private static final long STATUS_NANOS = 200_000_000;
  private static final long COMPLAINT_NANOS = 2_000_000_000L;

  private final boolean listens;
  private final Role role;
  private final Supervision supervision;
  private final Radio radio;
  private final Spectrum spectrum;
  private final InterferenceLog interference;
  private long position;
  private long samples;
  private long busyNanos;
  private long samplesAtStatus;
  private long busyNanosAtStatus;
  private Radio.Counters complainedOf = new Radio.Counters(0, 0, 0, 0, 0);
  private long nextComplaintNanos = System.nanoTime();

  private NodeLoop(NodeId node, Role role, Supervision supervision, Radio radio) {
    listens = Composition.of(supervision.config(), node).listens();
    this.role = role;
    this.supervision = supervision;
    this.radio = radio;
    spectrum = new Spectrum(radio.sampleRateHz());
    interference =
        new InterferenceLog(radio.sampleRateHz(), role::takeInterference, supervision::say);
  }

  /** Warms the role up, opens the node's radio and runs. The last event is the summary. */
  static void run(NodeId node, Role role, Supervision supervision) throws IOException {
    WarmUp.rehearse(role, supervision);
    supervision.awaitGo();
    if (supervision.isStopping()) {
      role.finish();
      return;
    }
    try (Radio radio = Radios.open(supervision.config(), node)) {
      NodeLoop loop = new NodeLoop(node, role, supervision, radio);
      ObjectNode summary = supervision.event("summary");
      try {
        loop.stream();
        role.finish();
      } catch (IOException | UncheckedIOException e) {
        summary.put("error", Program.describe(e));
        throw e;
      } finally {
        loop.report(summary, loop.busyNanos, loop.samples);
        loop.interference.addAllTo(summary.putArray("interference"));
        supervision.emitSurely(summary);
      }
    }
  }

  private void stream() throws IOException {
    RxBlock block = new RxBlock(BLOCK_SAMPLES, radio.antennas());
    Config config = supervision.config();
    role.configure(config, radio);
    supervision.emitSurely(supervision.event("ready"));
    long nextStatusNanos = System.nanoTime() + STATUS_NANOS;
    while (!role.isDone() && !supervision.isStopping() && radio.receive(block)) {
      long start = System.nanoTime();
      if (!config.equals(supervision.config())) {
        config = supervision.config();
        role.configure(config, radio);
      }
      if (block.count() > 0 || !radio.onlyPauses()) {
        process(block);
      }
      long now = System.nanoTime();
      busyNanos += now - start;
      if (now - nextStatusNanos >= 0) {
        nextStatusNanos = now + STATUS_NANOS;
        emitStatus();
        complain(now);
      }
    }
  }

  private void process(RxBlock block) throws IOException {
    if (block.count() > 0) {
      if (block.firstSample() > position) {
        role.skip(block.firstSample() - position);
      }
      position = block.endSample();
      samples += block.count();
      if (listens) {
        spectrum.observe(block);
      }
    }
    role.process(block, radio);
    interference.advance(samples);
  }

  private void emitStatus() {
    ObjectNode status = supervision.event("status");
    report(status, busyNanos - busyNanosAtStatus, samples - samplesAtStatus);
    spectrum.drainTo(status.putArray("spectrum_db"));
    interference.addLatestTo(status.putArray("interference"));
    busyNanosAtStatus = busyNanos;
    samplesAtStatus = samples;
    supervision.emit(status);
  }

  private void report(ObjectNode event, long spentNanos, long onSamples) {
    Radio.Counters counters = radio.counters();
    double load = spentNanos * 1e-9 * radio.sampleRateHz() / onSamples;
    event
        .put("seconds", JsonLines.rounded(samples / radio.sampleRateHz(), 3))
        .put("headroom", JsonLines.rounded(1 - load, 3))
        .put("bursts_sent", counters.burstsSent())
        .put("late_bursts", counters.lateBursts())
        .put("overruns", counters.overruns())
        .put("samples_lost", counters.samplesLost())
        .put("underruns", counters.underruns())
        .put("events_dropped", supervision.eventsDropped());
    role.report(event);
  }

  /** Tells of new faults, but not so often as to flood the terminal. */
  private void complain(long nowNanos) {
    if (nowNanos - nextComplaintNanos < 0) {
      return;
    }
    Radio.Counters counters = radio.counters();
    long late = counters.lateBursts() - complainedOf.lateBursts();
    long lost = counters.samplesLost() - complainedOf.samplesLost();
    if (late > 0) {
      supervision.say(
          "late bursts dropped: "
              + late
              + "; if this goes on, raise schedule.lead or free the CPU");
    }
    if (lost > 0) {
      supervision.say(
          "samples lost: " + lost + "; if this goes on, lower link.sample_rate or free the CPU");
    }
    if (late > 0 || lost > 0) {
      complainedOf = counters;
      nextComplaintNanos = nowNanos + COMPLAINT_NANOS;
    }
  }
}
