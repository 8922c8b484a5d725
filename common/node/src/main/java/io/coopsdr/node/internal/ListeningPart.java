package io.coopsdr.node.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.run.Rehearsal;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.sync.Interference;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The part of an end that turns its radio's blocks into copies of the other end's frames. */
public final class ListeningPart {
  private static final double NOTICE_SECONDS = 2;

  private final Consumer<Copy> listener;
  private Config config;
  private List<Object> settings;
  private StreamReceiver receivers;
  private long position;
  private Backlog backlog = new Backlog(0);
  private WorkerThreads workers = new WorkerThreads(1, () -> true);
  private boolean paced;
  private boolean lockstep;
  private long refusalsTold;
  private long nextNoticeSample;

  public ListeningPart(Config config, Consumer<Copy> listener) {
    this.listener = listener;
    settings = settingsOf(config);
    this.config = config;
    receivers = receiversOf(config, 1, listener);
  }

  private StreamReceiver receiversOf(Config config, int antennas, Consumer<Copy> listener) {
    return amplified(config)
        ? AmplifiedCopies.of(config).newReceiver(antennas, listener)
        : new Receivers(config, antennas, workers, listener);
  }

  private static boolean amplified(Config config) {
    return RelayKeys.follow(config, RelayKeys.Strategy.AMPLIFY);
  }

  /** One frame's worth of this part's work. */
  public static Runnable rehearsal(Config config) {
    if (amplified(config)) {
      return Rehearsal.phaseOne(config, frame -> {});
    }
    Runnable one = Receivers.hearsSource(config) ? Rehearsal.phaseOne(config, f -> {}) : () -> {};
    Runnable two = Receivers.hearsRelays(config) ? Rehearsal.phaseTwo(config) : () -> {};
    return () -> {
      one.run();
      two.run();
    };
  }

  /** Only a change that concerns the receivers replaces them, since that loses frames. */
  public void configure(Config config) {
    this.config = config;
    List<Object> next = settingsOf(config);
    if (!next.equals(settings)) {
      settings = next;
      renew(receivers.antennas(), position);
    }
  }

  /** Once the radio is known, takes more threads and lets retries yield to real time. */
  public void keepUpWith(Radio radio) {
    if (!paced) {
      paced = true;
      lockstep = config.get(EmulatorKeys.LOCKSTEP);
      boolean realTime = !lockstep && !radio.onlyPauses();
      // A frame from a worker comes a block later, which an answer cannot afford.
      int usual = realTime && !config.get(LinkKeys.TWO_WAY) ? WorkerThreads.usualCount() : 1;
      backlog = new Backlog(realTime ? radio.sampleRateHz() : 0);
      workers =
          new WorkerThreads(config.find(TrafficKeys.THREADS).orElse(usual), backlog::allowsRetry);
      renew(radio.antennas(), position);
    }
  }

  /** What to tell the user if more retries have been given up, at most once in a while. */
  public Optional<String> overloadNotice() {
    long untold = backlog.refusals() - refusalsTold;
    if (untold == 0 || position < nextNoticeSample) {
      return Optional.empty();
    }
    refusalsTold += untold;
    nextNoticeSample = position + Math.round(NOTICE_SECONDS * config.get(LinkKeys.SAMPLE_RATE));
    return Optional.of(
        "overloaded: gave up the retries of %d weak frame(s) so as not to lose samples; if this goes on, lower link.sample_rate or free the CPU"
            .formatted(untold));
  }

  /** Adds the threads and the retries given up to a status or summary event. */
  public void report(ObjectNode status) {
    status.put("threads", workers.count()).put("retries_given_up", backlog.refusals());
  }

  private void renew(int antennas, long nextSample) {
    receivers.flush();
    receivers = receiversOf(config, antennas, listener);
    receivers.skip(nextSample);
  }

  private static List<Object> settingsOf(Config config) {
    if (amplified(config)) {
      return List.of(AmplifiedCopies.of(config));
    }
    Schedule schedule = new Schedule(config);
    // The receivers read every mode.
    return List.of(
        schedule.air().withMode(Mode.FORMAT_1),
        Receivers.hearsSource(config) ? schedule.earliestAnswerSamples() : 0);
  }

  /** Takes a block; an empty one means that the stream has fallen silent. */
  public void hear(RxBlock block) {
    if (block.count() == 0) {
      flush();
    } else {
      hear(block, 0, block.count());
    }
  }

  /** Takes a stretch of a block. */
  public void hear(RxBlock block, int offset, int count) {
    if (block.antennas() != receivers.antennas()) {
      renew(block.antennas(), block.firstSample() + offset);
    }
    position = block.firstSample() + offset + count;
    long start = System.nanoTime();
    receivers.push(block.streams(), offset, count);
    account(start, count);
  }

  private void account(long startNanos, long samples) {
    // In lockstep, when a frame comes must not depend on the wall clock.
    if (lockstep) {
      receivers.awaitWorkers();
    }
    backlog.add(System.nanoTime() - startNanos, samples);
  }

  /** Passes over samples that the radio lost. */
  public void skip(long count) {
    long start = System.nanoTime();
    receivers.skip(count);
    account(start, count);
  }

  /** Delivers whatever the samples so far hold. */
  public void flush() {
    receivers.flush();
  }

  /** What was taken out of the stream since the last call. */
  public List<Interference> takeInterference() {
    return receivers.takeInterference();
  }

  /** Describes bursts that were passed over because they were sent with other settings. */
  public Optional<String> foreignLink() {
    return receivers instanceof Receivers coded ? coded.foreignLink() : Optional.empty();
  }
}
