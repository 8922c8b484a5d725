package io.coopsdr.phy.sf;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.ofdm.ToneMap;
import io.coopsdr.phy.ofdm.ToneMap.Cell;
import java.util.ArrayList;
import java.util.List;

/** The arrangements of the code. Relay m always sends entries mΓ to mΓ + Γ − 1 of every block. */
enum SfLayout {
  /** Equation (2): block after block, so the relays take turns every Γ tones. */
  PLAIN,

  /** Equation (29): each relay has one run of tones, holding its share of block after block. */
  PERMUTED,

  /** As permuted, but a block's Γ tones lie as far apart in the run as they can. */
  SPREAD;

  /**
   * Fits as many blocks as it can and leaves the last tones empty. The cells come block by block,
   * each in the order of its entries.
   *
   * @param unused tones to leave empty at the end of each relay's run, the n of ZF-ML-Zn
   */
  ToneMap map(int tones, int relays, int gamma, int unused) {
    int runLength = tones / (relays * gamma) * gamma;
    int blocks = (runLength - unused) / gamma;
    if (blocks < 1) {
      throw new BadInputException(
          "%d relays with gamma %d need at least %d subcarriers, not %d"
              .formatted(
                  relays, gamma, relays * gamma * (1 + (unused + gamma - 1) / gamma), tones));
    }
    List<Cell> cells = new ArrayList<>();
    for (int block = 0; block < blocks; block++) {
      for (int position = 0; position < relays * gamma; position++) {
        int role = position / gamma;
        int tone =
            switch (this) {
              case PLAIN -> block * relays * gamma + position;
              case PERMUTED -> role * runLength + block * gamma + position % gamma;
              case SPREAD -> role * runLength + position % gamma * blocks + block;
            };
        cells.add(new Cell(role, 0, tone, block, position, false, 1));
      }
    }
    return new ToneMap(blocks, 1, cells);
  }
}
