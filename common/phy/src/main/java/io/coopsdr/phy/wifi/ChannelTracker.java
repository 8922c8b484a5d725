package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.SIZE;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.List;

/**
 * Follows a frame symbol by symbol: predicts the channel, takes the common phase from the pilots,
 * has the decoder decide, and learns channel and noise from that decision. A symbol that fits far
 * worse than those before is tried again as a gain step and as a click.
 *
 * <p>The symbols are scaled so that the training's channel has a mean power of 1.
 */
final class ChannelTracker {
  /** A symbol is mended if its noise is this many times the usual. */
  private static final float SUSPECT = 2;

  /** A mended symbol is kept if this share of its noise is left, or less. */
  private static final float MENDED = 0.7f;

  /** The share of a symbol's phase jump that is put down to frequency. */
  private static final double FREQUENCY_GAIN = 0.05;

  /** The windows follow the mean delay once it is a sample off, by up to 120 ppm. */
  private static final double MAX_SLEW_SAMPLES = 120e-6 * Carriers.SYMBOL_SAMPLES;

  private static final double RADIANS_PER_SAMPLE = 2 * Math.PI / SIZE;

  private final SymbolReader reader;
  private final ChannelSmoother smoother = new ChannelSmoother();
  private final ChannelPredictor predictor = new ChannelPredictor();
  private final NoiseTracker noise = new NoiseTracker();
  private final CarrierTrust trust = new CarrierTrust();
  private final PhaseJitter jitter = new PhaseJitter();
  private final SymbolDecider decider = new SymbolDecider();
  private final SymbolMender mender = new SymbolMender();
  private final TrackedSymbol asRead = new TrackedSymbol();
  private final IqBuffer trained = new IqBuffer(SIZE);
  private final IqBuffer scratch = new IqBuffer(SIZE);
  private final TrackedSymbol together = new TrackedSymbol();
  private Reading best = new Reading();
  private Reading trial = new Reading();

  /**
   * The current symbol on every antenna, as well as it is known; this one's is at {@link #place}.
   */
  private List<TrackedSymbol> heard = List.of();

  private int place;
  private double tilt;
  private int index;
  private double trainedTilt;
  private double delaySamples;
  private double amplitude;
  private double phase;
  private double radiansPerSymbol;
  private double turnedRadians;

  /** One way to read the current symbol. */
  private static final class Reading {
    final TrackedSymbol symbol = new TrackedSymbol();

    /** The factor that undoes a step, here and in all later symbols. */
    final IqBuffer correction = new IqBuffer(1);

    /** The common phase that has been taken out. */
    double radians;

    float level;
  }

  ChannelTracker(SymbolReader reader) {
    this.reader = reader;
  }

  /** Starts on a frame, and writes its training as a symbol of ones. */
  void start(Training training, TrackedSymbol out) {
    double power = training.channel().meanPower();
    amplitude = Math.sqrt(power);
    Samples.scale(training.channel().gains(), 0, (float) (1 / amplitude), 0, trained, 0, SIZE);
    trainedTilt = smoother.flatten(trained);
    noise.start(training.noise() / power);
    predictor.start(trained, noise.level() / 2);
    jitter.start();
    index = 0;
    delaySamples = 0;
    phase = 0;
    radiansPerSymbol = 0;
    turnedRadians = 0;
    trained.copyTo(0, out.received, 0, SIZE);
    trained.copyTo(0, out.channel, 0, SIZE);
    for (int c : Carriers.USED) {
      out.sent.i()[c] = 1;
    }
    noise.fill(out, noise.level());
    trust.start(out);
  }

  /**
   * Reads the next symbol, of which SIGNAL is the first.
   *
   * @param maxShift how far the window may follow the sender's clock
   */
  void read(Training training, int maxShift) {
    int shift = Math.max(-maxShift, Math.min(maxShift, (int) Math.rint(delaySamples)));
    tilt = trainedTilt - RADIANS_PER_SAMPLE * (delaySamples - shift);
    reader.read(training.tuning(), training.window(index) + shift, asRead.received);
    Carriers.tilt(asRead.received, -tilt);
    Samples.scale(asRead.received, 0, SIZE, (float) (1 / amplitude));
    asRead.turnBack(phase);
    predictor.predict(asRead.channel);
    SymbolDecider.addPilots(index, asRead.sent);
    noise.fill(asRead, noise.level());
  }

  /** The symbol that was read, with the pilots' phase taken out, to help other antennas decide. */
  TrackedSymbol glimpse(WifiRate rate) {
    begin(trial);
    followPilots(trial);
    SymbolDecider.distrustOutliers(trial.symbol, rate);
    return trial.symbol;
  }

  /**
   * Decides the symbol that was read, and writes it to {@code out} and to its place among the
   * antennas' symbols, which all have a say in the decision.
   *
   * @param llrs the frame's soft bits, up to the symbol before
   * @return the noise that the decision leaves, as a share of the training's power
   */
  float settle(
      WifiRate rate, List<TrackedSymbol> antennas, int own, TrackedSymbol out, float[] llrs) {
    heard = antennas;
    place = own;
    begin(best);
    decide(best, rate, llrs);
    if (best.level > SUSPECT * noise.level()) {
      mend(true, rate, llrs);
      mend(false, rate, llrs);
    }
    best.symbol.copyTo(out);
    noise.fill(out, NoiseTracker.believed(noise.level(), best.level));
    SymbolDecider.distrustOutliers(out, rate);
    heard.set(place, out);
    return best.level;
  }

  /** How many samples late the next symbol is. */
  double delaySamples() {
    return delaySamples;
  }

  /** The mean offset so far beyond the tuning's, in cycles per sample. */
  double residualCfo() {
    return turnedRadians / (2 * Math.PI * index * Carriers.SYMBOL_SAMPLES);
  }

  private void begin(Reading reading) {
    asRead.copyTo(reading.symbol);
    reading.correction.i()[0] = 1;
    reading.correction.q()[0] = 0;
  }

  private void followPilots(Reading reading) {
    TrackedSymbol symbol = reading.symbol;
    symbol.distrustOddPilot();
    symbol.fitGain(Carriers.PILOTS);
    reading.radians = jitter.trust(symbol.gainVariance) * symbol.gainRadians();
    symbol.turnBack(reading.radians);
  }

  private void decide(Reading reading, WifiRate rate, float[] llrs) {
    TrackedSymbol symbol = reading.symbol;
    followPilots(reading);
    heard.set(place, symbol);
    // Once more if the decisions show that the pilots' phase was off by enough to matter.
    for (int round = 0; round < 2; round++) {
      if (round > 0) {
        noise.fill(symbol, noise.level());
        symbol.distrustOddPilot();
      }
      SymbolDecider.distrustOutliers(symbol, rate);
      decider.decide(Combining.of(heard, together), index, rate, llrs, symbol.sent);
      symbol.fitGain(Carriers.USED);
      double rest = symbol.gainRadians();
      symbol.turnBack(rest);
      reading.radians += rest;
      if (rest * rest < 20 * symbol.gainVariance) {
        break;
      }
    }
    symbol.measureError(scratch);
    reading.level = noise.measure(symbol.error);
  }

  /** Mends from the known carriers and, if that helps, again from the decisions that it gave. */
  private void mend(boolean asStep, WifiRate rate, float[] llrs) {
    float toBeat = Math.min(MENDED * best.level, 0.5f);
    for (int round = 0; round < 2 && best.level > 1.2f * noise.level(); round++) {
      begin(trial);
      double turned = 0;
      if (round > 0) {
        best.symbol.sent.copyTo(0, trial.symbol.sent, 0, SIZE);
        turned = best.radians;
        trial.symbol.turnBack(turned);
      }
      if (asStep) {
        mender.undoStep(trial.symbol, tilt, round > 0, trial.correction);
      } else {
        mender.undoClick(trial.symbol, tilt, round > 0);
      }
      trial.symbol.turnBack(-turned);
      decide(trial, rate, llrs);
      if (!(trial.level < toBeat)) {
        return;
      }
      toBeat = trial.level;
      Reading beaten = best;
      best = trial;
      trial = beaten;
    }
  }

  /**
   * Learns from the settled symbol, and moves on. The oscillators' share of the common phase stays
   * out of the symbol; the rest is channel.
   */
  void learn(TrackedSymbol symbol) {
    index++;
    double gain = Math.sqrt(square(best.symbol.gainI) + square(best.symbol.gainQ));
    double jump = best.radians * jitter.update(best.radians, gain);
    symbol.turnBack(jump - best.radians);
    trust.judge(symbol);
    predictor.update(symbol);
    noise.update(symbol.error, best.level);

    float stepI = best.correction.i()[0], stepQ = best.correction.q()[0];
    amplitude /= Math.sqrt(square(stepI) + square(stepQ));
    turnedRadians += jump + radiansPerSymbol;
    radiansPerSymbol += FREQUENCY_GAIN * jump;
    phase += jump + radiansPerSymbol - Math.atan2(stepQ, stepI);

    Samples.dot(symbol.channel, 1, symbol.channel, 0, SIZE - 1, scratch, 0);
    double late = -Math.atan2(scratch.q()[0], scratch.i()[0]) / RADIANS_PER_SAMPLE;
    delaySamples += Math.copySign(MAX_SLEW_SAMPLES * Math.min(1, late * late), late);
  }

  private static double square(double x) {
    return x * x;
  }
}
