package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.detect.BlockEvidence;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.ofdm.ToneMap.Cell;

/** Two cells of one block as a branch hears them: one term of that block's Gram matrix. */
record CellPair(Crosstalk crosstalk, Cell victim, Cell source) {
  /** Every term has a conjugate twin, with the cells swapped; this picks the one that is stored. */
  boolean isUpper() {
    return isMixed() ? victim.conjugated() : row() <= column();
  }

  /** Whether one cell is conjugated and the other is not. */
  boolean isMixed() {
    return victim.conjugated() != source.conjugated();
  }

  int victimBin() {
    return Segment.bin(victim.tone());
  }

  int sourceBin() {
    return Segment.bin(source.tone());
  }

  /** Adds conj(victim's gain) · coupling · source's gain, with the phase of each symbol. */
  void addTo(BlockEvidence evidence, double couplingRe, double couplingIm) {
    int j = victimBin();
    int k = sourceBin();
    int sign = victim.sign() * source.sign() * (isMixed() ? 2 : 1);
    float re = sign, im = 0;
    IqBuffer bySymbol = crosstalk.phases;
    if (crosstalk.victim.detailed) {
      bySymbol = crosstalk.terms;
      int symbols = Segment.SYMBOLS;
      Samples.multiplyConjugate(
          crosstalk.source.symbolGains,
          k * symbols,
          crosstalk.victim.symbolGains,
          j * symbols,
          bySymbol,
          0,
          symbols);
      Samples.multiply(bySymbol, 0, crosstalk.phases, 0, bySymbol, 0, symbols);
    } else {
      IqBuffer a = crosstalk.victim.gains;
      IqBuffer b = crosstalk.source.gains;
      re = sign * (a.i()[j] * b.i()[k] + a.q()[j] * b.q()[k]);
      im = sign * (a.i()[j] * b.q()[k] - a.q()[j] * b.i()[k]);
    }
    int words = crosstalk.victim.role.words();
    int run =
        isMixed()
            ? evidence.complementaryOffset(Math.min(row(), column()), Math.max(row(), column()))
            : evidence.gramOffset(row(), column());
    Segment.addScaled(
        bySymbol,
        victim.symbol() * words,
        (float) (re * couplingRe - im * couplingIm),
        (float) (re * couplingIm + im * couplingRe),
        evidence.values(),
        run + victim.block() * words,
        words);
  }

  // Conjugating both entries of x swaps their places in xᴴRx.
  private int row() {
    return (victim.conjugated() ? source : victim).position();
  }

  private int column() {
    return (victim.conjugated() ? victim : source).position();
  }
}
