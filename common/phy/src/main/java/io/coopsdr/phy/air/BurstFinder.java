package io.coopsdr.phy.air;

import static io.coopsdr.phy.air.BurstLayout.CHIRP_PERIOD;
import static io.coopsdr.phy.air.BurstLayout.PREAMBLE_SAMPLES;

import io.coopsdr.phy.air.ChirpSearch.Peak;
import io.coopsdr.phy.air.SignatureCheck.Arrival;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds bursts, the strongest first. Each one's opening is subtracted as soon as it is measured,
 * which uncovers the weaker relays that talk at the same time.
 */
final class BurstFinder {
  /** A step reads no further than this beyond its position. */
  static final int LOOK_AHEAD_SAMPLES = 4608;

  /** A step reads no further than this before its position. */
  static final int LOOK_BACK_SAMPLES = 1536;

  /** Noise reaches this 3 times in a million. */
  private static final float THRESHOLD = 20;

  /** Beside a burst there are few places to try, and another relay is likely. */
  private static final float COMPANION_THRESHOLD = 13;

  private static final int COMPANION_WINDOWS = 4;

  /** Noise reaches this at some two of the taps about once in 1000 times. */
  private static final double FAINT_THRESHOLD = 22;

  private final Timeline residual;
  private final PreambleReader reader;
  private final int relays;
  private final ChirpSearch search;
  private final SignatureCheck signatures;
  private final Deque<Burst> spare = new ArrayDeque<>();
  private final Burst probe = new Burst();
  private final List<Burst> found = new ArrayList<>();
  private final List<Peak> peaks = new ArrayList<>();

  /** What was found before: the trace that subtraction leaves of it must not count again. */
  private final Deque<Arrival> seen = new ArrayDeque<>();

  private long leadOrigin;
  private List<TrueChannel> truths = List.of();

  BurstFinder(Timeline residual, PreambleReader reader, int relays) {
    this.residual = residual;
    this.reader = reader;
    this.relays = relays;
    search = new ChirpSearch(relays);
    signatures = new SignatureCheck(relays);
  }

  /** Replaces searching and measuring by the simulator's own values. */
  void reveal(List<TrueChannel> truths) {
    this.truths = truths;
  }

  /** The new bursts that start about {@code position}; the list is valid until the next call. */
  List<Burst> step(long position) {
    found.clear();
    if (truths.isEmpty()) {
      look(position, ChirpSearch.START_WINDOWS, THRESHOLD);
    }
    leadOrigin = found.isEmpty() ? position : found.get(0).origin;
    for (int n = 0; n < truths.size(); n++) {
      Arrival arrival = truths.get(n).arrival();
      if (arrival.sample() < position + ChirpSearch.STEP_SAMPLES
          && arrival.sample() >= position
          && isNew(arrival.relayId(), arrival.sample())) {
        open(arrival).truth = truths.get(n);
        reader.acquire(found.get(found.size() - 1));
      }
    }
    return listenToFound();
  }

  /** The bursts that start with the last step's strongest, and show now that it is subtracted. */
  List<Burst> companions() {
    found.clear();
    if (truths.isEmpty()
        && IntStream.rangeClosed(1, relays).anyMatch(id -> isNew(id, leadOrigin))) {
      look(leadOrigin - CHIRP_PERIOD, COMPANION_WINDOWS, COMPANION_THRESHOLD);
    }
    return listenToFound();
  }

  /**
   * Looks for a frame's missing relays beside its strongest one and on that one's carrier, where
   * pre-correction puts them. With the header known, this finds bursts 10 dB fainter than a step.
   */
  List<Burst> beside(OpenFrame frame) {
    found.clear();
    Burst lead = Collections.max(frame.bursts, Comparator.comparingDouble(burst -> burst.power));
    double cfo = lead.cfoCyclesPerSample + lead.extraCfoCyclesPerSample;
    for (int id = 1; id <= relays && truths.isEmpty(); id++) {
      Arrival arrival = new Arrival(id, lead.origin + Burst.CENTRE, cfo);
      if (!frame.has(id) && isNew(id, arrival.sample())) {
        probe.reset(arrival);
        if (reader.evidence(probe, frame.header) > FAINT_THRESHOLD) {
          Burst burst = open(arrival);
          burst.faint = true;
          reader.acquire(burst);
        }
      }
    }
    return listenToFound();
  }

  /** Takes back a burst that is no longer needed. */
  void recycle(Burst burst) {
    spare.push(burst);
  }

  void forgetBefore(long sample) {
    while (!seen.isEmpty() && seen.getFirst().sample() < sample - 2L * PREAMBLE_SAMPLES) {
      seen.removeFirst();
    }
  }

  private void look(long position, int startWindows, float threshold) {
    search.load(residual, position);
    peaks.clear();
    for (int id = 1; id <= relays; id++) {
      Peak peak = search.find(id, startWindows, threshold);
      if (peak != null && isNew(id, peak.sample())) {
        peaks.add(peak);
      }
    }
    peaks.sort(Comparator.comparingDouble(peak -> -peak.strength()));
    boolean stale = false;
    for (int n = 0; n < peaks.size(); n++) {
      Peak peak = peaks.get(n);
      if (stale) {
        // The stronger chirp bent this one's phase, and is gone now.
        search.load(residual, position);
        peak = search.find(peak.relayId(), startWindows, threshold);
      }
      Arrival arrival = peak == null ? null : signatures.confirm(residual, peak);
      if (arrival != null && isNew(arrival.relayId(), arrival.sample())) {
        reader.acquire(open(arrival));
        stale = true;
      }
    }
  }

  private Burst open(Arrival arrival) {
    Burst burst = spare.isEmpty() ? new Burst() : spare.pop();
    burst.reset(arrival);
    seen.add(arrival);
    found.add(burst);
    return burst;
  }

  private List<Burst> listenToFound() {
    for (int n = 0; n < found.size(); n++) {
      reader.listen(found.get(n));
    }
    return found;
  }

  private boolean isNew(int relayId, long sample) {
    for (Arrival arrival : seen) {
      if (arrival.relayId() == relayId
          && Math.abs(arrival.sample() - sample) < BurstLayout.ROLE_START) {
        return false;
      }
    }
    return true;
  }
}
