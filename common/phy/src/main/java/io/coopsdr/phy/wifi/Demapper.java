package io.coopsdr.phy.wifi;

import static io.coopsdr.phy.wifi.SymbolReader.LANES;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import java.util.Arrays;

/**
 * Turns corrected carriers into soft bits in the coder's order, with zeros for punctured bits.
 *
 * <p>With a the constellation's half spacing and σ² the carrier's noise, let u = 4a Y conj(H) / σ²
 * on one axis and t = 4a² |H|² / σ². The sign bit's LLR is u, and each further bit folds the one
 * before: 2t − |u| for 16-QAM; 4t − |u| and then 2t − |4t − |u|| for 64-QAM.
 */
final class Demapper {
  private final IqBuffer weighted = new IqBuffer(LANES);

  /** Writes the LLRs of {@code count} symbols from {@code llrs[at]}. */
  void demap(
      IqBuffer grid, int count, WifiRate rate, ChannelEstimate channel, float[] llrs, int at) {
    int[] positions = rate.codedPositions();
    int stride = 2 * rate.dataBitsPerSymbol();
    if (positions.length < stride) {
      Arrays.fill(llrs, at, at + count * stride, 0);
    }
    float halfSpacing = rate.halfSpacing();
    int bit = 0;
    for (int c : Carriers.DATA) {
      float scale = 4 * halfSpacing / channel.noise()[c];
      IqBuffer h = channel.gains();
      Samples.scale(grid, c * LANES, scale * h.i()[c], -scale * h.q()[c], weighted, 0, LANES);
      float t = scale * halfSpacing * channel.power(c);
      demapAxis(weighted.i(), count, rate, bit, t, llrs, at);
      if (rate.bitsPerCarrier() > 1) {
        demapAxis(weighted.q(), count, rate, bit + rate.bitsPerCarrier() / 2, t, llrs, at);
      }
      bit += rate.bitsPerCarrier();
    }
  }

  /** The same for one symbol that has a channel of its own. */
  static void demap(TrackedSymbol symbol, WifiRate rate, float[] llrs, int at) {
    int[] positions = rate.codedPositions();
    if (positions.length < 2 * rate.dataBitsPerSymbol()) {
      Arrays.fill(llrs, at, at + 2 * rate.dataBitsPerSymbol(), 0);
    }
    float[] yi = symbol.received.i(), yq = symbol.received.q();
    float[] hi = symbol.channel.i(), hq = symbol.channel.q();
    float halfSpacing = rate.halfSpacing();
    int axisBits = rate.bitsPerAxis();
    boolean hasQ = rate.bitsPerCarrier() > 1;
    int bit = 0;
    for (int c : Carriers.DATA) {
      float scale = 4 * halfSpacing / symbol.noise[c];
      float t = scale * halfSpacing * (hi[c] * hi[c] + hq[c] * hq[c]);
      float i = scale * (yi[c] * hi[c] + yq[c] * hq[c]);
      float q = scale * (yq[c] * hi[c] - yi[c] * hq[c]);
      for (int n = 0; n < axisBits; n++) {
        float fold = t * (1 << (axisBits - 1 - n));
        llrs[at + positions[bit + n]] = i;
        i = fold - Math.abs(i);
        if (hasQ) {
          llrs[at + positions[bit + axisBits + n]] = q;
          q = fold - Math.abs(q);
        }
      }
      bit += rate.bitsPerCarrier();
    }
  }

  private static void demapAxis(
      float[] u, int count, WifiRate rate, int bit, float t, float[] llrs, int from) {
    int[] positions = rate.codedPositions();
    int stride = 2 * rate.dataBitsPerSymbol();
    int first = positions[bit];
    if (rate.bitsPerCarrier() <= 2) {
      for (int lane = 0, at = from; lane < count; lane++, at += stride) {
        llrs[at + first] = u[lane];
      }
    } else if (rate.bitsPerCarrier() == 4) {
      int second = positions[bit + 1];
      for (int lane = 0, at = from; lane < count; lane++, at += stride) {
        llrs[at + first] = u[lane];
        llrs[at + second] = 2 * t - Math.abs(u[lane]);
      }
    } else {
      int second = positions[bit + 1];
      int third = positions[bit + 2];
      for (int lane = 0, at = from; lane < count; lane++, at += stride) {
        float folded = 4 * t - Math.abs(u[lane]);
        llrs[at + first] = u[lane];
        llrs[at + second] = folded;
        llrs[at + third] = 2 * t - Math.abs(folded);
      }
    }
  }
}
