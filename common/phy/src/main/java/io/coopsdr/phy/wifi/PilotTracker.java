package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.CENTRE;
import static io.coopsdr.phy.wifi.Carriers.EDGE;
import static io.coopsdr.phy.wifi.Carriers.PILOTS;
import static io.coopsdr.phy.wifi.Carriers.SIZE;
import static io.coopsdr.phy.wifi.Carriers.SYMBOL_SAMPLES;
import static io.coopsdr.phy.wifi.SymbolReader.LANES;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.internal.RampTracker;

/**
 * Follows the carrier phase φ and the timing error τ through a frame, and takes them out: carrier k
 * of a symbol has turned by φ − 2πkτ/64. Four pilots are too few to trust symbol by symbol, so each
 * of the two has a Kalman filter, which weighs the pilots by their SNR.
 */
final class PilotTracker {
  /** Phase noise: the variance that the phase gains in a symbol, (1.3°)². */
  private static final double PHASE_WANDER = 5e-4;

  private static final double FREQUENCY_WANDER = 3e-7;

  /** Real oscillators are still settling during the preamble, by about 2° a symbol. */
  private static final double SETTLING_VARIANCE = 1e-3;

  /** A clock error of 60 ppm, in samples per symbol, is one standard deviation. */
  private static final double DRIFT_VARIANCE = Math.pow(60e-6 * SYMBOL_SAMPLES, 2);

  private static final double RADIANS_PER_SAMPLE = 2 * Math.PI / SIZE;

  private final RampTracker phase = new RampTracker(PHASE_WANDER, FREQUENCY_WANDER, LANES);
  private final RampTracker timing = new RampTracker(1e-7, 1e-12, 0);
  private final double[] phases = new double[LANES];
  private final IqBuffer rotors = new IqBuffer(LANES);
  private final IqBuffer rotorSteps = new IqBuffer(LANES);
  private final IqBuffer matched = new IqBuffer(PILOTS.length * LANES);
  private double age;
  private double lastPhase;
  private double residualEnergy;
  private int residualCount;

  /** Starts on a frame; symbol 0 is SIGNAL. */
  void start(Training training, int firstSymbol) {
    // The channel estimate holds the phase and timing of the middle of the long training.
    age =
        (double) (training.window(firstSymbol) - training.tuning().origin() - SIZE / 2)
            / SYMBOL_SAMPLES;
    double rateVariance = training.cfoVariance() * SYMBOL_SAMPLES * SYMBOL_SAMPLES;
    phase.start(0, rateVariance + SETTLING_VARIANCE, age);
    timing.start(0, DRIFT_VARIANCE, age);
    lastPhase = 0;
    residualEnergy = 0;
    residualCount = 0;
  }

  /** How many samples late the next symbol is. */
  double delaySamples() {
    return timing.value();
  }

  /** The mean offset so far beyond the tuning's, in cycles per sample. */
  double residualCfo() {
    return lastPhase / (2 * Math.PI * (age - 1) * SYMBOL_SAMPLES);
  }

  /** The noise variance on a carrier, from the pilots so far and the long training together. */
  double noise(Training training) {
    int trainingCount = Carriers.USED.length;
    return (residualEnergy + trainingCount * training.noise()) / (residualCount + trainingCount);
  }

  /** Corrects {@code count} symbols that were read through windows {@code shift} samples late. */
  void correct(IqBuffer grid, int firstSymbol, int count, int shift, ChannelEstimate channel) {
    follow(grid, firstSymbol, count, shift, channel);
    phase.smooth(phases);
    lastPhase = phases[count - 1];
    age += count;
    for (int lane = 0; lane < count; lane++) {
      double delay = timing.value() - (count - lane) * timing.rate() - shift;
      double slope = RADIANS_PER_SAMPLE * delay;
      Phasor.set(rotors, lane, -phases[lane] - EDGE * slope);
      Phasor.set(rotorSteps, lane, slope);
    }
    for (int row = (CENTRE - EDGE) * LANES; row <= (CENTRE + EDGE) * LANES; row += LANES) {
      Samples.multiply(grid, row, rotors, 0, grid, row, LANES);
      Samples.multiply(rotors, 0, rotorSteps, 0, rotors, 0, LANES);
    }
    addResiduals(grid, firstSymbol, count, channel);
  }

  /** Runs both filters over the symbols. */
  private void follow(
      IqBuffer grid, int firstSymbol, int count, int shift, ChannelEstimate channel) {
    double snr = 0, moment = 0, secondMoment = 0;
    for (int c : PILOTS) {
      double pilotSnr = channel.power(c) / channel.noise()[c];
      snr += pilotSnr;
      moment += pilotSnr * (c - CENTRE);
      secondMoment += pilotSnr * (c - CENTRE) * (c - CENTRE);
    }
    // Slope is measured about the pilots' centre of weight, which makes it independent of phase.
    double centre = moment / snr;
    double spread = secondMoment - centre * moment;
    double timingInformation = 2 * spread * RADIANS_PER_SAMPLE * RADIANS_PER_SAMPLE;
    // One timing error serves the whole grid: it moves by a tenth of a sample at most.
    double gridDelay = timing.value() + timing.rate() * (count - 1) / 2;
    match(grid, firstSymbol, count, gridDelay - shift, channel);
    for (int lane = 0; lane < count; lane++) {
      double i = 0, q = 0, tiltI = 0, tiltQ = 0;
      for (int pilot = 0; pilot < PILOTS.length; pilot++) {
        double arm = PILOTS[pilot] - CENTRE - centre;
        i += matched.i()[pilot * LANES + lane];
        q += matched.q()[pilot * LANES + lane];
        tiltI += arm * matched.i()[pilot * LANES + lane];
        tiltQ += arm * matched.q()[pilot * LANES + lane];
      }
      Phasor.set(rotors, lane, phase.value());
      // A signal that has grown since the training must not make the filters overshoot.
      double limit = 2 * Math.min(1, 1.5 * snr / Math.sqrt(i * i + q * q));
      double cos = limit * rotors.i()[lane], sin = limit * rotors.q()[lane];
      phase.step(q * cos - i * sin, 2 * snr);
      double fromGrid = -RADIANS_PER_SAMPLE * (tiltQ * cos - tiltI * sin);
      timing.step(fromGrid + timingInformation * (gridDelay - timing.value()), timingInformation);
    }
  }

  /** Fills {@link #matched} with Y conj(H p) / noise for each pilot, with {@code delay} undone. */
  private void match(
      IqBuffer grid, int firstSymbol, int count, double delay, ChannelEstimate channel) {
    for (int pilot = 0; pilot < PILOTS.length; pilot++) {
      int c = PILOTS[pilot];
      double angle = RADIANS_PER_SAMPLE * delay * (c - CENTRE);
      double cos = Math.cos(angle) / channel.noise()[c], sin = Math.sin(angle) / channel.noise()[c];
      float hi = channel.gains().i()[c], hq = channel.gains().q()[c];
      int row = pilot * LANES;
      Samples.scale(
          grid,
          c * LANES,
          (float) (hi * cos + hq * sin),
          (float) (hi * sin - hq * cos),
          matched,
          row,
          LANES);
      for (int lane = 0; lane < count; lane++) {
        float sign = Carriers.pilot(pilot, firstSymbol + lane);
        matched.i()[row + lane] *= sign;
        matched.q()[row + lane] *= sign;
      }
    }
  }

  /**
   * Measures each pilot's scatter about its own mean, which leaves out the error of the channel
   * estimate. The phase fit has absorbed a little of the noise, at most an eighth.
   */
  private void addResiduals(IqBuffer grid, int firstSymbol, int count, ChannelEstimate channel) {
    for (int pilot = 0; pilot < PILOTS.length; pilot++) {
      int c = PILOTS[pilot];
      float sumI = 0, sumQ = 0, energy = 0;
      for (int lane = 0; lane < count; lane++) {
        float sign = Carriers.pilot(pilot, firstSymbol + lane);
        float i = sign * grid.i()[c * LANES + lane] - channel.gains().i()[c];
        float q = sign * grid.q()[c * LANES + lane] - channel.gains().q()[c];
        sumI += i;
        sumQ += q;
        energy += i * i + q * q;
      }
      residualEnergy += Math.max(energy - (sumI * sumI + sumQ * sumQ) / count, 0);
      residualCount += count - 1;
    }
  }
}
