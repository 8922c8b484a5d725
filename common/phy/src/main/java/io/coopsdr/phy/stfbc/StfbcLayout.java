package io.coopsdr.phy.stfbc;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.ofdm.ToneMap;
import io.coopsdr.phy.ofdm.ToneMap.Cell;
import java.util.ArrayList;
import java.util.List;

/**
 * Equations (8) to (14). A block's 2KL entries go two by two into Alamouti matrices, each on a pair
 * of adjacent tones: L pairs, γ tones apart, in each of K OFDM symbols. In both maps the cells come
 * block by block, and relay 0's cell of a tone is followed by relay 1's.
 *
 * @param symbols K
 * @param pairs L
 * @param spacing γ
 */
record StfbcLayout(int symbols, int pairs, int spacing) {
  StfbcLayout {
    if (spacing % 2 != 0) {
      throw new BadInputException(
          "spacing is " + spacing + " but must be even, since tones go in pairs");
    }
  }

  int blockSize() {
    return 2 * symbols * pairs;
  }

  /** The first block alone, on tones 0, 1, γ, γ + 1 and so on. */
  ToneMap firstBlock(int tones) {
    requireTones((pairs - 1) * spacing + 2, tones);
    List<Cell> cells = new ArrayList<>();
    addBlock(0, 0, spacing, cells);
    return new ToneMap(1, symbols, cells);
  }

  /**
   * Every block: groups of Lγ tones that interleave γ/2 blocks each, then a remainder group at the
   * widest spacing that still fits, then fewer than 2L empty tones.
   */
  ToneMap allBlocks(int tones) {
    requireTones(pairs * spacing, tones);
    List<Cell> cells = new ArrayList<>();
    int blocks = 0;
    for (int first = 0; tones - first >= 2 * pairs; first = 2 * pairs * blocks) {
      int step = Math.min(spacing, widestSpacing(tones - first, pairs));
      for (int tone = first; tone < first + step; tone += 2) {
        addBlock(blocks++, tone, step, cells);
      }
    }
    return new ToneMap(blocks, symbols, cells);
  }

  /** The largest γ with which a whole group fits, or 2 if none does. */
  static int widestSpacing(int tones, int pairs) {
    return Math.max(1, tones / (2 * pairs)) * 2;
  }

  private void requireTones(int needed, int tones) {
    if (needed > tones) {
      throw new BadInputException(
          "%d pairs at spacing %d need %d tones but there are %d; lower spacing or pairs"
              .formatted(pairs, spacing, needed, tones));
    }
  }

  private void addBlock(int block, int firstTone, int step, List<Cell> cells) {
    for (int symbol = 0; symbol < symbols; symbol++) {
      for (int pair = 0; pair < pairs; pair++) {
        int tone = firstTone + pair * step;
        int x = 2 * (symbol * pairs + pair);
        cells.add(new Cell(0, symbol, tone, block, x, false, 1));
        cells.add(new Cell(1, symbol, tone, block, x + 1, false, 1));
        cells.add(new Cell(0, symbol, tone + 1, block, x + 1, true, -1));
        cells.add(new Cell(1, symbol, tone + 1, block, x, true, 1));
      }
    }
  }
}
