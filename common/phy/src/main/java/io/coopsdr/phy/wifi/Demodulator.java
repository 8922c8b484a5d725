package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.SymbolReader.LANES;

import io.coopsdr.phy.dsp.IqBuffer;

/** Turns a frame's symbols into rate-1/2 LLRs, 32 at a time, taking the channel to stand still. */
final class Demodulator {
  static final int CONSTELLATION_SYMBOLS = 8;

  private final SymbolReader reader;
  private final PilotTracker pilots = new PilotTracker();
  private final Demapper demapper = new Demapper();
  private final IqBuffer grid = new IqBuffer(Carriers.SIZE * LANES);
  private final IqBuffer points = new IqBuffer(Carriers.DATA.length * CONSTELLATION_SYMBOLS);
  private ChannelEstimate channel = new ChannelEstimate();
  private int pointSymbols;
  private boolean secondPilotsTurned;

  Demodulator(SymbolReader reader) {
    this.reader = reader;
  }

  /** The most that windows follow a sender's clock in a frame: 120 ppm. */
  static int maxDriftSamples(int symbols) {
    return (symbols * Carriers.SYMBOL_SAMPLES) >> 13;
  }

  /** Writes the 48 LLRs of SIGNAL. */
  void demodulateSignal(Training training, float[] llrs) {
    reader.readGrid(training, training.window(0), 1, grid);
    pilots.start(training, 0);
    pilots.correct(grid, 0, 1, 0, training.channel());
    demapper.demap(grid, 1, SignalField.RATE, training.channel(), llrs, 0);
  }

  /** Writes the LLRs of the first {@code symbols} data symbols. */
  void demodulateData(Training training, WifiRate rate, int symbols, float[] llrs) {
    pointSymbols = 0;
    int maxShift = maxDriftSamples(symbols);
    channel = training.channel();
    pilots.start(training, 1);
    for (int done = 0; done < symbols; done += LANES) {
      int count = Math.min(LANES, symbols - done);
      int shift = Math.max(-maxShift, Math.min(maxShift, (int) Math.rint(pilots.delaySamples())));
      reader.readGrid(training, training.window(1 + done) + shift, count, grid);
      pilots.correct(grid, 1 + done, count, shift, channel);
      if (done == 0) {
        keepPoints(Math.min(count, CONSTELLATION_SYMBOLS));
        checkSecondPilots();
      }
      demapper.demap(grid, count, rate, channel, llrs, done * 2 * rate.dataBitsPerSymbol());
    }
  }

  /** What the pilots showed in the latest frame. */
  PilotTracker pilots() {
    return pilots;
  }

  /** A copy of the equalised points of the latest frame's first data symbols. */
  IqBuffer constellation() {
    IqBuffer copy = new IqBuffer(pointSymbols * Carriers.DATA.length);
    points.copyTo(0, copy, 0, copy.length());
    return copy;
  }

  /**
   * Whether the second data symbol is BPSK on the Q axis. That marks an 802.11n or ac frame, whose
   * SIGNAL field claims 6 Mb/s only to keep older stations quiet.
   */
  boolean isHighThroughput() {
    double onI = 0, onQ = 0;
    for (int n = 0; pointSymbols > 1 && n < Carriers.DATA.length; n++) {
      int at = n * pointSymbols + 1;
      float weight = channel.power(Carriers.DATA[n]);
      onI += weight * points.i()[at] * points.i()[at];
      onQ += weight * points.q()[at] * points.q()[at];
    }
    return onQ > 2 * onI;
  }

  /** Whether that symbol's pilots are 30° or more off as well, as after a step in phase. */
  boolean secondPilotsTurned() {
    return secondPilotsTurned;
  }

  private void checkSecondPilots() {
    float i = 0, q = 0;
    for (int pilot = 0; pilot < Carriers.PILOTS.length; pilot++) {
      int c = Carriers.PILOTS[pilot];
      float yi = grid.i()[c * LANES + 1], yq = grid.q()[c * LANES + 1];
      float hi = channel.gains().i()[c], hq = channel.gains().q()[c];
      i += Carriers.pilot(pilot, 2) * (yi * hi + yq * hq);
      q += Carriers.pilot(pilot, 2) * (yq * hi - yi * hq);
    }
    secondPilotsTurned = Math.abs(q) > 0.58f * i;
  }

  private void keepPoints(int symbols) {
    pointSymbols = symbols;
    for (int n = 0; n < Carriers.DATA.length; n++) {
      channel.equalize(grid, Carriers.DATA[n], points, n * symbols, symbols);
    }
  }
}
