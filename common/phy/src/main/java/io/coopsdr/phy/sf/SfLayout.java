package io.coopsdr.phy.sf;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.ofdm.OfdmAirCode;
import io.coopsdr.phy.ofdm.ToneMap;
import io.coopsdr.phy.ofdm.ToneMap.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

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

  /**
   * The air's tones in blocks of two. Each relay has one run of tones, and the blocks go round all
   * pairs of relays, so that relays which fade together take few blocks with them.
   */
  static ToneMap pairs(int relays) {
    String turns = List.of("01", "01", "012", "012302130312").get(relays - 1);
    int[] runs =
        IntStream.range(0, OfdmAirCode.TONES)
            .map(n -> turns.charAt(n % turns.length()) - '0')
            .toArray();
    List<Cell> cells = new ArrayList<>();
    for (int run = 0; run < Math.max(2, relays); run++) {
      for (int n = 0; n < runs.length; n++) {
        if (runs[n] == run) {
          cells.add(new Cell(run % relays, 0, cells.size(), n / 2, n % 2, false, 1));
        }
      }
    }
    return new ToneMap(runs.length / 2, 1, cells);
  }
}
