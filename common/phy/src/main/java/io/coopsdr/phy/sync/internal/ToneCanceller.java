package io.coopsdr.phy.sync.internal;

import static io.coopsdr.phy.sync.internal.Cleaner.EPOCH;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.internal.RampTracker;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds steady tones and subtracts them. Each epoch is cleaned with a prediction from the epochs
 * before, so nothing is delayed, and far less of a frame is lost than to a notch.
 */
final class ToneCanceller {
  private static final int SEARCH = 4 * EPOCH;
  private static final int MAX_TONES = 4;

  /** A tone's bin stands this far above the mean of those on either side. */
  private static final double MIN_PROMINENCE = 25;

  private static final double MIN_POWER_SHARE = 0.03;

  /** A tone is steady if it has one phasor in this many pieces of the search. */
  private static final int PIECES = 8;

  /** A prediction has failed if its error is this share of an epoch's power. */
  private static final double MAX_ERROR_SHARE = 0.1;

  private final Recent recent;
  private final BandFilter filter;
  private final Findings findings;
  private final List<Tone> tones = new ArrayList<>();
  private final Fft fft = new Fft(SEARCH);
  private final IqBuffer centred = new IqBuffer(Recent.KEPT);
  private final IqBuffer work = new IqBuffer(Recent.KEPT);
  private final IqBuffer means = new IqBuffer(PIECES);
  private final IqBuffer prediction = new IqBuffer(EPOCH);
  private final float[] spectrum = new float[SEARCH];

  ToneCanceller(Recent recent, BandFilter filter, Findings findings) {
    this.recent = recent;
    this.filter = filter;
    this.findings = findings;
  }

  void forget() {
    tones.clear();
  }

  /** Cleans samples that start {@code place} samples into their epoch. */
  void subtract(long index, int place, int count) {
    if (!tones.isEmpty()) {
      Samples.addScaled(prediction, place, -1, 0, recent.samples(), recent.offset(index), count);
    }
  }

  /** Predicts the epoch to come. */
  void predict() {
    for (int n = 0; n < tones.size(); n++) {
      tones.get(n).draw(0, EPOCH);
      if (n == 0) {
        work.copyTo(0, prediction, 0, EPOCH);
      } else {
        Samples.addScaled(work, 0, 1, 0, prediction, 0, EPOCH);
      }
    }
  }

  /**
   * Learns from the epoch that has just ended. A tone that has begun to move goes to the filter.
   *
   * @return true if a tone was given up, which changes the last two epochs
   */
  boolean follow(long end) {
    boolean lost = false;
    for (int n = tones.size() - 1; n >= 0; n--) {
      Tone tone = tones.get(n);
      if (tone.follow(centre(end, EPOCH))) {
        findings.addTone(tone.cyclesPerSample(), tone.amplitude * tone.amplitude, EPOCH, false);
      } else {
        giveUp(tones.remove(n), end);
        lost = true;
      }
    }
    return lost;
  }

  /**
   * Looks for new tones, and takes them out of the last {@code arrears} samples: from where each
   * began, or fading in so that a filter behind sees no edge.
   */
  boolean search(long end, int arrears, boolean fadeIn) {
    int before = tones.size();
    while (tones.size() < MAX_TONES && findOne(end)) {
      Tone tone = tones.get(tones.size() - 1);
      centre(end, arrears);
      tone.draw(-arrears, arrears);
      int from = fadeIn ? 0 : changePoint(arrears, 1);
      if (fadeIn) {
        fadeIn();
      }
      int count = arrears - from;
      Samples.addScaled(work, from, -1, 0, recent.samples(), recent.offset(end - count), count);
      findings.addTone(tone.frequency, tone.amplitude * tone.amplitude, count, true);
      if (count < SEARCH) {
        break;
      }
    }
    return tones.size() > before;
  }

  /** Undoes the subtraction: sharply where a tone stopped, and gently if something goes on. */
  private void giveUp(Tone tone, long end) {
    int count = 2 * EPOCH;
    centre(end, count);
    tone.draw(-count, count);
    int from = changePoint(count, -1);
    Samples.addScaled(work, from, 1, 0, centred, from, count - from);
    double after = Samples.energy(centred, from, count - from) / Math.max(count - from, 1);
    if (from == count || after > tone.background + tone.amplitude * tone.amplitude / 4) {
      from = 0;
      fadeIn();
      filter.expect(tone.frequency, end);
    }
    int offset = recent.offset(end - count + from);
    Samples.addScaled(work, from, 1, 0, recent.samples(), offset, count - from);
  }

  /** The likeliest place from which {@link #centred} holds {@code sign} times {@link #work}. */
  private int changePoint(int count, int sign) {
    int best = count;
    double sum = 0, highest = 0;
    for (int n = count - 1; n >= 0; n--) {
      float i = work.i()[n], q = work.q()[n];
      sum += sign * (centred.i()[n] * i + centred.q()[n] * q) - (i * i + q * q) / 2;
      if (sum > highest) {
        highest = sum;
        best = n;
      }
    }
    return best;
  }

  /** Raises the first epoch of {@link #work} from zero. */
  private void fadeIn() {
    Samples.multiply(work, 0, Slice.WINDOW, 0, work, 0, EPOCH);
    Samples.multiply(work, 0, Slice.WINDOW, 0, work, 0, EPOCH);
  }

  /** Copies the latest samples to {@link #centred} without their mean, and returns their power. */
  private double centre(long end, int count) {
    int offset = recent.offset(end - count);
    Samples.mean(recent.samples(), offset, count, means, 0);
    Samples.addConstant(recent.samples(), offset, -means.i()[0], -means.q()[0], centred, 0, count);
    return Samples.energy(centred, 0, count) / count;
  }

  private boolean findOne(long end) {
    double power = centre(end, SEARCH);
    fft.forward(centred, 0, work, 0);
    Samples.magnitudeSquared(work, 0, spectrum, 0, SEARCH);
    int peak = 0;
    for (int bin = 1; bin < SEARCH; bin++) {
      peak = spectrum[bin] > spectrum[peak] ? bin : peak;
    }
    double below = 0, above = 0;
    for (int away = 4; away < 24; away++) {
      below += spectrum[(peak - away) & (SEARCH - 1)] / 20;
      above += spectrum[(peak + away) & (SEARCH - 1)] / 20;
    }
    if (!(spectrum[peak] > MIN_PROMINENCE * Math.max(below, above))) {
      return false;
    }
    // The turn between the two halves gives the frequency; the second round is nearly unbiased.
    double frequency = (double) peak / SEARCH;
    for (int round = 0; round < 2; round++) {
      measure(frequency, 2);
      Samples.dot(means, 1, means, 0, 1, work, 0);
      frequency += Math.atan2(work.q()[0], work.i()[0]) / (Math.PI * SEARCH);
    }
    measure(frequency, PIECES);
    double i = Samples.sum(means.i(), 0, PIECES) / PIECES;
    double q = Samples.sum(means.q(), 0, PIECES) / PIECES;
    double squared = i * i + q * q;
    double ofPieces = Samples.energy(means, 0, PIECES) / PIECES;
    double scatter = 4 * (power - ofPieces) * PIECES / SEARCH + squared / 1000;
    if (!(squared > MIN_POWER_SHARE * power && ofPieces - squared < scatter)) {
      return false;
    }
    double phase = Math.atan2(q, i) / (2 * Math.PI) + frequency * SEARCH;
    return tones.add(new Tone(frequency - Math.rint(frequency), phase, Math.sqrt(squared), power));
  }

  /** Leaves in {@link #means} the phasor at one frequency in each piece of the searched samples. */
  private void measure(double frequency, int pieces) {
    Mixer.rotate(centred, 0, work, 0, SEARCH, -frequency, 0);
    for (int n = 0; n < pieces; n++) {
      Samples.mean(work, n * SEARCH / pieces, SEARCH / pieces, means, n);
    }
  }

  /** One tone. A Kalman filter follows its phase, and so barely listens while a frame is on. */
  private final class Tone {
    private final double frequency;
    private final double firstAmplitude;
    private final RampTracker drift = new RampTracker(1e-7, 1e-9, 0);
    private double phase;
    private double amplitude;

    /** The power of all else in the last epoch in which the prediction held. */
    private double background;

    /** The phase is in cycles at the start of the coming epoch. */
    Tone(double frequency, double phase, double amplitude, double totalPower) {
      this.frequency = frequency;
      this.phase = phase;
      this.amplitude = amplitude;
      firstAmplitude = amplitude;
      background = totalPower - amplitude * amplitude;
      double variance = totalPower / (2 * SEARCH * amplitude * amplitude);
      drift.start(variance, variance, 2.5);
    }

    /** Writes the tone to {@link #work}, from {@code from} samples after the epoch's start. */
    void draw(int from, int count) {
      work.clear(0, count);
      Samples.addConstant(work, 0, (float) amplitude, 0, work, 0, count);
      Mixer.rotate(work, 0, count, cyclesPerSample(), startPhase() + from * cyclesPerSample());
    }

    /** Learns from what is left of the tone in {@link #centred}; false if it is steady no more. */
    boolean follow(double residualPower) {
      Mixer.rotate(centred, 0, work, 0, EPOCH, -cyclesPerSample(), -startPhase());
      Samples.mean(work, 0, EPOCH, means, 0);
      double squared = amplitude * amplitude;
      double left = Samples.energy(means, 0, 1);
      boolean holds = left < squared / 32 || left < MAX_ERROR_SHARE * residualPower;
      double noise = Math.max(residualPower - left, 1e-8 * squared);
      double information = holds ? 2 * EPOCH * squared / noise : 0;
      amplitude += drift.step(information * means.q()[0] / amplitude, information) * means.i()[0];
      phase = (phase + EPOCH * frequency) % 1;
      background = holds ? residualPower : background;
      return holds && amplitude > firstAmplitude / 2;
    }

    double cyclesPerSample() {
      return frequency + drift.rate() / (2 * Math.PI * EPOCH);
    }

    /** The filter's value belongs to the middle of the epoch. */
    private double startPhase() {
      return phase + (drift.value() - drift.rate() / 2) / (2 * Math.PI);
    }
  }
}
