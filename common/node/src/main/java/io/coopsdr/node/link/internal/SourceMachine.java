package io.coopsdr.node.link.internal;

import static io.coopsdr.node.telemetry.JsonLines.rounded;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.internal.auth.Authenticator;
import io.coopsdr.phy.scheme.Scheme;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The source, which plans all of the air time, a {@link Turn} at a time. */
final class SourceMachine implements Machine {

  /** Traffic that is paced by its own acknowledgements needs room to grow. */
  private static final double HEADROOM = 1.25;

  /** The destination can send this much unannounced, unless the source needs the air. */
  private static final int SPARE_RETURN_BYTES = 200;

  /** With more than this to send in either direction, the link is busy. */
  private static final int LIGHT_BYTES = 3000;

  /** Whether the traffic may wait for answers of its own, as TCP does. */
  private final boolean interactive;

  private final Connection connection;
  private final Authenticator authenticator;
  private final ReportGate reports;
  private final Selection selection;
  private final Ranges listening = new Ranges();
  private final Deque<Pending> pending = new ArrayDeque<>();
  private final RoundTrip roundTrip = new RoundTrip();
  private final Silence silence = new Silence();
  private final Demand returnDemand;

  /** By node: the destination, the relays, and last the source. */
  private final long[] lateBursts = new long[NodeId.MAX_RELAYS + 2];

  private AirTimes times;
  private Scheme scheme;
  private Outlook forwardOutlook;
  private Outlook returnOutlook;
  private RateControl forward;
  private RateControl back;
  private Lead lead;
  private @Nullable Turn turn;
  private int turnNumber;

  private boolean forecastIsFresh;
  private boolean late;
  private boolean busy;
  private long lastHeardSample = -1;
  private long firstDataSample = -1;
  private long lastProgressSample = -1;

  /** A frame whose slot is fixed. It is filled only when the radio needs it. */
  private record Pending(
      long atSample, long dueSample, Setting setting, long answerSample, Turn turn, Turn next) {}

  SourceMachine(
      Config config,
      AirTimes times,
      Connection connection,
      Authenticator authenticator,
      int firstTurn) {
    this.times = times;
    this.connection = connection;
    this.authenticator = authenticator;
    interactive = Ports.any(config);
    returnDemand = new Demand(interactive);
    reports = new ReportGate(config, firstTurn);
    turnNumber = firstTurn;
    selection = new Selection(times.relays(), firstTurn);
    scheme = config.get(LinkKeys.SCHEME);
    forwardOutlook = new Outlook(scheme, times);
    returnOutlook = new Outlook(scheme, times);
    forward = new RateControl(config, times, forwardOutlook, () -> speakers(true));
    back = new RateControl(config, times, returnOutlook, () -> speakers(false));
    lead = new Lead(config);
  }

  @Override
  public void configure(Config config, AirTimes changed) {
    times = changed;
    if (!config.get(LinkKeys.SCHEME).equals(scheme)) {
      scheme = config.get(LinkKeys.SCHEME);
      forwardOutlook = new Outlook(scheme, times);
      returnOutlook = new Outlook(scheme, times);
      // The slots that were laid out suit another code.
      pending.clear();
      turn = null;
    }
    forward = new RateControl(config, times, forwardOutlook, () -> speakers(true));
    back = new RateControl(config, times, returnOutlook, () -> speakers(false));
    lead = new Lead(config);
  }

  private int speakers(boolean isForward) {
    if (!times.selects()) {
      return (1 << times.relays()) - 1;
    }
    return isForward ? selection.forwardSpeaker() : selection.returnSpeaker();
  }

  /** Where the reports and the destination's frames may arrive. The rest need not be searched. */
  Ranges listening() {
    return listening;
  }

  /** Takes a PSDU that passed its FCS, in case it is a relay's report. */
  void hearReport(byte[] psdu, double snrDb) {
    Report report = reports.admit(psdu, times.relays(), turnNumber);
    if (report == null) {
      return;
    }
    noteLateness(report.relayId(), report.lateBursts());
    if (times.selects()) {
      selection.hear(report, snrDb);
      returnOutlook.addSecondHop(report.relayId(), snrDb);
    }
    for (Reading reading : report.readings()) {
      (reading.forward() ? forwardOutlook : returnOutlook).addFirstHop(report.relayId(), reading);
    }
  }

  private void noteLateness(int node, long count) {
    late |= count != lateBursts[node];
    lateBursts[node] = count;
  }

  @Override
  public boolean hear(Reading reading, byte[] sealed, long startSample, long nowSample)
      throws IOException {
    if (!reading.ok()) {
      returnOutlook.addLastHop(reading);
      return false;
    }
    Authenticator.Opened opened = authenticator.open(sealed, times.seconds(nowSample));
    Frame frame = Frame.parse(opened.frame(), times.relays());
    Feedback feedback = frame == null ? null : frame.feedback();
    if (frame == null || feedback == null || opened.verdict() != Authenticator.Verdict.FRESH) {
      return false;
    }
    returnOutlook.addLastHop(reading);
    feedback.readings().forEach(forwardOutlook::addLastHop);
    if (!feedback.secondHopsDb().isEmpty()) {
      selection.hear(feedback.firstHopsDb(), feedback.secondHopsDb());
      for (int id = 1; id <= times.relays(); id++) {
        forwardOutlook.addSecondHop(id, feedback.secondHopsDb().get(id - 1));
      }
    }
    noteLateness(0, feedback.lateBursts());
    silence.broken();
    lastHeardSample = nowSample;
    long progress = connection.progress();
    if (!connection.take(frame, frame.route().turn() - 1)) {
      return false;
    }
    returnDemand.heard(frame.route().turn(), feedback.backlogBytes(), frame.cargo().chunks());
    roundTrip.heard(frame.cargo().ack(), nowSample, times);
    if (connection.progress() != progress) {
      firstDataSample = firstDataSample < 0 ? nowSample : firstDataSample;
      lastProgressSample = nowSample;
    }
    return !frame.cargo().chunks().isEmpty();
  }

  @Override
  public List<Outgoing> advance(Now now) throws IOException {
    noteLateness(lateBursts.length - 1, now.lateBursts());
    if (pending.isEmpty()) {
      plan(now);
    }
    List<Outgoing> out = new ArrayList<>();
    while (!pending.isEmpty() && pending.getFirst().dueSample() <= now.sample()) {
      Pending frame = pending.removeFirst();
      if (frame.atSample() >= now.sample() + now.leadSamples()) {
        out.add(fill(frame, now.sample()));
      }
    }
    return out;
  }

  private boolean isCalling() {
    // Calls would gain nothing at a fixed setting, and would hide the fade from the frame error
    // rate.
    boolean persists =
        times.selects() && forward.isFixed() && connection.isEstablished() && selection.isHopeful();
    return silence.isOutage() && !persists;
  }

  private int forwardOverheadBytes() {
    return times.forwardOverheadBytes()
        + connection.emptyBytes(turnNumber)
        + Cargo.CHUNK_HEADER_BYTES;
  }

  private int returnOverheadBytes() {
    return times.shortestReturnBytes() + Cargo.CHUNK_HEADER_BYTES;
  }

  /** Fills the coming turn's windows at the last moment, and lays out the turn after it. */
  private void plan(Now now) {
    Turn coming = turn;
    if (coming == null) {
      turn = lay(now.sample() + 2 * leadSamples(now), now.sample(), 0, now);
      return;
    }
    long notice = coming.leadSamples() + readying(coming);
    if (now.sample() + notice < coming.start()) {
      return;
    }
    long backlog = isCalling() ? 0 : Math.min(connection.backlogBytes(), Ring.BYTES);
    int overhead = forwardOverheadBytes();
    if (!forecastIsFresh) {
      forecastIsFresh = true;
      forward.update(silence.forwardCautionDb(), overhead);
    }
    Setting setting =
        isCalling() ? forward.slowest() : forward.chooseFor(coming, backlog, overhead);
    long earliest = now.sample() + Math.max(now.leadSamples(), coming.leadSamples() / 2);
    Setting robust = backlog > 2L * setting.frameBytes() ? forward.anchor(setting, overhead) : null;
    Turn.Placed anchor = robust == null ? null : coming.last(times, robust);
    Turn.Placed placed =
        fit(anchor == null ? coming : coming.before(anchor), setting, backlog, overhead, earliest);
    if (placed != null && placed.start() > now.sample() + notice) {
      return;
    }
    endTurn();
    if (placed == null) {
      turn = lay(Math.max(coming.end(), now.sample() + 2 * leadSamples(now)), 0, backlog, now);
      listen(coming);
      return;
    }
    // The choice of a relay has just been renewed, and is a turn fresher than the setting.
    Batch batch =
        new Batch(placed.batch().setting().withSpeakers(speakers(true)), placed.batch().frames());
    selection.sent(coming.number(), batch.setting().speakers());
    forwardOutlook.sent(batch.setting());
    returnOutlook.sent(coming.back().setting());
    long carried =
        Math.min(backlog, (long) batch.frames() * (batch.setting().frameBytes() - overhead));
    long left = backlog - carried;
    long fresh = Math.round(HEADROOM * carried);
    long expected = interactive ? left + fresh : Math.max(left, fresh);
    Turn next = lay(coming.end(), (anchor == null ? placed : anchor).heardAt(times), expected, now);
    queue(placed, coming, next, now.sample());
    if (anchor != null) {
      queue(anchor, coming, next, now.sample());
    }
    listen(coming);
    turn = next;
  }

  private void queue(Turn.Placed placed, Turn coming, Turn next, long nowSample) {
    Setting setting = placed.batch().setting();
    for (int n = 0; n < placed.batch().frames(); n++) {
      long at = placed.start() + n * times.frameSamples(setting);
      long answer =
          times.relays() == 0 ? at : placed.answersStart() + n * times.answerSamples(setting);
      long due = times.turnsRound() ? nowSample : at - coming.leadSamples();
      pending.add(new Pending(at, due, setting, answer, coming, next));
    }
  }

  /** The time to modulate a whole window's frames, where they are needed all at once. */
  private long readying(Turn coming) {
    return times.turnsRound() ? (coming.framesEnd() - coming.start()) / 2 : 0;
  }

  private long leadSamples(Now now) {
    return Math.max(times.samples(lead.seconds(busy, isCalling())), now.leadSamples());
  }

  /** As much of the backlog as the windows hold, or null if not even an empty frame fits. */
  private Turn.@Nullable Placed fit(
      Turn coming, Setting setting, long backlog, int overhead, long earliest) {
    long high = Math.min(backlog, (long) Shares.MOST_FRAMES * (setting.frameBytes() - overhead));
    Turn.Placed best = coming.place(times, Batch.of(setting, high, overhead), earliest);
    if (best != null) {
      return best;
    }
    for (long low = -1; high - low > 1; ) {
      long middle = (low + high) / 2;
      Turn.Placed placed = coming.place(times, Batch.of(setting, middle, overhead), earliest);
      if (placed == null) {
        high = middle;
      } else {
        low = middle;
        best = placed;
      }
    }
    return best;
  }

  private void endTurn() {
    turnNumber++;
    selection.endTurn();
    silence.endTurn();
    lead.endTurn(busy, late);
    late = false;

    forecastIsFresh = false;
    back.update(silence.returnCautionDb(), returnOverheadBytes());
  }

  private Turn lay(long start, long grantedAt, long forwardBytes, Now now) {
    long returnBytes = isCalling() ? 0 : returnDemand.expectedBytes(HEADROOM);
    busy = !isCalling() && Math.max(forwardBytes, returnBytes) > LIGHT_BYTES;
    if (!isCalling() && (interactive || forwardBytes <= LIGHT_BYTES)) {
      returnBytes = Math.max(returnBytes, SPARE_RETURN_BYTES);
    }
    long leadSamples = leadSamples(now);
    Shares shares =
        Shares.of(
            times,
            interactive,
            leadSamples,
            wish(forward, isCalling() ? 0 : forwardBytes, forwardOverheadBytes() + Ack.FIXED_BYTES),
            wish(back, returnBytes, returnOverheadBytes()));
    Batch granted = shares.back();
    returnDemand.granted(
        turnNumber,
        (long) granted.frames() * (granted.setting().frameBytes() - returnOverheadBytes()));
    return Turn.lay(times, turnNumber, start, grantedAt, leadSamples, shares.forward(), granted);
  }

  private Batch wish(RateControl control, long bytes, int overhead) {
    Setting setting = isCalling() ? control.slowest() : control.choose(bytes, overhead);
    Batch batch = Batch.of(setting, Math.min(bytes, Ring.BYTES), overhead);
    return batch.frames() > 2 ? new Batch(setting, batch.frames()) : batch;
  }

  private void listen(Turn coming) {
    long from = times.relays() == 0 ? coming.framesEnd() : coming.reportsStart();
    listening.add(from - times.guardSamples(), coming.end() + times.decodingSamples());
  }

  private Outgoing fill(Pending frame, long nowSample) throws IOException {
    Setting setting = frame.setting();
    long at = frame.atSample();
    Route route =
        new Route(
            true,
            connection.nextNumber(),
            frame.turn().number(),
            setting.mode(),
            setting.speakers(),
            (int) (frame.answerSample() - at),
            (int) (frame.turn().reportsStart() - at),
            (int) (frame.turn().handOver(times) - at));
    int room = isCalling() ? 0 : setting.frameBytes() - times.forwardOverheadBytes();
    Cargo cargo = connection.fill(route.turn(), room);
    if (firstDataSample < 0 && !cargo.chunks().isEmpty()) {
      firstDataSample = at;
    }
    roundTrip.sent(route.number(), nowSample);
    Grant grant = frame.next().grant(times, frame.answerSample());
    byte[] bytes = authenticator.seal(new Frame(route, grant, null, cargo).toBytes());
    return new Outgoing(at, setting.rate(), route.number(), bytes);
  }

  /** The number of the turn that is planned next. */
  int turnNumber() {
    return turnNumber;
  }

  @Override
  public long lastHeardSample() {
    return lastHeardSample;
  }

  @Override
  public boolean isConnected(long nowSample) {
    return connection.isEstablished() && !isCalling();
  }

  @Override
  public void report(ObjectNode status) {
    Setting there = forward.full();
    status.put("rate", there.rate().mbps()).put("mode", there.mode());
    status.put("frame_bytes", there.frameBytes());
    status.put("return_rate", back.full().rate().mbps()).put("return_mode", back.full().mode());
    status.put("round_trip_ms", rounded(1000 * roundTrip.seconds(), 1));
    status.put("lead_ms", rounded(1000 * lead.seconds(busy, isCalling()), 1));
    status.put("air_seconds", times.seconds(Math.max(0, lastProgressSample - firstDataSample)));
    status.put("reports_refused", reports.refused());
  }
}
