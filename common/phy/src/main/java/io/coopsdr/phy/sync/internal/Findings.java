package io.coopsdr.phy.sync.internal;

import static io.coopsdr.phy.sync.internal.Cleaner.EPOCH;
import static io.coopsdr.phy.sync.internal.Slice.SIZE;
import static io.coopsdr.phy.sync.internal.Slice.wrap;

import io.coopsdr.phy.sync.Interference;
import io.coopsdr.phy.sync.Interference.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Adds up what was taken out, by frequency, and turns it into a list for the user. */
public final class Findings {
  /** Peaks this many bins apart belong to one signal, as the two tones of FSK do. */
  private static final int SAME_SIGNAL_BINS = 16;

  // The bins in order of frequency. Neighbours on both sides must not be joined across the ends.
  private static final int LOWEST = -SIZE / 2;
  private static final int HIGHEST = SIZE / 2 - 1;

  /** A signal has ended when it has been gone for this many slices. */
  private static final int PAUSE_SLICES = 4;

  private static final int LATELY_EPOCHS = 512;

  /** Less than this is the edge of something else. */
  private static final int MIN_SAMPLES = 4 * EPOCH;

  /** Where the modems' band ends, in cycles per sample. */
  private static final double BAND_EDGE = 0.415;

  /**
   * For each bin: the energy of bands; and the time, starts and tone energy of what peaked there.
   */
  private final double[] bandEnergy = new double[SIZE];

  private final long[] bandSamples = new long[SIZE];
  private final long[] toneSamples = new long[SIZE];
  private final long[] starts = new long[SIZE];
  private final double[] toneEnergy = new double[SIZE];
  private final double[] toneFrequency = new double[SIZE];
  private final long[] lastSeen = new long[SIZE];
  private long epochs = PAUSE_SLICES + 1;
  private long samples;
  private long clicks;
  private long blanked;
  private long clicksLatelyUntil;
  private double clickEnergy;
  private float noisePower;
  private float loudestPower;
  private float lastPower;
  private float powerBefore;

  Findings() {}

  /** Joins several antennas' lists. What more than one found is given where it stood out most. */
  public static List<Interference> ofAntennas(List<List<Interference>> antennas) {
    if (antennas.size() == 1) {
      return antennas.get(0);
    }
    List<Interference> all = new ArrayList<>();
    antennas.forEach(all::addAll);
    all.sort(Comparator.comparingDouble(one -> -one.power() / one.noisePower()));
    List<Interference> distinct = new ArrayList<>();
    for (Interference one : all) {
      if (distinct.stream()
          .noneMatch(
              other ->
                  other.kind() == one.kind()
                      && Math.abs(other.centre() - one.centre()) * SIZE
                          < 2 + other.width() * SIZE / 2)) {
        distinct.add(one);
      }
    }
    return distinct;
  }

  void addEpoch() {
    samples += EPOCH;
    epochs++;
  }

  /** Leaves samples that were not received out of the rates. */
  void discount(int count) {
    samples -= count;
  }

  /**
   * Follows the lowest power that three epochs in a row stay under, so that the edge of a gap does
   * not count: down at once, and up by 1 dB in 230,000 samples.
   */
  void addBackground(float power) {
    if (power > 0 && lastPower > 0 && powerBefore > 0) {
      float held = Math.max(power, Math.max(lastPower, powerBefore));
      noisePower = noisePower == 0 ? held : Math.min(1.00025f * noisePower, held);
    }
    loudestPower = Math.max(loudestPower, Math.min(power, Math.min(lastPower, powerBefore)));
    powerBefore = lastPower;
    lastPower = power;
  }

  void addBlanked(float power, boolean startsClick) {
    blanked++;
    clicksLatelyUntil = epochs + LATELY_EPOCHS;
    clicks += startsClick ? 1 : 0;
    clickEnergy += power;
  }

  boolean hadClicksLately() {
    return epochs < clicksLatelyUntil;
  }

  void addTone(double cyclesPerSample, double power, int count, boolean isNew) {
    int bin = wrap((int) Math.round(cyclesPerSample * SIZE));
    toneFrequency[bin] = cyclesPerSample;
    toneEnergy[bin] += power * count;
    toneSamples[bin] += count;
    see(bin, isNew);
  }

  /** Counts each notch of a slice in which a bin's smoothed power is above {@code bar}. */
  void addSlice(Slice slice, float[] gains, float bar) {
    // The wanted level is a highest median, which lies this far above the mean of noise.
    addBackground(slice.level / EPOCH / 1.1f);
    for (int bin = 0; bin < SIZE; bin++) {
      if (gains[bin] < 1) {
        bandEnergy[bin] += slice.power[bin] / SIZE;
        if (slice.smooth[bin] > bar && isPeak(slice.smooth, bin)) {
          bandSamples[bin] += EPOCH;
          see(bin, true);
        }
      }
    }
  }

  /** What a signal across 0 Hz adds to a slice's DC, which is not in its spectrum. */
  void addMovingDc(double i, double q) {
    bandEnergy[0] += EPOCH * (i * i + q * q);
  }

  /** The highest nearby, and not a side lobe of something far stronger. */
  private static boolean isPeak(float[] power, int bin) {
    for (int away = 1; away <= 4 * SAME_SIGNAL_BINS; away++) {
      float bar = away <= SAME_SIGNAL_BINS ? power[bin] : 100 * power[bin];
      if (power[wrap(bin + away)] > bar || power[wrap(bin - away)] >= bar) {
        return false;
      }
    }
    return true;
  }

  private void see(int bin, boolean mayBeNew) {
    long latest = 0;
    for (int away = -SAME_SIGNAL_BINS; mayBeNew && away <= SAME_SIGNAL_BINS; away++) {
      latest = Math.max(latest, lastSeen[wrap(bin + 2 * away)]);
      latest = Math.max(latest, lastSeen[wrap(bin + 2 * away + 1)]);
    }
    starts[bin] += mayBeNew && epochs - latest > PAUSE_SLICES ? 1 : 0;
    lastSeen[bin] = epochs;
  }

  /** What was found since the last call, strongest first. */
  List<Interference> take() {
    List<Interference> found = new ArrayList<>();
    // What is left of a keyed signal's two edges looks like clicks. So do the few samples of
    // another relay's burst that a relay hears around its own, but those are no louder than frames.
    if (clicks > 2 * Arrays.stream(starts).sum() && clickEnergy > 2 * loudestPower * blanked) {
      found.add(finding(Kind.CLICKS, 0, 1, clickEnergy, blanked, clicks));
    }
    for (int first = nextSeen(LOWEST); first <= HIGHEST; ) {
      int last = first;
      for (int bin = first; bin <= Math.min(HIGHEST, last + SAME_SIGNAL_BINS); bin++) {
        last = wasSeen(bin) ? bin : last;
      }
      describe(first, last, found);
      first = nextSeen(last + 1);
    }
    found.sort(Comparator.comparingDouble(Interference::power).reversed());
    clear();
    return List.copyOf(found);
  }

  private boolean wasSeen(int bin) {
    return bandSamples[wrap(bin)] + toneSamples[wrap(bin)] > 0;
  }

  private int nextSeen(int from) {
    int bin = from;
    while (bin <= HIGHEST && !wasSeen(bin)) {
      bin++;
    }
    return bin;
  }

  /** One signal may pass for a tone at times and for a band at others; the longer time names it. */
  private void describe(int first, int last, List<Interference> found) {
    long asBand = 0, asTone = 0, begun = 0;
    double ofTones = 0, moment = 0;
    for (int bin = first; bin <= last; bin++) {
      asBand += bandSamples[wrap(bin)];
      asTone += toneSamples[wrap(bin)];
      begun += starts[wrap(bin)];
      ofTones += toneEnergy[wrap(bin)];
      moment += toneEnergy[wrap(bin)] * toneFrequency[wrap(bin)];
    }
    if (asBand + asTone < MIN_SAMPLES) {
      return;
    }
    int from = Math.max(LOWEST, first - SAME_SIGNAL_BINS / 2);
    int to = Math.min(HIGHEST, last + SAME_SIGNAL_BINS / 2);
    double energy = 0;
    for (int bin = from; bin <= to; bin++) {
      energy += bandEnergy[wrap(bin)];
    }
    if (asTone > asBand) {
      found.add(finding(Kind.TONE, moment / ofTones, 0, energy + ofTones, asBand + asTone, begun));
      return;
    }
    double low = quantile(from, 0.025 * energy), high = quantile(from, 0.975 * energy);
    double centre = (low + high) / 2;
    Kind kind = Math.abs(centre) > BAND_EDGE ? Kind.NEIGHBOUR : Kind.NARROWBAND;
    // A wide signal has several peaks in a slice, so no more than the whole time counts.
    long time = Math.min(asBand + asTone, Math.max(samples, MIN_SAMPLES));
    found.add(finding(kind, centre, high - low, energy + ofTones, time, begun));
  }

  /** The frequency below which the bins from {@code from} on hold this much. */
  private double quantile(int from, double energy) {
    int bin = from;
    double left = energy;
    for (; bin < HIGHEST && left > bandEnergy[wrap(bin)]; bin++) {
      left -= bandEnergy[wrap(bin)];
    }
    return (bin - 0.5 + (left > 0 ? Math.min(1, left / bandEnergy[wrap(bin)]) : 0)) / SIZE;
  }

  private Interference finding(
      Kind kind, double centre, double width, double energy, long count, long begun) {
    double all = Math.max(samples, Math.max(count, 1));
    return new Interference(
        kind, centre, width, energy / Math.max(count, 1), noisePower, count / all, begun / all);
  }

  private void clear() {
    Arrays.fill(bandEnergy, 0);
    Arrays.fill(bandSamples, 0);
    Arrays.fill(toneSamples, 0);
    Arrays.fill(starts, 0);
    Arrays.fill(toneEnergy, 0);
    samples = 0;
    clicks = 0;
    blanked = 0;
    clickEnergy = 0;
    // Relays go on answering for a while after the last frame.
    loudestPower *= 0.8f;
  }
}
