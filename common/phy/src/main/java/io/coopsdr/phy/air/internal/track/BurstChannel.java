package io.coopsdr.phy.air.internal.track;

import static io.coopsdr.phy.air.internal.residual.Taps.TAPS;

import io.coopsdr.phy.air.internal.acquire.Burst;
import io.coopsdr.phy.air.internal.frame.BurstLayout;
import io.coopsdr.phy.air.internal.frame.Training;
import io.coopsdr.phy.air.internal.residual.Residual.Stretch;
import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A burst's channel, with its own taps for each slice. The preamble, the pilot blocks, and the
 * segments while there is a guess of them, are at all times subtracted from the stream with exactly
 * these taps. Instances are reused.
 */
public final class BurstChannel {
  /** The taps among which the paths have been found so far. */
  final TapWindow window = new TapWindow();

  /** The likeliest motion so far, if paths have been followed. */
  @Nullable Motion motion;

  /** How often they have been measured. */
  int passes;

  private final Burst burst;
  private final IqBuffer change = new IqBuffer(TAPS);
  private final List<Image> images = new ArrayList<>();
  private Slices slices = Slices.pieces(new BurstLayout(0, 0));
  private IqBuffer taps = new IqBuffer(0);
  private float[] errorPowers = new float[0];
  private float[] doubts = new float[0];
  private Estimate estimate;
  private @Nullable IqBuffer data;
  private boolean tracked;

  BurstChannel(Burst burst) {
    this.burst = burst;
    estimate = fromPreamble();
  }

  /** Starts with the preamble's taps, and nothing after the preamble subtracted. */
  void reset(BurstLayout layout) {
    slices = Slices.pieces(layout);
    makeRoom(slices.count());
    taps.clear(0, slices.count() * TAPS);
    burst.taps().copyTo(0, taps, 0, TAPS);
    estimate = fromPreamble();
    window.reset(burst.profile());
    motion = null;
    passes = 0;
    forgetData();
    tracked = false;
  }

  /** Cuts the burst as finely as the last estimate asked, which changes nothing in the stream. */
  void subdivide() {
    Slices finer = slices.finer(estimate.slicesWanted());
    makeRoom(finer.count());
    for (int slice = finer.count() - 1; slice > 0 && !finer.equals(slices); slice--) {
      int coarse = slices.at(finer.start(slice));
      taps.copyTo(coarse * TAPS, taps, slice * TAPS, TAPS);
      doubts[slice] = doubts[coarse];
    }
    slices = finer;
  }

  /** Takes new taps and subtracts the difference; returns whether there is no more to gain. */
  boolean adopt(Estimate next) {
    // A preamble in one piece keeps the taps that were fitted to it.
    for (int slice = isSliced() ? 0 : 1; slice < slices.count(); slice++) {
      if (isKnown(slice)) {
        next.taps().copyTo(slice * TAPS, change, 0, TAPS);
        Samples.addScaled(taps, slice * TAPS, -1, 0, change, 0, TAPS);
        burst.residual().subtract(burst.carrier(), stretch(slice), change, 0);
      }
      next.taps().copyTo(slice * TAPS, taps, slice * TAPS, TAPS);
      errorPowers[slice] = (float) next.errorPower().applyAsDouble(slice);
    }
    estimate = next;
    tracked = true;
    return next.settled() && slices.finer(next.slicesWanted()).equals(slices);
  }

  /** Subtracts a guess of the segments, back to back, which must not change while it is in use. */
  public void subtractData(IqBuffer segments) {
    data = segments;
    System.arraycopy(errorPowers, 0, doubts, 0, slices.count());
    for (int slice = 0; slice < slices.count(); slice++) {
      if (slices.isData(slice)) {
        burst.residual().subtract(burst.carrier(), stretch(slice), taps, slice * TAPS);
      }
    }
  }

  /** Also subtracts an image of the guess, which must not change while the guess is in use. */
  public void subtractImage(Image image) {
    images.add(image);
    image.forEachSlice((x, at) -> burst.residual().subtract(image.carrier(), x, image.taps(), at));
  }

  /** Puts the segments and their images back into the stream. */
  public void restoreData() {
    for (Image image : images) {
      image.forEachSlice((x, at) -> burst.residual().restore(image.carrier(), x, image.taps(), at));
    }
    for (int slice = 0; slice < slices.count(); slice++) {
      if (slices.isData(slice)) {
        burst.residual().restore(burst.carrier(), stretch(slice), taps, slice * TAPS);
      }
    }
    forgetData();
  }

  /** Puts the segments back into a copy of the stream that begins at the sample {@code from}. */
  public void restoreDataInCopy(IqBuffer copy, long from) {
    for (int slice = 0; slice < slices.count(); slice++) {
      if (slices.isData(slice)) {
        burst
            .residual()
            .restoreInCopy(burst.carrier(), stretch(slice), taps, slice * TAPS, copy, from);
      }
    }
  }

  /** Leaves the segments out of the stream for good. */
  public void forgetData() {
    data = null;
    images.clear();
  }

  public Burst burst() {
    return burst;
  }

  public BurstLayout layout() {
    return slices.layout();
  }

  public Slices slices() {
    return slices;
  }

  /** Whether the paths are followed one by one, on slices finer than the layout's pieces. */
  public boolean isSliced() {
    return slices.inPreamble() > 1;
  }

  /** The taps of every slice, one set after another. */
  public IqBuffer taps() {
    return taps;
  }

  /** The received power that a slice's taps are expected to leave unexplained. */
  public float errorPower(int slice) {
    return errorPowers[slice];
  }

  /** The power and the paths over as much of the burst as has been measured. */
  public Taps.Profile profile() {
    return estimate.profile();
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

  /** Whether the pieces after the preamble have been measured at least once. */
  boolean isTracked() {
    return tracked;
  }

  /** The error power under which the guess of a slice was made. */
  float doubt(int slice) {
    return doubts[slice];
  }

  @Nullable IqBuffer data() {
    return data;
  }

  boolean isKnown(int slice) {
    return data != null || !slices.isData(slice);
  }

  /** The waveform of a known slice. */
  Stretch stretch(int slice) {
    int length = slices.length(slice), position = slices.start(slice);
    if (slice < slices.inPreamble()) {
      return new Stretch(burst.known().samples(), position, length, position);
    }
    int segment = slices.segment(slice);
    int offset = segment * layout().segmentSamples() + slices.offsetInSegment(slice);
    return data != null && slices.isData(slice)
        ? new Stretch(data, offset, length, position)
        : new Stretch(burst.training().pilots, Training.pilotOffset(segment), length, position);
  }

  private void makeRoom(int count) {
    taps = taps.atLeast(count * TAPS);
    if (doubts.length < count) {
      doubts = Arrays.copyOf(doubts, count);
      errorPowers = Arrays.copyOf(errorPowers, count);
    }
  }

  private Estimate fromPreamble() {
    return new Estimate(taps, slice -> 0, burst.profile(), 0, 0, 0, 1, false);
  }
}
