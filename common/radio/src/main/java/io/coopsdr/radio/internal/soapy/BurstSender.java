package io.coopsdr.radio.internal.soapy;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Sends bursts at indices of the received stream: with a timestamp if the radio keeps time, and
 * otherwise when the host's clock says so. Bursts that follow closely leave in one transmission,
 * since a driver pads the end of each. Lateness and underflow are judged here too, since some
 * drivers report them late or never.
 */
final class BurstSender extends Sender {
  /** Zeros that end a burst, since a LimeSDR leaves its last sample on the air. */
  static final int TAIL_SAMPLES = 16;

  /** Zeros that begin a timed burst, while the transmitter settles. */
  private static final double LEAD_IN_SECONDS = 200e-6;

  /** A timed burst that reaches the driver with less than this to spare would be late. */
  private static final double TRANSIT_SECONDS = 0.001;

  /** Bursts further ahead wait here, where they can be dropped or follow a jump of the clock. */
  private static final double HAND_OVER_SECONDS = 0.2;

  private static final long IDLE_NANOS = 10_000_000;
  private static final int REMEMBERED_BURSTS = 64;

  /** A burst that the driver has. It counts as faulty once, however many reports there are. */
  private static final class Flight {
    final long start;
    boolean faulty;

    Flight(long start) {
      this.start = start;
    }
  }

  /**
   * The sender's allowances, in its samples.
   *
   * @param packet what the driver pads a transmission to; 0 if it does not
   * @param mostLate how late the host may start a burst
   * @param closing how long before its end a timed transmission stops waiting for another burst;
   *     infinite if it does not wait
   */
  record Margins(int packet, double mostLate, double closing) {}

  private final Reception reception;
  private final double rateHz;
  private final Margins margins;
  private final long leadInSamples;
  private final Deque<Flight> flights = new ArrayDeque<>();
  private volatile boolean timed;
  private long freeAt = Long.MIN_VALUE;

  /** A sender at {@code rateHz}, which for timestamps must be the receiver's. */
  BurstSender(
      SampleStream stream, Reception reception, double rateHz, Margins margins, boolean timed) {
    super(stream);
    this.reception = reception;
    this.rateHz = rateHz;
    this.margins = margins;
    this.timed = timed;
    leadInSamples = Math.round(LEAD_IN_SECONDS * rateHz);
  }

  /** How much earlier than {@link Margins#closing} a burst must come to join the one before. */
  double joiningSeconds() {
    return (2.0 * margins.packet() + stream.mtu() + TAIL_SAMPLES + leadInSamples) / rateHz;
  }

  void ignoreTimestamps() {
    timed = false;
  }

  private double now() {
    return reception.clock().now() * rateHz / reception.rateHz();
  }

  private long nanosUntil(double index) {
    return reception.clock().nanosUntil(index * reception.rateHz() / rateHz);
  }

  @Override
  void step() throws IOException, InterruptedException {
    madeProgress();
    readStatus();
    Burst burst = queue.pollFirst(IDLE_NANOS, TimeUnit.NANOSECONDS);
    if (burst == null) {
      return;
    }
    boolean stamped = timed;
    long waitNanos = nanosUntil(burst.start - (stamped ? HAND_OVER_SECONDS * rateHz : 0));
    double spare = stamped ? TRANSIT_SECONDS * rateHz : -margins.mostLate();
    long earliest = Math.max(freeAt, (long) (now() + spare));
    if (waitNanos > 0) {
      queue.addFirst(burst);
      LockSupport.parkNanos(Math.min(waitNanos, IDLE_NANOS));
    } else if (burst.start < earliest) {
      late.incrementAndGet();
    } else {
      transmit(
          burst, stamped ? Math.max(earliest, burst.start - leadInSamples) : burst.start, stamped);
    }
  }

  /** Writes a burst and those that follow it closely, with zeros from {@code from} and between. */
  private void transmit(Burst first, long from, boolean stamped)
      throws IOException, InterruptedException {
    Deque<Burst> bursts = new ArrayDeque<>(List.of(first));
    remember(from);
    double lateness = stamped ? 0 : now() - from;
    long at = from;
    while (at < bursts.getLast().end() + TAIL_SAMPLES) {
      gather(bursts, at, stamped);
      if (at > from + stream.mtu() && now() > at + lateness) {
        blame(at, LibSoapy.UNDERFLOW);
      }
      long left = bursts.getLast().end() + TAIL_SAMPLES - at;
      int count = (int) Math.min(stream.mtu(), left);
      clearPiece(count);
      for (Burst burst : bursts) {
        addToPiece(burst, at, count);
      }
      boolean opens = stamped && at == from;
      int flags = (opens ? LibSoapy.HAS_TIME : 0) | (count == left ? LibSoapy.END_BURST : 0);
      int taken = writePiece(count, flags, opens ? reception.stamps().nanosOf(from) : 0);
      if (taken == LibSoapy.TIME_ERROR) {
        bursts.forEach(burst -> blame(burst.start, LibSoapy.TIME_ERROR));
        return;
      } else if (at == from && taken > 0 && now() > from + (stamped ? 0 : 2 * margins.mostLate())) {
        blame(from, LibSoapy.TIME_ERROR);
      }
      at += taken;
      while (bursts.size() > 1 && bursts.getFirst().end() <= at) {
        bursts.removeFirst();
      }
    }
    int packet = Math.max(1, margins.packet());
    freeAt = stamped ? from + (at - from + packet - 1) / packet * packet : at - TAIL_SAMPLES;
  }

  /** Before the transfer at {@code at} ends a transmission, adds the bursts that must be in it. */
  private void gather(Deque<Burst> bursts, long at, boolean stamped)
      throws IOException, InterruptedException {
    double reach = margins.packet() + TAIL_SAMPLES + (stamped ? leadInSamples : margins.mostLate());
    while (at + stream.mtu() > bursts.getLast().end()) {
      long waitNanos = stamped ? nanosUntil(at - margins.packet() - margins.closing()) : 0;
      Burst next = queue.pollFirst(Math.min(waitNanos, IDLE_NANOS), TimeUnit.NANOSECONDS);
      madeProgress();
      long end = bursts.getLast().end();
      if (next == null && waitNanos <= IDLE_NANOS) {
        return;
      } else if (next == null) {
        stream.requireOpen();
      } else if (next.start > end + reach) {
        queue.addFirst(next);
        return;
      } else if (next.start < Math.max(at, end - 1)) {
        late.incrementAndGet();
      } else {
        bursts.add(next);
        remember(next.start);
      }
    }
  }

  private void remember(long start) {
    flights.addFirst(new Flight(start));
    if (flights.size() > REMEMBERED_BURSTS) {
      flights.removeLast();
    }
  }

  @Override
  void reported(int code) {
    blame(
        timed && stream.hasTime() ? reception.stamps().indexOf(stream.timeNanos()) : (long) now(),
        code);
  }

  /** A fault belongs to the latest burst that began before it. */
  private void blame(long index, int code) {
    Flight flight = flights.stream().filter(each -> each.start <= index).findFirst().orElse(null);
    if (flight != null && !flight.faulty) {
      flight.faulty = true;
      (code == LibSoapy.TIME_ERROR ? late : underruns).incrementAndGet();
    }
  }
}
