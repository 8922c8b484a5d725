package io.coopsdr.phy.sf;

import io.coopsdr.phy.detect.ComplexMatrix;
import io.coopsdr.phy.ofdm.Ici;
import io.coopsdr.phy.ofdm.ToneMap;
import io.coopsdr.phy.ofdm.ToneMap.Cell;

/**
 * The matrix U of equation (11), with a column for each cell of the code. The relays' phases are
 * left out: they are a diagonal factor, equation (17), that the fading absorbs.
 */
final class IciMatrix {
  private final int[] roles;
  private final int[] tones;
  private final Ici[] toReceiver;
  private final Ici[][] between;
  private final ComplexMatrix transposed;
  private final ComplexMatrix gram;

  IciMatrix(ToneMap map, int relays, int subcarriers) {
    roles = map.cells().stream().mapToInt(Cell::role).toArray();
    tones = map.cells().stream().mapToInt(Cell::tone).toArray();
    toReceiver = new Ici[relays];
    between = new Ici[relays][relays];
    for (int a = 0; a < relays; a++) {
      toReceiver[a] = new Ici(subcarriers);
      for (int b = 0; b < relays; b++) {
        between[a][b] = new Ici(subcarriers);
      }
    }
    transposed = new ComplexMatrix(tones.length, subcarriers);
    gram = new ComplexMatrix(tones.length, tones.length);
  }

  /** Sets each relay's carrier offset, in subcarriers. */
  void setOffsets(double[] cfo) {
    for (int a = 0; a < cfo.length; a++) {
      toReceiver[a].setOffset(cfo[a]);
      for (int b = 0; b < cfo.length; b++) {
        between[a][b].setOffset(cfo[b] - cfo[a]);
      }
    }
    for (int c = 0; c < tones.length; c++) {
      Ici own = toReceiver[roles[c]];
      for (int tone = 0; tone < transposed.columns(); tone++) {
        transposed.set(c, tone, own.re(tone, tones[c]), own.im(tone, tones[c]));
      }
      for (int d = 0; d < tones.length; d++) {
        Ici cross = between[roles[c]][roles[d]];
        gram.set(c, d, cross.re(tones[c], tones[d]), cross.im(tones[c], tones[d]));
      }
    }
  }

  /** Uᵀ: row c is what the receiver's FFT gives for a unit value in cell c. */
  ComplexMatrix transposed() {
    return transposed;
  }

  /** UᴴU. */
  ComplexMatrix gram() {
    return gram;
  }

  /** Whether another cell arrives within {@code distance} subcarriers of this one. */
  boolean hasNeighbour(int cell, double distance) {
    for (int other = 0; other < tones.length; other++) {
      if (roles[other] != roles[cell]
          && between[roles[cell]][roles[other]].distance(tones[cell], tones[other]) <= distance) {
        return true;
      }
    }
    return false;
  }
}
