package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.fec.ConvolutionalCode.TAIL_BITS;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.fec.ConvolutionalCode;
import io.coopsdr.phy.fec.Viterbi;
import java.util.Arrays;

/**
 * Decides a symbol as soon as it is read. The interleaver spans one symbol, so a Viterbi search
 * that ends with it already has the code's help for all but its last few bits.
 */
final class SymbolDecider {
  /** How many bits before the symbol the search starts, from any state. */
  private static final int LEAD_BITS = 36;

  private static final int MAX_BITS = TAIL_BITS + LEAD_BITS + WifiRate.MBPS_54.dataBitsPerSymbol();

  /** A carrier further than this many times its noise from every point has been hit. */
  private static final float HIT = 4;

  private final Viterbi viterbi = new Viterbi();
  private final float[] window = new float[2 * MAX_BITS];
  private final byte[] bits = new byte[MAX_BITS];
  private final byte[] coded = new byte[2 * MAX_BITS];

  /**
   * Sets the data carriers of {@code points} to the symbol's. Symbol 0 is SIGNAL.
   *
   * @param llrs the frame's soft bits, up to the symbol before
   */
  void decide(TrackedSymbol symbol, int index, WifiRate rate, float[] llrs, IqBuffer points) {
    int before = Math.max(index - 1, 0) * rate.dataBitsPerSymbol();
    int lead = Math.min(before, LEAD_BITS);
    // Six steps without soft bits reach every state from state 0.
    int free = before > lead ? TAIL_BITS : 0;
    Arrays.fill(window, 0, 2 * free, 0);
    System.arraycopy(llrs, 2 * (before - lead), window, 2 * free, 2 * lead);
    Demapper.demap(symbol, rate, window, 2 * (free + lead));
    int count = free + lead + rate.dataBitsPerSymbol();
    if (index == 0) {
      viterbi.decode(window, 0, count, bits, 0);
    } else {
      viterbi.decodeUnterminated(window, 0, count, bits, 0);
    }
    ConvolutionalCode.RATE_1_2.encode(bits, 0, count, coded, 0);
    map(coded, 2 * (free + lead), rate, points);
  }

  /** Sets the pilots of a symbol. */
  static void addPilots(int index, IqBuffer points) {
    for (int pilot = 0; pilot < Carriers.PILOTS.length; pilot++) {
      points.i()[Carriers.PILOTS[pilot]] = Carriers.pilot(pilot, index);
    }
  }

  /** Sets the data carriers from a symbol's rate-1/2 coded bits. */
  static void map(byte[] coded, int at, WifiRate rate, IqBuffer points) {
    int[] positions = rate.codedPositions();
    int axisBits = rate.bitsPerAxis();
    float halfSpacing = rate.halfSpacing();
    boolean hasQ = rate.bitsPerCarrier() > 1;
    int bit = 0;
    for (int c : Carriers.DATA) {
      int i = 0, q = 0;
      for (int n = 0; n < axisBits; n++) {
        i = 2 * i + coded[at + positions[bit + n]];
        q = hasQ ? 2 * q + coded[at + positions[bit + axisBits + n]] : 0;
      }
      points.i()[c] = halfSpacing * rate.level(i);
      points.q()[c] = hasQ ? halfSpacing * rate.level(q) : 0;
      bit += rate.bitsPerCarrier();
    }
  }

  /**
   * Raises the noise of carriers that lie far from every point. That needs no decision, and so
   * catches an interferer in the first symbol that it hits.
   */
  static void distrustOutliers(TrackedSymbol symbol, WifiRate rate) {
    float[] yi = symbol.received.i(), yq = symbol.received.q();
    float[] hi = symbol.channel.i(), hq = symbol.channel.q();
    float halfSpacing = rate.halfSpacing();
    int axisBits = rate.bitsPerAxis();
    boolean hasQ = rate.bitsPerCarrier() > 1;
    for (int c : Carriers.DATA) {
      float power = hi[c] * hi[c] + hq[c] * hq[c];
      float i = yi[c] * hi[c] + yq[c] * hq[c], q = yq[c] * hi[c] - yi[c] * hq[c];
      // Folding an axis once for each bit leaves the way to the nearest level.
      for (int n = axisBits - 1; n >= 0; n--) {
        float fold = power * halfSpacing * (1 << n);
        i = Math.abs(i) - fold;
        q = hasQ ? Math.abs(q) - fold : q;
      }
      if (i * i + q * q > HIT * symbol.noise[c] * power && power > 0) {
        symbol.noise[c] = (i * i + q * q) / power - (HIT - 1) * symbol.noise[c];
      }
    }
  }
}
