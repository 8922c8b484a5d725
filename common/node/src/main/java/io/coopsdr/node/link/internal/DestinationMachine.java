package io.coopsdr.node.link.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.internal.auth.Authenticator;
import io.coopsdr.node.internal.auth.ReportSeal;
import io.coopsdr.phy.wifi.MacFrame;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The destination, which speaks only in the slots that a frame has granted it. */
final class DestinationMachine implements Machine {
  /** It fills a slot after this share of the lead, so that a reply can still catch it. */
  private static final double PATIENCE = 0.25;

  /** With no frame for this long, and for four times the last grant's reach, the link is down. */
  private static final double SILENT_SECONDS = 1;

  private final Connection connection;
  private final Authenticator authenticator;
  private final ReportSeal reportSeal;
  private final RelayHops hops;
  private final Ranges deaf = new Ranges();
  private final Deque<Pending> pending = new ArrayDeque<>();
  private final List<Reading> readings = new ArrayList<>();
  private AirTimes times;
  private long freeAtSample;
  private long missedSlots;
  private long lastHeardSample = -1;
  private long reachSamples;

  /** Slot {@code index} of a grant whose first slot is at {@code firstSample}. */
  private record Pending(int turn, Grant grant, long firstSample, int index) {}

  DestinationMachine(
      Config config, AirTimes times, Connection connection, Authenticator authenticator) {
    reportSeal = new ReportSeal(config);
    hops = new RelayHops(true, times.relays());
    this.times = times;
    this.connection = connection;
    this.authenticator = authenticator;
  }

  @Override
  public void configure(Config config, AirTimes changed) {
    times = changed;
    pending.removeIf(slot -> !times.knows(slot.grant().setting().mode()));
  }

  /** Where the relays repeat this end's own frames, which it need not decode. */
  Ranges deaf() {
    return deaf;
  }

  @Override
  public boolean hear(Reading reading, byte[] sealed, long startSample, long nowSample)
      throws IOException {
    if (!reading.ok()) {
      Reading.keep(reading, readings);
      return false;
    }
    Authenticator.Opened opened = authenticator.open(sealed, times.seconds(nowSample));
    Frame frame = Frame.parse(opened.frame(), times.relays());
    Grant grant = frame == null ? null : frame.grant();
    if (frame == null || grant == null) {
      return false;
    }
    accept(frame.route().turn() + 1, grant, startSample + grant.startSamples());
    if (opened.verdict() != Authenticator.Verdict.FRESH) {
      return false;
    }
    Reading.keep(reading, readings);
    lastHeardSample = nowSample;
    return connection.take(frame, frame.route().turn() - 2) && !frame.cargo().chunks().isEmpty();
  }

  /** Takes a PSDU that passed its FCS, in case it is a relay's report. */
  void hearReport(byte[] psdu, double snrDb) {
    Report report = Report.parse(psdu, reportSeal);
    if (report != null && report.relayId() >= 1 && report.relayId() <= times.relays()) {
      hops.add(report, snrDb);
    }
  }

  /** Every frame of a turn has the same grant, so all but the first find their slots taken. */
  private void accept(int turn, Grant grant, long firstSample) {
    Setting setting = grant.setting();
    boolean possible =
        times.knows(setting.mode())
            && setting.frameBytes() >= times.shortestReturnBytes()
            && setting.frameBytes() <= MacFrame.MAX_BODY_BYTES
            && grant.frames() <= Shares.MOST_FRAMES
            && times.isInReach(grant.startSamples())
            && times.isInReach(grant.answerSamples())
            && times.isInReach(grant.leadSamples());
    if (!possible
        || firstSample < freeAtSample
        || (!pending.isEmpty() && pending.getLast().turn() == turn)) {
      return;
    }
    for (int n = 0; n < grant.frames(); n++) {
      pending.add(new Pending(turn, grant, firstSample, n));
    }
    Batch batch = new Batch(setting, grant.frames());
    freeAtSample = firstSample + batch.frameSamples(times);
    reachSamples = (long) grant.startSamples() + grant.answerSamples();
    long answers = firstSample + grant.answerSamples();
    deaf.add(answers, answers + batch.answerSamples(times));
  }

  @Override
  public List<Outgoing> advance(Now now) throws IOException {
    List<Outgoing> out = new ArrayList<>();
    while (!pending.isEmpty() && dueSample(pending.getFirst(), now) <= now.sample()) {
      Pending slot = pending.removeFirst();
      if (startOf(slot) < now.sample() + now.leadSamples()) {
        missedSlots++;
      } else if (slot.index() == 0 || connection.backlogBytes() > 0) {
        out.add(fill(slot, now));
      }
    }
    return out;
  }

  private long startOf(Pending slot) {
    return slot.firstSample() + slot.index() * times.frameSamples(slot.grant().setting());
  }

  private long dueSample(Pending slot, Now now) {
    Grant grant = slot.grant();
    if (times.turnsRound()) {
      return slot.firstSample()
          - grant.leadSamples()
          - (grant.frames() - 1) * times.frameSamples(grant.setting()) / 2;
    }
    long notice = Math.round((1 - PATIENCE) * grant.leadSamples());
    return startOf(slot) - Math.max(notice, Math.min(2 * now.leadSamples(), grant.leadSamples()));
  }

  private Outgoing fill(Pending slot, Now now) throws IOException {
    Grant grant = slot.grant();
    Setting setting = grant.setting();
    int after = (int) (startOf(slot) - slot.firstSample());
    Route route =
        new Route(
            false,
            connection.nextNumber(),
            slot.turn(),
            setting.mode(),
            setting.speakers(),
            (int) (grant.answerSamples() + slot.index() * times.answerSamples(setting) - after),
            grant.reportSamples() - after,
            grant.handOverSamples() - after);
    Cargo cargo = connection.fill(slot.turn(), setting.frameBytes() - times.returnOverheadBytes());
    Feedback feedback =
        new Feedback(
            (int) Math.min(connection.backlogBytes(), Ring.BYTES),
            (int) ((missedSlots + now.lateBursts()) & 255),
            List.copyOf(readings),
            times.selects() ? hops.firstDb() : List.of(),
            times.selects() ? hops.secondDb(slot.turn() - 2) : List.of());
    readings.clear();
    byte[] bytes = authenticator.seal(new Frame(route, null, feedback, cargo).toBytes());
    return new Outgoing(startOf(slot), setting.rate(), route.airSequence(), bytes);
  }

  @Override
  public long lastHeardSample() {
    return lastHeardSample;
  }

  @Override
  public boolean isConnected(long nowSample) {
    return connection.isEstablished()
        && nowSample - lastHeardSample < Math.max(times.samples(SILENT_SECONDS), 4 * reachSamples);
  }

  @Override
  public void report(ObjectNode status) {
    status.put("slots_missed", missedSlots);
  }
}
