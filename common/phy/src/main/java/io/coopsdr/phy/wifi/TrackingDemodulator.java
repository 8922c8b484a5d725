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
  /** The training and SIGNAL come first among the symbols. */
  private static final int FIRST_DATA = 2;

  /** A frame is given up once successive symbols together lack this many bits a carrier. */
  private static final double HOPELESS_BITS = 4;

  private final SymbolReader reader;
  private final ChannelInterpolator interpolator = new ChannelInterpolator();
  private final NoiseTracker noise = new NoiseTracker();
  private final PhaseJitter jitter = new PhaseJitter();
  private final IqBuffer scratch = new IqBuffer(SIZE);
  private final TrackedSymbol together = new TrackedSymbol();
  private final List<Antenna> pool = new ArrayList<>();

  /** One symbol on each antenna. */
  private final List<TrackedSymbol> heard = new ArrayList<>();

  private List<Antenna> antennas = List.of();
  private List<Training> trainings = List.of();
  private int symbolCount;

  /** Each antenna follows its own channel, on decisions that all of them make together. */
  private record Antenna(ChannelTracker tracker, List<TrackedSymbol> store) {
    TrackedSymbol symbol(int index) {
      while (store.size() <= index) {
        store.add(new TrackedSymbol());
      }
      return store.get(index);
    }
  }

  TrackingDemodulator(SymbolReader reader) {
    this.reader = reader;
  }

  /**
   * Writes the 48 LLRs of SIGNAL.
   *
   * @return the noise that its likeliest code word leaves, as a share of the training's power
   */
  float demodulateSignal(Training training, float[] llrs) {
    trainings = training.antennas();
    while (pool.size() < trainings.size()) {
      pool.add(new Antenna(new ChannelTracker(reader), new ArrayList<>()));
    }
    antennas = pool.subList(0, trainings.size());
    for (int a = 0; a < antennas.size(); a++) {
      antennas.get(a).tracker().start(trainings.get(a), antennas.get(a).symbol(0));
    }
    symbolCount = FIRST_DATA;
    return next(1, SignalField.RATE, 0, llrs);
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
      next(n, rate, maxShift, llrs);
      double lack = Math.min(neededBits - combined(n).capacityBits(), HOPELESS_BITS / 3);
      lackingBits = Math.max(0, lackingBits + lack);
      if (!(lackingBits <= HOPELESS_BITS)) {
        return false;
      }
    }
    symbolCount = FIRST_DATA + signal.symbolCount();
    return true;
  }

  /** Takes a symbol through every antenna's tracker, writes its LLRs and returns its noise. */
  private float next(int index, WifiRate rate, int maxShift, float[] llrs) {
    heard.clear();
    for (int a = 0; a < antennas.size(); a++) {
      ChannelTracker tracker = antennas.get(a).tracker();
      tracker.read(trainings.get(a), maxShift);
      heard.add(a == 0 ? antennas.get(a).symbol(index) : tracker.glimpse(rate));
    }
    float level = 0;
    for (int a = 0; a < antennas.size(); a++) {
      float own =
          antennas.get(a).tracker().settle(rate, heard, a, antennas.get(a).symbol(index), llrs);
      level = a == 0 ? own : level * own / (level + own);
    }
    demap(index, rate, llrs);
    for (int a = 0; a < antennas.size(); a++) {
      antennas.get(a).tracker().learn(antennas.get(a).symbol(index));
    }
    return level;
  }

  /** Writes the LLRs again, taking these rate-1/2 coded bits as what was sent. */
  void refine(WifiRate rate, byte[] coded, float[] llrs) {
    for (Antenna antenna : antennas) {
      refine(antenna.store().subList(0, symbolCount), rate, coded);
    }
    for (int n = FIRST_DATA; n < symbolCount; n++) {
      demap(n, rate, llrs);
    }
  }

  private void refine(List<TrackedSymbol> symbols, WifiRate rate, byte[] coded) {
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
    measureNoise(symbols);
    for (int n = FIRST_DATA; n < symbols.size(); n++) {
      SymbolDecider.distrustOutliers(symbols.get(n), rate);
    }
  }

  private void demap(int index, WifiRate rate, float[] llrs) {
    int at = Math.max(index - FIRST_DATA, 0) * 2 * rate.dataBitsPerSymbol();
    Demapper.demap(combined(index), rate, llrs, at);
  }

  private TrackedSymbol combined(int index) {
    for (int a = 0; a < antennas.size(); a++) {
      heard.set(a, antennas.get(a).symbol(index));
    }
    return Combining.of(heard, together);
  }

  /** What the latest frame's first pass found on its best antenna. */
  ChannelTracker tracker() {
    return antennas.get(0).tracker();
  }

  /** The latest frame's SNR on a used carrier, from each antenna's mean power and mean noise. */
  double carrierSnr() {
    double snr = 0;
    for (Antenna antenna : antennas) {
      double power = 0, error = 0;
      for (int n = 1; n < symbolCount; n++) {
        power += Samples.energy(antenna.symbol(n).channel, 0, SIZE) / Carriers.USED.length;
        error += antenna.symbol(n).level;
      }
      snr += power / error;
    }
    return snr;
  }

  /** The equalised points of the latest frame's first data symbols. */
  IqBuffer constellation() {
    int count = Math.min(symbolCount - FIRST_DATA, Demodulator.CONSTELLATION_SYMBOLS);
    IqBuffer points = new IqBuffer(count * DATA.length);
    for (int s = 0; s < count; s++) {
      TrackedSymbol symbol = combined(FIRST_DATA + s);
      Samples.multiplyConjugate(symbol.received, 0, symbol.channel, 0, scratch, 0, SIZE);
      for (int n = 0; n < DATA.length; n++) {
        float power = symbol.channelPower(DATA[n]);
        Samples.scale(scratch, DATA[n], power > 0 ? 1 / power : 0, 0, points, n * count + s, 1);
      }
    }
    return points;
  }

  /** Each symbol's noise is the mean of what the symbols before it and those after it expect. */
  private void measureNoise(List<TrackedSymbol> symbols) {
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
}
