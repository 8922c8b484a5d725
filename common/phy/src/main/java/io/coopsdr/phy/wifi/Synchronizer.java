package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.GUARD_SAMPLES;
import static io.coopsdr.phy.wifi.Carriers.LONG_TRAINING;
import static io.coopsdr.phy.wifi.Carriers.SIZE;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.wifi.SymbolReader.Tuning;
import java.util.Optional;
import java.util.OptionalInt;

/** Confirms a long training field, and finds its carrier offset and its exact time. */
final class Synchronizer {
  /** How many samples from the guess must have arrived: up to the latest end of SIGNAL. */
  static final int SPAN = 288;

  private static final double MIN_COHERENCE = 0.25;

  /** An SNR of 2 dB. Below it, half a preamble is no match for the whole. */
  private static final double MIN_PART_COHERENCE = 0.6;

  /** Paths are looked for this far on both sides of the strongest; the rest shows the noise. */
  private static final int REACH = 24;

  /** The samples of a training field that repeat 64 later, whatever the echoes. */
  private static final int REPEAT_COUNT = GUARD_SAMPLES + SIZE;

  /** The parts of a preamble that are relied on. */
  enum Trust {
    WHOLE,
    /** The short training was cut off, or differs from the long. */
    LONG_TRAINING,
    /** The short training for frequency, and one long symbol for time and channel. */
    FIRST_LONG_SYMBOL,
    SECOND_LONG_SYMBOL
  }

  /**
   * A frame's time and frequency.
   *
   * @param startSample the first short-training sample on the first strong path
   * @param tuning its origin is the FFT window of the first long training symbol
   * @param cfoVariance of the offset, in (radians per sample)²
   */
  record Sync(long startSample, Tuning tuning, double cfoVariance, Trust trust) {}

  private final SampleHistory history;
  private final SymbolReader reader;
  private final Fft fft = new Fft(SIZE);
  private final ShiftFinder shiftFinder = new ShiftFinder();
  private final Repetition longField = new Repetition();
  private final Repetition shortField = new Repetition();
  private final IqBuffer spectrum = new IqBuffer(SIZE);
  private final IqBuffer other = new IqBuffer(SIZE);
  private final IqBuffer impulse = new IqBuffer(SIZE);
  private final float[] profile = new float[SIZE];

  Synchronizer(SampleHistory history, SymbolReader reader) {
    this.history = history;
    this.reader = reader;
  }

  /** Empty unless a long training field starts within some 50 samples of {@code guess}. */
  Optional<Sync> synchronize(long guess) {
    long probe = guess + GUARD_SAMPLES;
    longField.measure(history, probe, SIZE);
    if (!(longField.coherence() > MIN_COHERENCE)) {
      return Optional.empty();
    }
    double fraction = cycles(longField.productI(), longField.productQ());
    Tuning tuning = new Tuning(probe, fraction / SIZE, longField.meanI(), longField.meanQ());
    reader.read(tuning, probe, spectrum);
    reader.read(tuning, probe + SIZE, other);
    Samples.addScaled(other, 0, 1, 0, spectrum, 0, SIZE);
    return locate(tuning, Trust.WHOLE);
  }

  /**
   * The same on one long symbol, in case a gain step or a click has spoilt the other. The guess
   * must come from the short training.
   */
  Optional<Sync> synchronize(long guess, Trust oneSymbol) {
    long probe = guess + GUARD_SAMPLES;
    shortField.measure(history, probe - Carriers.TRAINING_SAMPLES, SIZE);
    if (!(shortField.coherence() > MIN_PART_COHERENCE)) {
      return Optional.empty();
    }
    double fraction = cycles(shortField.productI(), shortField.productQ());
    Tuning tuning = new Tuning(probe, fraction / SIZE, shortField.meanI(), shortField.meanQ());
    reader.read(tuning, oneSymbol == Trust.FIRST_LONG_SYMBOL ? probe : probe + SIZE, spectrum);
    return locate(tuning, oneSymbol);
  }

  /** Keeps a frame's timing, and measures its offset again on a part of the preamble. */
  Optional<Sync> retune(Training training, Trust part) {
    Tuning tuning = training.tuning();
    return refineOnOneField(training.startSample(), tuning.origin(), tuning.cfo() * SIZE, part);
  }

  /** Goes on from the long symbol in {@link #spectrum}. */
  private Optional<Sync> locate(Tuning tuning, Trust trust) {
    OptionalInt found = shiftFinder.find(spectrum);
    if (found.isEmpty()) {
      return Optional.empty();
    }
    int shift = found.getAsInt();
    toImpulseResponse(spectrum, shift, impulse);
    int strongest = findPaths(tuning, shift);
    long start = tuning.origin() + firstPath(strongest) - Carriers.LONG_SYMBOL_AT;
    long window = tuning.origin() + bestWindow(strongest);
    double subcarriers = shift + tuning.cfo() * SIZE;
    return trust == Trust.WHOLE
        ? Optional.of(refine(start, window, subcarriers))
        : refineOnOneField(start, window, subcarriers, trust);
  }

  /** Magnitudes are exact; the centred spectrum flips the sign of every other tap. */
  private void toImpulseResponse(IqBuffer received, int shift, IqBuffer taps) {
    for (int c = 0; c < SIZE; c++) {
      taps.i()[c] = LONG_TRAINING[c] * received.i()[wrap(c + shift)];
      taps.q()[c] = LONG_TRAINING[c] * received.q()[wrap(c + shift)];
    }
    fft.inverse(taps, 1);
  }

  /**
   * Fills {@link #profile} with the power of the paths that stand out, and returns how far after
   * the probe the first long symbol begins on the strongest: 16 if the guess was exact.
   */
  private int findPaths(Tuning tuning, int shift) {
    Samples.magnitudeSquared(impulse, 0, profile, 0, SIZE);
    int strongest = 0;
    for (int delay = GUARD_SAMPLES - SIZE / 2; delay < GUARD_SAMPLES + SIZE / 2; delay++) {
      strongest = profile[wrap(delay)] > profile[wrap(strongest)] ? delay : strongest;
    }
    double noise = 0;
    for (int delay = REACH + 1; delay < SIZE - REACH; delay++) {
      noise += profile[wrap(strongest + delay)] / (SIZE - 2 * REACH - 1);
    }
    float peak = profile[wrap(strongest)];
    double floor = Math.min(Math.max(peak / 300, 8 * noise), peak / 2);
    for (int tap = 0; tap < SIZE; tap++) {
      profile[tap] = profile[tap] < floor ? 0 : profile[tap];
    }
    // The symbol repeats, so a guess that is well off may be a period from the truth.
    if (Math.abs(strongest - GUARD_SAMPLES) < GUARD_SAMPLES) {
      return strongest;
    }
    int early = strongest > GUARD_SAMPLES ? strongest - SIZE : strongest;
    boolean isEarly = match(tuning, shift, early) > match(tuning, shift, early + 2 * SIZE);
    return isEarly ? early : early + SIZE;
  }

  /** How strongly the window this far after the probe holds a long symbol on the known paths. */
  private double match(Tuning tuning, int shift, int delay) {
    reader.read(tuning, tuning.origin() + delay, spectrum);
    toImpulseResponse(spectrum, shift, other);
    double i = 0, q = 0;
    for (int tap = 0; tap < SIZE; tap++) {
      if (profile[tap] > 0) {
        int moved = wrap(tap - delay);
        i += other.i()[moved] * impulse.i()[tap] + other.q()[moved] * impulse.q()[tap];
        q += other.q()[moved] * impulse.i()[tap] - other.i()[moved] * impulse.q()[tap];
      }
    }
    return i * i + q * q;
  }

  private int firstPath(int strongest) {
    int delay = strongest - GUARD_SAMPLES;
    while (profile[wrap(delay)] < profile[wrap(strongest)] / 4) {
      delay++;
    }
    return delay;
  }

  /**
   * The window that leaves the least power outside the guard and, after that, centres the paths.
   */
  private int bestWindow(int strongest) {
    int best = strongest;
    double leastCost = Double.POSITIVE_INFINITY;
    for (int window = strongest - GUARD_SAMPLES; window <= strongest; window++) {
      double cost = 0;
      for (int delay = strongest - REACH; delay <= strongest + REACH; delay++) {
        float power = profile[wrap(delay)];
        if (power > 0) {
          int offCentre = Math.abs(delay - window - GUARD_SAMPLES / 2);
          cost +=
              power * (Math.max(offCentre - GUARD_SAMPLES / 2, 0) + 0.002 * offCentre * offCentre);
        }
      }
      if (cost < leastCost) {
        leastCost = cost;
        best = window;
      }
    }
    return best;
  }

  /** Measures the offset again on all that is free of ISI in both training fields. */
  private Sync refine(long start, long window, double roughSubcarriers) {
    longField.measure(history, window - GUARD_SAMPLES, REPEAT_COUNT);
    shortField.measure(history, window - GUARD_SAMPLES - Carriers.TRAINING_SAMPLES, REPEAT_COUNT);
    double coherence = longField.coherence();
    double i = longField.productI();
    double q = longField.productQ();
    // A whole short training has the long one's phasor, within the noise.
    double gapI = shortField.productI() - i;
    double gapQ = shortField.productQ() - q;
    double tolerance = 0.04 + 0.5 * (1 - coherence) / coherence;
    boolean hasShort =
        gapI * gapI + gapQ * gapQ < tolerance * (i * i + q * q)
            && shortField.coherence() > Math.max(2 * coherence - 1.02, coherence / 2);
    if (hasShort) {
      i += shortField.productI();
      q += shortField.productQ();
    }
    Tuning tuning =
        new Tuning(window, nearest(roughSubcarriers, i, q), longField.meanI(), longField.meanQ());
    double variance = cfoVariance(coherence, hasShort ? 2 * REPEAT_COUNT : REPEAT_COUNT);
    return new Sync(start, tuning, variance, hasShort ? Trust.WHOLE : Trust.LONG_TRAINING);
  }

  private Optional<Sync> refineOnOneField(
      long start, long window, double roughSubcarriers, Trust trust) {
    int back = trust == Trust.LONG_TRAINING ? 0 : Carriers.TRAINING_SAMPLES;
    Repetition field = back == 0 ? longField : shortField;
    field.measure(history, window - GUARD_SAMPLES - back, REPEAT_COUNT);
    double coherence = field.coherence();
    if (!(coherence > MIN_PART_COHERENCE)) {
      return Optional.empty();
    }
    double cfo = nearest(roughSubcarriers, field.productI(), field.productQ());
    Tuning tuning = new Tuning(window, cfo, field.meanI(), field.meanQ());
    return Optional.of(new Sync(start, tuning, cfoVariance(coherence, REPEAT_COUNT), trust));
  }

  /** The offset in cycles per sample that turns by this phasor, and is nearest the rough one. */
  private static double nearest(double roughSubcarriers, double i, double q) {
    double rest = cycles(i, q) - roughSubcarriers;
    return (roughSubcarriers + rest - Math.rint(rest)) / SIZE;
  }

  private static double cfoVariance(double coherence, double products) {
    return Math.max(1 / (coherence * coherence) - 1, 0) / (2 * products * SIZE * SIZE);
  }

  private static double cycles(double i, double q) {
    return Math.atan2(q, i) / (2 * Math.PI);
  }

  private static int wrap(int index) {
    return index & (SIZE - 1);
  }
}
