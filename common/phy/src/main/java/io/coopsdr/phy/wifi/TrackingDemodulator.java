package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.DATA;
import static io.coopsdr.phy.wifi.Carriers.SIZE;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns a frame into soft bits with a channel and a noise for every carrier of every symbol: first
 * in one pass of the {@link ChannelTracker}, and then from each code word that the decoder offers.
 */
final class TrackingDemodulator {
  /** The training and SIGNAL come first in {@link #symbols}. */
  private static final int FIRST_DATA = 2;

  /** A frame is given up once successive symbols together lack this many bits a carrier. */
  private static final double HOPELESS_BITS = 4;

  private final ChannelTracker tracker;
  private final ChannelInterpolator interpolator = new ChannelInterpolator();
  private final NoiseTracker noise = new NoiseTracker();
  private final PhaseJitter jitter = new PhaseJitter();
  private final IqBuffer scratch = new IqBuffer(SIZE);
  private final List<TrackedSymbol> store = new ArrayList<>();
  private List<TrackedSymbol> symbols = List.of();

  TrackingDemodulator(SymbolReader reader) {
    tracker = new ChannelTracker(reader);
  }

  /**
   * Writes the 48 LLRs of SIGNAL.
   *
   * @return the noise that its likeliest code word leaves, as a share of the training's power
   */
  float demodulateSignal(Training training, float[] llrs) {
    reserve(FIRST_DATA);
    tracker.start(training, symbols.get(0));
    return tracker.next(training, SignalField.RATE, 0, symbols.get(1), llrs);
  }

  /** Writes the LLRs of the data symbols; false if it met a stretch that no decoder can cross. */
  boolean demodulateData(Training training, SignalField signal, float[] llrs) {
    demodulateSignal(training, llrs);
    WifiRate rate = signal.rate();
    int maxShift = Demodulator.maxDriftSamples(signal.symbolCount());
    // The capacity 1 dB below the SNR at which the code loses a tenth of its frames.
    double neededBits = 0.25 + 1.2 * rate.dataBitsPerSymbol() / DATA.length;
    double lackingBits = 0;
    for (int n = FIRST_DATA; n < FIRST_DATA + signal.symbolCount(); n++) {
      grow(n + 1);
      tracker.next(training, rate, maxShift, store.get(n), llrs);
      double lack = Math.min(neededBits - store.get(n).capacityBits(), HOPELESS_BITS / 3);
      lackingBits = Math.max(0, lackingBits + lack);
      if (!(lackingBits <= HOPELESS_BITS)) {
        return false;
      }
    }
    reserve(FIRST_DATA + signal.symbolCount());
    return true;
  }

  /** Writes the LLRs again, taking these rate-1/2 coded bits as what was sent. */
  void refine(WifiRate rate, byte[] coded, float[] llrs) {
    int stride = 2 * rate.dataBitsPerSymbol();
    for (int n = FIRST_DATA; n < symbols.size(); n++) {
      SymbolDecider.map(coded, (n - FIRST_DATA) * stride, rate, symbols.get(n).sent);
    }
    interpolator.interpolate(symbols);
    jitter.start();
    for (int n = 1; n < symbols.size(); n++) {
      TrackedSymbol symbol = symbols.get(n);
      symbol.distrustOddPilot();
      symbol.fitGain(Carriers.USED);
      double radians = symbol.gainRadians();
      double gain = Math.sqrt(symbol.gainI * symbol.gainI + symbol.gainQ * symbol.gainQ);
      symbol.turnBack(radians * jitter.update(radians, gain));
      symbol.measureError(scratch);
    }
    measureNoise();
    for (int n = FIRST_DATA; n < symbols.size(); n++) {
      SymbolDecider.distrustOutliers(symbols.get(n), rate);
      Demapper.demap(symbols.get(n), rate, llrs, (n - FIRST_DATA) * stride);
    }
  }

  /** What the latest frame's first pass found. */
  ChannelTracker tracker() {
    return tracker;
  }

  /** The latest frame's SNR on a used carrier, from the means of its power and its noise. */
  double carrierSnr() {
    double power = 0, error = 0;
    for (int n = 1; n < symbols.size(); n++) {
      power += Samples.energy(symbols.get(n).channel, 0, SIZE) / Carriers.USED.length;
      error += symbols.get(n).level;
    }
    return power / error;
  }

  /** The equalised points of the latest frame's first data symbols. */
  IqBuffer constellation() {
    int count = Math.min(symbols.size() - FIRST_DATA, Demodulator.CONSTELLATION_SYMBOLS);
    IqBuffer points = new IqBuffer(count * DATA.length);
    for (int s = 0; s < count; s++) {
      TrackedSymbol symbol = symbols.get(FIRST_DATA + s);
      Samples.multiplyConjugate(symbol.received, 0, symbol.channel, 0, scratch, 0, SIZE);
      for (int n = 0; n < DATA.length; n++) {
        float power = symbol.channelPower(DATA[n]);
        Samples.scale(scratch, DATA[n], power > 0 ? 1 / power : 0, 0, points, n * count + s, 1);
      }
    }
    return points;
  }

  /** Each symbol's noise is the mean of what the symbols before it and those after it expect. */
  private void measureNoise() {
    noise.start(symbols.get(1).level);
    for (int n = 1; n < symbols.size(); n++) {
      TrackedSymbol symbol = symbols.get(n);
      noise.fill(symbol, noise.level());
      noise.update(symbol.error, noise.measure(symbol.error));
    }
    for (int n = symbols.size() - 1; n > 0; n--) {
      TrackedSymbol symbol = symbols.get(n);
      float measured = noise.measure(symbol.error);
      float level = NoiseTracker.believed((symbol.level + noise.level()) / 2, measured);
      float before = 1 / symbol.level;
      for (int c : Carriers.USED) {
        symbol.noise[c] = level * (before * symbol.noise[c] + noise.shape(c)) / 2;
      }
      symbol.level = level;
      noise.update(symbol.error, measured);
    }
  }

  private void reserve(int count) {
    grow(count);
    symbols = store.subList(0, count);
  }

  private void grow(int count) {
    while (store.size() < count) {
      store.add(new TrackedSymbol());
    }
  }
}
