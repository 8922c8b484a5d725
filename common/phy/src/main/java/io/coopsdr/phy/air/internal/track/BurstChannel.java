package io.coopsdr.phy.air.internal.track;

import static io.coopsdr.phy.air.internal.residual.Taps.TAPS;

import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.frame.Training;
import io.coopsdr.phy.air.internal.residual.Residual.Stretch;
import io.coopsdr.phy.air.internal.track.Channels.Estimate;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import org.jspecify.annotations.Nullable;

/**
 * A burst's channel after the preamble, with its own taps for each piece. The pilot blocks, and the
 * segments while there is a guess of them, are at all times subtracted from the stream with exactly
 * these taps. Instances are reused.
 */
public final class BurstChannel {
  private final Burst burst;
  private final IqBuffer change = new IqBuffer(TAPS);
  private BurstLayout layout = new BurstLayout(0, 0);
  private IqBuffer taps = new IqBuffer(0);
  private Estimate estimate = new Estimate(taps, 0, 0, 0, 0);
  private @Nullable IqBuffer data;
  private boolean tracked;

  BurstChannel(Burst burst) {
    this.burst = burst;
  }

  /** Starts with the preamble's taps, and nothing after the preamble subtracted. */
  void reset(BurstLayout layout) {
    this.layout = layout;
    taps = taps.atLeast(layout.pieces() * TAPS);
    taps.clear(0, layout.pieces() * TAPS);
    burst.taps().copyTo(0, taps, 0, TAPS);
    estimate = new Estimate(taps, 0, 0, 0, 0);
    data = null;
    tracked = false;
  }

  /** Takes new taps, and subtracts the difference that they make. */
  void adopt(Estimate next) {
    for (int piece = 1; piece < layout.pieces(); piece++) {
      if (isKnown(piece)) {
        next.taps().copyTo(piece * TAPS, change, 0, TAPS);
        Samples.addScaled(taps, piece * TAPS, -1, 0, change, 0, TAPS);
        burst.residual().subtract(burst.carrier(), stretch(piece), change, 0);
      }
    }
    next.taps().copyTo(TAPS, taps, TAPS, (layout.pieces() - 1) * TAPS);
    estimate = next;
    tracked = true;
  }

  /** Subtracts a guess of the segments, back to back, which must not change while it is in use. */
  public void subtractData(IqBuffer segments) {
    data = segments;
    for (int piece = 1; piece < layout.pieces(); piece += 2) {
      burst.residual().subtract(burst.carrier(), stretch(piece), taps, piece * TAPS);
    }
  }

  /** Puts the segments back into the stream. */
  public void restoreData() {
    for (int piece = 1; piece < layout.pieces(); piece += 2) {
      burst.residual().restore(burst.carrier(), stretch(piece), taps, piece * TAPS);
    }
    data = null;
  }

  /** Puts the segments back into a copy of the stream that begins at the sample {@code from}. */
  public void restoreDataInCopy(IqBuffer copy, long from) {
    for (int piece = 1; piece < layout.pieces(); piece += 2) {
      burst
          .residual()
          .restoreInCopy(burst.carrier(), stretch(piece), taps, piece * TAPS, copy, from);
    }
  }

  /** Leaves the segments out of the stream for good. */
  public void forgetData() {
    data = null;
  }

  public Burst burst() {
    return burst;
  }

  public BurstLayout layout() {
    return layout;
  }

  /** The taps of every piece, one set after another. */
  public IqBuffer taps() {
    return taps;
  }

  public double drift() {
    return estimate.drift();
  }

  /** The preamble's offset, and what the pilots add to it. */
  public double cfoCyclesPerSample() {
    return burst.cfoCyclesPerSample() + estimate.extraCfoCyclesPerSample();
  }

  public double wanderPerSample() {
    return estimate.wanderPerSample();
  }

  public double pilotErrorPower() {
    return estimate.pilotErrorPower();
  }

  /** Whether the pieces after the preamble have been measured at least once. */
  boolean isTracked() {
    return tracked;
  }

  @Nullable IqBuffer data() {
    return data;
  }

  boolean isKnown(int piece) {
    return data != null || !BurstLayout.isSegment(piece);
  }

  /** The waveform of a known piece after the preamble. */
  Stretch stretch(int piece) {
    int segment = (piece - 1) / 2, length = layout.length(piece), position = layout.start(piece);
    return data != null && BurstLayout.isSegment(piece)
        ? new Stretch(data, segment * length, length, position)
        : new Stretch(burst.training().pilots, Training.pilotOffset(segment), length, position);
  }
}
