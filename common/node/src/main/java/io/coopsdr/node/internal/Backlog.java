package io.coopsdr.node.internal;

import java.util.concurrent.atomic.AtomicLong;

/**
 * How far a receiver has fallen behind its radio: the time that it took, less the time that the
 * samples lasted. Retries are refused only while that is too much, so they get whatever time is
 * left, and the radio's buffer does not overflow for their sake.
 */
final class Backlog {
  /** Well within what the radios buffer. */
  static final int MAX_SAMPLES = 1 << 18;

  private final double samplesPerNano;
  private final AtomicLong refusals = new AtomicLong();
  private double samples;
  private volatile boolean overloaded;

  /** A rate of 0 stands for a stream that waits for its receiver. */
  Backlog(double sampleRateHz) {
    samplesPerNano = sampleRateHz * 1e-9;
  }

  /** Notes the time spent on so many samples. Those that the radio lost took none. */
  void add(long nanos, long count) {
    samples = Math.max(0, samples + nanos * samplesPerNano - count);
    overloaded = samples > MAX_SAMPLES;
  }

  /** Any thread may ask. */
  boolean allowsRetry() {
    if (overloaded) {
      refusals.incrementAndGet();
      return false;
    }
    return true;
  }

  /** The frames whose retries were cut short. */
  long refusals() {
    return refusals.get();
  }
}
