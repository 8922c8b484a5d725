package io.coopsdr.phy.ofdm;

import java.util.List;

/**
 * Where each relay sends each entry of a run of precoded blocks.
 *
 * @param blocks the blocks in one code word
 * @param symbols the OFDM symbols that one code word spans
 */
public record ToneMap(int blocks, int symbols, List<Cell> cells) {
  public ToneMap {
    cells = List.copyOf(cells);
  }

  /**
   * One relay's use of one tone of one symbol: it sends entry {@code position} of a block, perhaps
   * conjugated, times a sign of ±1. A tone of conjugated cells forms a pair with the tone below.
   * The cells of a tone or pair belong to one block.
   */
  public record Cell(
      int role, int symbol, int tone, int block, int position, boolean conjugated, int sign) {

    /** Names the tone or pair of tones that is detected as one: its lower tone. */
    int site() {
      return conjugated ? tone - 1 : tone;
    }
  }
}
