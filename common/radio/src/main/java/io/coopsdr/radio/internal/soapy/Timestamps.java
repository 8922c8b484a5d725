package io.coopsdr.radio.internal.soapy;

import org.jspecify.annotations.Nullable;

/**
 * Ties a radio's timestamps to the stream's indices. A stamp is believed once two in a row agree,
 * so a single wild one changes nothing. One thread reports them, and any may convert.
 */
final class Timestamps {
  private record Mark(long nanos, long index) {}

  private final double samplesPerNano;
  private volatile @Nullable Mark trusted;
  private @Nullable Mark latest;
  private long jumps;

  Timestamps(double rateHz) {
    samplesPerNano = rateHz / 1e9;
  }

  /**
   * Takes the stamp of the samples that would have this index if none were lost.
   *
   * @param mostLost what can have been lost in the time that has passed; more is a jump of the
   *     radio's clock, and so is any step back
   * @return how many were lost
   */
  long lostBefore(long nanos, long index, double mostLost) {
    Mark known = trusted;
    boolean steady = latest != null && Math.abs(ahead(latest, nanos, index)) <= 1;
    double ahead = known == null ? Double.NaN : ahead(known, nanos, index);
    long lost = ahead > 1 && ahead <= mostLost && !steady ? (long) ahead : 0;
    boolean follows = lost > 0 || Math.abs(ahead) <= 1;
    latest = new Mark(nanos, index + lost);
    if (follows || steady) {
      jumps += known != null && !follows ? 1 : 0;
      trusted = latest;
    }
    return lost;
  }

  private double ahead(Mark mark, long nanos, long index) {
    return Math.rint((nanos - mark.nanos()) * samplesPerNano) - (index - mark.index());
  }

  /** How often the radio's clock has jumped; for the thread that reports. */
  long jumps() {
    return jumps;
  }

  boolean areTrusted() {
    return trusted != null;
  }

  long nanosOf(long index) {
    Mark known = requireTrusted();
    return known.nanos() + Math.round((index - known.index()) / samplesPerNano);
  }

  long indexOf(long nanos) {
    Mark known = requireTrusted();
    return known.index() + Math.round((nanos - known.nanos()) * samplesPerNano);
  }

  private Mark requireTrusted() {
    Mark known = trusted;
    if (known == null) {
      throw new IllegalStateException("No two timestamps have agreed yet");
    }
    return known;
  }
}
