package io.coopsdr.phy.sync.internal;

import static io.coopsdr.phy.sync.internal.Cleaner.EPOCH;
import static io.coopsdr.phy.sync.internal.ClickRemover.MARGIN;
import static io.coopsdr.phy.sync.internal.ClickRemover.RESPONSE_REACH;
import static io.coopsdr.phy.sync.internal.Slice.SIZE;
import static io.coopsdr.phy.sync.internal.Slice.WINDOW;
import static io.coopsdr.phy.sync.internal.Slice.wrap;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Arrays;

/**
 * Takes out narrow signals and neighbours by overlap and add. Each slice gets a notch of its own,
 * as wide as the interferer stands above the wanted level, with the Wiener gain level / power. So
 * the notch follows a carrier that moves, widens for the splatter of one that is keyed, and is gone
 * when the carrier is. The gains are real, so nothing moves in time.
 *
 * <p>Clicks are looked for behind the filter, where a strong neighbour does not hide them, and one
 * slice ahead of the output, so that they do not bend its notch.
 */
final class BandFilter {
  /** The output lags the input by this much. */
  static final int DELAY = SIZE;

  // How far over the wanted level a bin must be: to count at once, to count if it lasts, to count
  // where an interferer was lately, and to be part of a notch. A channel's peaks reach about 5.
  private static final float SUDDEN = 60;
  private static final float LASTING = 20;
  private static final float KNOWN = 6;
  private static final float SKIRT = 2;

  /** A bin is remembered, and the filter stays in the path, for this many samples. */
  private static final int MEMORY = 128 * EPOCH;

  private static final float[] CLICK_WINDOW = Arrays.copyOfRange(WINDOW.i(), MARGIN, SIZE - MARGIN);

  private final Recent recent;
  private final ClickRemover clicks;
  private final Findings findings;
  private final Fft fft = new Fft(SIZE);
  private final long[] knownUntil = new long[SIZE];
  private final IqBuffer overlap = new IqBuffer(EPOCH);
  private final IqBuffer output = new IqBuffer(SIZE);
  private final IqBuffer response = new IqBuffer(2 * RESPONSE_REACH);
  private final float[] oneBack = new float[SIZE];
  private final float[] twoBack = new float[SIZE];
  private Filtered current = new Filtered();
  private Filtered ahead = new Filtered();
  private long neededUntil;
  private float dcI;
  private float dcQ;

  /** A slice, its notch, and what comes through. */
  private static final class Filtered {
    final Slice slice = new Slice();
    final IqBuffer gains = new IqBuffer(SIZE);
    final IqBuffer samples = new IqBuffer(SIZE);
    long start;
    boolean hasNewBand;
    boolean stale;
  }

  BandFilter(Recent recent, ClickRemover clicks, Findings findings) {
    this.recent = recent;
    this.clicks = clicks;
    this.findings = findings;
  }

  void forget() {
    Arrays.fill(knownUntil, Long.MIN_VALUE);
    neededUntil = Long.MIN_VALUE;
  }

  /** Whether a band stands out in both halves of the last four epochs. Only while not running. */
  boolean survey(long end) {
    Slice early = current.slice, late = ahead.slice;
    early.analyse(recent.samples(), recent.offset(end - 2 * SIZE), fft);
    late.analyse(recent.samples(), recent.offset(end - SIZE), fft);
    for (int bin = 0; bin < SIZE; bin++) {
      if (early.smooth[bin] > LASTING * early.level && late.smooth[bin] > LASTING * late.level) {
        remember(bin, end);
      }
    }
    return isNeeded(end);
  }

  /** Expects an interferer at this frequency. */
  void expect(double cyclesPerSample, long now) {
    remember(wrap((int) Math.round(cyclesPerSample * SIZE)), now);
  }

  boolean isNeeded(long now) {
    return now < neededUntil;
  }

  /** Gets ready for {@link #next} to give the epoch at {@code index}, keeping this DC. */
  void start(long index, float steadyI, float steadyQ) {
    dcI = steadyI;
    dcQ = steadyQ;
    Arrays.fill(oneBack, 0);
    Arrays.fill(twoBack, 0);
    ahead.start = index - EPOCH;
    ahead.stale = true;
    next();
  }

  /** Says that samples in the last two epochs have changed. */
  void touch() {
    ahead.stale = true;
  }

  /** The next epoch, at the start of a buffer. It reads the two epochs after that one. */
  IqBuffer next() {
    Filtered spare = current;
    current = ahead;
    ahead = spare;
    ahead.start = current.start + EPOCH;
    analyse(ahead);
    filter(ahead, oneBack, 0);
    removeClicks();
    if (current.stale) {
      analyse(current);
      filter(current, twoBack, ahead.slice.level);
    } else if (current.hasNewBand) {
      filter(current, twoBack, ahead.slice.level);
    }
    learn();

    // A notch over DC would make a step of it, so there the DC from before goes on.
    Slice slice = current.slice;
    float passed = current.gains.i()[0];
    float step = passed == 1 ? Cleaner.DC_STEP : Cleaner.DC_STEP / 16;
    dcI += step * (slice.dcI - dcI);
    dcQ += step * (slice.dcQ - dcQ);
    float i = dcI + passed * (slice.dcI - dcI), q = dcQ + passed * (slice.dcQ - dcQ);
    Samples.addScaled(WINDOW, 0, i, q, current.samples, 0, SIZE);
    Samples.multiply(current.samples, 0, WINDOW, 0, output, 0, SIZE);
    Samples.addScaled(overlap, 0, 1, 0, output, 0, EPOCH);
    output.copyTo(EPOCH, overlap, 0, EPOCH);
    return output;
  }

  private void analyse(Filtered part) {
    part.slice.analyse(recent.samples(), recent.offset(part.start), fft);
    part.stale = false;
  }

  /**
   * Designs the notch and applies it.
   *
   * @param before the smoothed spectrum of the slice that ends where this one starts
   * @param laterLevel the next slice's level, which a new band must beat too: a slice that ends in
   *     a short training holds nothing but its lines
   */
  private void filter(Filtered part, float[] before, float laterLevel) {
    Slice slice = part.slice;
    float[] gains = part.gains.i();
    Arrays.fill(gains, 1);
    part.hasNewBand = false;
    float level = Math.max(slice.level, laterLevel);
    for (int bin = 0; bin < SIZE; bin++) {
      if (slice.smooth[bin] > KNOWN * slice.level && gains[bin] == 1) {
        boolean known = part.start < knownUntil[bin];
        if (known || standsOut(slice.smooth[bin], before[bin], level)) {
          part.hasNewBand |= !known;
          notch(slice, gains, bin, 1);
          notch(slice, gains, bin - 1, -1);
        }
      }
    }
    Samples.multiply(slice.spectrum, 0, part.gains, 0, part.samples, 0, SIZE);
    fft.inverse(part.samples, 0, part.samples, 0);
    Samples.scale(part.samples, 0, SIZE, 1f / SIZE);
  }

  private static boolean standsOut(float power, float before, float level) {
    return power > SUDDEN * level || (power > LASTING * level && before > LASTING * level);
  }

  private static void notch(Slice slice, float[] gains, int from, int direction) {
    for (int bin = from; gains[wrap(bin)] == 1; bin += direction) {
      float power = 0.5f * slice.at(bin) + 0.25f * (slice.at(bin - 1) + slice.at(bin + 1));
      if (!(power > SKIRT * slice.level)) {
        return;
      }
      gains[wrap(bin)] = slice.level / power;
    }
  }

  private void removeClicks() {
    float power = (float) Samples.sum(ahead.slice.power, 0, SIZE) / (SIZE * EPOCH);
    if (clicks.look(ahead.samples, MARGIN, power)) {
      fft.inverse(ahead.gains, 0, output, 0);
      Samples.scale(output, SIZE - RESPONSE_REACH, 1f / SIZE, 0, response, 0, RESPONSE_REACH);
      Samples.scale(output, 0, 1f / SIZE, 0, response, RESPONSE_REACH, RESPONSE_REACH);
      clicks.remove(recent.samples(), recent.offset(ahead.start + MARGIN), response, CLICK_WINDOW);
      current.stale = true;
      ahead.stale = true;
    }
  }

  private void learn() {
    Slice slice = current.slice;
    float level = Math.max(slice.level, ahead.slice.level);
    for (int bin = 0; bin < SIZE; bin++) {
      if (current.gains.i()[bin] < 1 && standsOut(slice.smooth[bin], twoBack[bin], level)) {
        remember(bin, current.start);
      }
    }
    findings.addSlice(slice, current.gains.i(), LASTING * level);
    if (current.gains.i()[0] < 1) {
      findings.addMovingDc(slice.dcI - dcI, slice.dcQ - dcQ);
    }
    System.arraycopy(oneBack, 0, twoBack, 0, SIZE);
    System.arraycopy(slice.smooth, 0, oneBack, 0, SIZE);
  }

  private void remember(int bin, long now) {
    knownUntil[bin] = now + MEMORY;
    neededUntil = Math.max(neededUntil, now + MEMORY);
  }
}
