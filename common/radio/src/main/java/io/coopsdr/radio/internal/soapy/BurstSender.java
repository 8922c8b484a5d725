package io.coopsdr.radio.internal.soapy;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Sends each burst by itself at an index of the received stream: with a timestamp if the radio
 * keeps time, and otherwise when the host's clock says so. Lateness and underflow are judged here
 * too, since some drivers report them late or never.
 */
final class BurstSender extends Sender {
  /** Zeros that end a burst, since a LimeSDR leaves its last sample on the air. */
  static final int TAIL_SAMPLES = 16;

  /** Zeros that begin a timed burst, while the transmitter settles. */
  static final double LEAD_IN_SECONDS = 200e-6;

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

  private final Reception reception;
  private final double rateHz;
  private final int packetSamples;
  private final double mostLateSamples;
  private final Deque<Flight> flights = new ArrayDeque<>();
  private volatile boolean timed;
  private long freeAt = Long.MIN_VALUE;

  /**
   * A sender at {@code rateHz}, which for timestamps must be the receiver's.
   *
   * @param packetSamples what the driver pads a burst to; 0 if it does not
   * @param mostLateSeconds how late the host may start a burst
   */
  BurstSender(
      SampleStream stream,
      Reception reception,
      double rateHz,
      int packetSamples,
      double mostLateSeconds,
      boolean timed) {
    super(stream);
    this.reception = reception;
    this.rateHz = rateHz;
    this.packetSamples = Math.max(1, packetSamples);
    this.mostLateSamples = mostLateSeconds * rateHz;
    this.timed = timed;
  }

  void ignoreTimestamps() {
    timed = false;
  }

  private double now() {
    return reception.clock().now() * rateHz / reception.rateHz();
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
    double due = burst.start - (stamped ? HAND_OVER_SECONDS * rateHz : 0);
    long waitNanos = reception.clock().nanosUntil(due * reception.rateHz() / rateHz);
    if (waitNanos > 0) {
      queue.addFirst(burst);
      LockSupport.parkNanos(Math.min(waitNanos, IDLE_NANOS));
    } else if (stamped) {
      sendTimed(burst);
    } else if (now() > burst.start + mostLateSamples) {
      late.incrementAndGet();
    } else {
      write(burst, burst.start, false);
    }
  }

  private void sendTimed(Burst burst) throws IOException, InterruptedException {
    long earliest = Math.max(freeAt, (long) (now() + TRANSIT_SECONDS * rateHz));
    if (burst.start < earliest) {
      late.incrementAndGet();
      return;
    }
    long from = Math.max(earliest, burst.start - Math.round(LEAD_IN_SECONDS * rateHz));
    write(burst, from, true);
    long packets = (burst.end() + TAIL_SAMPLES - from + packetSamples - 1) / packetSamples;
    freeAt = from + packets * packetSamples;
  }

  private void write(Burst burst, long from, boolean stamped)
      throws IOException, InterruptedException {
    Flight flight = new Flight(from);
    flights.addFirst(flight);
    if (flights.size() > REMEMBERED_BURSTS) {
      flights.removeLast();
    }
    long end = burst.end() + TAIL_SAMPLES;
    double lateness = stamped ? 0 : now() - from;
    for (long at = from; at < end; ) {
      if (at > from + stream.mtu() && now() > at + lateness) {
        blame(flight, LibSoapy.UNDERFLOW);
      }
      int count = (int) Math.min(stream.mtu(), end - at);
      boolean first = stamped && at == from;
      int flags = (first ? LibSoapy.HAS_TIME : 0) | (at + count == end ? LibSoapy.END_BURST : 0);
      clearPiece(count);
      addToPiece(burst, at, count);
      int taken = writePiece(count, flags, first ? reception.stamps().nanosOf(from) : 0);
      if (taken == LibSoapy.TIME_ERROR || (first && taken > 0 && now() > from)) {
        blame(flight, LibSoapy.TIME_ERROR);
      }
      if (taken < 0) {
        return;
      }
      at += taken;
    }
  }

  /** A report belongs to the latest burst that began before the time that it names. */
  @Override
  void reported(int code) {
    double index =
        timed && stream.hasTime() ? reception.stamps().indexOf(stream.timeNanos()) : now();
    flights.stream()
        .filter(flight -> flight.start <= index)
        .findFirst()
        .ifPresent(flight -> blame(flight, code));
  }

  private void blame(Flight flight, int code) {
    if (!flight.faulty) {
      flight.faulty = true;
      (code == LibSoapy.TIME_ERROR ? late : underruns).incrementAndGet();
    }
  }
}
