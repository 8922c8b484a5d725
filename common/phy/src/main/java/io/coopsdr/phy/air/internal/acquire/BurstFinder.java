package io.coopsdr.phy.air.internal.acquire;

import static io.coopsdr.phy.air.internal.frame.BurstLayout.PREAMBLE_SAMPLES;

import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.residual.Residual;
import io.coopsdr.phy.air.internal.residual.Taps;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Finds one antenna's bursts, the strongest first. Each one's opening is subtracted as soon as it
 * is measured, which uncovers the weaker relays that talk at the same time.
 */
final class BurstFinder implements Sounder.Finds {
  private final Residual residual;
  private final Sounder sounder;
  private final PreambleReader reader;
  private final int relays;
  private final Deque<Burst> spare = new ArrayDeque<>();
  private final Burst probe;
  private final List<Burst> found = new ArrayList<>();

  /** What was found before: the trace that subtraction leaves of it must not count again. */
  private final Deque<Arrival> seen = new ArrayDeque<>();

  private long leadOrigin;

  /** Bit r is set while relay r is not looked for. */
  private int passedOver;

  BurstFinder(Residual residual, Sounder sounder, PreambleReader reader, int relays) {
    this.residual = residual;
    this.sounder = sounder;
    this.reader = reader;
    this.relays = relays;
    probe = new Burst(residual);
  }

  /** Gets ready to take what a search step finds of the relays whose bits are not set. */
  void beginStep(int busyRelays) {
    passedOver = busyRelays;
    found.clear();
  }

  /**
   * The bursts that the step from {@code position} found; the list is valid until the next call.
   */
  List<Burst> endStep(long position) {
    leadOrigin = found.isEmpty() ? position : found.get(0).origin();
    return listenToFound();
  }

  /** The bursts that start with the last step's strongest, and show now that it is subtracted. */
  List<Burst> companions() {
    found.clear();
    passedOver = 0;
    for (int id = 1; id <= relays; id++) {
      passedOver |= isNew(id, leadOrigin) ? 0 : 1 << id;
    }
    if (Integer.bitCount(passedOver) < relays) {
      sounder.searchBeside(residual, leadOrigin, this);
    }
    return listenToFound();
  }

  /**
   * Looks for a frame's missing relays where another antenna has them, or else beside the strongest
   * and on its carrier, where pre-correction puts them. With the header known, this finds bursts 10
   * dB fainter than a step.
   */
  List<Burst> beside(OpenFrame frame, ToDoubleFunction<Burst> cfoCyclesPerSample) {
    found.clear();
    for (int id = 1; id <= relays; id++) {
      Burst lead = frame.guideTo(id);
      Arrival arrival =
          new Arrival(id, lead.origin() + Taps.CENTRE, cfoCyclesPerSample.applyAsDouble(lead));
      probe.reset(arrival, true);
      if (!frame.hasLinkOf(probe)
          && isNew(id, arrival.sample())
          && sounder.confirms(probe, reader.writeHeader(probe, frame.header()), frame.layout())) {
        open(arrival, true);
      }
    }
    return listenToFound();
  }

  /** Learns what another finder has seen from about a sample on. */
  void recall(BurstFinder other, long sample) {
    for (Arrival arrival : other.seen) {
      if (arrival.sample() >= sample - PREAMBLE_SAMPLES) {
        seen.add(arrival);
      }
    }
  }

  /** The same burst in this finder's stream, which must be a copy of the burst's. */
  Burst copyOf(Burst burst) {
    Burst copy = spareBurst();
    copy.copy(burst);
    return copy;
  }

  private Burst spareBurst() {
    return spare.isEmpty() ? new Burst(residual) : spare.pop();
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

  @Override
  public boolean seeks(int relayId) {
    return (passedOver >> relayId & 1) == 0;
  }

  @Override
  public void take(Arrival arrival) {
    open(arrival, false);
  }

  private void open(Arrival arrival, boolean faint) {
    Burst burst = spareBurst();
    burst.reset(arrival, faint);
    seen.add(arrival);
    found.add(burst);
    reader.measure(burst);
  }

  private List<Burst> listenToFound() {
    for (int n = 0; n < found.size(); n++) {
      reader.listen(found.get(n));
    }
    return found;
  }

  @Override
  public boolean isNew(int relayId, long sample) {
    for (Arrival arrival : seen) {
      if (arrival.relayId() == relayId
          && Math.abs(arrival.sample() - sample) < BurstLayout.ROLE_START) {
        return false;
      }
    }
    return true;
  }
}
