package io.coopsdr.phy.wifi;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds steady tones in the history and subtracts them from it. Each epoch of 256 samples is
 * cleaned with a prediction from the epochs before, so nothing is delayed. Without a tone it costs
 * nothing.
 */
final class SpurCanceller {
  static final int EPOCH = 256;

  /** A tone is found in this many samples, which are then cleaned in arrears. */
  static final int SEARCH_SAMPLES = 4 * EPOCH;

  private static final int MAX_TONES = 4;

  /** Noise repeats this well at the end of one epoch in 300; a preamble, of two in a row. */
  private static final double MIN_COHERENCE = 0.2;

  private static final double MIN_POWER_SHARE = 0.1;

  /** The rest after a vain search, so that narrow-band noise cannot keep the FFT busy. */
  private static final int REST_EPOCHS = 28;

  private final SampleHistory history;
  private final List<Tone> tones = new ArrayList<>();
  private final Fft fft = new Fft(SEARCH_SAMPLES);
  private final IqBuffer centred = new IqBuffer(SEARCH_SAMPLES);
  private final IqBuffer work = new IqBuffer(SEARCH_SAMPLES);
  private final IqBuffer means = new IqBuffer(2);
  private final IqBuffer prediction = new IqBuffer(EPOCH);
  private final float[] spectrum = new float[SEARCH_SAMPLES];
  private long epochEnd = EPOCH;
  private long cleaned;
  private int coherentEpochs;

  SpurCanceller(SampleHistory history) {
    this.history = history;
  }

  void restart(long index) {
    tones.clear();
    cleaned = index;
    epochEnd = index + EPOCH;
    coherentEpochs = 0;
  }

  long epochEnd() {
    return epochEnd;
  }

  /** Cleans the samples before {@code limit}, which is not past the epoch's end. */
  void clean(long limit) {
    if (limit > cleaned) {
      if (!tones.isEmpty()) {
        int from = (int) (cleaned - epochEnd + EPOCH);
        int count = (int) (limit - cleaned);
        Samples.addScaled(
            prediction, from, -1, 0, history.samples(), history.offset(cleaned), count);
      }
      cleaned = limit;
    }
  }

  /**
   * Learns from the epoch just cleaned, and starts the next.
   *
   * @param coherence how well its end repeats after 16 samples
   * @return true if a new tone was found, and so the latest {@link #SEARCH_SAMPLES} have changed
   */
  boolean endEpoch(double coherence) {
    if (!tones.isEmpty()) {
      double power = centre(EPOCH);
      tones.removeIf(tone -> !tone.follow(power));
    }
    coherentEpochs = coherence > MIN_COHERENCE || coherentEpochs < 0 ? coherentEpochs + 1 : 0;
    boolean found = false;
    if (coherentEpochs == SEARCH_SAMPLES / EPOCH) {
      found = tones.size() < MAX_TONES && search();
      coherentEpochs = found ? 0 : -REST_EPOCHS;
    }
    if (!tones.isEmpty()) {
      prediction.clear(0, EPOCH);
      for (Tone tone : tones) {
        tone.addTo(prediction, 0, 0, EPOCH, 1);
      }
    }
    epochEnd += EPOCH;
    return found;
  }

  /** Copies the latest samples to {@link #centred} without their mean, and returns their power. */
  private double centre(int count) {
    int offset = history.offset(epochEnd - count);
    Samples.mean(history.samples(), offset, count, means, 0);
    Samples.addConstant(history.samples(), offset, -means.i()[0], -means.q()[0], centred, 0, count);
    return Samples.energy(centred, 0, count) / count;
  }

  private boolean search() {
    double power = centre(SEARCH_SAMPLES);
    fft.forward(centred, 0, work, 0);
    Samples.magnitudeSquared(work, 0, spectrum, 0, SEARCH_SAMPLES);
    int peak = 0;
    for (int bin = 1; bin < SEARCH_SAMPLES; bin++) {
      peak = spectrum[bin] > spectrum[peak] ? bin : peak;
    }
    // The turn between the two halves gives the frequency; the second round is nearly unbiased.
    int half = SEARCH_SAMPLES / 2;
    double frequency = (double) peak / SEARCH_SAMPLES;
    for (int round = 0; round < 2; round++) {
      measureHalves(frequency);
      Samples.dot(means, 1, means, 0, 1, work, 0);
      frequency += Math.atan2(work.q()[0], work.i()[0]) / (2 * Math.PI * half);
    }
    measureHalves(frequency);
    double early = Samples.energy(means, 0, 1);
    double late = Samples.energy(means, 1, 1);
    if (!(Math.min(early, late) > Math.max(MIN_POWER_SHARE * power, Math.max(early, late) / 2))) {
      return false;
    }
    double i = (means.i()[0] + means.i()[1]) / 2;
    double q = (means.q()[0] + means.q()[1]) / 2;
    double phase = Math.atan2(q, i) / (2 * Math.PI) + frequency * SEARCH_SAMPLES;
    Tone tone = new Tone(frequency, phase, Math.hypot(i, q), power);
    tone.addTo(
        history.samples(),
        history.offset(epochEnd - SEARCH_SAMPLES),
        -SEARCH_SAMPLES,
        SEARCH_SAMPLES,
        -1);
    tones.add(tone);
    return true;
  }

  /** Leaves in {@link #means} the phasor at one frequency in each half of the searched samples. */
  private void measureHalves(double frequency) {
    Mixer.rotate(centred, 0, work, 0, SEARCH_SAMPLES, -frequency, 0);
    Samples.mean(work, 0, SEARCH_SAMPLES / 2, means, 0);
    Samples.mean(work, SEARCH_SAMPLES / 2, SEARCH_SAMPLES / 2, means, 1);
  }

  /** One tone. A Kalman filter follows its phase, and so barely listens while a frame is on. */
  private final class Tone {
    private final double frequency;
    private final RampTracker drift = new RampTracker(1e-7, 1e-9, 0);
    private double phase;
    private double amplitude;

    /** The phase is in cycles at the start of the coming epoch. */
    Tone(double frequency, double phase, double amplitude, double totalPower) {
      this.frequency = frequency;
      this.phase = phase;
      this.amplitude = amplitude;
      double variance = totalPower / (2 * SEARCH_SAMPLES * amplitude * amplitude);
      drift.start(variance, variance, 2.5);
    }

    /** Adds sign times the tone, from {@code from} samples after the epoch's start. */
    void addTo(IqBuffer out, int outOffset, int from, int count, int sign) {
      work.clear(0, count);
      Samples.addConstant(work, 0, (float) amplitude, 0, work, 0, count);
      Mixer.rotate(work, 0, count, cyclesPerSample(), startPhase() + from * cyclesPerSample());
      Samples.addScaled(work, 0, sign, 0, out, outOffset, count);
    }

    /** Learns from what is left of the tone in {@link #centred}; false if it has stopped. */
    boolean follow(double residualPower) {
      Mixer.rotate(centred, 0, work, 0, EPOCH, -cyclesPerSample(), -startPhase());
      Samples.mean(work, 0, EPOCH, means, 0);
      double squared = amplitude * amplitude;
      double left = Samples.energy(means, 0, 1);
      if (left > squared / 4 && left > MIN_POWER_SHARE * residualPower) {
        return false;
      }
      double noise = Math.max(residualPower - left, 1e-8 * squared);
      double information = 2 * EPOCH * squared / noise;
      amplitude += drift.step(information * means.q()[0] / amplitude, information) * means.i()[0];
      phase = (phase + EPOCH * frequency) % 1;
      return true;
    }

    private double cyclesPerSample() {
      return frequency + drift.rate() / (2 * Math.PI * EPOCH);
    }

    /** The filter's value belongs to the middle of the epoch. */
    private double startPhase() {
      return phase + (drift.value() - drift.rate() / 2) / (2 * Math.PI);
    }
  }
}
