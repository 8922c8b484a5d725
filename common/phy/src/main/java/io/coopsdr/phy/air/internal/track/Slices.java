package io.coopsdr.phy.air.internal.track;

import static io.coopsdr.phy.air.internal.frame.BurstLayout.CHIRP_PERIOD;
import static io.coopsdr.phy.air.internal.frame.BurstLayout.PREAMBLE_SAMPLES;

import io.coopsdr.phy.air.internal.frame.BurstLayout;

/**
 * A burst cut into the stretches over which its channel is taken as fixed: those of the preamble,
 * then for each segment its own and the pilot block.
 *
 * @param inSegment a power of two, so that finer slices nest in coarser ones
 */
public record Slices(BurstLayout layout, int inPreamble, int inSegment) {
  /** Slices of one chirp period, over which the chirp's spectrum is flat. */
  private static final int FINE_PREAMBLE = (PREAMBLE_SAMPLES - 1) / CHIRP_PERIOD + 1;

  private static final int MIN_SAMPLES = 64;

  /** The layout's pieces, under the same numbers. */
  static Slices pieces(BurstLayout layout) {
    return new Slices(layout, 1, 1);
  }

  /** With the preamble cut up, and as near to this many in a segment as is no coarser than now. */
  Slices finer(int wanted) {
    int count = inSegment;
    while (count < wanted && layout.segmentSamples() / (2 * count) >= MIN_SAMPLES) {
      count *= 2;
    }
    return new Slices(layout, FINE_PREAMBLE, count);
  }

  public int count() {
    return firstOf(layout.segments());
  }

  public int firstOf(int segment) {
    return inPreamble + segment * (inSegment + 1);
  }

  /** The slice that holds a sample of the burst. */
  public int at(int position) {
    if (position < PREAMBLE_SAMPLES) {
      return Math.min(position / CHIRP_PERIOD, inPreamble - 1);
    }
    int segment = (position - PREAMBLE_SAMPLES) / layout.stride();
    int offset = (position - PREAMBLE_SAMPLES) % layout.stride();
    int part = ((offset + 1) * inSegment - 1) / layout.segmentSamples();
    return firstOf(segment) + Math.min(part, inSegment);
  }

  public int start(int slice) {
    if (slice < inPreamble) {
      return slice * CHIRP_PERIOD;
    }
    return PREAMBLE_SAMPLES + segment(slice) * layout.stride() + offsetInSegment(slice);
  }

  public int length(int slice) {
    return start(slice + 1) - start(slice);
  }

  /** Samples from the middle of the preamble to the slice's middle. */
  double age(int slice) {
    return (start(slice) + start(slice + 1) - PREAMBLE_SAMPLES) / 2.0;
  }

  boolean isData(int slice) {
    return slice >= inPreamble && (slice - inPreamble) % (inSegment + 1) < inSegment;
  }

  int segment(int slice) {
    return (slice - inPreamble) / (inSegment + 1);
  }

  int offsetInSegment(int slice) {
    return (slice - inPreamble) % (inSegment + 1) * layout.segmentSamples() / inSegment;
  }
}
