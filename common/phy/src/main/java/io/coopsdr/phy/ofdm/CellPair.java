package io.coopsdr.phy.ofdm;

import io.coopsdr.phy.detect.BlockEvidence;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.ofdm.ToneMap.Cell;

/** Two cells of one block as a branch hears them: one term of that block's Gram matrix. */
final class CellPair {
  final Crosstalk crosstalk;
  final int site;
  final int victimBin;
  final int sourceBin;

  /** Whether one cell is conjugated and the other is not. */
  final boolean mixed;

  /** Every term has a conjugate twin, with the cells swapped; this marks the one that is stored. */
  final boolean upper;

  /** Whether it is a cell with itself, whose term is its power in every symbol. */
  final boolean own;

  private final int row;
  private final int column;
  private final float sign;
  private final int words;
  private final int firstSymbol;
  private final int firstWord;

  CellPair(Crosstalk crosstalk, Cell victim, Cell source) {
    this.crosstalk = crosstalk;
    site = victim.site();
    victimBin = Segment.bin(victim.tone());
    sourceBin = Segment.bin(source.tone());
    mixed = victim.conjugated() != source.conjugated();
    // Conjugating both entries of x swaps their places in xᴴRx.
    int left = (victim.conjugated() ? source : victim).position();
    int right = (victim.conjugated() ? victim : source).position();
    upper = mixed ? victim.conjugated() : left <= right;
    own = crosstalk.victim == crosstalk.source && victim.equals(source);
    row = Math.min(left, right);
    column = Math.max(left, right);
    sign = (float) (victim.sign() * source.sign() * (mixed ? 2 : 1));
    words = crosstalk.victim.role.words();
    firstSymbol = victim.symbol() * words;
    firstWord = victim.block() * words;
  }

  /** Adds conj(victim's gain) · coupling · source's gain, with the phase of each symbol. */
  void addTo(BlockEvidence evidence, float couplingRe, float couplingIm) {
    int j = victimBin, k = sourceBin;
    float re = sign, im = 0;
    IqBuffer bySymbol = crosstalk.phases;
    if (crosstalk.victim.detailed) {
      bySymbol = gainsBySymbol();
    } else {
      IqBuffer a = crosstalk.victim.gains;
      IqBuffer b = crosstalk.source.gains;
      re = sign * (a.i()[j] * b.i()[k] + a.q()[j] * b.q()[k]);
      im = sign * (a.i()[j] * b.q()[k] - a.q()[j] * b.i()[k]);
    }
    int run = mixed ? evidence.complementaryOffset(row, column) : evidence.gramOffset(row, column);
    Segment.addScaled(
        bySymbol,
        firstSymbol,
        re * couplingRe - im * couplingIm,
        re * couplingIm + im * couplingRe,
        evidence.values(),
        run + firstWord,
        words);
  }

  /** {@link #addTo} for an {@link #own} pair whose gain is the same in every symbol. */
  void addPowerTo(BlockEvidence evidence, float weight) {
    Segment.addConstant(
        weight * crosstalk.victim.power(victimBin),
        evidence.values().i(),
        evidence.gramOffset(row, row) + firstWord,
        words);
  }

  private IqBuffer gainsBySymbol() {
    IqBuffer terms = crosstalk.terms;
    int symbols = Segment.SYMBOLS;
    Samples.multiplyConjugate(
        crosstalk.source.symbolGains,
        sourceBin * symbols,
        crosstalk.victim.symbolGains,
        victimBin * symbols,
        terms,
        0,
        symbols);
    Samples.multiply(terms, 0, crosstalk.phases, 0, terms, 0, symbols);
    return terms;
  }
}
