package io.coopsdr.phy.scheme;

import io.coopsdr.phy.dsp.IqBuffer;

/**
 * A scheme's payload waveform. The shared modem sends the payload as equal segments with a pilot
 * block after each, and finds every relay's delay, offset, clock drift and taps; the code maps bits
 * to a segment's samples and detects them again on the channel that it is given.
 *
 * <p>A relay plays a role, counted from 0: its column of the code. An instance belongs to one
 * thread and may keep scratch memory.
 */
public interface AirCode {
  /** The band that the training sounds and that segments must stay in, in cycles per sample. */
  double BAND_EDGE = 0.42;

  /** Bits in one segment: a multiple of 16, unless it is {@link #shortened}. */
  int segmentBits();

  /** Samples in one segment, from 600 to 1400; each link has one set of taps for them. */
  int segmentSamples();

  /**
   * Into how many equal steps a segment's bits and samples divide, if format 2 may leave up to half
   * of them out so that a frame ends with little to spare.
   */
  default int segmentSteps() {
    return 1;
  }

  /** This code with segments of fewer {@link #segmentSteps}. The two may share scratch memory. */
  default AirCode shortened(int steps) {
    return this;
  }

  /**
   * The longest span from the first path of any relay to the last path of any other that one branch
   * can hold, at most {@link Branch#MAX_SPAN_SAMPLES}: the prefix, zero pad or trellis window.
   */
  int windowSamples();

  /** The widest difference of carrier offsets that one branch can hold. */
  double maxCfoSpreadCyclesPerSample();

  /**
   * Writes one relay's segments, with unit mean power per data sample (prefixes and zero pads are
   * not charged). Segment s carries the bits from {@code s * segmentBits()}, one to a byte, and
   * fills exactly {@link #segmentSamples} samples from {@code offset + s * stride}.
   */
  void modulate(int role, byte[] bits, int segments, IqBuffer out, int offset, int stride);

  /**
   * Detects all branches together, so that each adds to what is known of every symbol.
   *
   * @param llrs receives ln P(1)/P(0) for each of {@code segments * segmentBits()} bits; finite
   *     always, and 0 where nothing is known
   */
  void demodulate(Reception reception, float[] llrs);

  /**
   * As {@link #demodulate}, but it may save work by leaving as much interference as an outer code
   * of rate 1/2 corrects with ease. If the frame then fails, it is detected again in full.
   *
   * @return whether the soft bits may be worse than those of {@link #demodulate}
   */
  default boolean demodulateRoughly(Reception reception, float[] llrs) {
    demodulate(reception, llrs);
    return false;
  }

  /**
   * Detects again, with what the outer code has made of the last soft bits.
   *
   * @param priors ln P(1)/P(0) of each bit, from everything but the detector's own soft bit for it
   * @param llrs receives what the samples add to each prior
   * @return false, with nothing written, if this detector has no use for priors
   */
  default boolean demodulateAgain(Reception reception, float[] priors, float[] llrs) {
    return false;
  }
}
