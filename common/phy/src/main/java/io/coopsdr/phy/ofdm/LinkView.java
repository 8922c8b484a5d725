package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.Transpose;
import io.coopsdr.phy.scheme.Branch;
import java.util.Arrays;

/**
 * A segment as one relay's matched filter sees it: transformed at that relay's own carrier, so the
 * relay does not interfere with itself, and scaled so that a tone has the noise power of a sample.
 */
final class LinkView {
  private static final float UNITARY = (float) (1 / Math.sqrt(Segment.FFT_SIZE));

  /** Transforming the taps of this many segments together costs little more than one. */
  private static final int BATCH = 16;

  final RoleGrid role;

  /** The matched filter's output. */
  final IqBuffer tones = new IqBuffer(Segment.GRID);

  /** The same after the other relays' interference has been dealt with. */
  final IqBuffer cleaned = new IqBuffer(Segment.GRID);

  /** The two grids with I and Q swapped, which reads as j times the conjugate. */
  final IqBuffer tonesSwapped = new IqBuffer(tones.q(), tones.i());

  final IqBuffer cleanedSwapped = new IqBuffer(cleaned.q(), cleaned.i());

  /** What this relay is thought to have put on the air, as received. */
  final IqBuffer rebuilt = new IqBuffer(Segment.GRID);

  /** The channel from a unit code entry to {@link #tones}, by bin. */
  final IqBuffer gains = new IqBuffer(Segment.FFT_SIZE);

  /** The same for each symbol, as a grid, if {@link #detailed}, in place of {@link #gains}. */
  final IqBuffer symbolGains = new IqBuffer(Segment.GRID);

  boolean detailed;

  private final IqBuffer symbolTaps = new IqBuffer(Branch.TAPS);
  private final float[] powers = new float[Segment.FFT_SIZE];
  private final Fft fft;
  private final IqBuffer scratch = new IqBuffer(Segment.GRID);
  private final IqBuffer derotation = new IqBuffer(Segment.GRID);

  /** The gains of {@link #BATCH} segments from {@link #batchStart}, as a grid and one by one. */
  private final IqBuffer batch = new IqBuffer(Segment.FFT_SIZE * BATCH);

  private final IqBuffer batchGains = new IqBuffer(Segment.FFT_SIZE * BATCH);
  private int batchStart;
  private int segments;
  private double cfoCyclesPerSample;
  private int windowStart;
  private double tonePower;

  LinkView(RoleGrid role, Fft fft) {
    this.role = role;
    this.fft = fft;
  }

  /** Starts a frame whose FFT windows open {@code windowStart} samples into each symbol. */
  void tune(double cfoCyclesPerSample, int windowStart, int segments) {
    this.segments = segments;
    batchStart = -1;
    this.cfoCyclesPerSample = cfoCyclesPerSample;
    this.windowStart = windowStart;
    Arrays.fill(scratch.i(), UNITARY);
    Arrays.fill(scratch.q(), 0);
    for (int symbol = 0; symbol < Segment.SYMBOLS; symbol++) {
      Mixer.rotate(
          scratch,
          symbol * Segment.FFT_SIZE,
          Segment.FFT_SIZE,
          -cfoCyclesPerSample,
          -phaseCycles(symbol));
    }
    Transpose.gather(
        scratch,
        0,
        Segment.FFT_SIZE,
        Segment.FFT_SIZE,
        Segment.SYMBOLS,
        derotation,
        Segment.SYMBOLS);
  }

  double offsetSubcarriers() {
    return cfoCyclesPerSample * Segment.FFT_SIZE;
  }

  /** The carrier's phase where a symbol's window opens. */
  double phaseCycles(int symbol) {
    return cfoCyclesPerSample * (symbol * Segment.SYMBOL_SAMPLES + windowStart);
  }

  /** Takes in a segment's FFT windows, as a grid, and the relay's taps. */
  void load(IqBuffer windows, Branch.Link link, int segment) {
    detailed = false;
    int lane = segment % BATCH;
    if (batchStart != segment - lane) {
      transformTaps(link, segment - lane);
    }
    batchGains.copyTo(lane * Segment.FFT_SIZE, gains, 0, Segment.FFT_SIZE);
    Samples.magnitudeSquared(gains, 0, powers, 0, Segment.FFT_SIZE);
    transform(windows);
  }

  private void transformTaps(Branch.Link link, int first) {
    batchStart = first;
    batch.clear(0, batch.length());
    for (int lane = 0; lane < Math.min(BATCH, segments - first); lane++) {
      place(link.taps(first + lane), 1, batch, BATCH, lane);
    }
    fft.forward(batch, BATCH);
    Transpose.scatter(batch, BATCH, Segment.FFT_SIZE, BATCH, batchGains, 0, Segment.FFT_SIZE);
  }

  /** The same with each symbol's own taps, for windows that were scaled symbol by symbol. */
  void load(IqBuffer windows, Branch.Link link, int segment, int symbols, float[] scales) {
    detailed = true;
    symbolGains.clear(0, Segment.GRID);
    for (int symbol = 0; symbol < symbols; symbol++) {
      int from = symbol * Segment.SYMBOL_SAMPLES;
      link.taps(segment, from, from + Segment.SYMBOL_SAMPLES, symbolTaps);
      place(symbolTaps, scales[symbol], symbolGains, Segment.SYMBOLS, symbol);
    }
    fft.forward(symbolGains, Segment.SYMBOLS);
    for (int bin : role.bins()) {
      powers[bin] =
          (float) Samples.energy(symbolGains, bin * Segment.SYMBOLS, Segment.SYMBOLS) / symbols;
    }
    transform(windows);
  }

  /** Writes taps at their delays from the window's start, into one lane of a batch. */
  private void place(IqBuffer taps, float gain, IqBuffer out, int lanes, int lane) {
    float scale = gain * role.amplitude() / UNITARY;
    int shift = Segment.PREFIX_SAMPLES - Branch.PRECURSOR - windowStart;
    for (int tap = 0; tap < Branch.TAPS; tap++) {
      int delay = (tap + shift) & (Segment.FFT_SIZE - 1);
      out.i()[delay * lanes + lane] = scale * taps.i()[tap];
      out.q()[delay * lanes + lane] = scale * taps.q()[tap];
    }
  }

  private void transform(IqBuffer windows) {
    Samples.multiply(windows, 0, derotation, 0, tones, 0, Segment.GRID);
    fft.forward(tones, Segment.SYMBOLS);
    double sum = 0;
    for (int bin : role.bins()) {
      sum += power(bin);
    }
    tonePower = sum / role.bins().length;
  }

  float power(int bin) {
    return powers[bin];
  }

  /** The frequency at which a bin arrives in the branch. */
  double cyclesPerSample(int bin) {
    return (double) bin / Segment.FFT_SIZE + cfoCyclesPerSample;
  }

  /** Writes {@link #cleaned}: a grid times the conjugate of each symbol's gains. */
  void match(IqBuffer grid) {
    Samples.multiplyConjugate(grid, 0, symbolGains, 0, cleaned, 0, Segment.GRID);
  }

  /** The mean received power on the relay's own tones. */
  double tonePower() {
    return tonePower;
  }

  /** Fills {@link #rebuilt} from estimates of the symbols. */
  void rebuild(IqBuffer symbols) {
    role.encode(symbols, 1, scratch);
    if (detailed) {
      Samples.multiply(scratch, 0, symbolGains, 0, rebuilt, 0, Segment.GRID);
      return;
    }
    rebuilt.clear(0, Segment.GRID);
    for (int bin : role.bins()) {
      int row = bin * Segment.SYMBOLS;
      Segment.addScaled(
          scratch, row, gains.i()[bin], gains.q()[bin], rebuilt, row, Segment.SYMBOLS);
    }
  }
}
