package io.coopsdr.rx;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.link.LinkFrame;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.node.traffic.LostDataException;
import io.coopsdr.node.traffic.Traffic;
import io.coopsdr.node.traffic.TrafficKeys;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Follows the source's sessions through their starts, ends, silences and restarts. */
final class Delivery implements AutoCloseable {
  private static final int REMEMBERED_SESSIONS = 16;

  private final Supervision supervision;
  private final Config config;
  private final boolean stay;
  private final boolean awaitEnd;
  private final double timeoutSeconds;
  private final Queue<Integer> pastSessions = new ArrayDeque<>();
  private @Nullable Session session;
  private boolean open;
  private boolean warnedOfNoOutput;
  private long listenedSamples;
  private long lastFrameSample;
  private long earlierFramesLost;
  private long earlierBytes;

  Delivery(Supervision supervision) {
    this.supervision = supervision;
    config = supervision.config();
    stay = config.get(TrafficKeys.STAY);
    awaitEnd = config.get(TrafficKeys.AWAIT_END);
    timeoutSeconds = config.get(TrafficKeys.TIMEOUT);
  }

  /** Takes a frame that passed its check, and tells whether it is the first copy. */
  boolean add(LinkFrame frame, Schedule schedule) throws IOException {
    if (pastSessions.contains(frame.session())) {
      return false;
    }
    if (open && session != null && session.id() != frame.session()) {
      supervision.say("the source has restarted");
      windUpAtRestart(session, frame, schedule);
    }
    if (isDone()) {
      return false;
    } else if (!open || session == null) {
      session = begin(frame, schedule);
    }
    lastFrameSample = listenedSamples;
    return session.order().add(frame, listenedSamples + schedule.settlingSamples());
  }

  private void windUpAtRestart(Session old, LinkFrame first, Schedule schedule) throws IOException {
    if (!release(old, Long.MAX_VALUE)) {
      return;
    } else if (old.isComplete() || !old.canStartOver()) {
      end(old);
    } else {
      retire(old);
      old.close();
      session = begin(first, schedule);
    }
  }

  private Session begin(LinkFrame frame, Schedule schedule) {
    if (session != null) {
      earlierFramesLost += session.framesLost();
      earlierBytes += session.bytesDelivered();
    }
    // Frames sent before the destination listened are not its losses.
    long sequence = Integer.toUnsignedLong(frame.sequence());
    long first = Math.max(0, sequence - listenedSamples / schedule.periodSamples());
    open = true;
    return new Session(frame.session(), (int) first, config);
  }

  /** Lets time pass, in which frames fall due and a silent source is given up. */
  void advance(long samples, Schedule schedule) throws IOException {
    listenedSamples += samples;
    if (!open || session == null || !release(session, listenedSamples)) {
      return;
    }
    if (session.lacksOutput() && !warnedOfNoOutput) {
      warnedOfNoOutput = true;
      supervision.say("data is arriving but is not kept; see --output and --udp-out");
    }
    boolean patient =
        session.type() == LinkFrame.Type.DATAGRAMS || session.type() == LinkFrame.Type.IDLE;

    if (session.hasEnded() || (session.isComplete() && !awaitEnd)) {
      end(session);
    } else if (!patient && listenedSamples - lastFrameSample > schedule.samples(timeoutSeconds)) {
      supervision.say("the source has fallen silent");
      end(session);
      if (stay && !session.isComplete()) {
        pastSessions.remove(session.id());
      }
    }
  }

  /** Hands over the frames that are due, and tells whether the session has survived them. */
  private boolean release(Session running, long nowSample) throws IOException {
    try {
      running.release(nowSample);
      return true;
    } catch (LostDataException e) {
      retire(running);
      running.close();
      failUnlessStaying(e);
      return false;
    }
  }

  private void end(Session over) throws IOException {
    retire(over);
    try (over) {
      over.finish();
    } catch (LostDataException e) {
      failUnlessStaying(e);
    }
  }

  private void failUnlessStaying(LostDataException loss) throws LostDataException {
    if (!stay) {
      throw loss;
    }
    supervision.say(Program.describe(loss));
  }

  private void retire(Session over) {
    open = false;
    pastSessions.add(over.id());
    if (pastSessions.size() > REMEMBERED_SESSIONS) {
      pastSessions.remove();
    }
  }

  /** Whether a failed copy with this number is of a frame that needs it no longer. */
  boolean isSettled(int airSequence) {
    return session != null && open && session.order().isSettled(airSequence);
  }

  boolean isDone() {
    return session != null && !open && !stay;
  }

  void finish() throws IOException {
    if (open && session != null) {
      end(session);
    } else if (session == null && !stay && Traffic.hasOutput(config)) {
      throw new IOException("nothing was written: no frame arrived, so all of the data is missing");
    }
  }

  long framesLost() {
    return earlierFramesLost + (session == null ? 0 : session.framesLost());
  }

  long bytesDelivered() {
    return earlierBytes + (session == null ? 0 : session.bytesDelivered());
  }

  void report(ObjectNode status) {
    status.put("frames_lost", framesLost()).put("bytes_delivered", bytesDelivered());
    if (session != null) {
      session.report(status);
    }
  }

  @Override
  public void close() throws IOException {
    if (session != null) {
      session.close();
    }
  }
}
