package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.detect.CodeBookSearch;
import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Transpose;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Reception;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Any precoder and tone map on the air, as segments of 16 OFDM symbols of 64 + 16 samples. The
 * branches' evidence is added up tone by tone, and each block's code book is then searched once.
 */
public final class OfdmAirCode implements AirCode {
  /** The tones that a map may use: subcarriers −26 to 26 without the centre. */
  public static final int TONES = 52;

  /** The option that {@link #constellation} reads. */
  public static final Option MODULATION = new Option("modulation", "qpsk", "bpsk or qpsk.");

  /** Beyond this the outer tones of two relays would meet round the back of the spectrum. */
  private static final double MAX_CFO_SPREAD_SUBCARRIERS = 8;

  private static final int MAX_CANCELLATION_PASSES = 8;

  /** Cancellation stops at this symbol variance, or when a pass leaves this share of the last. */
  private static final double SETTLED_VARIANCE = 1e-4;

  private static final double STALLED_RATIO = 0.9;
  private static final float MAX_LLR = 1e30f;
  private static final int MAX_KEPT_RECEIVERS = 32;

  /** The roles of a branch's links, and which branch of a frame it is. */
  private record Key(int branch, List<Integer> roles) {}

  private final Precoder precoder;
  private final ToneMap map;
  private final int run;
  private final List<RoleGrid> roles = new ArrayList<>();
  private final Fft fft = new Fft(Segment.FFT_SIZE);
  private final IqBuffer grid = new IqBuffer(Segment.GRID);
  private final SoftSymbols symbols;
  private final CodeBookSearch search;
  private final Map<Key, BranchReceiver> receivers = new HashMap<>();

  /** A BPSK or QPSK code for {@code relays} roles, whose words span 1, 2 or 4 symbols. */
  public OfdmAirCode(Precoder precoder, ToneMap map, int relays) {
    this.precoder = precoder;
    this.map = map;
    int words = Segment.SYMBOLS / map.symbols();
    run = map.blocks() * words;
    for (int role = 0; role < relays; role++) {
      roles.add(new RoleGrid(precoder, map, role));
    }
    symbols = new SoftSymbols(precoder, map.blocks(), words);
    search = new CodeBookSearch(precoder, run);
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
    return precoder.bits() * run;
  }

  @Override
  public int segmentSamples() {
    return Segment.SYMBOLS * Segment.SYMBOL_SAMPLES;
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
      symbols.setBits(bits, segment * segmentBits());

      column.encode(symbols.means(), column.amplitude(), grid);
      fft.inverse(grid, Segment.SYMBOLS);
      int start = offset + segment * stride;
      Transpose.scatter(
          grid,
          Segment.SYMBOLS,
          Segment.FFT_SIZE,
          Segment.SYMBOLS,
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
    List<Branch> branches = reception.branches();
    BranchReceiver[] active = new BranchReceiver[branches.size()];
    if (receivers.size() > MAX_KEPT_RECEIVERS) {
      receivers.clear();
    }
    for (int n = 0; n < active.length; n++) {
      Key key = new Key(n, branches.get(n).links().stream().map(Branch.Link::role).toList());
      active[n] = receivers.computeIfAbsent(key, this::newReceiver);
      active[n].tune(branches.get(n));
    }
    for (int segment = 0; segment < reception.segments(); segment++) {
      boolean cancel = false;
      for (int n = 0; n < active.length; n++) {
        active[n].load(branches.get(n), segment);
        cancel |= active[n].wantsCancellation();
      }
      int offset = segment * segmentBits();
      symbols.clear();
      detect(active, llrs, offset);
      if (cancel) {
        cancelInPasses(active, llrs, offset);
      }
    }
  }

  private BranchReceiver newReceiver(Key key) {
    return new BranchReceiver(key.roles().stream().map(roles::get).toList(), map, fft);
  }

  /** Parallel interference cancellation, with soft symbols so that doubtful ones do no harm. */
  private void cancelInPasses(BranchReceiver[] active, float[] llrs, int offset) {
    double previous = Double.POSITIVE_INFINITY;
    for (int pass = 0; pass < MAX_CANCELLATION_PASSES; pass++) {
      double variance = symbols.setLlrs(llrs, offset);
      if (variance < SETTLED_VARIANCE || variance > STALLED_RATIO * previous) {
        return;
      }
      previous = variance;
      detect(active, llrs, offset);
    }
  }

  private void detect(BranchReceiver[] active, float[] llrs, int offset) {
    search.evidence().clear();
    for (BranchReceiver receiver : active) {
      receiver.addEvidence(symbols, search.evidence());
    }
    float[] soft = search.softBits(run);
    for (int bit = 0; bit < precoder.bits(); bit++) {
      int from = search.softBitOffset(bit);
      int to = offset + bit * run;
      for (int n = 0; n < run; n++) {
        float llr = soft[from + n];
        llrs[to + n] = Math.abs(llr) <= MAX_LLR ? llr : 0;
      }
    }
  }
}
