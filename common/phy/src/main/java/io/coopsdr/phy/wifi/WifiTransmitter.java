package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.Carriers.GUARD_SAMPLES;
import static io.coopsdr.phy.wifi.Carriers.PREAMBLE_SAMPLES;
import static io.coopsdr.phy.wifi.Carriers.SIZE;
import static io.coopsdr.phy.wifi.Carriers.SYMBOL_SAMPLES;
import static io.coopsdr.phy.wifi.Carriers.TRAINING_SAMPLES;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Transpose;
import io.coopsdr.phy.fec.Bits;
import io.coopsdr.phy.fec.ConvolutionalCode;
import io.coopsdr.phy.fec.Scrambler;
import java.util.Arrays;
import java.util.Objects;

/** Turns a PSDU into an 802.11a/g/p frame. An instance serves one thread. */
public final class WifiTransmitter {
  /** The level for a radio: peaks 14 dB above the mean still fit in full scale. */
  public static final double ON_AIR_RMS = 0.2;

  /** The level of the standard's equations and worked example. */
  public static final double STANDARD_RMS = Math.sqrt(52) / SIZE;

  private static final int SEEDS = 127;
  private static final int LANES = 32;

  private final float carrierAmplitude;
  private final boolean windowed;
  private final Fft fft = new Fft(SIZE);
  private final IqBuffer preamble = new IqBuffer(PREAMBLE_SAMPLES);
  private final IqBuffer grid = new IqBuffer(SIZE * LANES);
  private final float[] levels = new float[8];
  private final byte[] bits = new byte[WifiRate.MAX_DATA_BITS];
  private final byte[] coded = new byte[2 * WifiRate.MAX_DATA_BITS];
  private int lastSeed;

  /** A transmitter at {@link #ON_AIR_RMS}, without the window. */
  public WifiTransmitter() {
    this(ON_AIR_RMS, false);
  }

  /**
   * A transmitter at any level. The standard's optional window averages across each join between
   * symbols, which narrows the spectrum and makes a frame one sample longer.
   */
  public WifiTransmitter(double rms, boolean windowed) {
    this.carrierAmplitude = (float) (rms / Math.sqrt(Carriers.USED.length));
    this.windowed = windowed;
    writeTraining(Carriers.SHORT_TRAINING, 1, 0);
    writeTraining(Carriers.LONG_TRAINING, 0, TRAINING_SAMPLES);
  }

  /** Writes a frame with the next of the 127 scrambler seeds, and returns its length in samples. */
  public int transmit(WifiRate rate, byte[] psdu, IqBuffer out, int outOffset) {
    lastSeed = lastSeed % SEEDS + 1;
    return transmit(rate, psdu, lastSeed, out, outOffset);
  }

  /**
   * Writes a frame and returns its length in samples.
   *
   * @param psdu 1 to 4095 bytes, sent as they are; {@link MacFrame} adds a header and an FCS
   * @param seed the scrambler's first state, 1 to 127
   */
  public int transmit(WifiRate rate, byte[] psdu, int seed, IqBuffer out, int outOffset) {
    if (psdu.length < 1 || psdu.length > WifiRate.MAX_PSDU_BYTES) {
      throw new BadInputException(
          "An 802.11a frame holds 1 to " + WifiRate.MAX_PSDU_BYTES + " bytes, not " + psdu.length);
    }
    if (seed < 1 || seed > SEEDS) {
      throw new BadInputException("The scrambler seed is 1 to " + SEEDS + ", not " + seed);
    }
    SignalField signal = new SignalField(rate, psdu.length);
    int length = signal.sampleCount() + (windowed ? 1 : 0);
    Objects.checkFromIndexSize(outOffset, length, out.length());

    signal.write(bits);
    ConvolutionalCode.RATE_1_2.encode(bits, 0, SignalField.BITS, coded, 0);
    grid.clear(0, grid.length());
    map(SignalField.RATE, 0, 0, 1);
    encodeData(signal, psdu, seed);

    preamble.copyTo(0, out, outOffset, PREAMBLE_SAMPLES);
    int symbols = 1 + signal.symbolCount();
    for (int first = 0; first < symbols; first += LANES) {
      int count = Math.min(LANES, symbols - first);
      int lane = first == 0 ? 1 : 0; // SIGNAL is already in the first lane.
      map(rate, (first + lane - 1) * 2 * rate.dataBitsPerSymbol(), lane, count);
      addPilots(first, count);
      emit(count, out, outOffset + PREAMBLE_SAMPLES + first * SYMBOL_SAMPLES);
    }
    if (windowed) {
      window(out.i(), outOffset, signal.sampleCount());
      window(out.q(), outOffset, signal.sampleCount());
    }
    return length;
  }

  /** Both fields end with a whole period of their symbol. */
  private void writeTraining(float[] spectrum, int imaginaryShare, int at) {
    IqBuffer symbol = new IqBuffer(SIZE);
    for (int c : Carriers.USED) {
      symbol.i()[bin(c)] = carrierAmplitude * spectrum[c];
      symbol.q()[bin(c)] = carrierAmplitude * spectrum[c] * imaginaryShare;
    }
    fft.inverse(symbol, 1);
    symbol.copyTo(SIZE / 2, preamble, at, SIZE / 2);
    symbol.copyTo(0, preamble, at + SIZE / 2, SIZE);
    symbol.copyTo(0, preamble, at + SIZE / 2 + SIZE, SIZE);
  }

  /** Leaves the rate-1/2 code of the scrambled SERVICE, PSDU, tail and padding in coded. */
  private void encodeData(SignalField signal, byte[] psdu, int seed) {
    int count = signal.symbolCount() * signal.rate().dataBitsPerSymbol();
    int tailAt = WifiRate.SERVICE_BITS + 8 * psdu.length;
    Arrays.fill(bits, 0, WifiRate.SERVICE_BITS, (byte) 0);
    Bits.unpack(psdu, 0, psdu.length, bits, WifiRate.SERVICE_BITS);
    Arrays.fill(bits, tailAt, count, (byte) 0);
    Scrambler.apply(seed, bits, 0, count);
    Arrays.fill(bits, tailAt, tailAt + ConvolutionalCode.TAIL_BITS, (byte) 0);
    ConvolutionalCode.RATE_1_2.encode(bits, 0, count, coded, 0);
  }

  /** Punctures, interleaves and maps consecutive symbols into the given lanes of the grid. */
  private void map(WifiRate rate, int codedAt, int fromLane, int toLane) {
    int axisBits = rate.bitsPerAxis();
    for (int n = 0; n < 1 << axisBits; n++) {
      levels[n] = rate.level(n) * rate.halfSpacing() * carrierAmplitude;
    }
    int bit = 0;
    for (int c : Carriers.DATA) {
      int row = bin(c) * LANES;
      mapAxis(rate, bit, codedAt, grid.i(), row + fromLane, row + toLane);
      if (rate.bitsPerCarrier() > 1) {
        mapAxis(rate, bit + axisBits, codedAt, grid.q(), row + fromLane, row + toLane);
      }
      bit += rate.bitsPerCarrier();
    }
  }

  private void mapAxis(WifiRate rate, int bit, int codedAt, float[] axis, int from, int to) {
    int[] positions = rate.codedPositions();
    int stride = 2 * rate.dataBitsPerSymbol();
    int first = positions[bit];
    if (rate.bitsPerCarrier() <= 2) {
      for (int n = from, at = codedAt; n < to; n++, at += stride) {
        axis[n] = levels[coded[at + first]];
      }
    } else if (rate.bitsPerCarrier() == 4) {
      int second = positions[bit + 1];
      for (int n = from, at = codedAt; n < to; n++, at += stride) {
        axis[n] = levels[2 * coded[at + first] + coded[at + second]];
      }
    } else {
      int second = positions[bit + 1];
      int third = positions[bit + 2];
      for (int n = from, at = codedAt; n < to; n++, at += stride) {
        axis[n] = levels[4 * coded[at + first] + 2 * coded[at + second] + coded[at + third]];
      }
    }
  }

  private void addPilots(int firstSymbol, int count) {
    for (int pilot = 0; pilot < Carriers.PILOTS.length; pilot++) {
      int row = bin(Carriers.PILOTS[pilot]) * LANES;
      for (int lane = 0; lane < count; lane++) {
        grid.i()[row + lane] = carrierAmplitude * Carriers.pilot(pilot, firstSymbol + lane);
      }
    }
  }

  /** Writes the grid's symbols with their guards, and clears it. */
  private void emit(int count, IqBuffer out, int at) {
    fft.inverse(grid, LANES);
    Transpose.scatter(grid, LANES, SIZE, count, out, at + GUARD_SAMPLES, SYMBOL_SAMPLES);
    for (int symbol = at; symbol < at + count * SYMBOL_SAMPLES; symbol += SYMBOL_SAMPLES) {
      out.copyTo(symbol + SIZE, out, symbol, GUARD_SAMPLES);
    }
    grid.clear(0, grid.length());
  }

  /** At a join, the field before would have gone on with the sample of one period earlier. */
  private static void window(float[] x, int start, int count) {
    x[start] /= 2;
    x[start + count] = 0;
    int join = TRAINING_SAMPLES;
    for (; join <= count; join += join < PREAMBLE_SAMPLES ? TRAINING_SAMPLES : SYMBOL_SAMPLES) {
      x[start + join] = (x[start + join] + x[start + join - SIZE]) / 2;
    }
  }

  private static int bin(int index) {
    return index ^ Carriers.CENTRE;
  }
}
