package io.coopsdr.node.link.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.internal.auth.RelayGuard;
import io.coopsdr.node.internal.auth.ReportSeal;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiRate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The protocol at a relay. Each frame says when and how it is to be answered, so a relay knows
 * nothing of the link but what it has measured since its last report.
 */
public final class RelayMachine {
  private final int relayId;
  private final RelayGuard guard;
  private final ReportSeal seal;
  private final List<Reading> readings = new ArrayList<>();
  private AirTimes times;
  private @Nullable Planned planned;
  private int lastForwardBytes = MacFrame.MAX_BODY_BYTES;
  private int lastReturnBytes = Route.BYTES;
  private int lastTurn;

  private record Planned(int turn, long atSample, long handOverSample) {}

  /**
   * A burst that a frame asks for.
   *
   * @param delaySamples from the frame's first sample, on its sender's clock
   * @param hasData false for a frame that only plans and acknowledges
   */
  public record Answer(Route route, long delaySamples, boolean hasData) {}

  /** A phase I frame for the source. */
  @SuppressWarnings("ArrayRecordComponent") // The bytes are handed over, not shared.
  public record Telling(long atSample, WifiRate rate, byte[] psdu) {}

  public RelayMachine(Config config, int relayId) {
    this.relayId = relayId;
    guard = new RelayGuard(config);
    seal = new ReportSeal(config);
    times = new AirTimes(config);
  }

  public void configure(AirTimes changed) {
    times = changed;
  }

  /** Whether a PSDU, good or bad, is a relay's report and so none of the ends' frames. */
  public boolean isReport(WifiRate rate, byte[] psdu) {
    return rate == Report.RATE && psdu.length <= Report.mostBytes(seal);
  }

  /** Takes a frame that failed its check. */
  public void miss(WifiRate rate, byte[] psdu, double snrDb) {
    int bytes = psdu.length - MacFrame.OVERHEAD_BYTES;
    if (bytes >= Route.BYTES) {
      Reading.keep(Reading.ofPhaseOne(isForward(psdu), false, rate, bytes, snrDb), readings);
    }
  }

  /** Whether a PSDU, good or bad, is the source's. Its first byte tells, if that is intact. */
  public boolean isForward(byte[] psdu) {
    int bytes = psdu.length - MacFrame.OVERHEAD_BYTES;
    if (bytes < Route.BYTES) {
      return false;
    }
    int from = MacFrame.HEADER_BYTES;
    Route guess = Route.parse(Arrays.copyOfRange(psdu, from, from + Route.BYTES));
    return guess == null ? guessDirection(bytes) : guess.forward();
  }

  /** The frames of a batch are of one length, which the other direction's seldom is. */
  private boolean guessDirection(int bytes) {
    return Math.abs(Math.log((double) bytes / lastForwardBytes))
        <= Math.abs(Math.log((double) bytes / lastReturnBytes));
  }

  /** Takes a good frame's body, and gives the answer that this relay owes, if any. */
  public @Nullable Answer hear(byte[] body, WifiRate rate, double snrDb, long startSample) {
    Route route = Route.parse(body);
    if (route == null || !guard.admits(body) || !isPossible(route)) {
      return null;
    }
    Reading.keep(Reading.ofPhaseOne(route.forward(), true, rate, body.length, snrDb), readings);
    if (route.forward()) {
      lastForwardBytes = body.length;
    } else {
      lastReturnBytes = body.length;
    }
    long at = startSample + route.reportSamples() + (relayId - 1) * times.reportSamples();
    boolean known = planned == null ? route.turn() == lastTurn : route.turn() == planned.turn();
    // A long frame may end after the hand-over, and must leave at least half of the lead.
    long length = rate.sampleCount(body.length + MacFrame.OVERHEAD_BYTES);
    if (!known && 2 * length <= (long) route.reportSamples() + route.handOverSamples()) {
      planned = new Planned(route.turn(), at, startSample + route.handOverSamples());
    }
    if ((route.speakers() >> (relayId - 1) & 1) == 0) {
      return null;
    }
    Frame frame = Frame.parse(Arrays.copyOf(body, body.length - times.sealBytes()), times.relays());
    return new Answer(
        route,
        route.answerSamples() + times.staggerSamples(relayId, route.mode(), body.length),
        frame != null && !frame.cargo().chunks().isEmpty());
  }

  private boolean isPossible(Route route) {
    return times.knows(route.mode())
        && route.answerSamples() > 0
        && times.isInReach(route.answerSamples())
        && times.isInReach(route.reportSamples());
  }

  /**
   * The turn's report, if it must go to the radio now: because its time has come, or because a
   * burst at {@code nextBurstSample} would overtake it.
   */
  public @Nullable Telling reportDue(long nowSample, long nextBurstSample, long lateBursts) {
    Planned due = planned;
    if (due == null || (nowSample < due.handOverSample() && nextBurstSample < due.atSample())) {
      return null;
    }
    planned = null;
    lastTurn = due.turn();
    Report report =
        new Report(relayId, due.turn(), (int) (lateBursts & 255), List.copyOf(readings));
    readings.clear();
    return new Telling(due.atSample(), Report.RATE, report.toPsdu(seal));
  }

  public void report(ObjectNode status) {
    guard.report(status);
  }
}
