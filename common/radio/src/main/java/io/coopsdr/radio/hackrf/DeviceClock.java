package io.coopsdr.radio.hackrf;

/**
 * The radio's sample count as a function of the host's time. The radio forgets its count at every
 * stop, so this is what carries an index across a turnaround.
 */
final class DeviceClock {
  /** Host seconds to a radio's second: 1, except for simulated radios that run in slow motion. */
  private static final String SLOWDOWN_PROPERTY = "coopsdr.hackrf.slowdown";

  private record Anchor(long nanos, long index) {}

  private final double samplesPerNano;
  private volatile Anchor anchor = new Anchor(System.nanoTime(), 0);

  DeviceClock(SignalPlan plan) {
    double slowdown = Double.parseDouble(System.getProperty(SLOWDOWN_PROPERTY, "1"));
    samplesPerNano = plan.deviceRateHz() / 1e9 / slowdown;
  }

  /** Says that the count was {@code index} at this time of {@link System#nanoTime}. */
  void set(long nanos, long index) {
    anchor = new Anchor(nanos, index);
  }

  long indexAt(long nanos) {
    Anchor known = anchor;
    return known.index() + Math.round((nanos - known.nanos()) * samplesPerNano);
  }

  long now() {
    return indexAt(System.nanoTime());
  }

  /** How long this many samples last. */
  long nanos(long samples) {
    return (long) (samples / samplesPerNano);
  }
}
