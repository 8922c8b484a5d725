package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.detect.CodeBookSearch;
import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Transpose;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Reception;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Any precoder and tone map on the air, as segments of up to 16 OFDM symbols of 64 + 16 samples.
 */
public final class OfdmAirCode implements AirCode {
  /** The tones that a map may use: subcarriers −26 to 26 without the centre. */
  public static final int TONES = 52;

  /** The option that {@link #constellation} reads. */
  public static final Option MODULATION = new Option("modulation", "qpsk", "bpsk or qpsk.");

  /** Beyond this the outer tones of two relays would meet round the back of the spectrum. */
  private static final double MAX_CFO_SPREAD_SUBCARRIERS = 8;

  private final Precoder precoder;
  private final ToneMap map;
  private final List<RoleGrid> roles;
  private final Fft fft = new Fft(Segment.FFT_SIZE);
  private final IqBuffer grid = new IqBuffer(Segment.GRID);
  private final SoftSymbols symbols;
  private final SegmentDetector detector;

  /** The OFDM symbols of a segment. */
  private final int length;

  /** A code for {@code relays} roles, whose words span 1, 2 or 4 symbols. */
  public OfdmAirCode(Precoder precoder, ToneMap map, int relays) {
    this.precoder = precoder;
    this.map = map;
    roles = IntStream.range(0, relays).mapToObj(role -> new RoleGrid(precoder, map, role)).toList();
    symbols = new SoftSymbols(precoder, map.blocks(), Segment.SYMBOLS / map.symbols());
    detector = new SegmentDetector(precoder, map, roles, symbols, fft);
    length = Segment.SYMBOLS;
  }

  private OfdmAirCode(OfdmAirCode whole, int length) {
    precoder = whole.precoder;
    map = whole.map;
    roles = whole.roles;
    symbols = whole.symbols;
    detector = whole.detector;
    this.length = length;
  }

  /** One of the two constellations that have soft bits. */
  public static Constellation constellation(Options options) {
    return options.constant(
        MODULATION.name(), new Constellation[] {Constellation.BPSK, Constellation.QPSK});
  }

  /** Refuses a block too large for soft detection; {@code cure} names the options to lower. */
  public static void requireSearchable(int blockBits, String cure) {
    if (blockBits > CodeBookSearch.MAX_BITS) {
      throw new BadInputException(
          "a block of %d bits is too large for the air, where the limit is %d; %s"
              .formatted(blockBits, CodeBookSearch.MAX_BITS, cure));
    }
  }

  @Override
  public int segmentBits() {
    return precoder.bits() * map.blocks() * (length / map.symbols());
  }

  @Override
  public int segmentSamples() {
    return length * Segment.SYMBOL_SAMPLES;
  }

  @Override
  public int segmentSteps() {
    return map.symbols() == 1 ? length : 1;
  }

  @Override
  public AirCode shortened(int steps) {
    return steps == segmentSteps() ? this : new OfdmAirCode(this, steps);
  }

  @Override
  public int windowSamples() {
    return Segment.PREFIX_SAMPLES;
  }

  @Override
  public double maxCfoSpreadCyclesPerSample() {
    return MAX_CFO_SPREAD_SUBCARRIERS / Segment.FFT_SIZE;
  }

  @Override
  public void modulate(int role, byte[] bits, int segments, IqBuffer out, int offset, int stride) {
    RoleGrid column = roles.get(role);
    for (int segment = 0; segment < segments; segment++) {
      symbols.setBits(bits, segment * segmentBits(), length / map.symbols());

      column.encode(symbols.means(), column.amplitude(), grid);
      fft.inverse(grid, Segment.SYMBOLS);
      int start = offset + segment * stride;
      Transpose.scatter(
          grid,
          Segment.SYMBOLS,
          Segment.FFT_SIZE,
          length,
          out,
          start + Segment.PREFIX_SAMPLES,
          Segment.SYMBOL_SAMPLES);
      for (int at = start; at < start + segmentSamples(); at += Segment.SYMBOL_SAMPLES) {
        out.copyTo(at + Segment.FFT_SIZE, out, at, Segment.PREFIX_SAMPLES);
      }
    }
  }

  @Override
  public void demodulate(Reception reception, float[] llrs) {
    detector.detect(reception, length, null, false, llrs);
  }

  @Override
  public boolean demodulateRoughly(Reception reception, float[] llrs) {
    return detector.detect(reception, length, null, true, llrs);
  }

  @Override
  public boolean demodulateAgain(Reception reception, float[] priors, float[] llrs) {
    if (detector.takesPriors()) {
      detector.detect(reception, length, priors, false, llrs);
    }
    return detector.takesPriors();
  }
}
