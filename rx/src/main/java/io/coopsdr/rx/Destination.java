package io.coopsdr.rx;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.internal.Copy;
import io.coopsdr.node.internal.ListeningPart;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.radio.EmulatorKeys;
import io.coopsdr.node.run.Role;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.node.traffic.Traffic;
import io.coopsdr.phy.sync.Interference;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;

/** Receives, counts and reports each frame once, and passes the good ones on for delivery. */
final class Destination implements Role {
  private static final double EMPTY_BLOCK_SECONDS = 0.1;

  private final Supervision supervision;
  private final boolean lockstep;
  private final int frameBytes;
  private final Delivery delivery;
  private final Observations observations;
  private final ErrorMeter errors = new ErrorMeter();
  private final Queue<Copy> copies = new ArrayDeque<>();
  private final ListeningPart listener;
  private Schedule schedule;
  private int session;
  private boolean expectsPattern;
  private boolean warnedOfForeignLink;
  private long framesDelivered;
  private long framesDirect;
  private long framesFailed;

  Destination(Supervision supervision) {
    this.supervision = supervision;
    Config config = supervision.config();
    Traffic.checkOutput(config);
    lockstep = config.get(EmulatorKeys.LOCKSTEP);
    frameBytes = LinkKeys.frameBytes(config);
    expectsPattern = !Traffic.hasOutput(config);
    schedule = new Schedule(config);
    listener = new ListeningPart(config, copies::add);
    observations = new Observations(schedule.sampleRateHz());
    delivery = new Delivery(supervision);
  }

  @Override
  public Runnable rehearsal(Config config) {
    return ListeningPart.rehearsal(config);
  }

  @Override
  public void configure(Config config, Radio radio) {
    schedule = new Schedule(config);
    listener.configure(config);
    listener.keepUpWith(radio);
  }

  @Override
  public void skip(long count) {
    listener.skip(count);
  }

  @Override
  public void process(RxBlock block, Radio radio) throws IOException {
    listener.hear(block);
    listener.overloadNotice().ifPresent(supervision::say);
    takeCopies();
    if (framesDelivered == 0 && !warnedOfForeignLink && listener.foreignLink().isPresent()) {
      warnedOfForeignLink = true;
      supervision.say(listener.foreignLink().get() + "; give all nodes the same [link] settings");
    }
    delivery.advance(
        block.count() == 0 ? schedule.samples(EMPTY_BLOCK_SECONDS) : block.count(), schedule);
  }

  private void takeCopies() throws IOException {
    for (Copy copy = copies.poll(); copy != null; copy = copies.poll()) {
      if (copy.crcOk()) {
        takeGood(copy);
      } else if (copy.airSequence() == Copy.UNKNOWN || !delivery.isSettled(copy.airSequence())) {
        framesFailed++;
        observations.add(copy);
        emit(copy, copy.airSequence());
      }
    }
  }

  private void takeGood(Copy copy) throws IOException {
    LinkFrame frame = LinkFrame.parse(copy.payload()).orElse(null);
    if (frame == null) {
      return;
    }
    boolean isNew = delivery.add(frame, schedule);
    if (!frame.type().isTraffic()) {
      return;
    }
    observations.add(copy);
    if (isNew) {
      if (frame.session() != session && framesDelivered > 0) {
        errors.newSession();
      }
      session = frame.session();
      expectsPattern = frame.type() == LinkFrame.Type.PATTERN;
      framesDelivered++;
      framesDirect += copy.relays().isEmpty() ? 1 : 0;
      emit(copy, frame.airSequence());
    }
  }

  private void emit(Copy copy, int airSequence) {
    ObjectNode event = supervision.event("frame");
    if (airSequence != Copy.UNKNOWN) {
      event.put("sequence", airSequence);
    }
    observations.describe(copy, event);
    if (expectsPattern && (copy.crcOk() || copy.payload().length == frameBytes)) {
      event.put("bit_errors", errors.add(copy, airSequence));
    }
    // In lockstep the clock waits too, so waiting costs nothing and keeps the log whole.
    if (lockstep) {
      supervision.emitSurely(event);
    } else {
      supervision.emit(event);
    }
  }

  @Override
  public boolean isDone() {
    return delivery.isDone();
  }

  @Override
  public void finish() throws IOException {
    if (!isDone()) {
      listener.flush();
      if (supervision.isStopping()) {
        // A frame that the stop cut in two says nothing about the link.
        copies.removeIf(copy -> !copy.crcOk());
      }
      takeCopies();
    }
    delivery.finish();
    supervision.conclude(
        "%d frames delivered, %d lost%s; %d bytes"
            .formatted(framesDelivered, delivery.framesLost(), errors, delivery.bytesDelivered()));
  }

  @Override
  public List<Interference> takeInterference() {
    return listener.takeInterference();
  }

  @Override
  public void report(ObjectNode status) {
    status.put("scheme", schedule.air().scheme().name());
    status.put("frames_delivered", framesDelivered).put("frames_direct", framesDirect);
    status.put("frames_failed", framesFailed);
    delivery.report(status);
    long expected = framesDelivered + delivery.framesLost();
    if (expected > 0) {
      status.put("fer", (double) delivery.framesLost() / expected);
    }
    errors.report(status);
    listener.report(status);
    observations.report(status);
  }

  @Override
  public void close() throws IOException {
    delivery.close();
  }
}
